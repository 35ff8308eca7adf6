"""Turns the grammar lines of a language file into sorts, constructors, categories and contexts."""
