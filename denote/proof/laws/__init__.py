"""Decides whether two terms mean the same, whatever stands for their metavariables."""
