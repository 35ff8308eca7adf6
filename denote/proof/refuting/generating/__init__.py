"""Makes the terms that a search tries."""
