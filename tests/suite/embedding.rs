//! `rrp` inside other people's crates.

use rrp_judges::user_crate::UserCrate;

const SCRATCH: &str = env!("CARGO_TARGET_TMPDIR");

const LIBRARY: &str = r#"
#![no_std]
#![deny(warnings)]

renamed::rrp_grammar! {
    /// Words about the module.
    pub mod words;
    token WORD = "[a-z]+";

    /// Words about the rule.
    pub Count: usize = all:WORD $ "," { all.len() };
}

renamed::rrp_grammar! {
    pub mod letters;
    type Token = char;
    token "a" = 'a';
    pub Count: usize = all:"a"* { all.len() };
}

#[derive(Clone, Default, PartialEq)]
struct Silent;

impl renamed::Scanner for Silent {
    fn scan(&mut self, _: &mut renamed::Place<'_>) -> renamed::Scan {
        renamed::Scan::Pass
    }
}

renamed::rrp_grammar! {
    pub mod scanned;
    scanner Silent { token NEVER; }
    pub Line: usize = all:("a" | NEVER)* ";" { all.len() };
}

pub use renamed::Push;
"#;

const PROGRAM: &str = r#"
use library::{Push, letters, scanned, words};

static SHARED: words::CountParser = words::Count.max_depth(5);

fn main() {
    let threads: Vec<_> = (1..4).map(|count| std::thread::spawn(move || SHARED.parse(&vec!["a"; count].join(",")).unwrap())).collect();
    let counts: Vec<usize> = threads.into_iter().map(|thread| thread.join().unwrap()).collect();
    let mut stream: scanned::LineStream = scanned::Line.stream();
    stream.push("aa;");
    stream.finish();
    assert_eq!(stream.next().unwrap().unwrap(), 2);
    let mut pushed = letters::Count.start();
    pushed.push('a', 0..1).unwrap();
    println!("{:?} {} {}", counts, pushed.finish().unwrap(), words::Count.recover_tree("a,,b").1[0]);
}
"#;

#[test]
fn a_no_std_library_of_any_edition_exports_a_parser_to_a_crate_that_does_not_name_rrp() {
    for edition in ["2018", "2021", "2024"] {
        let package =
            |name: &str| format!("package = {{ name = \"{name}\", edition = \"{edition}\" }}\n");
        let program =
            package("program") + "workspace = {}\ndependencies.library.path = \"library\"";
        let library =
            package("library") + "dependencies.renamed = { package = \"rrp\", path = $RRP }";
        let files = [
            ("Cargo.toml", &*program),
            ("src/main.rs", PROGRAM),
            ("library/Cargo.toml", &library),
            ("library/src/lib.rs", LIBRARY),
        ];
        let user = UserCrate::new(SCRATCH, edition, &files);
        assert_eq!(user.succeeds(&["run"]), "[1, 2, 3] 1 1:3: unexpected \",\"\n");
        if edition == "2024" {
            user.succeeds(&["doc", "--no-deps", "--package", "library"]);
            let page = std::fs::read_to_string(user.target().join("doc/library/words/index.html"))
                .unwrap();
            assert!(
                page.contains("Words about the module.") && page.contains("Words about the rule.")
            );
        }
    }
}

const BASE: &str = r#"
#![deny(warnings, missing_docs)]
//! Sums.

/// A number.
#[derive(Debug)]
pub struct Value(pub u8);

/// Parts.
pub mod syntax {
    rrp::rrp_grammar! { part spaces; skip " +"; }
    rrp::rrp_grammar! {
        /// Words about the part.
        pub part arithmetic;
        use spaces;
        context numbers: usize;
        token NUM = "[0-9]+";
        Number: crate::Value = n:NUM { *numbers += 1; crate::Value(n.parse()?) };
        Expr: u8 = n:Number { n.0 }
            | #[cfg(feature = "wide")] "(" all:Expr $ "," ")" { all.iter().sum::<u8>() + u8::from(cfg!(feature = "wide")) }
            | #[cfg(feature = "narrow")] "narrow" { 0 };
    }
}
"#;

const EXTENSION: &str = r#"
#![deny(warnings)]

#[derive(Debug)]
pub struct Value(pub &'static str);

rrp::rrp_grammar! { pub part arithmetic; use base::syntax::arithmetic; Word: crate::Value = "nil" { Value("nil") }; }
rrp::rrp_grammar! {
    mod script;
    use crate::arithmetic;
    context count: usize;
    Expr |= #[cfg(feature = "narrow")] word:Word { *count += 10; word.0.len() as u8 };
    pub Program: Vec<u8> = Expr $ ";";
}

fn main() {
    let mut count = 0;
    print!("{:?} {count} {}", script::Program.parse_with("(1, nil); 2", &mut count).unwrap(), script::Program.tree("narrow").is_ok());
}
"#;

#[test]
fn a_part_keeps_its_crate_and_its_features_in_another() {
    let package = |name: &str, edition: u32| {
        format!(
            "package = {{ name = '{name}', edition = '{edition}' }}\ndependencies.rrp.path = $RRP\n"
        )
    };
    let base = package("base", 2018) + "features = { wide = [], narrow = [] }";
    let extension = package("extension", 2024)
        + "workspace = {}\nfeatures = { default = ['narrow'], narrow = [] }\ndependencies.base = { path = 'base', features = ['wide'] }";
    let private =
        "rrp::rrp_grammar! { mod g; use base::syntax::spaces; pub A = \"a\"; } fn main() {}";
    let files = [
        ("Cargo.toml", &*extension),
        ("src/main.rs", EXTENSION),
        ("examples/private.rs", private),
        ("base/Cargo.toml", &base),
        ("base/src/lib.rs", BASE),
    ];
    let user = UserCrate::new(SCRATCH, "parts", &files);
    assert_eq!(user.succeeds(&["run"]), "[5, 2] 12 false");
    let refused = user.cargo(&["check", "--example", "private"]).stderr;
    assert!(String::from_utf8_lossy(&refused).contains("`spaces` is private"));
    user.succeeds(&["doc", "--no-deps", "--package", "base"]);
    let page = std::fs::read_to_string(user.target().join("doc/base/syntax/index.html")).unwrap();
    assert!(page.contains("Words about the part."));
}

#[test]
fn parts_that_only_look_alike_are_refused() {
    let package = |name: &str| {
        format!("package = {{ name = '{name}', edition = '2024' }}\ndependencies.rrp.path = $RRP\n")
    };
    let tags = r#"
        pub fn rest(_: &str, _: &str) -> Result<usize, &'static str> { Ok(0) }
        rrp::rrp_grammar! { pub part tags; token TAG = "@" with crate::rest; }
        rrp::rrp_grammar! { pub part text; type Input = str; }
    "#;
    let grammars = [
        "mod libraries; use base::tags; use alike::tags; pub A = TAG;",
        "mod same_name; use alike::tags; use crate::tags; pub A = TAG;",
        "mod bytes; use base::text; type Input = [u8]; pub A = \"a\";",
    ];
    let main = String::from_iter(grammars.map(|body| format!("rrp::rrp_grammar! {{ {body} }}\n")));
    let files = [
        ("Cargo.toml", &*(package("alike") + "workspace = {}\ndependencies.base.path = 'base'")),
        ("src/main.rs", &format!("{main}{tags} fn main() {{}}")),
        ("src/lib.rs", tags),
        ("base/Cargo.toml", &package("base")),
        ("base/src/lib.rs", tags),
    ];
    let output =
        UserCrate::new(SCRATCH, "alike", &files).cargo(&["check", "--message-format", "short"]);
    let output = String::from_utf8(output.stderr).unwrap();
    let counts = ["`TAG` is defined twice", "this asks for text", "due to 3 previous errors"]
        .map(|words| output.matches(words).count());
    assert_eq!(counts, [2, 1, 1], "{output}");
}

#[test]
fn each_message_is_in_the_file_of_its_part() {
    let manifest = "workspace = {}\npackage = { name = 'files', edition = '2024' }\ndependencies.rrp.path = $RRP";
    let part = |lines: &str| format!("rrp::rrp_grammar! {{\npart own;\n{lines}\n}}");
    let one = part("context depth: u8;\npub Name: u8 = \"x\" { \"text\" };\nItem = \"a\" \"b\";");
    let two = part("context depth: u16;\nItem |= Other \"b\";\n\nOther = \"a\";");
    let three = part("\n\nA = \"a\" / \"b\";");
    let main = "mod one; mod two; mod three; fn main() {}\nrrp::rrp_grammar! { mod g; use one::own; use two::own; pub All = Item; }\n\
                rrp::rrp_grammar! { mod h; use three::own; pub All = A; }";
    let files = [
        ("Cargo.toml", manifest),
        ("src/main.rs", main),
        ("src/one.rs", &one),
        ("src/two.rs", &two),
        ("src/three.rs", &three),
    ];
    let output =
        UserCrate::new(SCRATCH, "files", &files).cargo(&["check", "--message-format", "short"]);
    let output = String::from_utf8(output.stderr).unwrap();
    for message in [
        "src/three.rs:5:9: error: alternatives are separated by `|`",
        "src/two.rs:6:9: error: shift/reduce conflict",
        "src/one.rs:4:22: error[E0308]: mismatched types",
        "src/two.rs:3:16: error[E0277]: this part has `u16` where the rest of the grammar has `u8`",
        "src/one.rs:5:8: error: this `Item` is one reading of a conflict at `\"b\"`; the full message is on line 6 of src/two.rs",
        "due to 6 previous errors",
    ] {
        assert!(output.contains(message), "{message}\n{output}");
    }
}

#[test]
fn each_feature_works_alone_and_none_is_on_by_default() {
    let manifest = r#"
        workspace = {}
        package = { name = "features", edition = "2024" }
        features = { snippets = ["rrp/annotate-snippets"], reports = ["rrp/miette", "dep:miette"] }
        dependencies = { rrp.path = $RRP, miette = { version = "7", default-features = false, optional = true } }
    "#;
    let program = r#"
        rrp::rrp_grammar! { mod g; pub S = "a"; }
        fn main() {
            let _error = g::S.parse("b").unwrap_err();
            #[cfg(feature = "snippets")]
            print!("{}", _error.snippet("b"));
            #[cfg(feature = "reports")]
            print!("{}", miette::Report::new(_error).labels().unwrap().count());
        }
    "#;
    let user =
        UserCrate::new(SCRATCH, "features", &[("Cargo.toml", manifest), ("src/main.rs", program)]);
    assert_eq!(user.succeeds(&["run", "--features", "snippets"]), "  |\n1 | b\n  | ^");
    assert_eq!(user.succeeds(&["run", "--features", "reports"]), "1");
    let tree = user.succeeds(&["tree", "--prefix", "none"]);
    let names = tree.lines().skip(1).filter_map(|line| line.split(' ').next());
    let others: std::collections::BTreeSet<&str> =
        names.filter(|name| !name.starts_with("rrp")).collect();
    assert_eq!(
        Vec::from_iter(others),
        ["proc-macro2", "quote", "regex-syntax", "syn", "unicode-ident"]
    );
}

#[test]
fn a_library_with_strict_lints_is_clean() {
    let manifest = "workspace = {}\npackage = { name = \"strict\", edition = \"2024\" }\ndependencies.rrp.path = $RRP";
    let files = [("Cargo.toml", manifest), ("src/lib.rs", include_str!("language/lints.rs"))];
    UserCrate::new(SCRATCH, "strict", &files).succeeds(&["build"]);
}

#[test]
fn the_tables_are_linked_once() {
    let tokens = String::from_iter((0..30).map(|index| format!("token K{index} = {index};")));
    let rule = Vec::from_iter((1..30).map(|index| format!("K{index} All K0"))).join(" | ");
    let grammar = format!("mod g; type Token = u8; {tokens} pub All = {rule} | ;");
    let program = format!(
        "rrp::rrp_grammar! {{ {} }} fn main() {{ let tokens = || [(Ok::<u8, ()>(1), 0..0)]; \
         print!(\"{{:?}}\", (g::All.parse(tokens()).is_ok(), g::All.recover_tree(\"\", tokens()).1.len(), g::All.recover(tokens()).1.len())); }}",
        grammar
    );
    let manifest = "workspace = {}\npackage = { name = \"once\", edition = \"2024\" }\ndependencies.rrp.path = $RRP";
    let user =
        UserCrate::new(SCRATCH, "once", &[("Cargo.toml", manifest), ("src/main.rs", &program)]);
    assert_eq!(user.succeeds(&["run"]), "(false, 1, 1)");
    let cells = rrp_syntax::compile(grammar.parse().unwrap()).tables.unwrap().cells;
    let binary = std::fs::read(user.target().join("debug/once")).unwrap();
    assert_eq!(binary.windows(cells.len()).filter(|window| *window == cells).count(), 1);
}
