//! Drives a real rust-analyzer, as an editor does. `RRP_RUST_ANALYZER` may name the program.
//!
//! A place is a file's path in the crate, and a piece of its text that has a `‸` at the caret. All text is ASCII.

use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};

/// The server's codes for a request that an edit has overtaken.
const TRY_AGAIN: [i64; 2] = [-32801, -32802];

pub struct Editor {
    server: Child,
    replies: BufReader<ChildStdout>,
    folder: PathBuf,
    /// The text of each file that has been opened.
    texts: BTreeMap<String, String>,
    /// Numbers both the requests and the versions of files.
    count: u64,
}

/// A file, and some of its bytes.
pub type Place = (String, std::ops::Range<usize>);

impl Drop for Editor {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}

impl Editor {
    /// Returns once the crate in this folder is loaded.
    pub fn new(folder: &Path, target: &Path) -> Editor {
        let program = std::env::var_os("RRP_RUST_ANALYZER").unwrap_or("rust-analyzer".into());
        let mut command = Command::new(program);
        command.env("CARGO_TARGET_DIR", target).env("CARGO_NET_OFFLINE", "true");
        let mut server =
            (command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()))
                .spawn()
                .expect("rust-analyzer is installed");
        let (replies, folder) =
            (BufReader::new(server.stdout.take().unwrap()), folder.canonicalize().unwrap());
        let mut editor = Editor { server, replies, folder, texts: BTreeMap::new(), count: 0 };
        let start = json!({
            "rootUri": editor.uri(""),
            "capabilities": { "experimental": { "serverStatusNotification": true }, "textDocument": { "diagnostic": {} } },
            "initializationOptions": { "checkOnSave": false, "diagnostics": { "experimental": { "enable": true } }, "cachePriming": { "enable": false } },
        });
        editor.request("initialize", start).unwrap();
        editor.send(json!({ "method": "initialized", "params": {} }));
        while editor.receive()["params"]["quiescent"] != true {}
        editor
    }

    fn uri(&self, file: &str) -> String {
        format!("file://{}/{file}", self.folder.display())
    }

    fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        let (body, input) = (message.to_string(), self.server.stdin.as_mut().unwrap());
        input
            .write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())
            .unwrap();
    }

    fn receive(&mut self) -> Value {
        let headers =
            (&mut self.replies).lines().map(Result::unwrap).take_while(|line| !line.is_empty());
        let lengths =
            headers.filter_map(|line| line.strip_prefix("Content-Length: ")?.parse().ok());
        let mut body = vec![0; lengths.max().expect("rust-analyzer goes on running")];
        self.replies.read_exact(&mut body).unwrap();
        serde_json::from_slice(&body).unwrap()
    }

    fn request(&mut self, method: &str, params: Value) -> Result<Value, String> {
        self.count += 1;
        self.send(json!({ "id": self.count, "method": method, "params": params }));
        loop {
            let mut reply = self.receive();
            if reply["id"] == self.count && reply["method"].is_null() {
                return match reply["error"]["code"].as_i64() {
                    Some(code) if TRY_AGAIN.contains(&code) => self.request(method, params),
                    Some(_) => Err(reply["error"]["message"].to_string()),
                    None => Ok(reply["result"].take()),
                };
            }
        }
    }

    pub fn text(&mut self, file: &str) -> String {
        if !self.texts.contains_key(file) {
            let text = std::fs::read_to_string(self.folder.join(file)).unwrap();
            let opened =
                json!({ "uri": self.uri(file), "languageId": "rust", "version": 0, "text": text });
            self.send(
                json!({ "method": "textDocument/didOpen", "params": { "textDocument": opened } }),
            );
            self.texts.insert(file.to_owned(), text);
        }
        self.texts[file].clone()
    }

    /// Changes the text in the editor, and not on the disk.
    pub fn set(&mut self, file: &str, text: &str) {
        self.text(file);
        self.count += 1;
        let document = json!({ "uri": self.uri(file), "version": self.count });
        let params = json!({ "textDocument": document, "contentChanges": [{ "text": text }] });
        self.send(json!({ "method": "textDocument/didChange", "params": params }));
        self.texts.insert(file.to_owned(), text.to_owned());
    }

    fn ask(&mut self, what: &str, file: &str, around: &str, more: Value) -> Result<Value, String> {
        let (text, mut params) = (self.text(file), more);
        let start = text.find(&around.replace('‸', "")).unwrap_or_else(|| panic!("no {around}"));
        let lines = Vec::from_iter(text[..start + around.find('‸').unwrap()].split('\n'));
        params["position"] =
            json!({ "line": lines.len() - 1, "character": lines[lines.len() - 1].len() });
        params["textDocument"] = json!({ "uri": self.uri(file) });
        self.request(&format!("textDocument/{what}"), params)
    }

    fn place(&mut self, uri: &str, range: &Value) -> Place {
        let file = uri.strip_prefix(&self.uri("")).unwrap_or_else(|| panic!("{uri} is not ours"));
        let text = self.text(file);
        let [start, end] = ["start", "end"].map(|end| {
            let [line, column] =
                ["line", "character"].map(|key| range[end][key].as_u64().unwrap() as usize);
            text.split_inclusive('\n').take(line).map(str::len).sum::<usize>() + column
        });
        (file.to_owned(), start..end)
    }

    fn places(&mut self, locations: &Value) -> Vec<Place> {
        let all = locations.as_array().into_iter().flatten();
        all.map(|one| self.place(one["uri"].as_str().unwrap(), &one["range"])).collect()
    }

    /// The label of each.
    pub fn completions(&mut self, file: &str, around: &str) -> Vec<String> {
        let list = self.ask("completion", file, around, json!({})).unwrap();
        let items = list["items"].as_array().into_iter().flatten();
        items.map(|item| item["label"].as_str().unwrap().to_owned()).collect()
    }

    pub fn hover(&mut self, file: &str, around: &str) -> String {
        let hover = self.ask("hover", file, around, json!({})).unwrap();
        hover["contents"]["value"].as_str().unwrap_or_default().to_owned()
    }

    pub fn definitions(&mut self, file: &str, around: &str) -> Vec<Place> {
        let found = self.ask("definition", file, around, json!({})).unwrap();
        self.places(&found)
    }

    pub fn references(&mut self, file: &str, around: &str) -> Vec<Place> {
        let more = json!({ "context": { "includeDeclaration": true } });
        let found = self.ask("references", file, around, more).unwrap();
        self.places(&found)
    }

    /// Each edit that a rename would make.
    pub fn rename(
        &mut self,
        file: &str,
        around: &str,
        name: &str,
    ) -> Result<Vec<(Place, String)>, String> {
        self.ask("prepareRename", file, around, json!({}))?;
        let (found, mut all) =
            (self.ask("rename", file, around, json!({ "newName": name }))?, Vec::new());
        for change in found["documentChanges"].as_array().into_iter().flatten() {
            for edit in change["edits"].as_array().unwrap() {
                let place =
                    self.place(change["textDocument"]["uri"].as_str().unwrap(), &edit["range"]);
                all.push((place, edit["newText"].as_str().unwrap().to_owned()));
            }
        }
        Ok(all)
    }

    /// Those that rust-analyzer finds itself, with no run of Cargo: each with the text that it marks.
    pub fn diagnostics(&mut self, file: &str) -> Vec<(String, String)> {
        let (text, uri) = (self.text(file), self.uri(file));
        let report =
            self.request("textDocument/diagnostic", json!({ "textDocument": { "uri": uri } }));
        let mut all = Vec::new();
        for item in report.unwrap()["items"].as_array().unwrap() {
            let marked = text[self.place(&uri, &item["range"]).1].to_owned();
            all.push((marked, item["message"].as_str().unwrap().to_owned()));
        }
        all
    }
}
