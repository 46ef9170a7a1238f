"""A loaded grammar."""

import os
import threading
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property, lru_cache

from ._explanation import Explanation
from ._native import NativeGrammar, NativeSentence, NativeWorker
from ._options import Dialect, Limits, LoadOptions, checked
from ._parses import Parses
from ._sessions import Sessions
from ._signature import ByName, Feature, Type
from ._structure import Node, Structure, native_of
from .errors import Diagnostic, _read_diagnostics

# How many unpickled grammars a process keeps, so that each task does not load its grammar again.
MOST_KEPT = 4


class Grammar:
    """A grammar, from `aleg.load`. It never changes, can be shared between threads, and pickles with its files' text.

    A sentence is a string as people type it, or a list of exact words. Its parses must satisfy the description `root`, or
    else the root symbol that a TRALE grammar has for its last character. `limits` override those that `load` was given.
    """

    def __init__(self, native: NativeGrammar, options: LoadOptions) -> None:
        self._native = native
        self._options = options
        self._sessions = Sessions(native)

    def __repr__(self) -> str:
        return f"<aleg.Grammar {', '.join(self._options.files) or 'from text'} ({self.dialect})>"

    def parse(self, sentence: str | Iterable[str], *, root: str | None = None, limits: Limits | None = None) -> Parses:
        """The parses of a sentence, which are built as they are read. An ungrammatical sentence has none."""
        return Parses(self._sessions, self._sentence(sentence, root, limits))

    def count(self, sentence: str | Iterable[str], *, root: str | None = None, limits: Limits | None = None) -> int:
        """How many parses a sentence has. No structure is built."""
        return self._sessions.run(NativeWorker.count, self._sentence(sentence, root, limits))

    def explain(
        self, sentence: str | Iterable[str], *, root: str | None = None, limits: Limits | None = None
    ) -> Explanation | None:
        """Why a sentence has no parse, or `None` if it has one."""
        return self.parse(sentence, root=root, limits=limits).explain()

    def tokenize(self, sentence: str) -> list[str]:
        """The words that `parse` makes of a sentence."""
        return self._sessions.run(NativeWorker.tokenize, sentence)

    def generate(self, meaning: str | Structure, *, limits: Limits | None = None) -> Iterator[str]:
        """The sentences for a description or a structure, found one at a time."""
        goal: dict[str, object]
        goal = {"generate_from": native_of(meaning)} if isinstance(meaning, Node) else {"generate": _text(meaning)}
        return map(" ".join, self._sessions.search(goal, limits))

    def query(self, goal: str, *, limits: Limits | None = None) -> Iterator[Structure]:
        """The answers to a goal, found one at a time. Each has one of its `roots` for each argument."""
        return self._structures({"query": _text(goal)}, limits)

    def mgsat(self, description: str, *, limits: Limits | None = None) -> Iterator[Structure]:
        """The most general structures that satisfy a description, found one at a time."""
        return self._structures({"mgsat": _text(description)}, limits)

    def unify(self, left: Structure, right: Structure, *, limits: Limits | None = None) -> Iterator[Structure]:
        """The unifications of two structures: none or one, or more if that wakes a disjunctive constraint."""
        return self._structures({"unify": (native_of(left), native_of(right))}, limits)

    def lex(self, word: str) -> list[Structure]:
        """A word's lexical entries. An unknown word has none."""
        return [Structure(self._sessions, entry) for entry in self._sessions.run(NativeWorker.lex, word)]

    @property
    def dialect(self) -> Dialect:
        """The language that it is written in."""
        return self._native.dialect()

    @property
    def warnings(self) -> list[Diagnostic]:
        """All the warnings from loading it."""
        return _read_diagnostics(self._native.diagnostics)

    @cached_property
    def words(self) -> frozenset[str]:
        """Every word that has a lexical entry."""
        return frozenset(self._native.words())

    @cached_property
    def types(self) -> Mapping[str, Type]:
        """Every type by its name, each after its supertypes."""
        return ByName({name: Type(self._native, name) for name in self._native.types()})

    @cached_property
    def features(self) -> Mapping[str, Feature]:
        """Every feature by its name."""
        return ByName({name: Feature(name, self.types[owner]) for name, owner in self._native.features()})

    def _sentence(self, sentence: str | Iterable[str], root: str | None, limits: Limits | None) -> NativeSentence:
        if isinstance(sentence, str):
            return NativeSentence(self._native, sentence, None, root, checked(limits))
        # The grammar's words have their accents composed.
        words = [unicodedata.normalize("NFC", word) for word in sentence]
        return NativeSentence(self._native, "", words, root, checked(limits))

    def _structures(self, goal: dict[str, object], limits: Limits | None) -> Iterator[Structure]:
        return (Structure(self._sessions, found) for found in self._sessions.search(goal, limits))

    @cached_property
    def _recipe(self) -> bytes:
        import pickle
        import zlib

        return zlib.compress(pickle.dumps((self._options, self._native.record())), 1)

    def __reduce__(self) -> tuple[Callable[[bytes], "Grammar"], tuple[bytes]]:
        return _restore, (self._recipe,)


def _text(given: str) -> str:
    """Checks a string that is to go into a search's goal, where a wrong one would get an obscure error."""
    str.encode(given)
    return given


_restoring = threading.Lock()


def _renew_lock() -> None:
    global _restoring
    _restoring = threading.Lock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_renew_lock)


def _restore(recipe: bytes) -> Grammar:
    """The grammar that was pickled. Threads that need the same one wait for the first to load it."""
    with _restoring:
        return _compile(recipe)


@lru_cache(MOST_KEPT)
def _compile(recipe: bytes) -> Grammar:
    import pickle
    import zlib

    options, record = pickle.loads(zlib.decompress(recipe))
    grammar = Grammar(NativeGrammar(options, record), options)
    # Pickling it again must give the same bytes, by which it is recognised.
    grammar._recipe = recipe
    return grammar
