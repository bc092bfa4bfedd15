"""The kinds of question that can be solved. Each has a folder, named after its block in a file.

A topic is imported only when a file uses it, so that no question waits for the others.
"""

from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ca2_workbook.topics.topic import Topic

BLOCKS = sorted(path.parent.name for path in Path(__file__).parent.glob("*/example.toml"))


def topic_of(block: str) -> "Topic[Any]":
    found: Topic[Any] = import_module(f"{__name__}.{block}").TOPIC
    return found


def example(block: str) -> str:
    """A commented file of such questions, to start from."""
    (folder,) = import_module(f"{__name__}.{block}").__path__
    return Path(folder, "example.toml").read_text(encoding="utf-8")
