"""A grammar's types and features."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import TypeVar

from ._native import NativeGrammar

Named = TypeVar("Named")


class ByName(Mapping[str, Named]):
    """Types or features. A name can be in capitals, as TDL and matrices have features."""

    def __init__(self, items: dict[str, Named]) -> None:
        self._items = items

    def __getitem__(self, name: str) -> Named:
        has_capitals = isinstance(name, str) and name not in self._items and name.lower() in self._items
        return self._items[name.lower() if has_capitals else name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    def __repr__(self) -> str:
        return repr(self._items)


@dataclass(frozen=True, repr=False)
class Type:
    """A type. Its text is its name. Types of different grammars are unrelated."""

    _grammar: NativeGrammar
    name: str

    def __str__(self) -> str:
        return self.name

    def __repr__(self) -> str:
        return f"<aleg.Type {self.name}>"

    @property
    def supertypes(self) -> list["Type"]:
        """Its immediate supertypes."""
        return [Type(self._grammar, name) for name in self._grammar.type_details(self.name)["supertypes"]]

    @property
    def subtypes(self) -> list["Type"]:
        """Its immediate subtypes."""
        return [Type(self._grammar, name) for name in self._grammar.type_details(self.name)["subtypes"]]

    @property
    def features(self) -> dict[str, "Type"]:
        """Its appropriate features, inherited ones included, each with its value restriction here."""
        features = self._grammar.type_details(self.name)["features"]
        return {feature: Type(self._grammar, value) for feature, value in features}

    @property
    def is_extensional(self) -> bool:
        """Whether equal structures of this type are one node."""
        return self._grammar.type_details(self.name)["is_extensional"]

    def subsumes(self, other: "Type | str") -> bool:
        """Whether `other` is this type or a subtype of it, at any distance."""
        return self._is_related(other) and self._grammar.subsumes(self.name, str(other))

    def join(self, other: "Type | str") -> "Type | None":
        """The most general common subtype, if the two types unify."""
        name = self._grammar.join(self.name, str(other)) if self._is_related(other) else None
        return None if name is None else Type(self._grammar, name)

    def _is_related(self, other: "Type | str") -> bool:
        return not isinstance(other, Type) or other._grammar is self._grammar


@dataclass(frozen=True)
class Feature:
    """A feature, with the most general type that has it."""

    name: str
    introducer: Type
