//! The same readings by tree-sitter. An error is an outermost `ERROR` or `MISSING` node, and names both its ends.

use super::judge::{Reading, Statement};
use super::languages::Language;
use tree_sitter::{Node, Parser};

fn is_statement(node: Node<'_>, parent: &str) -> bool {
    match node.kind() {
        "function_call" | "assignment_statement" => ["chunk", "block"].contains(&parent),
        "pair" => ["document", "table", "table_array_element"].contains(&parent),
        "function_declaration"
        | "variable_declaration"
        | "class_definition"
        | "decorated_definition" => true,
        "function_definition" => ["module", "block"].contains(&parent),
        kind => kind.ends_with("_statement"),
    }
}

fn is_json_value(node: Node<'_>, _parent: &str) -> bool {
    ["object", "array", "string", "number", "true", "false", "null"].contains(&node.kind())
}

/// Builds a tree, and drops it. One parser serves all files, as tree-sitter advises.
pub fn parse(grammar: tree_sitter::Language, text: &str) -> Option<()> {
    thread_local!(static PARSER: std::cell::RefCell<Parser> = Parser::new().into());
    PARSER.with_borrow_mut(|parser| {
        parser.set_language(&grammar).ok()?;
        (!parser.parse(text, None)?.root_node().has_error()).then_some(())
    })
}

pub fn read(language: &Language, text: &str) -> Reading {
    let (grammar, counts): (_, fn(Node<'_>, &str) -> bool) = match language.name {
        "Lua" => (tree_sitter_lua::LANGUAGE, is_statement),
        "Python" => (tree_sitter_python::LANGUAGE, is_statement),
        "JSON" => (tree_sitter_json::LANGUAGE, is_json_value),
        _ => (tree_sitter_toml_ng::LANGUAGE, is_statement),
    };
    let mut parser = Parser::new();
    parser.set_language(&grammar.into()).expect("the grammars fit the library's version");
    let tree = parser.parse(text, None).expect("no parse is cancelled");
    let (mut reading, mut pending) = (Reading::default(), vec![(tree.root_node(), "", 0, false)]);
    while let Some((node, parent, depth, is_in_error)) = pending.pop() {
        let (start, end) = (node.start_byte(), node.end_byte());
        // A missing token that the grammar hides shows only in its parent.
        let hides_error =
            node.has_error() && !node.children(&mut node.walk()).any(|child| child.has_error());
        let is_error = node.is_error() || node.is_missing() || hides_error;
        reading.errors.extend((is_error && !is_in_error).then(|| vec![start, end]));
        let counts = counts(node, parent);
        reading.statements.extend(counts.then_some(Statement { start, end, depth }));
        let below =
            |child| (child, node.kind(), depth + usize::from(counts), is_in_error || is_error);
        pending.extend(node.children(&mut node.walk()).map(below));
    }
    reading
}
