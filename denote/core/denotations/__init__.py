"""Equations, the meanings that they build, and the machine that runs those."""
