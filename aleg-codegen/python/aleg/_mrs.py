"""Meanings in Minimal Recursion Semantics, as plain data that pickles."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from ._native import _MrsData


class Predication(NamedTuple):
    """An elementary predication. `arguments` has the value of each role, and `constants` the roles that hold no variable."""

    predicate: str
    label: str
    arguments: dict[str, str]
    constants: list[str]
    is_quantifier: bool


class Constraint(NamedTuple):
    """A relation between two variables, such as `h0 qeq h1`."""

    left: str
    relation: str
    right: str


@dataclass(frozen=True)
class Scopes:
    """How many scoped readings there are, how many before equivalent ones were merged, and the first as formulas."""

    count: int
    unmerged_count: int
    readings: list[str]


@dataclass(frozen=True, repr=False)
class Mrs:
    """A meaning. `variables` has the properties of each variable. Its text is SimpleMRS."""

    top: str | None
    index: str | None
    relations: list[Predication]
    handle_constraints: list[Constraint]
    individual_constraints: list[Constraint]
    variables: dict[str, dict[str, str]]
    _text: str = field(compare=False)

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return f"<aleg.Mrs {self}>"

    def to_pydelphin(self) -> Any:
        """It as a `delphin.mrs.MRS`. PyDelphin must be installed."""
        from delphin.codecs import simplemrs

        return simplemrs.decode(self._text)


def read_mrs(data: "_MrsData") -> Mrs:
    """The meaning that a worker has described."""
    return Mrs(
        top=data["top"],
        index=data["index"],
        relations=[
            Predication(it["predicate"], it["label"], dict(it["arguments"]), it["constants"], it["is_quantifier"])
            for it in data["relations"]
        ],
        handle_constraints=[Constraint(*parts) for parts in data["handle_constraints"]],
        individual_constraints=[Constraint(*parts) for parts in data["individual_constraints"]],
        variables={name: dict(properties) for name, properties in data["variables"]},
        _text=data["text"],
    )
