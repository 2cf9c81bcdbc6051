"""Installs docs/ as the package's help, and compiles the translations. pyproject.toml, which says the rest, cannot."""

import runpy
from pathlib import Path

from setuptools import find_namespace_packages, setup
from setuptools.command.build_py import build_py

MANUAL = "malaria_planner.manual"


class BuildWithCatalogues(build_py):
    def run(self) -> None:
        super().run()
        compiled = runpy.run_path("malaria_planner/base/catalogues.py")["compiled"]
        for source in Path(self.build_lib, "malaria_planner", "locale").glob("*.po"):
            source.with_suffix(".mo").write_bytes(compiled(source))
            source.unlink()


setup(
    packages=[*find_namespace_packages(include=["malaria_planner*"]), MANUAL]
    + [f"{MANUAL}.{folder}" for folder in find_namespace_packages("docs")],
    package_dir={MANUAL: "docs"},
    cmdclass={"build_py": BuildWithCatalogues},
)
