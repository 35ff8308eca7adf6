"""From a rule file to rules. Only here does text hold metavariables and calls."""
