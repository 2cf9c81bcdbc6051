"""The analysis tabs of the Explore page."""
