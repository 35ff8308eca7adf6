"""Asks Z3 for values. No proof rests on them: they suggest a measure, or raise a doubt."""
