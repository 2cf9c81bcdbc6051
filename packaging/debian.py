"""Packages of Debian, Ubuntu and their kin: installed for root, or unpacked into a folder for anyone else."""

import os
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

_APT = ("apt-get", "--yes", "--no-install-recommends", "-o", "Acquire::Retries=1", "-o", "Acquire::http::Timeout=20")


def install(packages: Sequence[str]) -> None:
    if not _run(*_APT, "install", *packages):
        _run(*_APT, "update")
        _run(*_APT, "install", *packages)


def unpack(folder: Path, with_dependencies: Sequence[str] = (), alone: Sequence[str] = ()) -> None:
    """Changes nothing outside the folder. Whatever could not be fetched is simply absent from it."""
    with tempfile.TemporaryDirectory() as scratch:
        lists, archives = Path(scratch, "lists"), Path(scratch, "archives")
        for private in (lists, archives):
            (private / "partial").mkdir(parents=True)
        apt = [*_APT, "-o", f"Dir::State::Lists={lists}", "-o", f"Dir::Cache={scratch}", "-o", "Debug::NoLocking=1"]
        _run(*apt, "update")
        if with_dependencies:
            _run(*apt, "install", "--download-only", *with_dependencies)
        if alone:
            _run(*apt, "download", *alone, folder=archives)
        folder.mkdir(parents=True, exist_ok=True)
        for package in archives.glob("*.deb"):
            _run("dpkg-deb", "--extract", package, folder)


def _run(*command: str | Path, folder: Path | None = None) -> bool:
    variables = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
    done = subprocess.run(command, cwd=folder, env=variables, stdin=subprocess.DEVNULL, capture_output=True)
    return done.returncode == 0
