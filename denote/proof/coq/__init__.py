"""A language, its theorems and their proofs as a Coq file. Nothing here runs Coq."""
