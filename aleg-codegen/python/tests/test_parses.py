"""Parses, with their structures, trees, meanings and explanations."""

import copy
import html
import json
import pickle
from collections import Counter
from typing import Any

import pytest
from conftest import GARDEN, TREES

import aleg

ROOTED = """
bot sub [sign, mood]. sign sub [] intro [mood:mood]. mood sub [statement, question].
go ---> sign.  went ---> mood:statement.
decl_symbol(mood:statement). que_symbol((mood:question ; mood:question)).
"""


def test_features_and_paths(english: aleg.Grammar) -> None:
    [parse] = english.parse("The dog barks.")
    head = parse["synsem"]["loc"]["cat"]["head"]
    assert (parse.type, head.type) == ("phrase", "verb")
    assert (
        head == parse["synsem:loc:cat:head"] == parse["SYNSEM.LOC.CAT.HEAD"] == parse[["synsem", "loc", "cat", "head"]]
    )
    assert "synsem:loc" in parse and "loc" not in parse and parse.get("loc") is None
    assert list(head) == head.keys() == [name for name, _ in head.items()]
    assert copy.deepcopy(head.values()) == [value for _, value in head.items()]
    assert str(head).startswith("verb\n") and str(parse).startswith("phrase\n")
    with pytest.raises(KeyError, match="`phrase` has no feature `sinsem`"):
        parse["sinsem"]


def test_sharing_atoms_and_cycles(programs: aleg.Grammar) -> None:
    [cycle] = programs.mgsat("X, [(a_ 7), (a_ 'Kim'), Y, (Y, zero), zero | X]")
    number, name, shared, again, other = cycle.elements()
    assert (number.atom, name.atom, name.type, other.atom) == (7, "Kim", "a_", None)
    assert shared == again != other
    assert cycle["tl:tl:tl:tl:tl"] == cycle


def test_trees(english: aleg.Grammar) -> None:
    tree = english.parse(["the", "dog", "barks"])[0].tree
    assert str(tree) == "(head_subject (head_specifier the dog) barks)"
    assert [(node.word, node.span) for node in tree.walk() if node.word][1] == ("dog", range(1, 2))
    assert tree.daughters[1].structure == english.lex("barks")[0]
    assert len(tree.daughters[1].lexical_rules) == 1
    assert tree.to_nltk().leaves() == ["the", "dog", "barks"]


def test_labels_are_the_grammars_or_else_rules_and_types() -> None:
    grammar = aleg.load(TREES, text="node_label('Pair', shape:(left:leaf, right:leaf)).")
    [parse] = grammar.parse("a a a", root="shape:right:leaf")
    assert str(parse.tree.to_nltk()) == "(join (Pair (phrase a) (phrase a)) (phrase a))"


def test_a_parse_keeps_its_tree_after_other_inputs(english: aleg.Grammar) -> None:
    first, second = english.parse("the dog barks"), english.parse("the dogs bark")
    assert [parses[0].tree.to_nltk().leaves() for parses in (first, second)] == [first.words, second.words]


def test_parsing_again_does_not_assert_again(programs: aleg.Grammar) -> None:
    first, second = (programs.parse("tick word")[0] for _ in range(2))
    with pytest.raises(aleg.UnsupportedError, match="parsed again"):
        programs.count("word")
        _ = second.tree
    third = programs.parse("tick word")[0]
    assert str(third.tree) == "(counting tick word)"
    assert [parse["count"].atom - first["count"].atom for parse in (second, third)] == [1, 2]


@pytest.mark.parametrize("sentence", ["", "  ", [], "dog the"])
def test_no_parse_is_no_error(english: aleg.Grammar, sentence: str | list[str]) -> None:
    parses = english.parse(sentence)
    assert not parses and list(parses) == [] and english.count(sentence) == 0
    with pytest.raises(IndexError):
        parses[0]


def test_the_accents_of_exact_words_need_not_be_composed() -> None:
    assert aleg.load(text="bot sub [noun]. bär ---> noun.").count(["ba\u0308r"]) == 1


def described(parse: aleg.Parse) -> tuple[str, tuple[str, ...]]:
    return str(parse.tree), tuple(node.structure.type for node in parse.tree.walk())


@pytest.mark.parametrize("options", [{}, {"pack": True}, {"restrict": "shape"}])
def test_every_parse_comes_once_however_it_is_unpacked(options: dict[str, Any]) -> None:
    sentence = "a b a a b a"
    wanted = [described(parse) for parse in aleg.load(TREES).parse(sentence)]
    assert len(set(wanted)) == 42 * 4
    grammar = aleg.load(TREES, **options)
    assert Counter(described(parse) for parse in grammar.parse(sentence)) == Counter(wanted)
    assert [described(parse) for parse in list(grammar.parse(sentence))] == wanted
    parses = grammar.parse(sentence)
    first = parses[:20]
    assert len(parses) == grammar.count(sentence) == len(wanted)
    assert parses[:20] == first and parses[-1] is parses[len(wanted) - 1]
    assert Counter(map(described, parses[::-1])) == Counter(wanted)


def test_only_the_parses_that_are_read_are_unpacked() -> None:
    parses = aleg.load(TREES, restrict=["shape"]).parse(["a"] * 18)
    assert "at least" in repr(parses)
    assert len({str(parse) for parse in parses[:30]}) == 30


def test_a_root_filters_packed_parses() -> None:
    parses = aleg.load(TREES, restrict="shape").parse("a a a a a a a", root="shape:right:leaf")
    assert len({str(parse) for parse in parses}) == 42


def test_root_symbols_follow_the_last_character() -> None:
    grammar = aleg.load(text=ROOTED, dialect="trale")
    moods = {it: [parse["mood"].type for parse in grammar.parse(it)] for it in ("Go.", "Go?", "Go", "Went?")}
    assert moods == {"Go.": ["statement"], "Go?": ["question"], "Go": ["mood"], "Went?": []}
    assert [grammar.count(sentence) for sentence in moods] == [1, 1, 1, 0]
    assert grammar.count("Went?", root="sign") == 1
    assert grammar.explain("Went?").misses[0].rule is None


def test_meanings_and_scopes(owls: aleg.Grammar, english: aleg.Grammar) -> None:
    [parse] = owls.parse("Each owl sees some vole.")
    mrs = pickle.loads(pickle.dumps(parse.mrs))
    assert [it.is_quantifier for it in mrs.relations].count(True) == 2
    assert {constraint.relation for constraint in mrs.handle_constraints} == {"qeq"}
    converted = mrs.to_pydelphin()
    assert [(it.label, it.args) for it in converted.rels] == [(it.label, it.arguments) for it in mrs.relations]
    assert (parse.scopes().count, len(parse.scopes(1).readings)) == (2, 1)
    with pytest.raises(aleg.ScopeError):
        owls.parse("each owl")[0].scopes()
    with pytest.raises(aleg.UnsupportedError):
        _ = english.parse("the dog barks")[0].mrs


def test_tdl() -> None:
    grammar = aleg.load(GARDEN)
    [parse] = grammar.parse("Daisies hopped.")
    assert grammar.dialect == "tdl"
    assert str(parse.tree).lower() == "(clause (plural daisies) (past hopped))"
    assert parse.mrs.to_pydelphin().index == parse.mrs.index
    assert str(parse.mrs) == parse.render("mrs").strip()


def test_explanations(english: aleg.Grammar) -> None:
    assert english.explain("the dog barks") is None
    explanation = pickle.loads(pickle.dumps(english.explain("the dogs barks")))
    miss = explanation.misses[0]
    assert {side.type for side in miss.clash} == {"singular", "plural"}
    assert miss.proof in str(explanation) and miss.lines[0].file.endswith(".pl")
    assert explanation.constituents[0].words == "the dogs"
    assert drawn(explanation)["explanation"]["misses"][0]["confirmed"]


def drawn(thing: aleg.Node | aleg.Explanation) -> Any:
    """The data of the one frame in which something draws itself."""
    frame = thing._repr_html_()
    assert frame.startswith("<iframe ") and frame.count("<") == 2
    return json.loads(html.unescape(frame).rpartition('<script type="application/json">')[2].partition("</script>")[0])


def test_each_drawing_is_alone_in_its_frame(english: aleg.Grammar, programs: aleg.Grammar) -> None:
    parses = english.parse("the dog barks")
    assert drawn(parses[0])["results"][0]["tree"]["rule"] == "head_subject"
    [part] = drawn(parses[0]["synsem:loc:cat:head"])["results"]
    assert part["nodes"][part["roots"][0]]["type"] == "verb"
    assert parses._repr_html_().count("<iframe") == 1
    [markup] = programs.mgsat("""hd:(a_ '</script>"<b>')""")
    for thing in (markup, markup["hd"]):
        assert {"atom": '</script>"<b>'} in drawn(thing)["results"][0]["nodes"]
