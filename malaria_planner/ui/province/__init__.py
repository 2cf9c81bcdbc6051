"""The Province page."""
