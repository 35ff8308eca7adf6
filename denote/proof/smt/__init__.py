"""Trusted: formulas, Z3, and what the trees of Python functions mean as formulas."""
