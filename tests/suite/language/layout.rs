//! Line breaks and indentation as tokens.

rrp::rrp_grammar! {
    mod blocks;
    skip r"[ \t\f\r\n]+|#[^\r\n]*";
    skip JOIN = r"\\\r?\n";
    token NAME = "[a-z]+";
    layout {
        newline NEWLINE;
        indent INDENT DEDENT;
        brackets "(" ")" "[" "]";
        except JOIN;
    }
    pub File: String = lines:Line* { lines.concat() };
    Line: String = words:Word+ NEWLINE { words.join(" ") + ";" }
        | "if" name:NAME ":" NEWLINE INDENT lines:Line+ DEDENT { format!("{name}{{{}}}", lines.concat()) };
    Word: String = name:NAME { name.into() } | "(" words:Word* ")" { format!("({})", words.join(" ")) } | "[" "]" { "[]".into() };
}

#[test]
fn blocks_with_every_kind_of_line_end() {
    let text = "# c\n\nif a:\n  b (c\nd) \\\n e # f\n\n      # g\n  if h:\n  \ti\n\x0cj\nif k:\n l";
    for text in [
        text.into(),
        format!("\u{feff}{text}\n  "),
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r").replace("\\\r", ""),
    ] {
        assert_eq!(accepted!(blocks::File, &*text).0, "a{b (c d) e;h{i;}}j;k{l;}");
    }
    assert_eq!(accepted!(blocks::File, " # only\n").0, "");
}

#[test]
fn a_supplied_token_lies_at_the_end_of_the_one_before() {
    let tree = blocks::File.tree("if a: # b\n  c \n\nd").unwrap();
    let empty = tree
        .leaves()
        .filter(|leaf| leaf.text().is_empty())
        .map(|leaf| (leaf.name(), leaf.span().start));
    assert_eq!(
        Vec::from_iter(empty),
        [("NEWLINE", 5), ("INDENT", 5), ("NEWLINE", 13), ("DEDENT", 13), ("NEWLINE", 17)]
    );
    assert_eq!(tree.root().children().next().unwrap().text(), "if a: # b\n  c");
}

#[test]
fn a_wrong_indentation_is_one_error_that_names_its_cause() {
    for (text, message) in [
        (" a\nb", "1:1: the first line cannot be indented"),
        (
            "if a:\n    b\n  c\nd",
            "3:1: this line is indented less, but no open block has its level",
        ),
        (
            "if a:\n\tb\n        c\nd",
            "3:1: this line is indented with tabs where its block has spaces, or the reverse",
        ),
        (
            "a\n  b\nc",
            r#"2:3: expected "(", "[", "if", NAME or end of input, found an indented line"#,
        ),
        ("if a\n  b", r#"1:5: expected ":", found the end of the line"#),
    ] {
        assert_eq!(refused!(blocks::File, text).to_string(), message);
        assert_eq!(blocks::File.recover_tree(text).1.len(), 1, "{text:?}");
    }
    assert!(refused!(blocks::File, "a (b\n").is_incomplete());
}

#[test]
fn once_a_bracket_is_supplied_line_breaks_count_again() {
    let (value, errors) = blocks::File.recover("a (b\nif c:\n  d\ne\n");
    assert_eq!((value.as_deref(), errors.len()), (Some("a (b);c{d;}e;"), 1));
}

#[test]
fn deep_blocks_meet_the_limit_on_depth() {
    let text: String = (0..300).map(|depth| format!("{}if a:\n", " ".repeat(depth))).collect();
    let text = text + &" ".repeat(300) + "b";
    accepted!(blocks::File, &*text);
    assert_eq!(refused!(blocks::File.max_depth(100), &*text).kind(), rrp::ErrorKind::TooDeep);
}

rrp::rrp_grammar! {
    mod go;
    skip r"\s+|//.*|/\*(?s:.)*?\*/";
    token NAME = "[a-z]+";
    token NUM = "[0-9]+";
    layout { newline ";" after NAME NUM ")" "}" "return" "++"; }
    left "+";
    pub File: Vec<String> = (Statement ";")*;
    Statement: String = Expr
        | name:NAME "++" { format!("{name}++") }
        | "return" value:Expr? { format!("return {value:?}") }
        | "func" NAME "(" ")" "{" body:Statement? $ ";" "}" { Vec::from_iter(body.into_iter().flatten()).join("|") };
    Expr: String = text:(NAME | NUM) { text.into() }
        | a:Expr "+" b:Expr { format!("{a}+{b}") }
        | name:NAME "(" arguments:(all:Expr $ "," ","? { all })? ")" { format!("{name}{}", arguments.map_or(0, |all| all.len())) };
}

#[test]
fn the_semicolons_of_go() {
    let text = "func f() {\n a +\n b // c\n i++; g(\n 1,\n 2,\n )\n return\n x /* y\n */ z }\nw";
    let (value, tree) = accepted!(go::File, text);
    assert_eq!(value, ["a+b|i++|g2|return None|x|z", "w"]);
    assert!(tree.ends_with(r#""}") "" (Statement (Expr "w")) "")"#), "{tree}");
    assert_eq!(
        refused!(go::File, "func f()\n{}").to_string(),
        r#"1:9: expected "{", found the end of the line"#
    );
    let (value, errors) = go::File.recover("g(1\n)\nh()");
    assert_eq!((value.unwrap(), errors.len()), (vec!["g1".into(), "h0".into()], 1));
}
