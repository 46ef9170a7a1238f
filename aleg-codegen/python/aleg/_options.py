"""The settings of a grammar and of its inputs."""

import sys
from dataclasses import dataclass, fields
from typing import Literal

Dialect = Literal["ale", "trale", "tdl"]
Mode = Literal["parse", "generate", "both"]
Notation = Literal["text", "json", "tree", "html", "latex", "mrs", "utool"]

# The deepest nesting that the largest stack has room for.
MOST_NESTING = 65_536


@dataclass(frozen=True, kw_only=True)
class Limits:
    """Bounds on the work for one input. `None` leaves one as it is; `memory` is in bytes and `time` in seconds."""

    edges: int | None = None
    inferences: int | None = None
    memory: int | None = None
    time: float | None = None
    results: int | None = None

    def __post_init__(self) -> None:
        for field in fields(self):
            value = getattr(self, field.name)
            if value is None:
                continue
            if not isinstance(value, (int, float) if field.name == "time" else int):
                raise TypeError(f"the limit on {field.name} cannot be a {type(value).__name__}")
            if not value > 0:
                raise ValueError(f"the limit on {field.name} must be above 0")
            # Anything larger is as good as no limit.
            object.__setattr__(self, field.name, min(value, sys.maxsize))


def checked(limits: Limits | None) -> Limits | None:
    """Checks an argument `limits`."""
    if not isinstance(limits, Limits | None):
        raise TypeError(f"expected aleg.Limits(...), found {type(limits).__name__}")
    return limits


@dataclass(frozen=True, kw_only=True)
class LoadOptions:
    """All that a grammar was loaded with."""

    files: tuple[str, ...]
    texts: tuple[tuple[str, str], ...]
    dialect: Dialect | None
    mode: Mode | None
    pack: bool
    restrict: tuple[str, ...]
    subsumption: bool
    allow: tuple[str, ...]
    deny_warnings: bool
    limits: Limits
    nesting: int | None

    def __post_init__(self) -> None:
        if self.subsumption and (self.pack or self.restrict):
            raise ValueError("subsumption cannot be combined with packing")
        if self.nesting is not None and not 0 < self.nesting <= MOST_NESTING:
            raise ValueError(f"nesting must be from 1 to {MOST_NESTING}")
