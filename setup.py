"""Installs docs/ as the package's help. pyproject.toml, which says the rest, cannot both find and map packages."""

from setuptools import find_namespace_packages, setup

MANUAL = "malaria_planner.manual"

setup(
    packages=[*find_namespace_packages(include=["malaria_planner*"]), MANUAL]
    + [f"{MANUAL}.{folder}" for folder in find_namespace_packages("docs")],
    package_dir={MANUAL: "docs"},
)
