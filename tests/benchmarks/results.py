"""Timing, and reporting a figure beside its target."""

import time


def milliseconds(work):
    start = time.perf_counter()
    work()
    return 1000 * (time.perf_counter() - start)


def report(what, ours, beside, result, target, met):
    """Prints one row of the Markdown table in docs/speed.md."""
    print(f"| {what} | {ours} | {beside} | {result} | {target} | {'yes' if met else 'NO'} |", flush=True)
