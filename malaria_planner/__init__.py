"""Malaria Planner."""
