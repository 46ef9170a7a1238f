"""What can go wrong. Every exception pickles, so it can come back from another process."""

import json
import re
from collections.abc import Iterable
from typing import NamedTuple


class Diagnostic(NamedTuple):
    """An error or a warning about a grammar. Lines and columns count from 1, and are `None` if it has no place."""

    code: str
    severity: str
    message: str
    help: list[str]
    file: str | None
    line: int | None
    column: int | None


def _read_diagnostics(lines: Iterable[str]) -> list[Diagnostic]:
    return [Diagnostic(*(found[field] for field in Diagnostic._fields)) for found in map(json.loads, lines)]


def _first_place(places: str) -> tuple[str | None, int | None]:
    place = re.match(r"(.+?):(\d+)(,|$)", places)
    return (place[1], int(place[2])) if place else (None, None)


class Error(Exception):
    """The base of aleg's exceptions. `file` and `line` are the place in the grammar, if there is one."""

    file: str | None = None
    line: int | None = None


class GrammarError(Error):
    """A grammar has mistakes. The place and the `code` are those of the first; `diagnostics` has all."""

    def __init__(self, message: str, diagnostics: Iterable[str] = ()) -> None:
        super().__init__(message)
        self.diagnostics = _read_diagnostics(diagnostics)
        self.code: str | None = None
        self.column: int | None = None
        # With no error, the grammar has failed for a warning that was denied.
        if failing := [found for found in self.diagnostics if found.severity == "error"] or self.diagnostics:
            first = failing[0]
            self.code, self.file, self.line, self.column = first.code, first.file, first.line, first.column


class UnknownWordError(Error):
    """Some `words` have no entry. `suggestions` has the nearest known word for those that have one."""

    def __init__(self, message: str, suggestions: Iterable[tuple[str, str | None]] = ()) -> None:
        super().__init__(message)
        nearest = dict(suggestions)
        self.words = list(nearest)
        self.suggestions = {word: near for word, near in nearest.items() if near is not None}


class DescriptionError(Error):
    """A description or a goal is ill-formed, or names what the grammar lacks. `code` is the diagnostic's."""

    def __init__(self, message: str, code: str = "") -> None:
        super().__init__(message)
        self.code = code


class LimitError(Error):
    """A limit was reached. `limit` is its name in `Limits`, and the place is that of the rule or predicate at work."""

    def __init__(self, message: str, limit: str = "", places: str = "") -> None:
        super().__init__(message.replace(f"--max-{limit}", f"Limits({limit}=...)"))
        self.limit = limit
        self.file, self.line = _first_place(places)


class HookError(Error):
    """Nothing caught an exception of the grammar's Prolog. `ball` is its term as text, and the place is its goal's."""

    def __init__(self, message: str, ball: str = "", place: str = "") -> None:
        super().__init__(message)
        self.ball = ball
        self.file, self.line = _first_place(place)


class UnsupportedError(Error):
    """The grammar cannot do this, as when it has no declarations for generating or for meanings."""


class ScopeError(Error):
    """A meaning has no scoped reading, or is too large for its readings to be counted."""


class GrammarWarning(UserWarning):
    """A grammar has loaded, but something in it looks wrong."""
