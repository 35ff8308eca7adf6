"""From text to rules and laws. Only here does text hold metavariables and calls."""
