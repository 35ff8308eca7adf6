"""What the methods of a language return. Each file is named for its class."""
