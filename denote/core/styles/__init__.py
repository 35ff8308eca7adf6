"""Runs a program in one style, to an outcome."""
