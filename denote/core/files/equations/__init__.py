"""Turns the equations of a language file into handlers, which the prover reads as data."""
