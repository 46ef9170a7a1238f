"""Threads, signals, forks, and input that must not end the process."""

import contextlib
import math
import os
import signal
import subprocess
import sys
import threading
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import pytest
from conftest import PROGRAMS

import aleg

# So that a test fails rather than hangs.
PATIENCE = 120
UNLIMITED = aleg.Limits(inferences=10**30, time=math.inf, memory=10**30, edges=10**30, results=10**30)
posix = pytest.mark.skipif(os.name != "posix", reason="needs signals and fork")


@contextlib.contextmanager
def python(script: str) -> Iterator[subprocess.Popen[str]]:
    prelude = f"import aleg, math\ngrammar = aleg.load({str(PROGRAMS)!r}, limits=aleg.{UNLIMITED!r})\n"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", prelude + script], text=True, **pipes) as process:
        try:
            yield process
        finally:
            process.kill()


@posix
@pytest.mark.parametrize(
    "endless",
    [
        "grammar.parse('stuck')",
        "next(grammar.query('prolog((write(spinning), nl)), spin'))",
        "aleg.load(text='bot sub [a]. loop :- loop. :- write(spinning), nl, loop.', limits=grammar._options.limits)",
    ],
)
def test_ctrl_c_stops_the_work_and_the_grammar_goes_on(endless: str) -> None:
    with python(f"try: {endless}\nexcept KeyboardInterrupt: print(grammar.count('word'))") as process:
        assert process.stderr.readline() == "spinning\n"
        process.send_signal(signal.SIGINT)
        assert process.communicate(timeout=PATIENCE)[0] == "1\n"
        assert process.returncode == 0


def test_python_runs_and_ends_while_another_thread_parses() -> None:
    script = """
import sys, threading
threading.Thread(target=grammar.parse, args=['stuck'], daemon=True).start()
sys.stdin.readline()
print(grammar.count('word'))
"""
    with python(script) as process:
        assert process.stderr.readline() == "spinning\n"
        assert process.communicate("\n", timeout=PATIENCE)[0] == "1\n"
        assert process.returncode == 0


def test_threads_share_a_grammar(english: aleg.Grammar) -> None:
    sentences = ["the dog barks", "the dogs bark", "the dog chases a cat", "dog the"] * 8

    def trees(sentence: str) -> list[str]:
        return [str(parse.tree) for parse in english.parse(sentence)]

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(trees, sentences)) == list(map(trees, sentences))


@posix
@pytest.mark.filterwarnings("ignore:.*fork")
def test_the_child_of_a_fork_gets_its_own_session(programs: aleg.Grammar) -> None:
    search, parses = programs.query("natural(N)"), programs.parse("word")
    if (child := os.fork()) == 0:
        status = 1
        try:
            signal.alarm(PATIENCE)
            assert str(parses[0].tree) == "word"
            with pytest.raises(aleg.Error, match="fork"):
                next(search)
            status = 0 if programs.count("word") == 1 else 1
        finally:
            os._exit(status)
    assert os.waitpid(child, 0)[1] == 0
    assert next(search).type == "zero"


def test_deep_input_needs_no_deep_stack_of_the_caller() -> None:
    def work() -> None:
        grammar = aleg.load(PROGRAMS, text=f"deep macro {'tl:(' * 1500}[]{')' * 1500}.", nesting=4000)
        assert next(grammar.mgsat("@deep"))[["tl"] * 1500].type == "e_list"
        assert next(grammar.mgsat("(" * 3900 + "zero" + ")" * 3900)).type == "zero"
        with pytest.raises(aleg.DescriptionError):
            grammar.mgsat("(" * 100_000)
        with pytest.raises(aleg.GrammarError):
            aleg.load(text="x ---> " + "[" * 100_000)
        assert str(next(grammar.query("nest(Term)"))).count("f(") > 100

    usual = threading.stack_size(256 << 10)
    try:
        with ThreadPoolExecutor(1) as pool:
            pool.submit(work).result()
    finally:
        threading.stack_size(usual)


def test_large_results(programs: aleg.Grammar) -> None:
    assert len(next(programs.query("long(List)")).elements()) == 20_000


def test_a_deep_term_is_read_whatever_the_limit_on_recursion() -> None:
    script = """
import sys
sys.setrecursionlimit(10**6)
[root] = next(grammar.query('nest(Term)')).roots
term, depth = root.atom, 0
while term != 'end':
    [term], depth = term['args'], depth + 1
print(depth, len(repr(root)) < 1000, root._repr_html_()[:7])
"""
    with python(script) as process:
        assert process.communicate(timeout=PATIENCE) == ("100000 True <iframe\n", "")


def test_many_terms_are_read_as_few_are(programs: aleg.Grammar) -> None:
    term = r"""f('a"[:\\', [1, -2.5], 'ü', [])"""
    [one], [many] = programs.mgsat(f"a_ {term}"), programs.mgsat(f"a_ [{', '.join([term] * 100)}]")
    assert many.atom == [one.atom] * 100


@pytest.mark.parametrize("text", ["\ud800", "a\0b", "\U0010ffff" * 1000, "'", "a_ " + "9" * 400, None, 7, b"word", [7]])
def test_odd_input_gives_an_answer_or_an_exception(programs: aleg.Grammar, text: Any) -> None:
    calls = [programs.parse, programs.count, programs.explain, programs.tokenize, programs.lex, programs.mgsat]
    calls += [programs.query, programs.generate, aleg.load, lambda it: aleg.load(text=it)]
    for call in [*calls, lambda it: programs.parse("word", root=it)]:
        try:
            call(text)
        except (aleg.Error, TypeError, ValueError) as error:
            assert type(error) is not aleg.Error
    assert programs.count("word") == 1


def test_limits_of_any_size(programs: aleg.Grammar) -> None:
    assert programs.explain("word word", limits=UNLIMITED).misses is not None
    assert len(programs.parse("word", limits=UNLIMITED)[: 10**30]) == 1
    for wrong in ({"edges": -1}, {"edges": 0}, {"time": math.nan}, {"memory": 1.5}, {"results": "1"}):
        with pytest.raises((TypeError, ValueError)):
            aleg.Limits(**wrong)
