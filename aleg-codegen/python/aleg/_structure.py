"""Feature structures, which are read from the graph that `--format json` writes."""

import re
import reprlib
import sys
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any, NoReturn

from . import _drawing, _json
from ._mrs import Mrs, Scopes, read_mrs
from ._native import NativeStructure, NativeWorker
from ._options import Notation
from ._sessions import Sessions

ATOM_TYPE = "a_"
# What can stand between the features of a path: ALE's colon, TDL's full stop, the bar of a matrix, or a space.
PATH_SEPARATOR = re.compile(r"[:.|\s]+")
LIST_FEATURES = {"ale": ("hd", "tl"), "trale": ("hd", "tl"), "tdl": ("first", "rest")}

Path = str | Sequence[str]


class Node:
    """A node of a structure. `node["synsem:loc"]` follows a feature or a path, and iterating gives its features' names.

    Two nodes are equal if they are token-identical.
    """

    def __init__(self, structure: "Structure", number: int, mother: "Node | None" = None, feature: str = "") -> None:
        self._structure = structure
        self._number = number
        # The way by which it was reached, along which it is found again for printing.
        self._mother = mother
        self._feature = feature

    @property
    def _entry(self) -> dict[str, Any]:
        entry: dict[str, Any] = self._structure._graph["nodes"][self._number]
        return entry

    @property
    def _values(self) -> dict[str, int]:
        values: dict[str, int] = self._entry.get("features", {})
        return values

    @property
    def type(self) -> str:
        """The name of its type; `a_` for an atom or a TDL string."""
        return str(self._entry.get("type", ATOM_TYPE))

    @property
    def atom(self) -> Any:
        """The term of an atom, as JSON has it: a string, a number, a list or a dictionary. Other nodes have `None`."""
        return self._entry.get("atom")

    def keys(self) -> list[str]:
        """Its features, in alphabetical order."""
        return list(self._values)

    def values(self) -> list["Node"]:
        """The values of its features."""
        return [self._value(name) for name in self._values]

    def items(self) -> list[tuple[str, "Node"]]:
        """Its features with their values."""
        return [(name, self._value(name)) for name in self._values]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __getitem__(self, path: Path) -> "Node":
        if isinstance(path, str):
            path = [path] if path in self._values else [name for name in PATH_SEPARATOR.split(path) if name]
        elif not isinstance(path, Iterable):
            raise TypeError(f"a node is read by feature or path, not by {path!r}; a list has `elements()`")
        node = self
        for name in path:
            node = node._value(name)
        return node

    def get(self, path: Path) -> "Node | None":
        """The value of a feature or a path, or `None` if there is none."""
        try:
            return self[path]
        except KeyError:
            return None

    def __contains__(self, path: Path) -> bool:
        return self.get(path) is not None

    def _value(self, name: str) -> "Node":
        values = self._values
        # Structures show their features in capitals.
        own = name if name in values else next((own for own in values if own.upper() == str.upper(name)), None)
        if own is None:
            raise KeyError(f"`{self.type}` has no feature `{name}`; it has {', '.join(values) or 'none'}")
        return Node(self._structure, values[own], self, own)

    def elements(self) -> list["Node"]:
        """The elements of a list, as far as they are known. A cyclic list gives each once."""
        first, rest = LIST_FEATURES[self._structure._sessions.grammar.dialect()]
        elements: dict[int, Node] = {}
        cell = self
        while first in cell._values and rest in cell._values and cell._number not in elements:
            elements[cell._number] = cell._value(first)
            cell = cell._value(rest)
        return list(elements.values())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Node) and self._structure is other._structure and self._number == other._number

    def __hash__(self) -> int:
        return hash(self._number)

    def __repr__(self) -> str:
        return f"<aleg.{type(self).__name__} {self.type if self.atom is None else reprlib.repr(self.atom)}>"

    def __str__(self) -> str:
        path, node = [], self
        while node._mother is not None:
            path.append(node._feature)
            node = node._mother
        structure = self._structure
        root = structure._graph["roots"].index(node._number)
        return structure._sessions.run(NativeWorker.text_at, structure._native, root, path[::-1]) or ""

    def _repr_html_(self) -> str:
        return _drawing.node(self._structure.render("html"), self._structure._graph_text(), self._number, self.type)

    def __copy__(self) -> "Node":
        return self

    def __deepcopy__(self, _memo: object) -> "Node":
        return self

    def __reduce__(self) -> NoReturn:
        raise TypeError("a structure cannot leave its process; send its text, JSON, MRS or values instead")


class Structure(Node):
    """A whole result, which is read as its first root. Two are equal if each subsumes the other."""

    _mother = None

    def __init__(self, sessions: Sessions, native: NativeStructure) -> None:
        # What a node is given is worked out here only when something looks inside.
        self._sessions = sessions
        self._native = native

    @property
    def _structure(self) -> "Structure":  # type: ignore[override]
        return self

    @property
    def _number(self) -> int:  # type: ignore[override]
        if not self._graph["roots"]:
            raise KeyError("the answer to a goal with no arguments has no root")
        return int(self._graph["roots"][0])

    @cached_property
    def _graph(self) -> dict[str, Any]:
        graph: dict[str, Any] = _json.loads(self._graph_text())
        return graph

    def _graph_text(self) -> str:
        return self._sessions.run(NativeWorker.render, self._native, "json", True)

    @property
    def roots(self) -> list[Node]:
        """The one root, or for the answer to a query its arguments."""
        return [Node(self, number) for number in self._graph["roots"]]

    @cached_property
    def mrs(self) -> Mrs:
        """Its meaning. Raises `UnsupportedError` if the grammar has no MRSs, or this is no sign."""
        return read_mrs(self._sessions.run(NativeWorker.mrs, self._native))

    def scopes(self, most: int = 20) -> Scopes:
        """The number of scoped readings of its meaning, and at `most` so many of them. Raises `ScopeError` for none."""
        if most < 0:
            raise ValueError("the number of readings cannot be negative")
        return Scopes(**self._sessions.run(NativeWorker.scopes, self._native, min(most, sys.maxsize)))

    def subsumes(self, other: "Structure") -> bool:
        """Whether it has no information that `other` lacks."""
        return self._sessions.run(NativeWorker.subsumes, self._native, native_of(other))

    def render(self, notation: Notation = "text", *, show_hidden: bool = False) -> str:
        """It as a document in one of the output formats."""
        return self._sessions.run(NativeWorker.render, self._native, notation, show_hidden)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Structure):
            return self.subsumes(other) and other.subsumes(self)
        return super().__eq__(other)

    __hash__ = None  # type: ignore[assignment]

    def __repr__(self) -> str:
        return f"<aleg.{type(self).__name__} {', '.join(root.type for root in self.roots) or 'yes'}>"

    def __str__(self) -> str:
        return self._sessions.run(NativeWorker.render, self._native, "text", False).strip("\n")

    def _repr_html_(self) -> str:
        return _drawing.frame(self.render("html"))


def native_of(given: Structure) -> NativeStructure:
    """Checks an argument that must be a whole structure, which a node inside one is not."""
    if not isinstance(given, Structure):
        raise TypeError(f"expected a whole Structure, found {type(given).__name__}")
    return given._native
