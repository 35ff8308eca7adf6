"""The commands, with their options and their help."""
