"""Errors, warnings and assumptions, each with the cells that it concerns."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

Level = Literal["error", "warning", "note", "assumption"]
LEVELS: tuple[Level, ...] = ("error", "warning", "note", "assumption")


@dataclass(frozen=True)
class Finding:
    """One thing that the user should know. `kind` groups findings; `where` names file, sheet and cells."""

    level: Level
    kind: str
    message: str
    where: str = ""

    def __str__(self) -> str:
        return f"{self.where}: {self.message}" if self.where else self.message


def _place(finding: Finding) -> tuple[str, int]:
    """Sheet by sheet, from the top down."""
    match = re.match(r"(.*?), (?:cell|row)s? [A-Z]*([0-9]+)", finding.where)
    return (match[1], int(match[2])) if match else (finding.where, 0)


class InputError(ValueError):
    """The input cannot be used. `problems` lists every reason."""

    def __init__(self, problems: str | Iterable[Finding], where: str = "") -> None:
        if isinstance(problems, str):
            problems = [Finding("error", "input", problems, where)]
        self.problems = tuple(sorted(problems, key=_place))
        super().__init__("\n".join(map(str, self.problems)))


class Findings:
    """Collects findings, so that all problems are listed in one go. A repeat is kept once."""

    def __init__(self, found: Iterable[Finding] = ()) -> None:
        self._found = dict.fromkeys(found)

    def __iter__(self) -> Iterator[Finding]:
        return iter(sorted(self._found, key=lambda finding: LEVELS.index(finding.level)))

    def extend(self, found: Iterable[Finding]) -> None:
        self._found.update(dict.fromkeys(found))

    def error(self, where: str, message: str) -> None:
        """The run cannot go on."""
        self.extend([Finding("error", "input", message, where)])

    def warn(self, kind: str, where: str, message: str) -> None:
        """A figure may be wrong."""
        self.extend([Finding("warning", kind, message, where)])

    def note(self, kind: str, where: str, message: str) -> None:
        """Worth knowing, with nothing to mend."""
        self.extend([Finding("note", kind, message, where)])

    def assume(self, kind: str, where: str, message: str) -> None:
        """The method supplied something that the input did not."""
        self.extend([Finding("assumption", kind, message, where)])

    def of(self, level: Level) -> list[Finding]:
        return [finding for finding in self._found if finding.level == level]

    def stop_on_errors(self) -> None:
        if errors := self.of("error"):
            raise InputError(errors)


def listed(items: Sequence[object], last: str = "or", most: int = 20) -> str:
    """`a, b or c`, cut short after `most` items."""
    words = [str(item) for item in items[:most]]
    if len(items) > most:
        return f"{', '.join(words)} and {len(items) - most:,} more"
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else "".join(words)


def quoted(value: object) -> str:
    """A cell's content as a message shows it."""
    text = f"{value:.15g}" if isinstance(value, float) else str(value)
    text = "".join(letter if letter.isprintable() else " " for letter in text[:61])
    return f"'{text[:60]}...'" if len(text) > 60 else f"'{text}'"
