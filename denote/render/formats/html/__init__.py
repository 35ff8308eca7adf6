"""The `html` format: a page that needs no network, or a fragment for a notebook."""
