"""Drives the `server` example with pytest-lsp, on a file with errors, CR LF and an emoji."""

import os

import pytest_lsp
from lsprotocol import types as lsp

URI = "file:///a.tiny"
FILE = lsp.TextDocumentIdentifier(uri=URI)
LINES = [
    "fn greet(name) { // 😀",
    '    print "😀😀", nam, name;',
    "    let count = (1 + 2;",
    '    print "😀", co',
    "}",
    "fn main() { return greet(1); }",
]


@pytest_lsp.fixture(config=pytest_lsp.ClientServerConfig(server_command=[os.environ["RRP_SERVER"]]))
async def client(lsp_client: pytest_lsp.LanguageClient):
    capabilities = pytest_lsp.client_capabilities("visual-studio-code")
    await lsp_client.initialize_session(lsp.InitializeParams(capabilities=capabilities))
    item = lsp.TextDocumentItem(uri=URI, language_id="tiny", version=1, text="\r\n".join(LINES))
    lsp_client.text_document_did_open(lsp.DidOpenTextDocumentParams(text_document=item))
    await lsp_client.wait_for_notification(lsp.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
    yield
    await lsp_client.shutdown_session()


def cut(line, start, end):
    return LINES[line].encode("utf-16-le")[2 * start : 2 * end].decode("utf-16-le")


def text_of(span):
    return span.start.line, cut(span.start.line, span.start.character, span.end.character)


def after(line, text):
    end = LINES[line].rindex(text) + len(text)
    return lsp.Position(line=line, character=len(LINES[line][:end].encode("utf-16-le")) // 2)


async def test_diagnostics(client):
    assert [(*text_of(one.range), one.message) for one in client.diagnostics[URI]] == [
        (1, "nam", "`nam` is not declared"),
        (2, ";", 'missing ")" for the "(" at 3:17'),
        (3, "co", "`co` is not declared"),
        (3, "", 'missing ";"'),
    ]


async def test_outline(client):
    symbols = await client.text_document_document_symbol_async(lsp.DocumentSymbolParams(text_document=FILE))
    found = [(one.name, one.range.end.line, text_of(one.selection_range)) for one in symbols]
    assert found == [("greet", 4, (0, "greet")), ("main", 5, (5, "main"))]


async def test_highlighting(client):
    tokens = await client.text_document_semantic_tokens_full_async(lsp.SemanticTokensParams(text_document=FILE))
    line, column, found = 0, 0, []
    for down, right, length, kind, _ in zip(*[iter(tokens.data)] * 5):
        line, column = line + down, right + (0 if down else column)
        found.append((cut(line, column, column + length), kind))
    assert found[:8] == [
        *[("fn", 0), ("greet", 1), ("name", 2), ("// 😀", 5)],
        *[("print", 0), ('"😀😀"', 4), ("nam", 2), ("name", 2)],
    ]
    assert found[-2:] == [("greet", 1), ("1", 3)]


async def test_completion(client):
    async def at(position):
        return await client.text_document_completion_async(lsp.CompletionParams(text_document=FILE, position=position))

    items = await at(after(3, "co"))
    assert [item.label for item in items] == ["count", "greet", "main", "name"]
    assert text_of(items[0].text_edit.range) == (3, "co")
    assert [item.label for item in await at(after(5, "{ re"))] == ["if", "let", "print", "return"]
    assert not await at(after(0, "// "))


async def test_definition(client):
    async def at(position):
        found = await client.text_document_definition_async(lsp.DefinitionParams(text_document=FILE, position=position))
        return found and text_of(found.range)

    assert await at(after(1, "name")) == (0, "name")
    assert await at(after(5, "gr")) == (0, "greet")
    assert await at(after(1, '", na')) is None


async def test_formatting_once_the_errors_are_mended(client):
    params = lsp.DocumentFormattingParams(text_document=FILE, options=lsp.FormattingOptions(tab_size=4, insert_spaces=True))
    assert await client.text_document_formatting_async(params) is None
    client.text_document_did_change(
        lsp.DidChangeTextDocumentParams(
            text_document=lsp.VersionedTextDocumentIdentifier(uri=URI, version=2),
            content_changes=[lsp.TextDocumentContentChangeWholeDocument(text="fn f(){//😀\r\nreturn;}//😀")],
        )
    )
    await client.wait_for_notification(lsp.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
    assert not client.diagnostics[URI]
    (edit,) = await client.text_document_formatting_async(params)
    assert edit.new_text == "fn f() { //😀\r\n    return;\r\n} //😀\r\n"
    assert (edit.range.end.line, edit.range.end.character) == (1, 12)
