"""From text to terms and rules."""
