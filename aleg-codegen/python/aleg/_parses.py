"""The parses of a sentence, which are unpacked and built as they are read."""

import operator
import sys
import threading
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple, NoReturn, overload

from . import _drawing
from ._explanation import Explanation, read_explanation
from ._native import NativeSentence, NativeStructure, NativeWorker
from ._options import Notation
from ._sessions import Sessions
from ._structure import Structure
from ._tree import Tree, read_tree
from .errors import UnsupportedError

if TYPE_CHECKING:
    from ._native import _ParseBatch

# How many parses are unpacked at first, and how many times as many whenever those have been read.
FIRST_UNPACKED = 16
GROWTH = 8
EVERY_PARSE = sys.maxsize
# Structures are built in batches that double up to this size.
LARGEST_BATCH = 1024
MOST_DRAWN = 5


class Place(NamedTuple):
    """Where a parse is among those of a sentence of which at `most` so many were unpacked."""

    sentence: NativeSentence
    most: int
    position: int
    structure: NativeStructure


class Parse(Structure):
    """A structure with its derivation. Asking for that after the thread's next input parses the sentence again."""

    def __init__(self, sessions: Sessions, place: Place) -> None:
        self._sessions = sessions
        self._native = place.structure
        self._place = place

    @cached_property
    def tree(self) -> Tree:
        """Its derivation."""
        return read_tree(self._sessions, self._sessions.run(NativeWorker.tree, self._place))

    def render(self, notation: Notation = "text", *, show_hidden: bool = False) -> str:
        """It as a document in one of the output formats, with its derivation where the format has one."""
        if notation in ("text", "mrs", "utool"):
            return super().render(notation, show_hidden=show_hidden)
        return self._sessions.run(NativeWorker.render_parse, self._place, notation, show_hidden)


class Parses(Sequence[Parse]):
    """A sentence's parses. Iterating, indexing and slicing do only the work that they need; `len` unpacks them all.

    `words` are the sentence's words.
    """

    def __init__(self, sessions: Sessions, sentence: NativeSentence) -> None:
        self._sessions = sessions
        self._sentence = sentence
        self._lock = threading.RLock()
        self._found: list[Parse] = []
        self._is_read = False
        # A larger unpacking has the parses of the last in other places. They are recognised by their fingerprints.
        self._marked: dict[int, list[Parse]] = {}
        self._unmatched: dict[int, list[Parse]] = {}
        self._unpack(FIRST_UNPACKED, FIRST_UNPACKED)

    def _fetch(self, most: int, start: int, size: int) -> "_ParseBatch":
        return self._sessions.run(NativeWorker.parses, self._sentence, most, start, start + size, bool(self._marked))

    def _unpack(self, most: int, size: int) -> None:
        """Goes on to an unpacking of at `most` so many parses, and builds `size` of them."""
        batch = self._fetch(most, 0, size)
        self.words: list[str] = batch["words"]
        self._most, self._count, self._is_whole, self._position = most, batch["count"], batch["is_whole"], 0
        self._unmatched = {mark: list(parses) for mark, parses in self._marked.items()}
        self._add(batch)

    def _add(self, batch: "_ParseBatch") -> None:
        marks = batch["fingerprints"]
        for index, structure in enumerate(batch["structures"]):
            parse = Parse(self._sessions, Place(self._sentence, self._most, self._position, structure))
            if not marks or self._is_new(parse, marks[index]):
                self._found.append(parse)
            self._position += 1

    def _is_new(self, parse: Parse, mark: int) -> bool:
        try:
            self._unmatched.get(mark, []).remove(parse)
        except ValueError:
            self._marked.setdefault(mark, []).append(parse)
            return True
        return False

    def _reach(self, wanted: int) -> bool:
        """Finds parses until there are as many as `wanted`, and says whether there are."""
        with self._lock:
            self._is_read = True
            while len(self._found) < wanted:
                if self._position < self._count:
                    batch = self._fetch(self._most, self._position, min(self._position + 1, LARGEST_BATCH))
                    if batch["count"] != self._count:
                        raise UnsupportedError("the sentence had to be parsed again, and its hooks gave other parses")
                    self._add(batch)
                elif self._is_whole:
                    return False
                else:
                    self._unpack(self._most * GROWTH, FIRST_UNPACKED)
            return True

    def __iter__(self) -> Iterator[Parse]:
        position = 0
        self._is_read = True
        while position < len(self._found) or self._reach(position + 1):
            yield self._found[position]
            position += 1

    def __bool__(self) -> bool:
        return self._count > 0 or self._reach(1)

    def __len__(self) -> int:
        with self._lock:
            if not self._is_whole:
                if not self._is_read:
                    # Nothing ties the order yet, so it can be that of the plain parser.
                    self._found, self._marked = [], {}
                self._unpack(EVERY_PARSE, 0)
            return self._count

    @overload
    def __getitem__(self, index: int) -> Parse: ...
    @overload
    def __getitem__(self, index: slice) -> list[Parse]: ...
    def __getitem__(self, index: int | slice) -> Parse | list[Parse]:
        if isinstance(index, slice):
            is_from_start = index.stop is not None and min(index.start or 0, index.stop, index.step or 0) >= 0
            self._reach(index.stop if is_from_start else len(self))
        elif not self._reach(index + 1 if operator.index(index) >= 0 else max(len(self), -index)):
            raise IndexError(f"the number of parses of `{' '.join(self.words)}` is {self._count}")
        return self._found[index]

    def explain(self) -> Explanation | None:
        """Why there is no parse, or `None` if there is one."""
        if self:
            return None
        return read_explanation(self._sessions.run(NativeWorker.explain, self._sentence, self._most))

    def __repr__(self) -> str:
        return f"<aleg.Parses {self._summary()}>"

    def _summary(self) -> str:
        count = self._count if self._is_whole else f"at least {self._count}"
        return f"{count} {'parse' if count == 1 else 'parses'} of `{' '.join(self.words)}`"

    def _repr_html_(self) -> str:
        drawings = [parse._repr_html_() for parse in islice(self, MOST_DRAWN)]
        remark = f"; the first {MOST_DRAWN} follow" if self._reach(MOST_DRAWN + 1) else ""
        return _drawing.paragraph(self._summary() + remark) + "".join(drawings)

    def __reduce__(self) -> NoReturn:
        raise TypeError("parses cannot leave their process; send their text, JSON, MRSs or values instead")
