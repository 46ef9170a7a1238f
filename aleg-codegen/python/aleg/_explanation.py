"""Why a sentence has no parse, as plain data that pickles."""

import json
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

from . import _drawing

if TYPE_CHECKING:
    from ._native import _ExplanationData


class SourceLine(NamedTuple):
    """A line of the grammar."""

    file: str
    line: int
    text: str


class Constituent(NamedTuple):
    """An edge of the chart. `rule` can also be `lexicon` or `empty`."""

    span: range
    words: str
    rule: str
    type: str


class ClashSide(NamedTuple):
    """One of two values that do not unify: at a `path` in a `daughter`, counted from 1, or else in a description."""

    type: str
    daughter: int | None
    path: str | None


class Miss(NamedTuple):
    """Where a rule, or with `None` the root description, failed. It is a guess unless it has a `proof`."""

    rule: str | None
    daughters: list[Constituent]
    verdict: str
    clash: list[ClashSide]
    lines: list[SourceLine]
    proof: str | None


@dataclass(frozen=True, repr=False)
class Explanation:
    """The largest constituents of a sentence, and the misses. Its text is that of `--explain`, and `data` its JSON."""

    constituents: list[Constituent]
    misses: list[Miss]
    is_complete: bool
    data: dict[str, Any]
    _text: str
    _page: str | None

    def __str__(self) -> str:
        return self._text

    __repr__ = __str__

    def _repr_html_(self) -> str | None:
        return self._page and _drawing.frame(self._page)


def read_explanation(found: "_ExplanationData") -> Explanation:
    """The explanation that a worker has described."""
    data = json.loads(found["json"])
    return Explanation(
        constituents=[_constituent(edge) for edge in data["constituents"]],
        misses=[_miss(miss) for miss in data["misses"]],
        is_complete=data["complete"],
        data=data,
        _text=found["text"],
        _page=found["html"],
    )


def _constituent(edge: dict[str, Any]) -> Constituent:
    return Constituent(range(edge["from"], edge["to"]), edge["words"], edge["rule"], edge["type"])


def _miss(miss: dict[str, Any]) -> Miss:
    return Miss(
        rule=miss["rule"],
        daughters=[_constituent(edge) for edge in miss["daughters"]],
        verdict=miss["verdict"],
        clash=[ClashSide(side["type"], side["daughter"], side["path"]) for side in miss["clash"] or []],
        lines=[SourceLine(line["file"], line["line"], line["text"]) for line in miss["lines"]],
        proof=miss["proof"] and miss["proof"]["text"],
    )
