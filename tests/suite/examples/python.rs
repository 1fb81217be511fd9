//! The `python` example against CPython 3.13.

// The tests use the grammar alone.
#![allow(dead_code)]

#[path = "../../../examples/python/ast.rs"]
mod ast;
#[path = "../../../examples/python/builder.rs"]
mod builder;
#[path = "../../../examples/python/grammar.rs"]
mod grammar;
#[path = "../../../examples/python/literals.rs"]
mod literals;
#[path = "../../../examples/python/outline.rs"]
mod outline;

use crate::program::on_input;
use ast::{Constant, ExprKind, StmtKind};
use grammar::python::File;
use rrp_judges::python;

fn outline(text: &str) -> Result<String, rrp::Error> {
    let arena = bumpalo::Bump::new();
    let mut builder = builder::Builder::new(&arena, text);
    let file = File.parse_with(text, &mut builder)?;
    match builder.faults.first() {
        Some(&(span, message)) => Err(rrp::Error::custom(span, message).located_in(text)),
        None => Ok(outline::of(file)),
    }
}

/// The kinds in the typed tree of a broken text, and its errors.
fn recovered(text: &str) -> (String, Vec<String>) {
    let arena = bumpalo::Bump::new();
    let (file, errors) = File.recover_with(text, &mut builder::Builder::new(&arena, text));
    let lines = outline::of(file.expect("a broken text has a tree"));
    let kinds = Vec::from_iter(lines.lines().filter_map(|line| line.split_whitespace().next()));
    (kinds.join(" "), errors.iter().map(ToString::to_string).collect())
}

/// What a script prints for each of the texts.
fn judged(script: &str, texts: &[String]) -> Vec<Option<String>> {
    let script = format!(
        "import json\n{script}\nprint(json.dumps([judge(text) for text in json.load(sys.stdin)]))"
    );
    let halves = texts.chunks(texts.len().div_ceil(2));
    let judge = |half: &[String]| -> Vec<Option<String>> {
        serde_json::from_str(&python::run(&script, &serde_json::to_string(half).unwrap())).unwrap()
    };
    std::thread::scope(|scope| {
        Vec::from_iter(halves.map(|half| scope.spawn(move || judge(half))))
            .into_iter()
            .flat_map(|half| half.join().unwrap())
            .collect()
    })
}

const OUTLINE: &str = r#"
import ast, gc, itertools
gc.disable()
sys.setrecursionlimit(100000)
def parts(node):
    for child in ast.iter_child_nodes(node):
        if isinstance(child, (ast.expr, ast.stmt)): yield child
        elif child._fields: yield from parts(child)
def judge(text):
    try: tree = ast.parse(text)
    except (SyntaxError, ValueError): return None
    starts, lines = [0, 0, *itertools.accumulate(map(len, text.encode().splitlines(True)))], []
    place = lambda node: (starts[node.lineno] + node.col_offset, starts[node.end_lineno] + node.end_col_offset)
    def show(node, depth):
        for part in sorted(parts(node), key=place):
            lines.append("%s%s %d..%d\n" % (" " * min(depth, 200), type(part).__name__, *place(part)))
            show(part, depth + 1)
    show(tree, 0)
    return "".join(lines)
"#;

const VERDICT: &str = r#"
import ast
def judge(text):
    try: ast.parse(text)
    except (SyntaxError, ValueError) as error: return str(error)
"#;

const TOKENIZE: &str = r#"
import io, tokenize
letters = {tokenize.NEWLINE: "N", tokenize.INDENT: "I", tokenize.DEDENT: "D"}
def judge(text):
    try: return "".join([letters.get(token.type, "") for token in tokenize.generate_tokens(io.StringIO(text, newline="").readline)])
    except (SyntaxError, tokenize.TokenError): return None
"#;

#[test]
#[ignore = "needs CPython 3.13"]
fn the_standard_library_has_the_trees_of_cpython() {
    let (paths, texts): (Vec<_>, Vec<String>) = python::standard_library().into_iter().unzip();
    let mut different = Vec::new();
    for ((path, text), expected) in paths.iter().zip(&texts).zip(judged(OUTLINE, &texts)) {
        match (outline(text), expected) {
            (Ok(ours), Some(theirs)) if ours != theirs => {
                let lines = ours.lines().zip(theirs.lines()).find(|pair| pair.0 != pair.1);
                different.push(format!("{path:?}: {lines:?}"));
            }
            (ours, theirs) if ours.is_ok() != theirs.is_some() => {
                different.push(format!("{path:?}: {:?}", ours.err()))
            }
            _ => {}
        }
    }
    assert!(different.is_empty() && texts.len() > 500, "{}", different.join("\n"));
}

#[test]
#[ignore = "needs CPython 3.13"]
fn copies_with_one_token_wrong_get_the_verdict_of_cpython() {
    let texts = python::standard_library().into_iter().map(|file| file.1);
    let texts: Vec<String> =
        texts.filter(|text| text.len() < 20_000 && outline(text).is_ok()).collect();
    let copies: Vec<String> = python::altered(&texts, 1).take(5_000).collect();
    let (verdicts, mut different) = (judged(VERDICT, &copies), Vec::new());
    for (text, theirs) in copies.iter().zip(&verdicts) {
        let ours = outline(text).err();
        // The example has no table of the names of characters.
        if ours.is_some() != theirs.is_some()
            && !theirs.as_ref().is_some_and(|error| error.contains("character name"))
        {
            let line = ours.as_ref().map(|error| error.line()).or(theirs
                .as_ref()
                .and_then(|error| error.rsplit(' ').next()?.trim_end_matches(')').parse().ok()));
            different.push(format!(
                "{ours:?}, {theirs:?}: {:?}",
                text.lines().nth(line.unwrap_or(1) - 1)
            ));
        }
    }
    let refused = verdicts.iter().flatten().count();
    assert!(
        different.is_empty() && (2_500..4_900).contains(&refused),
        "{refused} refused\n{}",
        different.join("\n")
    );
}

fn with_tabs(text: &str) -> String {
    let line = |line: &str| {
        let rest = line.trim_start_matches(' ');
        "\t".repeat(line.len() - rest.len()) + rest
    };
    text.split_inclusive('\n').map(line).collect()
}

#[test]
#[ignore = "needs CPython 3.13"]
fn layout_gives_the_tokens_of_cpython() {
    let (mut paths, mut texts) = (Vec::new(), Vec::new());
    for (path, text) in
        python::standard_library().into_iter().filter(|file| File.tree(&file.1).is_ok())
    {
        let text = text.replace("\r\n", "\n");
        texts.extend([
            text.replace('\n', "\r\n"),
            with_tabs(&text),
            text.trim_end().to_owned(),
            text,
        ]);
        paths.push(path);
    }
    let letters = |tree: rrp::Tree<'_>| -> String {
        tree.leaves()
            .filter(|leaf| ["NEWLINE", "INDENT", "DEDENT"].contains(&leaf.name()))
            .map(|leaf| &leaf.name()[..1])
            .collect()
    };
    let all = texts.iter().zip(judged(TOKENIZE, &texts)).enumerate();
    let different =
        all.filter(|(_, (text, expected))| File.tree(text).ok().map(letters) != *expected);
    let different: Vec<_> = different.map(|(index, _)| (&paths[index / 4], index % 4)).collect();
    assert!(different.is_empty() && paths.len() > 500, "{different:#?}");
}

#[test]
fn the_example_prints_its_outline() {
    assert_eq!(
        on_input("python", "x = f(1)\n").stdout,
        "Assign 0..8\n Name 0..1\n Call 4..8\n  Name 4..5\n  Constant 6..7\n"
    );
    let run = on_input("python", "f(a=1, b)\nx =\n");
    assert!(
        run.code == 1 && run.stderr.starts_with("<stdin>:1:3: a positional argument"),
        "{run:?}"
    );
    assert!(run.stdout.ends_with("Assign 10..13\n Name 10..11\n Error 13..13\n"), "{run:?}");
}

#[test]
fn a_broken_text_has_a_typed_tree_and_the_errors_of_the_lossless_one() {
    for (text, kinds) in [
        ("x = 1 +\npass\n", "Assign Name BinOp Constant Error Pass"),
        ("f(a.\npass\n", "Expr Call Name Error Pass"),
        ("x = f('abc)\npass\n", "Assign Name Call Name Error Pass"),
        ("import\npass\n", "Error Pass"),
        ("def (a, b):\n    return\npass\n", "Error Return Pass"),
        ("while\n    break\npass\n", "While Error Break Pass"),
    ] {
        let errors = Vec::from_iter(File.recover_tree(text).1.iter().map(ToString::to_string));
        assert_eq!(recovered(text), (kinds.to_owned(), errors), "{text}");
    }
}

#[test]
fn known_mistakes_have_their_message_and_the_tree_that_was_meant() {
    for (wrong, right, message) in [
        ("print 'a' % b.c * 2, d\n", "print('a' % b.c * 2, d)\n", "1:1: `print` needs parentheses"),
        ("if a = 1: pass\n", "if a == 1: pass\n", "1:4: a condition compares with `==`, not `=`"),
        (
            "try: pass\nexcept A, B: pass\n",
            "try: pass\nexcept (A, B): pass\n",
            "2:8: several exceptions need parentheses",
        ),
    ] {
        assert_eq!(recovered(wrong), (recovered(right).0, vec![message.to_owned()]));
        assert_eq!(outline(wrong).unwrap_err().to_string(), message);
    }
    assert!(outline("print (a), print -1; print = print[0]\n").is_ok());
    let offers = |text: &str, token| {
        File.complete(text, text.len()).tokens().iter().any(|one| one.name() == token)
    };
    assert!(offers("if a ", r#""==""#) && !offers("if a ", r#""=""#));
    assert!(!offers("", r#""print""#) && !offers("print ", "NAME"));
}

#[test]
fn what_needs_more_than_one_token() {
    let kinds = |text: &str| {
        Vec::from_iter(
            outline(text).unwrap().lines().filter_map(|line| line.split_whitespace().next()),
        )
        .join(" ")
    };
    assert_eq!(kinds("match (x):\n case 1: pass"), "Match Name Constant Pass");
    assert_eq!(kinds("match (x)"), "Expr Call Name Name");
    assert_eq!(kinds("match [x]: int"), "AnnAssign Subscript Name Name Name");
    assert_eq!(kinds("with (a, b): pass"), "With Name Name Pass");
    assert_eq!(kinds("with (a, b) as c: pass"), "With Tuple Name Name Name Pass");
    assert_eq!(
        kinds("(a, [b.c]), *d = e"),
        "Assign Tuple Tuple Name List Attribute Name Starred Name Name"
    );
    assert_eq!(
        kinds("f'{x:{y}}'"),
        "Expr JoinedStr FormattedValue Name JoinedStr FormattedValue Name"
    );
    assert!(outline("f'{2:{y=}}'").unwrap().contains("Constant 6..8"));
    assert_eq!(outline("a, f() = 1").unwrap_err().column(), 8);
}

#[test]
fn nests_and_long_runs_stay_within_the_limit_on_readings() {
    let nested: String =
        (0..50).map(|depth| format!("{}with (a, (b, c)):\n", " ".repeat(depth))).collect();
    let (open, close) = ("(a, ".repeat(50), ")".repeat(50));
    for text in [
        format!("{nested}{}pass", " ".repeat(50)),
        format!("{open}b{close} = {open}1{close}"),
        format!("with {open}b{close}: pass"),
        "with (a, b): (c, d) = (e), f\n".repeat(2_000),
    ] {
        outline(&text).unwrap();
    }
}

#[test]
fn strings_and_numbers_are_decoded() {
    let (arena, text) = (
        bumpalo::Bump::new(),
        "'a\\x41\\101\\u00e9\\q\\\n' r'\\n' '''\r\n''', b'\\xff\\u', 0x_f, 1_0.5e1, f'{{\\t'",
    );
    let file = File.parse_with(text, &mut builder::Builder::new(&arena, text)).unwrap();
    let StmtKind::Expr { value: rrp::Spanned { value: ExprKind::Tuple { elements }, .. } } =
        file[0].value
    else {
        panic!()
    };
    let values = elements.iter().map(|element| match element.value {
        ExprKind::Constant { value }
        | ExprKind::JoinedStr {
            values: &[&rrp::Spanned { value: ExprKind::Constant { value }, .. }],
        } => value,
        _ => Constant::None,
    });
    use Constant::*;
    assert!(matches!(
        Vec::from_iter(values)[..],
        [Str("aAAé\\q\\n\n"), Bytes(b"\xff\\u"), Int(15), Float(105.0), Str("{\t")]
    ));
}
