"""The statements of theorems, and the lemmas that the tactics in `tactics/` are to close."""
