"""The logic, and a language lowered to it. Only this folder can make a `Fact`.

Read `formulas`, `solver`, `facts`, `definitions` and `induction` for the logic. The other files
lower a language, and `theory` is where they meet.
"""
