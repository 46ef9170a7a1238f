"""Parse and generate with ALE, TRALE and TDL grammars.

>>> grammar = load(text="bot sub [s, np, vp]. dogs ---> np. bark ---> vp. clause rule s ===> cat> np, cat> vp.")
>>> print(grammar.parse("Dogs bark.")[0].tree)
(clause dogs bark)
"""

from ._explanation import ClashSide, Constituent, Explanation, Miss, SourceLine
from ._grammar import Grammar
from ._loading import load
from ._mrs import Constraint, Mrs, Predication, Scopes
from ._native import VERSION as __version__
from ._options import Limits
from ._parses import Parse, Parses
from ._signature import Feature, Type
from ._structure import Node, Structure
from ._tree import Tree
from .errors import (
    DescriptionError,
    Diagnostic,
    Error,
    GrammarError,
    GrammarWarning,
    HookError,
    LimitError,
    ScopeError,
    UnknownWordError,
    UnsupportedError,
)

__all__ = [
    "ClashSide",
    "Constituent",
    "Constraint",
    "DescriptionError",
    "Diagnostic",
    "Error",
    "Explanation",
    "Feature",
    "Grammar",
    "GrammarError",
    "GrammarWarning",
    "HookError",
    "LimitError",
    "Limits",
    "Miss",
    "Mrs",
    "Node",
    "Parse",
    "Parses",
    "Predication",
    "ScopeError",
    "Scopes",
    "SourceLine",
    "Structure",
    "Tree",
    "Type",
    "UnknownWordError",
    "UnsupportedError",
    "__version__",
    "load",
]
