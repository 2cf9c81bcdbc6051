"""The papers' experiments, as sets of curves that the user can change, with their printed numbers."""
