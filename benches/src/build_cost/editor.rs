//! From a key to rust-analyzer's completions: in an action of the Python grammar, and in plain Rust of the same file.

use super::python_example;
use crate::options::Options;
use crate::race::seconds;
use crate::{Result, table};
use rrp_judges::editor::Editor;

const FILE: &str = "src/python/grammar.rs";
const PLAIN: &str =
    "\npub fn plain<'a>(ast: &mut Builder<'a>, all: Vec<u8>) -> &'a [u8] { ast.list(all) }\n";

/// What is typed, the text that it goes before, and a completion that is to come of it.
const PLACES: [(&str, &str, &str, &str); 3] = [
    ("plain Rust", "ast.starred", "; ast.list(all) }\n", "starred"),
    ("an action", "ast.starred", "; ast.node(span!(), S::Pass)", "starred"),
    ("a rule's name", "Comparator", " { ast.node(span!(), S::Break)", "Comparator"),
];

pub fn run(options: &Options) -> Result<()> {
    let (project, rounds) = (python_example(), options.rounds.unwrap_or(3));
    let on_disk = project.create()?;
    let mut editor = Editor::new(&on_disk.folder, &on_disk.folder.join("target"));
    let text = editor.text(FILE) + PLAIN;
    editor.set(FILE, &text);
    assert_eq!(editor.diagnostics(FILE), []);
    let mut times = [const { Vec::new() }; PLACES.len()];
    for _ in 0..rounds {
        for ((_, word, after, offered), times) in PLACES.into_iter().zip(&mut times) {
            let at = text.rfind(after.trim_start_matches("; ")).ok_or("the grammar has changed")?;
            for typed in (5..=word.len()).map(|length| &word[..length]) {
                let (gap, rest) = (if after.starts_with(';') { "; " } else { "" }, &text[at..]);
                let mut labels = Vec::new();
                times.push(seconds(|| {
                    editor.set(FILE, &format!("{} {typed}{gap}{rest}", &text[..at]));
                    labels = editor.completions(FILE, &format!("{typed}‸{after}"));
                }));
                assert!(
                    labels.iter().any(|label| label.starts_with(offered)),
                    "{typed}: {labels:?}"
                );
            }
        }
    }
    let medians = times.map(|mut all| {
        all.sort_by(f64::total_cmp);
        all[all.len() / 2]
    });
    let mut rows = vec![table::header(&["key in", "median", "over plain Rust"])];
    for ((name, ..), median) in PLACES.into_iter().zip(medians) {
        let cells = [format!("{:.0} ms", 1e3 * median), format!("{:.1}", median / medians[0])];
        rows.push([name.to_owned()].into_iter().chain(cells).collect());
    }
    table::print(&format!("From a key to its completions, in {rounds} rounds"), &rows);
    Ok(())
}
