"""Compiles the rules once more for one loop of a program, when that loop keeps going.

The loop's term is known, so all that depends on it alone is settled beforehand. What is left runs
whole rounds. At anything else, such as the last round, it hands back the state at the start of that
round, and the general loop takes over.
"""
