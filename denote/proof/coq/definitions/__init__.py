"""The part of a Coq file that a reader must check: syntax, rules and equations."""
