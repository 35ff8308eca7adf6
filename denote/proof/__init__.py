"""Proves theorems about a language from the rules and equations that it runs, or refutes them.

Nothing here names a language, and Z3 is loaded only when a proof begins.
"""
