//! `rrp parse`: the tree of a text.

use crate::console::{self, Failure, Result, wrong_call};
use crate::source::Loaded;
use crate::trace;
use rrp::{Error, Node, Text, Tree};
use rrp_runtime::__private::{NEEDS_RUST, Symbol};
use serde_json::json;
use std::convert::Infallible;
use std::path::Path;

#[derive(clap::Args)]
pub struct Options {
    /// The file to parse, or `-` for standard input
    input: String,
    /// Take INPUT as the text itself
    #[arg(short, long)]
    pub text: bool,
    /// The `pub` rule to start from [default: the first]
    #[arg(short, long, value_name = "NAME")]
    rule: Option<String>,
    /// Print the tree as JSON, with spans
    #[arg(long, conflicts_with_all = ["trace", "indent"])]
    json: bool,
    /// Print the tree with a node on each line
    #[arg(long)]
    indent: bool,
    /// Print each step first: both stacks, the input left, the action
    #[arg(long)]
    trace: bool,
}

/// Written without recursion, which a deep `serde_json::Value` would need.
fn to_json<T: Text + ?Sized>(tree: &Tree<'_, T>) -> String {
    let (mut output, mut open) = (String::new(), Vec::<Node<'_, '_, T>>::new());
    for node in
        [tree.root()].into_iter().chain(tree.root().descendants()).filter(|node| !node.is_skipped())
    {
        while open.pop_if(|last| node.parent() != Some(*last)).is_some() {
            output += "]}";
        }
        output += if output.ends_with('}') { "," } else { "" };
        let (name, span) = (
            json!(node.name()),
            format!(r#""start":{},"end":{}"#, node.span().start, node.span().end),
        );
        output += &match node.is_rule() {
            true => format!(r#"{{"rule":{name},{span},"children":["#),
            false => format!(
                r#"{{"token":{name},{span},"text":{}}}"#,
                console::json_of(node.text().octets())
            ),
        };
        open.extend(node.is_rule().then_some(node));
    }
    output + &"]}".repeat(open.len())
}

pub fn run(loaded: &Loaded, options: &Options) -> Result {
    let (entry, grammar) = (loaded.entry(options.rule.as_deref())?, &loaded.compiled.grammar);
    if grammar.has_own_lexer() {
        return wrong_call(format!(
            "`{}` needs Rust code to lex: it takes the tokens of your own lexer (`type Token`)",
            loaded.name
        ));
    }
    let name = match &*options.input {
        _ if options.text => "<text>",
        path if path != "-" && !Path::new(path).exists() => {
            return wrong_call(format!(
                "there is no file {path:?}; to parse that text itself, add `--text`"
            ));
        }
        "-" => "<stdin>",
        path => path,
    };
    let (path, own) = (Path::new(&options.input), options.text.then(|| options.input.clone()));
    if grammar.header.reads_bytes {
        let bytes = own.map_or_else(|| console::read_raw(path), |text| Ok(text.into_bytes()))?;
        parse(loaded, entry, options, (name, &*bytes), Error::snippet_of_bytes)
    } else {
        let text = own.map_or_else(|| console::read(path), Ok)?;
        parse(loaded, entry, options, (name, &*text), Error::snippet)
    }
}

fn parse<T: Text + ?Sized>(
    loaded: &Loaded,
    entry: Symbol,
    options: &Options,
    (name, text): (&str, &T),
    snippet: fn(&Error<Infallible>, &T) -> String,
) -> Result {
    let (parser, needs_rust) = (loaded.interpreter(entry)?, loaded.needs_rust());
    let tree = parser.tree_of(text);
    if let (Err(error), Some(needs_rust)) = (&tree, &needs_rust)
        && error.message().to_string() == NEEDS_RUST
    {
        return wrong_call(format!(
            "{needs_rust}, and so stops at {name}:{}:{}",
            error.line(),
            error.column()
        ));
    }
    if options.trace {
        console::print(&(trace::table(loaded, entry, text)?.text() + "\n"))?;
    }
    let tree = tree.map_err(|first| {
        // Recovery would take what it cannot lex for further errors.
        let errors =
            if needs_rust.is_some() { vec![first] } else { parser.recover_tree_of(text).1 };
        errors.iter().for_each(|error| {
            console::warn(format_args!("{name}:{error}\n{}", snippet(error, text)))
        });
        Failure::Faulty
    })?;
    if let Some(needs_rust) = needs_rust {
        console::warn(format_args!("note: {needs_rust}, which this input does not have"));
    }
    console::print(&match (options.json, options.indent) {
        (true, _) => to_json(&tree) + "\n",
        (_, true) => format!("{tree:#}\n"),
        _ => format!("{tree}\n"),
    })
}
