//! A language server for a small language, from one grammar with no actions. An editor starts it, and
//! speaks to it on standard input and output.

mod document;
mod format;
mod grammar;
mod names;

use document::{Document, TOKEN_TYPES};
use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, json};
use std::collections::HashMap;
use std::process::ExitCode;

/// By their URIs.
type Documents = HashMap<String, Document>;

fn answer(documents: &Documents, Request { id, method, params }: Request) -> Response {
    let uri = params["textDocument"]["uri"].as_str().unwrap_or_default();
    let result = match (documents.get(uri), method.strip_prefix("textDocument/")) {
        (Some(file), Some("documentSymbol")) => file.outline(),
        (Some(file), Some("semanticTokens/full")) => file.highlights(),
        (Some(file), Some("completion")) => file.completions(file.offset(&params["position"])),
        (Some(file), Some("definition")) => file
            .definition(file.offset(&params["position"]))
            .map(|range| json!({ "uri": uri, "range": range }))
            .into(),
        (Some(file), Some("formatting")) => file.formatting().into(),
        (None, Some(_)) => Value::Null,
        _ => {
            return Response::new_err(
                id,
                ErrorCode::MethodNotFound as i32,
                format!("no such method: {method}"),
            );
        }
    };
    Response::new_ok(id, result)
}

/// The diagnostics, if a file has changed.
fn take_note(
    documents: &mut Documents,
    Notification { method, params }: Notification,
) -> Option<Notification> {
    let uri = params["textDocument"]["uri"].as_str()?;
    let text = match method.as_str() {
        "textDocument/didOpen" => &params["textDocument"]["text"],
        "textDocument/didChange" => &params["contentChanges"].as_array()?.last()?["text"],
        "textDocument/didClose" => &Value::Null,
        _ => return None,
    };
    documents.remove(uri);
    let file =
        text.as_str().map(|text| &*documents.entry(uri.to_owned()).or_insert(Document::new(text)));
    let diagnostics = file.map_or(json!([]), Document::diagnostics);
    Some(Notification::new(
        "textDocument/publishDiagnostics".into(),
        json!({ "uri": uri, "diagnostics": diagnostics }),
    ))
}

fn main() -> Result<ExitCode, rrp::BoxError> {
    let (connection, threads) = Connection::stdio();
    connection.initialize(json!({
        // Each change brings the whole text.
        "textDocumentSync": 1,
        "completionProvider": {},
        "definitionProvider": true,
        "documentFormattingProvider": true,
        "documentSymbolProvider": true,
        "semanticTokensProvider": { "legend": { "tokenTypes": TOKEN_TYPES, "tokenModifiers": [] }, "full": true },
    }))?;
    let (mut documents, mut is_shut_down) = (Documents::new(), false);
    for message in &connection.receiver {
        let reply = match message {
            Message::Notification(note) if note.method == "exit" => break,
            Message::Request(Request { id, .. }) if is_shut_down => {
                let message = "the server is shut down".to_owned();
                Some(Response::new_err(id, ErrorCode::InvalidRequest as i32, message).into())
            }
            Message::Request(request) if request.method == "shutdown" => {
                is_shut_down = true;
                Some(Response::new_ok(request.id, Value::Null).into())
            }
            Message::Request(request) => Some(answer(&documents, request).into()),
            Message::Notification(note) => take_note(&mut documents, note).map(Message::from),
            Message::Response(_) => None,
        };
        reply.map(|reply| connection.sender.send(reply)).transpose()?;
    }
    drop(connection);
    threads.join()?;
    // The protocol asks for a failure where no `shutdown` came before the end.
    Ok(if is_shut_down { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
