"""How each format sets a picture."""
