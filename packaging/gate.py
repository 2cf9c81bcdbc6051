"""What a build must pass before anyone is given it."""

import hashlib
import os
import shutil
import stat
import subprocess
import tempfile
from pathlib import Path

from environment import SetupError, say
from product import NAME

MEGABYTE = 1_000_000
MOST_UNPACKED = 400 * MEGABYTE
MOST_PACKED = 150 * MEGABYTE
_SELF_TEST_SECONDS = 900


def size_of(folder: Path) -> int:
    return sum(path.lstat().st_size for path in folder.rglob("*") if not path.is_dir())


def check_sizes(program: Path, archive: Path) -> None:
    for label, size, most in (
        ("unpacked", size_of(program), MOST_UNPACKED),
        ("packed", archive.stat().st_size, MOST_PACKED),
    ):
        sentence = f"{archive.name} is {size / MEGABYTE:.0f} MB {label}; the limit is {most / MEGABYTE:.0f} MB."
        if size > most:
            raise SetupError(sentence)
        say(sentence)


def write_checksum(file: Path) -> None:
    """In the form that `sha256sum --check` reads."""
    with file.open("rb") as content:
        digest = hashlib.file_digest(content, "sha256").hexdigest()
    file.with_name(f"{file.name}.sha256").write_bytes(f"{digest}  {file.name}\n".encode())


def check_self_test(archive: Path) -> None:
    """Runs what the archive holds, from a read-only folder with an awkward name, with no Python on the path."""
    say("Running self-test on the built program...")
    with tempfile.TemporaryDirectory() as scratch:
        place, home = Path(scratch, "Província de São Tomé"), Path(scratch, "Zoë Ndlovu")
        home.mkdir()
        shutil.unpack_archive(archive, place)
        _set_writable(place, False)
        before = _listing(place)
        try:
            command = [str(place / NAME / (f"{NAME}.exe" if os.name == "nt" else NAME)), "self-test"]
            status = subprocess.run(
                command, cwd=place, env=_bare_variables(home), timeout=_SELF_TEST_SECONDS
            ).returncode
            # Permissions do not stop root, nor new files in a Windows folder, so look as well.
            changed = {path for path, _details in before ^ _listing(place)}
        except subprocess.TimeoutExpired as error:
            raise SetupError(f"self-test did not end within {_SELF_TEST_SECONDS} seconds.") from error
        finally:
            _set_writable(place, True)
    if status:
        raise SetupError(f"self-test ended with status {status}.")
    if changed:
        raise SetupError("The program wrote into its own folder: " + ", ".join(sorted(changed)))


def _bare_variables(home: Path) -> dict[str, str]:
    kept = {name: os.environ[name] for name in ("SYSTEMROOT", "WINDIR", "OPENBLAS_CORETYPE") if name in os.environ}
    return (
        kept | {"LANG": "C.UTF-8"} | dict.fromkeys(("PATH", "HOME", "USERPROFILE", "TMPDIR", "TEMP", "TMP"), str(home))
    )


def _listing(folder: Path) -> set[tuple[str, int]]:
    return {(str(path.relative_to(folder)), path.lstat().st_mtime_ns) for path in folder.rglob("*") if path.is_file()}


def _set_writable(folder: Path, writable: bool) -> None:
    for path in (folder, *folder.rglob("*")):
        mode = path.stat().st_mode
        path.chmod(mode | stat.S_IWUSR if writable else mode & ~(stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH))
