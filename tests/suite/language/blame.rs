//! A conflict's message marks the likeliest cause first, and quotes the grammar as it is written.

use crate::compile::{marked_lines, only_message};

#[test]
fn the_title_names_both_readings_and_each_is_marked() {
    let rules = "pub S = Items Tail;\nItems = \"a\" Item*;\nItem = \"b\" \"c\";\nTail = \"b\";";
    let message = only_message(rules);
    let title = message.lines().next().unwrap();
    assert!(title.contains("`Items`") && title.contains("`Item`"), "{title}");
    let marked = marked_lines(rules);
    assert!(marked.contains(&2) && marked.contains(&3), "{marked:?}");
}

#[test]
fn a_rule_that_is_one_use_of_a_template_quotes_the_template() {
    let rules = "pub Sum = Pair<Term>;\nPair<X> = X (\"else\" X)?;\nTerm = \"n\" | \"if\" Sum;";
    let message = only_message(rules);
    assert!(message.contains(r#"Pair<X> = X ("else" X)?"#), "{message}");
    assert!(message.contains("as `Pair<Term>` in `Sum`"), "{message}");
    assert!(marked_lines(rules).contains(&2));
}

#[test]
fn a_keyword_in_a_second_list_is_marked_before_all_that_it_breaks() {
    let rules = r#"pub S = Select | "drop" Name | "set" Name "=" Value;
        Select = "select" Targets? ("from" Table)? Limit?;
        Targets = (Value Name?) $ ",";
        Table = Name Name?;
        Limit = "limit" Value;
        Value = Name | "1";
        Name = "id" | Unreserved;
        Unreserved = "abort"
            | "limit"
            | "zone";"#;
    assert_eq!(marked_lines(rules)[0], 9);
}

#[test]
fn an_item_of_a_list_that_may_be_empty_is_marked_first() {
    let rules = r#"pub Module = "module" Body "end";
        Body = Item*;
        Item = Wire | Block | Assertion;
        Wire = "wire" "id" ";";
        Block = "begin" Body "end";
        Assertion = ("assert" "id" ";")?;"#;
    assert_eq!(marked_lines(rules)[0], 6);
    for recursive in ["Body Item | ()", "Item Body | ()"] {
        assert_eq!(marked_lines(&rules.replace("Item*", recursive)), [6, 2]);
    }
    // The search must not spend its steps on ever more empty items, whatever the grammar's size.
    let padding = String::from_iter((0..300).map(|index| format!(r#"pub P{index} = "p";"#)));
    for message in crate::compile::messages(&format!("{rules} {padding}")) {
        assert!(message.contains("can be read in two ways"), "{message}");
    }
}

#[test]
fn trees_are_cut_to_fit_a_screen() {
    let chain = String::from_iter((0..12).map(|level| {
        format!(
            r#"LogicalExpression{level} = "open{level}" LogicalExpression{} "close";"#,
            level + 1
        )
    }));
    let rules = format!(
        r#"pub Query = LogicalExpression0; {chain}
        LogicalExpression12 = ComparisonExpression | TestExpression;
        ComparisonExpression = SingularQuerySegments ("==" "1")?; SingularQuerySegments = "@" NameSegment+;
        TestExpression = RelativeFilterQuery; RelativeFilterQuery = "@" ChildSegment+;
        NameSegment = "[" "name" "]"; ChildSegment = "[" ("name" | "*") "]";"#
    );
    let message = crate::compile::messages(&rules).join("\n");
    let trees = Vec::from_iter(message.lines().filter(|line| line.starts_with("    (")));
    assert!(trees.iter().any(|tree| tree.contains("NameSegment")), "{message}");
    assert!(trees.iter().all(|tree| tree.chars().count() < 100), "{message}");
}
