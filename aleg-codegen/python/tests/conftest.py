import signal
from pathlib import Path

import pytest

import aleg

REPOSITORY = Path(__file__).resolve().parents[3]
GRAMMARS = Path(__file__).resolve().parent / "grammars"
ENGLISH = REPOSITORY / "examples/english/grammar/english.pl"
OWLS = REPOSITORY / "aleg-codegen/tests/grammars/trale/meanings.pl"
GARDEN = REPOSITORY / "tests/language/grammars/tdl/garden/config.tdl"
TREES = GRAMMARS / "trees.pl"
PROGRAMS = GRAMMARS / "programs.pl"

# A shell's background job ignores Ctrl-C, and the processes that the tests start would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session")
def english() -> aleg.Grammar:
    return aleg.load(ENGLISH)


@pytest.fixture(scope="session")
def owls() -> aleg.Grammar:
    return aleg.load(OWLS)


@pytest.fixture(scope="session")
def programs() -> aleg.Grammar:
    return aleg.load(PROGRAMS)
