"""Chooses the findings for a page or a document: it takes a project, runs the tasks, and words their results."""
