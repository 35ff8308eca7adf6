"""Makes a grammar from the notations, runs it, and checks that printed terms read back."""
