"""Boundary files: reading them, matching their shapes to areas, and making the shapes small enough to keep."""
