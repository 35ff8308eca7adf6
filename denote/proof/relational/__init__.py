"""Trusted: declared relations, contexts and substitution in the logic, and the lemmas on them."""
