"""From files or text to a grammar."""

import os
import warnings
from collections.abc import Iterable

from ._grammar import Grammar
from ._native import NativeGrammar
from ._options import Dialect, Limits, LoadOptions, Mode, checked
from .errors import GrammarWarning


def load(
    *paths: str | os.PathLike[str],
    text: str | None = None,
    dialect: Dialect | None = None,
    mode: Mode | None = None,
    pack: bool = False,
    restrict: str | Iterable[str] = (),
    subsumption: bool = False,
    allow: str | Iterable[str] = (),
    deny_warnings: bool = False,
    limits: Limits | None = None,
    nesting: int | None = None,
) -> Grammar:
    """Loads a grammar from its files, in order, and then from any `text`. The options are those of `aleg parse`.

    Raises `GrammarError` for a mistake in the grammar, and `ValueError` for options that it cannot have.
    """
    options = LoadOptions(
        files=tuple(map(os.fsdecode, paths)),
        texts=() if text is None else (("<text>", text),),
        dialect=dialect,
        mode=mode,
        pack=pack,
        restrict=_names(restrict),
        subsumption=subsumption,
        allow=_names(allow),
        deny_warnings=deny_warnings,
        limits=checked(limits) or Limits(),
        nesting=nesting,
    )
    native = NativeGrammar(options, None)
    for line in native.brief:
        warnings.warn(line, GrammarWarning, stacklevel=2)
    return Grammar(native, options)


def _names(given: str | Iterable[str]) -> tuple[str, ...]:
    return tuple(given.replace(",", " ").split() if isinstance(given, str) else given)
