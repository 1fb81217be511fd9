//! Of the repairs that work, recovery names the one that a reader would make.

use rrp::{Error, Tree, rrp_grammar};

fn messages((_, errors): (Tree<'_>, Vec<Error>)) -> Vec<String> {
    errors.iter().map(ToString::to_string).collect()
}

rrp_grammar! {
    mod schema;
    skip r"\s+";
    token NAME = "[A-Za-z]+";
    token STRING = r#""[^"\n]*""#;
    pub File = Def*;
    Def = ("input" | "type") Name "{" Field+ "}" | "enum" Name "{" Name+ "}";
    Field = STRING? Name ("(" Field+ ")")? ":" Name ("@" Name)*;
    Name = NAME | "enum" | "input" | "type";
}

#[test]
fn a_misspelt_keyword() {
    assert_eq!(
        messages(schema::File.recover_tree("tpye A { a: B }")),
        [r#"1:1: unexpected "tpye"; did you mean "type"?"#]
    );
    assert_eq!(
        messages(schema::File.recover_tree("ENUM A { a }")),
        [r#"1:1: unexpected "ENUM"; did you mean "enum"?"#]
    );
}

#[test]
fn where_repairs_tie_none_is_named() {
    assert_eq!(
        messages(schema::File.recover_tree("A { a: B }")),
        [r#"1:1: expected "enum", "input", "type" or end of input, found "A""#]
    );
}

#[test]
fn a_slip_that_is_repeated_is_no_reason_to_change_a_keyword() {
    assert_eq!(
        messages(schema::File.recover_tree("input A { a B  b C }")),
        [r#"1:13: missing ":""#, r#"1:18: missing ":""#]
    );
}

#[test]
fn a_line_that_is_cut_off_is_finished_and_its_neighbours_are_left_alone() {
    let text = "type A {\n\"b\"\nb: Int\n\"c\"\ncc\n\"d\"\nd: Int\n}";
    let (tree, errors) = schema::File.recover_tree(text);
    let repairs: Vec<String> =
        errors[0].repairs().iter().map(|it| format!("{it} {}", it.span().start)).collect();
    assert_eq!(repairs[0], r#"missing ":" 26"#);
    assert!(repairs.len() == 2 && repairs[1].ends_with(" 26"), "{repairs:?}");
    assert_eq!(messages((tree, errors)), [r#"5:3: expected "(" or ":" after "cc""#]);
}

rrp_grammar! {
    mod c;
    skip r"\s+|//.*";
    token ID = "[a-z]+";
    token TEXT = r#""""(?s:.)*?""""#;
    pub File = Function*;
    Function = "fn" ID "(" ")" Block;
    Block = "{" Statement* "}";
    Statement = "if" Value Block ("else" Block)? | ID "=" Value ";" | TEXT ";" | Function;
    Value = ID | TEXT;
}

const PROGRAM: &str = "\
fn one() {
    a = b;
    if a {
        c = d;
        e = f;
    }
    g = h;
}

fn two() {
    if a {
        i = j;
    } else {
        k = l;
    }
}

fn three() {
    m = n;
}
";

fn without_line(text: &str, number: usize) -> String {
    text.split_inclusive('\n')
        .enumerate()
        .filter(|line| line.0 + 1 != number)
        .map(|line| line.1)
        .collect()
}

#[test]
fn indentation_tells_where_a_closer_is_lost() {
    for text in [PROGRAM.to_owned(), PROGRAM.replace("    ", "\t"), PROGRAM.replace('\n', "\r\n")] {
        let text = without_line(&text, 6);
        let (tree, errors) = c::File.recover_tree(&text);
        assert_eq!(tree.root().children().count(), 3);
        assert_eq!(
            (errors.len(), errors[0].line(), errors[0].noticed_at().start),
            (1, 5, text.len())
        );
        assert!(errors[0].message().to_string().starts_with(r#"missing "}" for the "{" at 3:"#));
    }
}

#[test]
fn indentation_tells_which_closer_has_lost_its_opening_line() {
    assert_eq!(
        messages(c::File.recover_tree(&without_line(PROGRAM, 3))),
        [r#"5:5: unexpected "}": it closes nothing"#]
    );
    let message =
        r#"11:9: a line is missing before this one, to open the block for the "}" at 12:5"#;
    assert_eq!(messages(c::File.recover_tree(&without_line(PROGRAM, 11))), [message]);
}

#[test]
fn a_lost_brace_is_placed_where_its_block_begins() {
    rrp_grammar! {
        mod g;
        skip r"\s+";
        token ID = "[a-z]+";
        pub Statement = "{" Statement* "}" | "while" "(" ID ")" Statement | ID ";";
    }
    let text = "{\n  while (a) {\n    a;\n  }\n  while (a) {}\n  while (b)\n    c;\n  }\n  d;\n}\n";
    assert_eq!(messages(g::Statement.recover_tree(text)), [r#"6:12: missing "{""#]);
}

#[test]
fn a_lost_line_of_several_tokens_is_placed_above_its_block() {
    rrp_grammar! {
        mod g;
        skip r"\s+";
        token ID = "[a-z]+";
        pub Block = Statement*;
        Statement = "do" Block "end" | "if" Value "then" Block ("else" Block)? "end" | ID "=" Value;
        Value = ID | "not" Value;
    }
    let (first, rest) = ("    c = d\n".repeat(20), "  else\n    e = f\n  end\n  g = h\nend\n");
    for (head, line) in [("do\n", 2), ("do\n  a = b\n", 3)] {
        let errors = g::Block.recover_tree(&format!("{head}{first}{rest}")).1;
        assert_eq!(Vec::from_iter(errors.iter().map(Error::line)), [line], "{errors:?}");
    }
}

#[test]
fn a_line_that_is_being_written_is_one_error_and_leaves_the_others_whole() {
    let (typed, end) = (
        "fn four() {\n    if a {\n        b = c;\n    } else {\n        d = e;\n    }\n}",
        PROGRAM.len(),
    );
    for length in 1..typed.len() {
        let text = format!("{PROGRAM}{}\n{PROGRAM}", &typed[..length]);
        let (tree, errors) = c::File.recover_tree(&text);
        let is_other = |node: &rrp::Node<'_, '_>| {
            node.is_rule() && !(end..end + length).contains(&node.span().start)
        };
        assert_eq!(
            (errors.len(), tree.root().children().filter(is_other).count()),
            (1, 6),
            "{:?}",
            &typed[..length]
        );
    }
}

#[test]
fn a_lost_closer_is_found_from_a_later_error() {
    let text = without_line(PROGRAM, 6).replace("m = n;", "m = ;");
    let lines: Vec<usize> = c::File.recover_tree(&text).1.iter().map(Error::line).collect();
    assert_eq!(lines, [5, 18]);
}

#[test]
fn odd_indentation_alone_is_no_error() {
    let text = PROGRAM
        .replace("        c", "c")
        .replace("    }\n    g", "}\ng")
        .replace("m = n;", "m = n");
    assert_eq!(messages(c::File.recover_tree(&text)), [r#"19:10: missing ";""#]);
}

#[test]
fn a_lost_closing_quote_among_many_long_strings_is_one_error() {
    let function = "fn f() {\n    \"\"\"It does one thing,\n    and then (maybe) another.\n    \"\"\";\n    a = b;\n}\n";
    let text = function.repeat(3) + &function.replace("\"\"\";", ";") + &function.repeat(50);
    let (tree, errors) = c::File.recover_tree(&text);
    assert_eq!(tree.root().children().count(), 54);
    assert_eq!(messages((tree, errors)), ["20:5: this string is not closed"]);
}

#[test]
fn lines_in_another_language_are_one_error() {
    let text = PROGRAM.replace(
        "    g = h;",
        &"    <p class='x'>Some, but not all (see: 2 + 2)!</p>\n".repeat(12),
    );
    let (tree, errors) = c::File.recover_tree(&text);
    assert_eq!((errors.len(), errors[0].line(), tree.root().children().count()), (1, 7, 3));
}

rrp_grammar! {
    mod items;
    skip " ";
    token ID = "[a-z]+";
    token NUM = "[0-9]+";
    pub All: Vec<String> = Item*;
    Item: String = name:ID "=" NUM ";" { name.into() } | text:error ";" { format!("<{text}>") } | "{" all:Item* "}" { all.join(" ") };
}

#[test]
fn an_error_item_is_finished_at_the_end_and_before_a_closer() {
    let recover = |text| {
        let (value, errors) = items::All.recover(text);
        (value.map(|all| all.join("|")), errors.len())
    };
    assert_eq!(recover("a = 1; b ="), (Some("a|<b =>".into()), 1));
    assert_eq!(recover("{ a = 1; b = } c = 3;"), (Some("a <b =>|c".into()), 1));
    assert_eq!(recover("{ b = { } } c = 3;"), (Some("<b = { }>|c".into()), 1));
}

#[test]
fn a_closer_that_has_its_opener_is_never_blamed() {
    rrp_grammar! {
        mod g;
        skip r"\s+";
        token ID = "[a-z]+";
        pub File = (E ";")*;
        E = ID | E "(" ")" | E "[" E "]" | E "." ID | E "do" File "end";
    }
    for text in ["a;\n  .b();", "a;\n  .b[c()];", "a;\n  .b do\n    c;\n  end;", "a;\n  [b];"] {
        let errors = messages(g::File.recover_tree(text));
        let is_right = |error: &str| {
            error.starts_with("1:2: unexpected") || error.starts_with("2:3: expected ID")
        };
        assert!(errors.len() == 1 && is_right(&errors[0]), "{text:?}: {errors:?}");
    }
}

#[test]
fn a_chain_of_calls_on_indented_lines_is_one_error() {
    rrp_grammar! {
        mod g;
        skip r"\s+";
        token ID = "[a-z]+";
        layout { newline NL; indent INDENT DEDENT; brackets "(" ")" "[" "]"; }
        pub File = (E NL | "if" E ":" NL INDENT File DEDENT)*;
        E = ID | E "(" E? ")" | E "[" E "]" | E "." ID;
    }
    let (_, errors) = g::File.recover_tree("items\n    .map(f)\n    .sum()\n");
    assert_eq!(Vec::from_iter(errors.iter().map(Error::line)), [2], "{errors:?}");
}

#[test]
fn where_any_operand_would_do_the_commonest_is_supplied() {
    rrp_grammar! {
        mod g;
        skip r"\s+";
        token REGEX = "/[a-z]+/";
        token NUM = "[0-9]+";
        token WORD = "[a-z]+";
        pub File = (WORD "=" Sum ";")*;
        Sum = Atom $ "+";
        Atom = REGEX | NUM | WORD | "..." | "(" Sum ")";
    }
    for text in ["x = ;", "x = 1 + ;\ny = 2;", "x = ("] {
        assert_eq!(g::File.recover_tree(text).1[0].repairs()[0].to_string(), "missing WORD");
    }
    rrp_grammar! {
        mod tied;
        token REGEX = "/[a-z]+/";
        token WORD = "[a-z]+";
        pub S = "=" (REGEX | WORD) ";";
    }
    assert_eq!(tied::S.recover_tree("=;").1[0].repairs()[0].to_string(), "missing WORD");
}
