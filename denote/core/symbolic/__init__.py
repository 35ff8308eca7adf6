"""Reads a user's Python function into a tree of tests and results.

The function's own bytecode is followed on unknowns, once for each way through it. Only what is
listed here is understood. Anything else that touches an unknown ends its path in an `Unread`.
"""
