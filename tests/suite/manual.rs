//! Each compile error that the manual quotes is the one that its grammar really gives.
//!
//! The manual's other examples run as doctests. `TRYBUILD=overwrite` records new messages here too.

use std::fs;
use std::path::Path;

/// The fenced blocks of a page, each with its language.
fn blocks(page: &str) -> Vec<(&str, &str)> {
    page.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n')).collect()
}

fn messages(example: &str) -> String {
    let (_, grammar) = example.split_once("rrp_grammar! {").expect("a grammar");
    let (grammar, _) = grammar.rsplit_once('}').expect("its closing brace");
    let diagnostics = rrp_syntax::compile(grammar.parse().expect("Rust tokens")).diagnostics;
    diagnostics.iter().map(|diagnostic| format!("error: {}\n", diagnostic.message)).collect()
}

#[test]
fn quoted_messages_are_real() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let pages = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut checked = 0;
    for path in pages.chain([root.join("README.md")]).filter(|path| path.is_file()) {
        let page = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
        for pair in blocks(&page).windows(2) {
            if let [("rust,compile_fail", example), ("text", quoted)] = pair {
                if std::env::var("TRYBUILD").is_ok_and(|how| how == "overwrite") {
                    fs::write(
                        &path,
                        fs::read_to_string(&path).unwrap().replace(quoted, &messages(example)),
                    )
                    .unwrap();
                    continue;
                }
                assert_eq!(messages(example), *quoted, "in {}", path.display());
                checked += 1;
            }
        }
    }
    assert!(
        checked >= 6 || std::env::var("TRYBUILD").is_ok(),
        "only {checked} messages were found"
    );
}
