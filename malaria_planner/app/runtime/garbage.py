"""Spares a command most of Python's searches for garbage, which take a tenth of its time and find little."""

import atexit
import gc

_NEW_OBJECTS_BETWEEN_SEARCHES = 100_000  # Python's own number is 700


def collect_garbage_seldom() -> None:
    gc.set_threshold(_NEW_OBJECTS_BETWEEN_SEARCHES)
    atexit.register(gc.freeze)  # there is no need to search once more at the end
