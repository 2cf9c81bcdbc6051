"""Keeps NumPy's algebra to one thread. Our matrices are so small that more threads only spin, on the workers' cores."""

import os

ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


def use_one_thread() -> None:
    """It must come before NumPy is loaded."""
    os.environ.update(ONE_THREAD)
