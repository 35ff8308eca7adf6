"""What every room needs: errors, limits, checks of arguments, large integers and maps."""
