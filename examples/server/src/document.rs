//! An open file, and the answer to each request about it.

use super::grammar::tiny::{Program, kind};
use super::{format, names};
use rrp::{Error, Lines, Node, OwnedTree, Position, Span, Unit};
use serde_json::{Value, json};
use std::collections::HashSet;

pub const TOKEN_TYPES: [&str; 6] =
    ["keyword", "function", "variable", "number", "string", "comment"];

// The protocol's numbers for kinds of symbols and of completions.
const FUNCTION_SYMBOL: u8 = 12;
const FUNCTION: u8 = 3;
const VARIABLE: u8 = 6;
const KEYWORD: u8 = 14;

pub struct Document {
    tree: OwnedTree,
    lines: Lines,
    syntax_errors: Vec<Error>,
}

/// `functions` has the offset of each name that means a function.
fn token_type(leaf: Node<'_, '_>, functions: &HashSet<usize>) -> Option<&'static str> {
    Some(match leaf.kind() {
        kind::NAME if functions.contains(&leaf.span().start) => "function",
        kind::NAME => "variable",
        kind::NUMBER => "number",
        kind::STRING => "string",
        kind::COMMENT => "comment",
        _ if leaf.is_token() && leaf.text().starts_with(char::is_alphabetic) => "keyword",
        _ => return None,
    })
}

impl Document {
    pub fn new(text: &str) -> Document {
        let (tree, syntax_errors) = Program.recover_tree(text);
        Document { tree: tree.into_owned(), lines: Lines::new(text), syntax_errors }
    }

    /// The protocol counts from 0.
    fn place(&self, offset: usize) -> [usize; 2] {
        let Position { line, column } = self.lines.position(offset, Unit::Utf16);
        [line - 1, column - 1]
    }

    pub fn offset(&self, position: &Value) -> usize {
        let [line, column] = ["line", "character"]
            .map(|key| (position[key].as_u64().unwrap_or(0) as usize).saturating_add(1));
        self.lines.offset(Position { line, column }, Unit::Utf16)
    }

    fn range(&self, span: Span) -> Value {
        let [start, end] = [span.start, span.end]
            .map(|at| self.place(at))
            .map(|[line, character]| json!({ "line": line, "character": character }));
        json!({ "start": start, "end": end })
    }

    pub fn diagnostics(&self) -> Value {
        let undeclared = names::errors(self.tree.root());
        let mut errors = Vec::from_iter(self.syntax_errors.iter().chain(&undeclared));
        errors.sort_by_key(|error| error.span().start);
        let diagnostic = |error: &Error| json!({ "range": self.range(error.span()), "message": error.message().to_string() });
        errors.into_iter().map(diagnostic).collect()
    }

    pub fn outline(&self) -> Value {
        let symbol = |name: Node<'_, '_>| {
            let (all, own) = (self.range(name.parent()?.span()), self.range(name.span()));
            (!name.is_missing()).then(|| json!({ "name": name.text(), "kind": FUNCTION_SYMBOL, "range": all, "selectionRange": own }))
        };
        names::functions(self.tree.root()).filter_map(symbol).collect()
    }

    /// Each token's place counts from the last one's.
    pub fn highlights(&self) -> Value {
        let (mut data, mut last) = (Vec::new(), [0, 0]);
        let names = names::functions(self.tree.root()).chain(names::callees(self.tree.root()));
        let functions =
            names.filter(|name| !name.is_missing()).map(|name| name.span().start).collect();
        for leaf in self.tree.leaves().filter(|leaf| !leaf.is_missing()) {
            let wanted = token_type(leaf, &functions);
            let Some(ty) = TOKEN_TYPES.iter().position(|&ty| Some(ty) == wanted) else {
                continue;
            };
            let ([line, column], length) =
                (self.place(leaf.span().start), leaf.text().encode_utf16().count());
            data.extend([
                line - last[0],
                column - if line == last[0] { last[1] } else { 0 },
                length,
                ty,
                0,
            ]);
            last = [line, column];
        }
        json!({ "data": data })
    }

    pub fn completions(&self, offset: usize) -> Value {
        let completion = Program.complete(self.tree.text(), offset);
        let words = completion.tokens().iter().filter_map(|token| token.text());
        let mut items = Vec::from_iter(
            words.filter(|word| word.starts_with(char::is_alphabetic)).map(|word| (word, KEYWORD)),
        );
        if completion.rules().iter().any(|rule| rule.kind() == kind::Expr) {
            let root = self.tree.root();
            items.extend(names::variables(root, offset).map(|name| (name.text(), VARIABLE)));
            items.extend(names::functions(root).map(|name| (name.text(), FUNCTION)));
        }
        items.sort_unstable();
        items.dedup();
        let range = self.range(completion.word());
        let item = |(label, kind)| json!({ "label": label, "kind": kind, "textEdit": { "range": range, "newText": label } });
        items.into_iter().filter(|item| !item.0.is_empty()).map(item).collect()
    }

    /// The caret may be at either end of the name.
    pub fn definition(&self, offset: usize) -> Option<Value> {
        let mut leaves =
            [offset, offset.saturating_sub(1)].into_iter().filter_map(|at| self.tree.node_at(at));
        Some(self.range(names::definition(leaves.find(|leaf| leaf.kind() == kind::NAME)?)?.span()))
    }

    /// A file with syntax errors is left as it is.
    pub fn formatting(&self) -> Option<Value> {
        let old = self.tree.text();
        let new = self.syntax_errors.is_empty().then(|| format::format(self.tree.root()))?;
        let new = if old.contains("\r\n") { new.replace('\n', "\r\n") } else { new };
        Some(json!([{ "range": self.range((0..old.len()).into()), "newText": new }]))
    }
}
