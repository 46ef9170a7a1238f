"""`aleg lsp` through pytest-lsp, which checks each result against the protocol and an editor's capabilities."""

import asyncio
import os
import shutil
import subprocess
from collections.abc import AsyncIterator, Mapping, Sequence
from pathlib import Path

import pytest
import pytest_lsp
from lsprotocol import types
from pygls.uris import to_fs_path
from pytest_lsp import LanguageClient

ALEG = os.environ["ALEG"]
ROOT = Path(__file__).parents[3]


@pytest_lsp.fixture(
    params=["visual-studio-code", "neovim", "emacs"],
    config=pytest_lsp.ClientServerConfig(server_command=[ALEG, "lsp", "--stdio"]),
)
async def client(request: pytest.FixtureRequest, lsp_client: LanguageClient) -> AsyncIterator[None]:
    capabilities = pytest_lsp.client_capabilities(request.param)
    await lsp_client.initialize_session(types.InitializeParams(capabilities=capabilities))
    yield
    await lsp_client.shutdown_session()


def open_file(client: LanguageClient, path: Path, text: str | None = None) -> types.TextDocumentIdentifier:
    item = types.TextDocumentItem(path.as_uri(), "ale", 1, path.read_text() if text is None else text)
    client.text_document_did_open(types.DidOpenTextDocumentParams(item))
    return types.TextDocumentIdentifier(item.uri)


async def diagnostics(client: LanguageClient, document: types.TextDocumentIdentifier) -> list[types.Diagnostic]:
    while document.uri not in client.diagnostics:
        await asyncio.wait_for(client.wait_for_notification(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS), 60)
    return list(client.diagnostics[document.uri])


async def test_every_request_on_a_file_with_a_mistake(client: LanguageClient, tmp_path: Path) -> None:
    (tmp_path / "main.pl").write_text("bot sub [noun, case]. noun intro [case:case]. case sub [nom]. :- [words].")
    document = open_file(client, tmp_path / "words.pl", "she ---> noun, case:nmo.")
    [mistake] = await diagnostics(client, document)
    context = types.CodeActionContext([mistake])
    [fix] = await client.text_document_code_action_async(types.CodeActionParams(document, mistake.range, context))
    assert fix.edit.changes[document.uri][0] == types.TextEdit(mistake.range, "nom")

    noun = types.Position(0, 10)
    [place] = await client.text_document_definition_async(types.DefinitionParams(document, noun))
    assert place.uri.endswith("main.pl") and place.range.start == types.Position(0, 22)
    uses = types.ReferenceParams(types.ReferenceContext(include_declaration=False), document, noun)
    assert len(await client.text_document_references_async(uses)) == 2
    hover = await client.text_document_hover_async(types.HoverParams(document, noun))
    assert "case: case" in hover.contents.value
    offered = await client.text_document_completion_async(types.CompletionParams(document, mistake.range.start))
    assert [item.label for item in offered.items] == ["case", "nom"]
    outline = await client.text_document_document_symbol_async(types.DocumentSymbolParams(document))
    assert [symbol.name for symbol in outline] == ["she"]


def apply(changes: Mapping[str, Sequence[types.TextEdit]]) -> None:
    """The changed lines of the grammars below are ASCII up to the names, so columns count characters."""
    for uri, edits in changes.items():
        path = Path(to_fs_path(uri) or "")
        lines = path.read_text().split("\n")
        for edit in reversed(edits):
            start, end = edit.range.start, edit.range.end
            lines[start.line] = lines[start.line][: start.character] + edit.new_text + lines[end.line][end.character :]
        path.write_text("\n".join(lines))


@pytest.mark.parametrize("client", ["neovim"], indirect=True)
@pytest.mark.parametrize(
    "folder, entry, names, options",
    [
        ("examples/english/grammar", "english.pl", ["noun", "head"], ["-f", "count", "the dog barks"]),
        ("tests/language/grammars/tdl", "garden/config.tdl", ["sign", "CAT", "sentence"], ["-f", "mrs", "mice dug"]),
    ],
)
async def test_renaming_keeps_the_answers(
    client: LanguageClient, tmp_path: Path, folder: str, entry: str, names: list[str], options: list[str]
) -> None:
    grammar = shutil.copytree(ROOT / folder, tmp_path / "grammar") / entry
    parse = [ALEG, "parse", "-g", str(grammar), *options]
    before = await asyncio.to_thread(subprocess.check_output, parse)
    assert b"1" in before
    for name in names:
        document = open_file(client, grammar)
        found = await client.workspace_symbol_async(types.WorkspaceSymbolParams(name))
        place = next(symbol.location for symbol in found if symbol.name == name)
        rename = types.RenameParams(types.TextDocumentIdentifier(place.uri), place.range.start, f"{name}_2")
        changes = (await client.text_document_rename_async(rename)).changes
        assert sum(map(len, changes.values())) > 1
        client.text_document_did_close(types.DidCloseTextDocumentParams(document))
        apply(changes)
    assert await asyncio.to_thread(subprocess.check_output, parse) == before
