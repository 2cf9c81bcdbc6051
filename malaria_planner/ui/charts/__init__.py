"""The pictures of the findings, on screen."""
