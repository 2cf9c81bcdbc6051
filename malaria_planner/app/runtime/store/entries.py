"""The store's files, one for each result. Any fault here only costs time, so none is raised."""

import contextlib
import os
import tempfile
import time
import zlib
from pathlib import Path

from malaria_planner.app.runtime.folders import user_folder

MOST_BYTES = 500_000_000  # both fits of 300 areas
_MOST_UNUSED_SECONDS = 90 * 24 * 3600
_ENDING = ".fit"
_CHECKSUM_BYTES = 4


def store_folder() -> Path:
    return user_folder() / "fits"


def has_entry(key: str) -> bool:
    try:
        return _path(key).is_file()
    except OSError:
        return False


def read_entry(key: str) -> memoryview | None:
    """None where it is missing or damaged."""
    try:
        whole = memoryview(_path(key).read_bytes())
    except OSError:
        return None
    with contextlib.suppress(OSError):
        os.utime(_path(key))  # the least recently used go first
    content = whole[_CHECKSUM_BYTES:]
    return content if whole[:_CHECKSUM_BYTES] == _checksum(key, content) else None


def write_entry(key: str, content: bytes) -> None:
    """Another process sees the whole entry or none of it."""
    with contextlib.suppress(OSError):
        store_folder().mkdir(parents=True, exist_ok=True)
        _make_room(len(content) + _CHECKSUM_BYTES)
        with tempfile.NamedTemporaryFile(dir=store_folder(), suffix=_ENDING, delete=False) as file:
            file.writelines([_checksum(key, content), content])
        Path(file.name).replace(_path(key))


def _path(key: str) -> Path:
    return store_folder() / f"{key}{_ENDING}"


def _checksum(key: str, content: bytes | memoryview) -> bytes:
    return zlib.crc32(content, zlib.crc32(key.encode())).to_bytes(_CHECKSUM_BYTES)


def _make_room(size: int) -> None:
    found = []
    for entry in os.scandir(store_folder()):
        with contextlib.suppress(OSError):
            if entry.name.endswith(_ENDING):
                found.append((entry.stat().st_mtime, entry.stat().st_size, entry.path))
    oldest_kept = time.time() - _MOST_UNUSED_SECONDS
    for used, own_size, path in sorted(found, reverse=True):
        size += own_size
        if size > MOST_BYTES or used < oldest_kept:
            with contextlib.suppress(OSError):
                Path(path).unlink()
