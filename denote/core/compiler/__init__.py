"""Turns rules into Python loops. This is for speed only, and must agree with the search."""
