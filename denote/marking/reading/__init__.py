"""Reads written work in each layout that people use."""
