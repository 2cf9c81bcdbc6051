"""A virtual environment, made with the standard library alone. Shared by run.py and the build."""

import os
import shutil
import subprocess
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path

import debian

CHECKOUT = Path(__file__).resolve().parent.parent

_SIGNS_OF_NO_NETWORK = ("ConnectionError", "ConnectTimeout", "ReadTimeout", "ProxyError", "connection broken")
_NO_VENV = (
    "This Python cannot make an environment: its venv or ensurepip module is missing.\n"
    "On Debian or Ubuntu, run: sudo apt-get install python3-venv\n"
    "Elsewhere, install Python from python.org."
)


class SetupError(Exception):
    """The message names the cause and the fix."""


def say(text: str) -> None:
    """Standard output is left to the program, whose JSON may be piped."""
    print(text, file=sys.stderr, flush=True)


def python_in(folder: Path) -> Path:
    return folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def create(folder: Path) -> None:
    if not find_spec("venv"):
        raise SetupError(_NO_VENV)
    import venv

    has_pip = bool(find_spec("ensurepip"))
    try:
        venv.create(folder, clear=True, symlinks=os.name != "nt", with_pip=has_pip)
    except (OSError, subprocess.CalledProcessError) as error:
        raise SetupError(
            f"The environment {folder} could not be made: {error}\n"
            "Close any running copy, or move this folder to a place where you may write, and try again."
        ) from error
    if not has_pip:
        _borrow_pip(folder)


def _borrow_pip(folder: Path) -> None:
    """Debian and Ubuntu leave ensurepip out of Python, but their pip can be fetched without root."""
    with tempfile.TemporaryDirectory() as scratch:
        if shutil.which("apt-get"):
            debian.unpack(Path(scratch), alone=["python3-pip-whl"])
        wheel = next(Path(scratch).rglob("pip-*.whl"), None)
        if wheel is None:
            raise SetupError(_NO_VENV)
        _run_pip([python_in(folder), wheel / "pip", "install", "--no-index", wheel])


def install(folder: Path, *arguments: str | Path) -> None:
    _run_pip([python_in(folder), "-m", "pip", "install", "--prefer-binary", "--retries=2", *arguments])


def _run_pip(command: list[str | Path]) -> None:
    variables = {**os.environ, "PIP_DISABLE_PIP_VERSION_CHECK": "1", "PIP_USER": "0", "PYTHONUTF8": "1"}
    lines = []
    with subprocess.Popen(
        command, env=variables, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8", errors="replace"
    ) as pip:
        for line in pip.stdout or ():
            lines.append(line)
            if line.startswith(("Collecting ", "Installing collected")):
                say("  " + line.partition(" (")[0].partition(":")[0].strip())
    if pip.returncode:
        raise SetupError(explain_pip_failure("".join(lines)))


def explain_pip_failure(output: str) -> str:
    if "CERTIFICATE_VERIFY_FAILED" in output:
        return (
            "The libraries could not be downloaded: the network's certificate is not trusted.\n"
            "Set PIP_CERT to your organisation's certificate file, or use another network."
        )
    if any(sign in output for sign in _SIGNS_OF_NO_NETWORK):
        return (
            "The libraries could not be downloaded: there is no network, or a proxy is in the way.\n"
            "Connect (behind a proxy, set HTTPS_PROXY) and run this command again. It needs the network only once.\n"
            "For a computer that is never connected, use the standalone program: see docs/install.md."
        )
    ending = "\n".join(output.splitlines()[-15:])
    return f"The libraries could not be installed. pip ended with:\n\n{ending}"
