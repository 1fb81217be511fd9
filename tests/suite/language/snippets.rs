//! The features `annotate-snippets` and `miette`.

use miette::Diagnostic;

rrp::rrp_grammar! {
    mod g;
    skip r"\s+";
    token WORD = r"\p{L}+";
    pub S = (WORD | "(" S ")")*;
}

fn snippet(text: &str) -> String {
    g::S.parse(text).unwrap_err().snippet(text)
}

#[test]
fn the_caret_lines_up_after_tabs_and_wide_characters() {
    assert_eq!(snippet("a\r\nb\r\n\t?\r\n"), "  |\n3 |     ?\n  |     ^");
    assert_eq!(snippet("\u{feff}日本 ?"), "  |\n1 | 日本 ?\n  |      ^");
}

#[test]
fn the_end_of_the_input_has_a_caret() {
    assert_eq!(snippet("(a"), "  |\n1 | (a\n  |   ^");
    assert_eq!(snippet("(a\n"), "  |\n1 | (a\n  |   ^");
}

#[test]
fn control_characters_are_escaped() {
    assert_eq!(snippet("a \x1b[2J\u{202e}"), "  |\n1 | a \\u{1b}[2J\\u{202e}\n  |   ^^^^^^");
}

#[test]
fn a_huge_line_is_cut() {
    let text = format!("{0}?{0}", "é ".repeat(100_000));
    let shown = snippet(&text);
    let [_, line, carets] = shown.lines().collect::<Vec<&str>>()[..] else { panic!("{shown}") };
    assert!(
        line.chars().count() < 160 && line.starts_with("1 | …") && line.ends_with('…'),
        "{shown}"
    );
    assert_eq!(line.chars().position(|shown| shown == '?'), carets.find('^'));
}

#[test]
fn another_text_than_the_one_parsed_is_no_panic() {
    let error = g::S.parse("abc ?").unwrap_err();
    assert!(["", "ééé", "\u{feff}"].iter().all(|text| error.snippet(text).contains('^')));
}

#[test]
fn repairs_and_the_opener_are_labelled() {
    let text = "a (\nb";
    let error = g::S.recover_tree(text).1.remove(0);
    assert_eq!(
        error.snippet(text),
        "  |\n1 | a (\n  |   - opened here\n  |\n2 | b\n  |  ^ missing \")\""
    );
    let labels =
        error.labels().unwrap().map(|label| (label.offset(), label.label().unwrap().to_owned()));
    assert_eq!(
        labels.collect::<Vec<_>>(),
        [(5, "missing \")\"".to_owned()), (2, "opened here".to_owned())]
    );
}
