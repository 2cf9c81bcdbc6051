"""The papers' experiments, as comparisons that the user can change, and their printed numbers beside ours."""
