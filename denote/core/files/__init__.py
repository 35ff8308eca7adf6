"""Reads a language file into the same definition that Python builds."""
