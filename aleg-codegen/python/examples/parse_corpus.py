"""Parses a corpus on Dask's distributed scheduler, and writes a line of JSON for each sentence, in order.

python parse_corpus.py GRAMMAR CORPUS [SCHEDULER]

Without the address of a scheduler, it starts two workers on this machine. Workers need aleg, but not the grammar's files.
"""

import json
import sys
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import islice

from distributed import Client, Future

import aleg

BATCH_SIZE = 100
# Only so many batches are under way at once, so the corpus need not fit in memory.
MOST_PENDING = 64

Record = dict[str, object]


def parse_batch(grammar: aleg.Grammar, sentences: list[str]) -> list[Record]:
    """Runs on a worker, which loads the grammar when it first unpickles it, and then keeps it."""
    records: list[Record] = []
    for sentence in sentences:
        try:
            records.append({"sentence": sentence, "trees": [str(parse.tree) for parse in grammar.parse(sentence)]})
        except aleg.Error as error:
            records.append({"sentence": sentence, "error": str(error)})
    return records


def parse_corpus(
    client: Client, grammar: aleg.Grammar, sentences: Iterable[str], batch_size: int = BATCH_SIZE
) -> Iterator[Record]:
    """One record for each sentence. If a worker dies, the scheduler gives its batches to another."""
    # A task's result can be made again after a worker's death, which scattered data cannot.
    shared = client.submit(lambda: grammar, pure=False)
    remaining = iter(sentences)
    pending: deque[Future] = deque()
    while batch := list(islice(remaining, batch_size)):
        pending.append(client.submit(parse_batch, shared, batch, pure=False))
        if len(pending) == MOST_PENDING:
            yield from pending.popleft().result()
    while pending:
        yield from pending.popleft().result()


def main(grammar_file: str, corpus_file: str, scheduler: str | None = None) -> None:
    grammar = aleg.load(grammar_file)
    client = Client(scheduler) if scheduler else Client(n_workers=2, host="127.0.0.1", dashboard_address=None)
    with client, open(corpus_file, encoding="utf-8") as corpus:
        for record in parse_corpus(client, grammar, map(str.strip, corpus)):
            print(json.dumps(record, ensure_ascii=False))


if __name__ == "__main__":
    if len(sys.argv) not in (3, 4):
        sys.exit(__doc__)
    main(*sys.argv[1:])
