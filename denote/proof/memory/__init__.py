"""The logic and the lemmas for languages with a memory."""
