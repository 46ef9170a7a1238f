from typing import Any, TypedDict, final, type_check_only

from ._options import Dialect, Limits, LoadOptions, Notation
from ._parses import Place

__all__ = ["VERSION", "NativeGrammar", "NativeSentence", "NativeStructure", "NativeWorker", "run_command"]

VERSION: str

def run_command(arguments: list[str]) -> int: ...

@type_check_only
class _TypeDetails(TypedDict):
    supertypes: list[str]
    subtypes: list[str]
    features: list[tuple[str, str]]
    is_extensional: bool

@type_check_only
class _ParseBatch(TypedDict):
    words: list[str]
    count: int
    is_whole: bool
    structures: list[NativeStructure]
    fingerprints: list[int]

@type_check_only
class _TreeStep(TypedDict):
    rule: str | None
    word: str | None
    label: str | None
    lexical_rules: list[str]
    start: int
    end: int
    daughters: int
    structure: NativeStructure

@type_check_only
class _PredicationData(TypedDict):
    predicate: str
    label: str
    is_quantifier: bool
    arguments: list[tuple[str, str]]
    constants: list[str]

@type_check_only
class _MrsData(TypedDict):
    text: str
    top: str | None
    index: str | None
    relations: list[_PredicationData]
    handle_constraints: list[list[str]]
    individual_constraints: list[list[str]]
    variables: list[tuple[str, list[tuple[str, str]]]]

@type_check_only
class _ScopesData(TypedDict):
    count: int
    unmerged_count: int
    readings: list[str]

@type_check_only
class _ExplanationData(TypedDict):
    text: str
    json: str
    html: str | None

@final
class NativeGrammar:
    def __new__(cls, options: LoadOptions, record: object) -> NativeGrammar: ...
    @property
    def diagnostics(self) -> list[str]: ...
    @property
    def brief(self) -> list[str]: ...
    def record(self) -> object: ...
    def dialect(self) -> Dialect: ...
    def words(self) -> list[str]: ...
    def types(self) -> list[str]: ...
    def features(self) -> list[tuple[str, str]]: ...
    def type_details(self, name: str) -> _TypeDetails: ...
    def subsumes(self, general: str, specific: str) -> bool: ...
    def join(self, left: str, right: str) -> str | None: ...

@final
class NativeSentence:
    def __new__(
        cls, grammar: NativeGrammar, text: str, words: list[str] | None, root: str | None, limits: Limits | None
    ) -> NativeSentence: ...

@final
class NativeStructure: ...

@final
class NativeWorker:
    def __new__(cls, grammar: NativeGrammar) -> NativeWorker: ...
    def is_usable(self) -> bool: ...
    def tokenize(self, text: str) -> list[str]: ...
    def lex(self, word: str) -> list[NativeStructure]: ...
    def count(self, sentence: NativeSentence) -> int: ...
    def parses(self, sentence: NativeSentence, most: int, start: int, stop: int, is_marked: bool) -> _ParseBatch: ...
    def tree(self, place: Place) -> list[_TreeStep]: ...
    def render_parse(self, place: Place, notation: Notation, show_hidden: bool) -> str: ...
    def explain(self, sentence: NativeSentence, most: int) -> _ExplanationData: ...
    def search(self, goal: dict[str, object], limits: Limits | None) -> None: ...
    def advance(self) -> Any: ...
    def render(self, held: NativeStructure, notation: Notation, show_hidden: bool) -> str: ...
    def text_at(self, held: NativeStructure, root: int, path: list[str]) -> str | None: ...
    def subsumes(self, general: NativeStructure, specific: NativeStructure) -> bool: ...
    def mrs(self, held: NativeStructure) -> _MrsData: ...
    def scopes(self, held: NativeStructure, most: int) -> _ScopesData: ...
