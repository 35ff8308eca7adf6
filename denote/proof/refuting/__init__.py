"""Looks for counterexamples. No "proved" rests on anything here."""
