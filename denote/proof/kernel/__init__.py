"""Trusted: a language in the logic, and induction over it."""
