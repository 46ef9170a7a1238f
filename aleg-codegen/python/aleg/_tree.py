"""Derivation trees. Nothing here recurses, so a tree can be of any depth."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeVar

from ._structure import Structure

if TYPE_CHECKING:
    from ._native import _TreeStep
    from ._sessions import Sessions

Result = TypeVar("Result")


@dataclass(frozen=True, eq=False, repr=False)
class Tree:
    """How a phrase was made: by a `rule` from its `daughters`, or from a `word`. An empty category may have neither.

    `span` has the positions of its words, and `structure` is as it entered the chart. Its text is in brackets.
    """

    rule: str | None
    word: str | None
    span: range
    structure: Structure
    daughters: list["Tree"]
    lexical_rules: list[str]
    _label: str | None

    @property
    def label(self) -> str:
        """The grammar's name for such a node, such as `NP`, or else its rule, or else the type of its structure."""
        return self._label or self.rule or self.structure.type

    def walk(self) -> Iterator["Tree"]:
        """Itself and all below it: each mother, then its daughters from left to right."""
        pending = [self]
        while pending:
            yield (tree := pending.pop())
            pending.extend(reversed(tree.daughters))

    def to_nltk(self) -> Any:
        """It as an `nltk.Tree`, with the words as leaves. NLTK must be installed."""
        import nltk

        return self._fold(lambda tree, below: nltk.Tree(tree.label, below if tree.word is None else [tree.word]))

    def _fold(self, combine: Callable[["Tree", list[Result]], Result]) -> Result:
        done: list[Result] = []
        for tree in reversed(list(self.walk())):
            done.append(combine(tree, [done.pop() for _ in tree.daughters]))
        return done[0]

    def __str__(self) -> str:
        return self._fold(lambda tree, below: tree.word or f"({' '.join([tree.rule or '', *below])})")

    def __repr__(self) -> str:
        return f"<aleg.Tree {self}>"


def read_tree(sessions: "Sessions", steps: "list[_TreeStep]") -> Tree:
    """The tree of which each mother is listed before its daughters."""
    done: list[Tree] = []
    for step in reversed(steps):
        daughters = [done.pop() for _ in range(step["daughters"])]
        span, structure = range(step["start"], step["end"]), Structure(sessions, step["structure"])
        done.append(Tree(step["rule"], step["word"], span, structure, daughters, step["lexical_rules"], step["label"]))
    return done[0]
