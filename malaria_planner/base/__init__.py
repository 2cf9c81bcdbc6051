"""What every layer needs: errors, translation, progress and the way numbers are written."""
