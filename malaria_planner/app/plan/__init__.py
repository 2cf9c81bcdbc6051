"""The use cases and findings of the Plan page."""
