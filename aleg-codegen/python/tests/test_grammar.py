"""Loading, the signature, searches and errors."""

import pickle
from itertools import islice
from pathlib import Path
from typing import Any

import pytest
from conftest import ENGLISH, PROGRAMS

import aleg

MEANING = "@uninverted((tense:present, @acts(bark, @the(@one(dog)))))"


def test_a_mistake_has_its_file_and_line(tmp_path: Path) -> None:
    (tmp_path / "main.pl").write_text("bot sub [noun].\n:- [words].\n")
    (tmp_path / "words.pl").write_text("dog ---> noun.\ncat ---> nuon.\n")
    with pytest.raises(aleg.GrammarError, match="undefined type `nuon`") as caught:
        aleg.load(tmp_path / "main.pl")
    for error in (caught.value, pickle.loads(pickle.dumps(caught.value))):
        assert (error.file, error.line, error.column, error.code) == (str(tmp_path / "words.pl"), 2, 10, "E0301")
        assert error.diagnostics[0].help == ["did you mean `noun`?"]


def test_a_missing_file_is_an_error(tmp_path: Path) -> None:
    with pytest.raises(aleg.GrammarError, match="cannot find"):
        aleg.load(tmp_path / "none.pl")


def test_warnings_are_shown_allowed_or_denied() -> None:
    text = "bot sub [a, b].\nfine ---> a.\nnever ---> a, b."
    with pytest.warns(aleg.GrammarWarning, match="never"):
        [warning] = aleg.load(text=text).warnings
    assert warning.line == 3
    assert aleg.load(text=text, allow=warning.code).warnings == []
    with pytest.raises(aleg.GrammarError) as caught:
        aleg.load(text=text, deny_warnings=True)
    assert caught.value.line == 3


@pytest.mark.parametrize(
    "options",
    [
        {"dialect": "lisp"},
        {"mode": "x"},
        {"restrict": "sme"},
        {"allow": "W9"},
        {"nesting": 10**30},
        {"pack": True, "subsumption": True},
    ],
)
def test_wrong_options_are_refused(options: dict[str, Any]) -> None:
    with pytest.raises(ValueError):
        aleg.load(text="bot sub [a].", **options)


def test_the_signature(programs: aleg.Grammar) -> None:
    types = programs.types
    assert types["list"].subtypes == [types["e_list"], types["ne_list"]]
    assert types["next"].supertypes == [types["number"]]
    assert types["ne_list"].features == {"hd": types["bot"], "tl": types["list"]}
    assert programs.features["before"].introducer == types["next"]
    assert programs.features["BEFORE"].name == "before" and "AFTER" not in programs.features
    assert types["list"].subsumes("e_list") and not types["e_list"].subsumes(types["list"])
    assert (types["list"].join("ne_list"), types["list"].join("zero")) == (types["ne_list"], None)
    assert not types["bot"].subsumes(aleg.load(PROGRAMS).types["bot"])
    assert programs.words == {"word", "stuck", "tick"}


def test_generation(english: aleg.Grammar) -> None:
    assert "the dog barks" in list(english.generate(MEANING))
    assert "the dog barks" in list(english.generate(english.parse("the dog barks")[0]))
    with pytest.raises(aleg.UnsupportedError):
        aleg.load(ENGLISH, mode="parse").generate(MEANING)


def test_lex(english: aleg.Grammar) -> None:
    assert [entry.type for entry in english.lex("dog")] == ["word"]
    assert english.lex("Dog") == english.lex("dog")
    assert english.lex("wombat") == []


def test_endless_searches_are_lazy_and_can_be_interleaved(programs: aleg.Grammar) -> None:
    first, second = programs.query("natural(N)"), programs.query("natural(N)")
    assert next(first).type == "zero"
    assert programs.count("word") == 1
    assert [answer.type for answer in islice(second, 2)] == ["zero", "next"]
    assert next(first)["before"].type == "zero"


def test_a_query_has_a_root_for_each_argument(programs: aleg.Grammar) -> None:
    answer = next(programs.query("fill((a_ [x]), List)"))
    assert (answer.roots[0].atom, answer.roots[1].type) == (["x"], "ne_list")
    assert str(answer.roots[1]["hd"]) == "zero"
    [yes] = programs.query("fine")
    assert yes and yes.roots == [] and repr(yes) == "<aleg.Structure yes>"


def test_unification_and_subsumption(programs: aleg.Grammar) -> None:
    [left], [right] = programs.mgsat("hd:zero"), programs.mgsat("tl:[]")
    [both] = programs.unify(left, right)
    assert both == next(programs.mgsat("[zero]")) != left
    assert left.subsumes(both) and not both.subsumes(left)
    assert list(programs.unify(left, next(programs.mgsat("zero")))) == []


def test_structures_of_another_grammar_are_refused(programs: aleg.Grammar, english: aleg.Grammar) -> None:
    with pytest.raises(aleg.UnsupportedError):
        programs.unify(english.lex("dog")[0], english.lex("dog")[0])


def test_arguments_of_the_wrong_kind_are_named(programs: aleg.Grammar) -> None:
    [pair] = programs.mgsat("[zero]")
    for call in (programs.generate, pair.subsumes, lambda it: programs.unify(pair, it)):
        with pytest.raises(TypeError, match="whole Structure, found Node"):
            call(pair["hd"])
    for call in (programs.parse, programs.mgsat, aleg.load):
        with pytest.raises(TypeError, match="aleg.Limits"):
            call("word", limits={"edges": 1})
    with pytest.raises(TypeError, match="elements"):
        pair[0]


def test_errors_of_inputs(programs: aleg.Grammar) -> None:
    with pytest.raises(aleg.UnknownWordError) as unknown:
        programs.parse("wordd xyzzy")
    assert (unknown.value.words, unknown.value.suggestions) == (["wordd", "xyzzy"], {"wordd": "word"})
    with pytest.raises(aleg.DescriptionError) as invalid:
        programs.mgsat("zeor")
    assert invalid.value.code == "E0301"
    with pytest.raises(aleg.HookError) as thrown:
        next(programs.query("complain"))
    assert (thrown.value.ball, thrown.value.file, thrown.value.line) == ("complaint(1)", str(PROGRAMS), 15)


def test_a_limit_names_its_place_and_lasts_for_one_call(programs: aleg.Grammar, english: aleg.Grammar) -> None:
    with pytest.raises(aleg.LimitError) as caught:
        next(programs.query("spin", limits=aleg.Limits(inferences=100_000)))
    assert (caught.value.limit, caught.value.file, caught.value.line) == ("inferences", str(PROGRAMS), 13)
    with pytest.raises(aleg.LimitError, match=r"Limits\(edges="):
        english.parse("the dog barks", limits=aleg.Limits(edges=2))
    assert english.count("the dog barks") == 1


def test_the_limits_of_a_grammar_apply_to_inputs_only() -> None:
    grammar = aleg.load(ENGLISH, limits=aleg.Limits(edges=2, inferences=1))
    with pytest.raises(aleg.LimitError):
        grammar.parse("the dog barks")
    assert grammar.count("the dog barks", limits=aleg.Limits(edges=100, inferences=10**9)) == 1
