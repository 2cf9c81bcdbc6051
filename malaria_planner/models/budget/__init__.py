"""One package for each area within one budget, and the imports that link the areas."""
