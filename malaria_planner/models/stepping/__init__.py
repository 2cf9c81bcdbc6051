"""Solving one system of equations for many draws at once. It knows equations, and nothing of diseases."""
