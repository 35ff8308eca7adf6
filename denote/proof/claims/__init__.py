"""What each theorem claims, as formulas, and how formulas are put into words."""
