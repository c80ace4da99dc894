"""The library says what it is working on; the command line decides whether to show it."""

from collections.abc import Callable
from contextvars import ContextVar

listener: ContextVar[Callable[[str], None] | None] = ContextVar("progress", default=None)


def step(description: str) -> None:
    if report := listener.get():
        report(description)
