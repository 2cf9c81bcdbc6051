"""Files in and out: case tables, projects, charts and reports."""
