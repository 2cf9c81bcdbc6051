"""What a malaria programme does: each intervention's effect on transmission and imports, and its cost."""
