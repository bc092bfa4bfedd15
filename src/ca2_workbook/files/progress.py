"""A line on the terminal that says what a slow command is doing. Redirected, it says nothing."""

import sys
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TypeVar

Counted = TypeVar("Counted")

PATIENCE = 2.0  # seconds before anything is shown
_REFRESH = 0.2
_WIDTH = 60
_doing = ""


def now_doing(words: str) -> None:
    global _doing
    _doing = words


def counted(words: str, items: Sequence[Counted]) -> Iterator[Counted]:
    """The items, with each one's turn shown as "Writing sheet 3 of 40"."""
    for number, item in enumerate(items, start=1):
        now_doing(f"{words} {number} of {len(items)}")
        yield item


@contextmanager
def progress(words: str) -> Iterator[None]:
    """Show what is being done while the block runs, and leave the line clear afterwards."""
    now_doing(words)
    if not sys.stderr.isatty():
        yield
        return
    finished = threading.Event()
    watcher = threading.Thread(target=_show, args=(finished,), daemon=True)
    watcher.start()
    try:
        yield
    finally:
        finished.set()
        watcher.join()


def _show(finished: threading.Event) -> None:
    start = time.monotonic()
    if finished.wait(PATIENCE):
        return
    while not finished.is_set():
        _overwrite(f"{_doing} ({time.monotonic() - start:.0f} s)")
        finished.wait(_REFRESH)
    _overwrite("")


def _overwrite(line: str) -> None:
    print(f"\r{line:<{_WIDTH}}", end="\r", file=sys.stderr, flush=True)
