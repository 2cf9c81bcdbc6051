"""The Explore page: parameters on the left, every compartment redrawn live on the right."""
