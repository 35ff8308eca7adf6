"""Refuses marked work whose verdict would rest on a guess about what the writer meant."""
