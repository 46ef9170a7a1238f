"""Why a sentence has no parse, as plain data that pickles."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from . import _drawing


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

    words: list[str]
    constituents: list[Constituent]
    misses: list[Miss]
    is_complete: bool
    data: dict[str, Any]
    _text: str

    def __str__(self) -> str:
        return self._text

    __repr__ = __str__

    def _repr_html_(self) -> str:
        bars = [_drawing.Bar(found.span, f"{found.rule}: {found.type}") for found in self.constituents]
        proofs = [_drawing.paragraph(miss.proof) for miss in self.misses if miss.proof]
        return _drawing.spans(self.words, bars) + "".join(proofs) + _drawing.listing(self._text, is_open=not proofs)


def read_explanation(words: list[str], text: str, data: dict[str, Any]) -> Explanation:
    """The explanation with this text and this JSON."""
    constituents = [_constituent(edge) for edge in data["constituents"]]
    return Explanation(words, constituents, [_miss(miss) for miss in data["misses"]], data["complete"], data, text)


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
