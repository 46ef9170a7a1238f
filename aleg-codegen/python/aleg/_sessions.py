"""A grammar's sessions, of which each thread has its own."""

import threading
from collections.abc import Callable, Iterator
from typing import Any, Concatenate, ParamSpec, TypeVar

from ._native import NativeGrammar, NativeWorker
from ._options import Limits, checked

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


class _Idle(threading.local):
    worker: NativeWorker | None = None


class Sessions:
    """Lends out the calling thread's worker, or a new one while that is busy with a search."""

    def __init__(self, grammar: NativeGrammar) -> None:
        self.grammar = grammar
        self._idle = _Idle()

    def _take(self) -> NativeWorker:
        worker, self._idle.worker = self._idle.worker, None
        return worker if worker is not None and worker.is_usable() else NativeWorker(self.grammar)

    def run(
        self,
        method: Callable[Concatenate[NativeWorker, Arguments], Result],
        *arguments: Arguments.args,
        **keywords: Arguments.kwargs,
    ) -> Result:
        """Calls a method of a worker."""
        worker = self._take()
        try:
            return method(worker, *arguments, **keywords)
        finally:
            self._idle.worker = worker

    def search(self, goal: dict[str, object], limits: Limits | None) -> Iterator[Any]:
        """The results of a search, each found when it is asked for. A wrong goal raises its exception at once."""
        results = self._results(goal, checked(limits))
        next(results)
        return results

    def _results(self, goal: dict[str, object], limits: Limits | None) -> Iterator[Any]:
        """Yields `None` when the search has started, and then its results."""
        worker, owner = self._take(), threading.get_ident()
        try:
            worker.search(goal, limits)
            yield None
            while (found := worker.advance()) is not None:
                yield found
        finally:
            # Another thread may have finished the search, and keeps its own session.
            if threading.get_ident() == owner:
                self._idle.worker = worker
