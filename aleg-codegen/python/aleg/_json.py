"""Reads JSON of any depth. Python's own reader recurses on the C stack, which a deep Prolog term can overflow."""

import json
import re
from typing import Any

# Each level of a term has a list, so a text with no more lists than this is shallow.
MOST_LISTS = 100
TOKEN = re.compile(r'"[^"\\]*(?:\\.[^"\\]*)*"|[][{}]|[^][{},:\s]+')


def loads(text: str) -> Any:
    """The value of a well-formed text."""
    if text.count("[") <= MOST_LISTS:
        return json.loads(text)
    # The items so far of each open bracket. In an object, keys and values alternate.
    open_items: list[list[Any]] = [[]]
    for token in TOKEN.findall(text):
        if token in ("[", "{"):
            open_items.append([])
        elif token in ("]", "}"):
            items = open_items.pop()
            open_items[-1].append(items if token == "]" else dict(zip(items[::2], items[1::2], strict=True)))
        else:
            open_items[-1].append(json.loads(token))
    return open_items[0][0]
