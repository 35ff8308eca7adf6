"""Trusted: the steps of each proof."""
