//! A grammar in a real rust-analyzer. The crate that it is shown lies in `subject`.

use rrp_judges::editor::{Editor, Place};
use rrp_judges::user_crate::UserCrate;
use std::collections::BTreeSet;

const MANIFEST: &str = "workspace = {}\npackage = { name = \"subject\", edition = \"2024\" }\ndependencies.rrp.path = $RRP";
const LIB: &str = "src/lib.rs";
const PARTS: &str = "src/parts.rs";
const WHOLE: &str = "src/whole.rs";
const FILES: [(&str, &str); 3] = [
    (LIB, include_str!("subject/lib.rs")),
    (PARTS, include_str!("subject/parts.rs")),
    (WHOLE, include_str!("subject/whole.rs")),
];

/// A use of each sort of name, the text that its definition begins with, and what a hover tells of it.
const USES: [(&str, &str, &str, &[&str]); 12] = [
    (LIB, "left:S‸um", "Sum: i64 = left", &["Sum: i64", "Terms that are added up."]),
    (LIB, "| T‸erm;", "Term: i64", &["Term: i64", "Term = digits:NUMBER"]),
    (LIB, "digits:N‸UMBER", "NUMBER = ", &["NUMBER: &", "str", "Decimal digits.", "[0-9]+"]),
    (LIB, "as W‸ORD", "WORD = ", &["[a-z]+"]),
    (LIB, "except J‸OIN", "JOIN = ", &["JOIN: Skip", "A backslash joins two lines."]),
    (LIB, "items:L‸isted", "Listed<Item>", &["Listed: Template", "Items between commas."]),
    (LIB, "(N‸EGATION)", "NEGATION;", &["NEGATION: Level"]),
    (WHOLE, "all:S‸tatement", "Statement: usize", &["Statement: usize", "One command."]),
    (WHOLE, "found:F‸LAG", "FLAG = ", &["-[a-z]"]),
    // From a part: to one that it uses, to another that the grammar uses, and to the grammar.
    (PARTS, "= N‸AME {", "NAME = ", &["A name in lower case."]),
    (PARTS, "\"do\" E‸xpr", "Expr: usize", &["Expr: usize", "How deeply it nests."]),
    (PARTS, "\"(\" B‸lock", "Block: usize", &["Block: usize", "Statements in a row."]),
];

fn is_letter(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn word_at(around: &str) -> String {
    let (before, after) = around.split_once('‸').unwrap();
    let pieces =
        [before.rsplit(|one| !is_letter(one)).next(), after.split(|one| !is_letter(one)).next()];
    pieces.into_iter().flatten().collect()
}

type Places = BTreeSet<(String, usize, usize)>;

fn sorted(places: impl IntoIterator<Item = Place>) -> Places {
    places.into_iter().map(|(file, range)| (file, range.start, range.end)).collect()
}

/// Where the subject has this whole word. No comment there has a name.
fn places_of(word: &str) -> Places {
    let in_file = |(file, text): (&'static str, &'static str)| {
        let all = text.match_indices(word).map(|(start, _)| start..start + word.len());
        all.filter(|at| {
            !text[..at.start].ends_with(is_letter) && !text[at.end..].starts_with(is_letter)
        })
        .map(|range| (file.to_owned(), range))
    };
    sorted(FILES.into_iter().flat_map(in_file))
}

fn names_lead_somewhere(editor: &mut Editor) {
    for (file, around, definition, told) in USES {
        let (word, hover) = (word_at(around), editor.hover(file, around));
        assert!(told.iter().all(|piece| hover.contains(piece)), "{around}: {hover}");

        let (home, text) = FILES.into_iter().find(|(_, text)| text.contains(definition)).unwrap();
        let start = text.find(definition).unwrap();
        assert_eq!(
            editor.definitions(file, around),
            [(home.to_owned(), start..start + word.len())]
        );

        let at_definition = format!("{}‸{}", &definition[..1], &definition[1..]);
        for (file, around) in [(file, around), (home, &at_definition)] {
            assert_eq!(sorted(editor.references(file, around)), places_of(&word), "{around}");
            let edits = editor.rename(file, around, "Other").unwrap();
            let renamed = edits.into_iter().filter(|edit| edit.1 == "Other").map(|edit| edit.0);
            assert_eq!(sorted(renamed), places_of(&word), "{around}");
        }
    }
    let edits = editor.rename(LIB, "pub S‸um", "Total").unwrap();
    let derived = edits.into_iter().filter(|edit| edit.1 == "TotalParser").map(|edit| edit.0);
    assert_eq!(sorted(derived), places_of("SumParser"));
}

/// Replaces a piece of the file for the time of `work`. The new piece has a `‸`.
fn while_typing<T>(
    editor: &mut Editor,
    (file, old, new): (&str, &str, &str),
    work: impl FnOnce(&mut Editor) -> T,
) -> T {
    let text = editor.text(file);
    assert!(text.contains(old), "{old}");
    editor.set(file, &text.replacen(old, &new.replace('‸', ""), 1));
    let result = work(editor);
    editor.set(file, &text);
    result
}

fn names_complete(editor: &mut Editor) {
    let of_calc = "JOIN Lines Listed NEGATION NEWLINE NUMBER Sum Term WORD";
    let of_script = "Block Expr NAME Statement";
    for (edit @ (file, _, new), expected) in [
        ((LIB, "| Term;", "| Te‸;"), of_calc),
        ((LIB, "| Term;", "| Term‸;"), of_calc),
        ((LIB, "| Term;", "| Term | \"!\" ‸;"), of_calc),
        ((LIB, "| Term;", "| Term | x:Listed<Nu‸"), of_calc),
        ((LIB, "except JOIN", "except J‸"), of_calc),
        ((WHOLE, "all:Statement", "all:St‸"), of_script),
        ((WHOLE, "found:FLAG", "found:F‸"), "FLAG Flags"),
        ((PARTS, "\"do\" Expr", "\"do\" Bl‸"), of_script),
    ] {
        let mut offered = while_typing(editor, edit, |editor| editor.completions(file, new));
        offered.retain(|label| !label.contains("into(as ") && label != "error" && label != "EOF");
        offered.sort();
        assert_eq!(offered.join(" "), expected, "{new}");
    }
}

/// Each fault is marked where it lies, and nothing else is. The actions and the parsers go on working.
fn the_rest_goes_on(editor: &mut Editor) {
    for (old, new, marked, message) in [
        ("digits:NUMBER", "digits:NUMBER Nothing", "Nothing", "there is no rule or token"),
        ("left \"+\";", "", "left:Sum \"+\" right:Sum", "shift/reduce conflict"),
        ("    /// Terms that", "    Product: i64 = a:\n    /// Terms that", "#", "expected"),
        ("    pub Sum", "    Prod\n    pub Sum", "pub", "expected `=`"),
        ("| \"[\" items", "| x:\n | \"[\" items", "|", "expected a literal"),
    ] {
        while_typing(editor, (LIB, old, new), |editor| {
            // The second time, the grammar's errors are those that the macro has remembered.
            for action in ["digits.len() as i64", "digits.trim().len() as i64"] {
                let mut found = while_typing(editor, (LIB, "digits.parse()?", action), |editor| {
                    editor.diagnostics(LIB)
                });
                // This one is among rust-analyzer's experimental diagnostics, which are off by default.
                found.retain(|(_, said)| !said.starts_with("no field"));
                let is_told = |(text, said): &(String, String)| {
                    (marked == "#" || text.starts_with(marked) || marked.starts_with(text))
                        && said.starts_with(message)
                };
                assert!(found.first().is_some_and(is_told), "{new}: {found:#?}");
                assert!(
                    found.iter().all(|one| one.1.contains("conflict") || is_told(one)),
                    "{new}: {found:#?}"
                );
            }
            for (around, method) in [
                ("digits.‸parse", "trim_end"),
                ("items.‸iter", "is_sorted"),
                ("tally.‸operations", "operations"),
                ("parser.‸tree", "recover_with"),
            ] {
                let offered = editor.completions(LIB, around);
                assert!(
                    offered.iter().any(|label| label.starts_with(method)),
                    "{new}: {around}: {offered:?}"
                );
            }
        });
    }
    assert!(
        editor.completions(WHOLE, "found.‸len").iter().any(|label| label.starts_with("concat"))
    );
}

#[test]
#[ignore = "needs rust-analyzer"]
fn a_grammar_is_rust_to_the_editor() {
    let files = [&[("Cargo.toml", MANIFEST)], &FILES[..]].concat();
    let user = UserCrate::new(env!("CARGO_TARGET_TMPDIR"), "edited", &files);
    user.succeeds(&["rustc", "--profile", "check", "--", "-D", "warnings"]);
    let editor = &mut Editor::new(&user.folder, &user.target());
    for (file, _) in FILES {
        assert_eq!(editor.diagnostics(file), [], "{file}");
    }
    names_lead_somewhere(editor);
    names_complete(editor);
    the_rest_goes_on(editor);
}
