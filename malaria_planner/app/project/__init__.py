"""Everything that the user entered, the edits to it, and its file."""

from malaria_planner.app.project.project import Project

__all__ = ["Project"]
