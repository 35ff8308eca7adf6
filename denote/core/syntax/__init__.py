"""Terms, memories and patterns, and how they are printed."""
