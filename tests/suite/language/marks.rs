//! `#[lookahead]`, and `#[priority]` before an alternative.

use crate::compile::{messages, only_message};
use rrp::{ErrorKind, Push};

rrp::rrp_grammar! {
    mod arrows;
    skip r"\s+";
    token NAME = "[a-z]+";
    pub All: Vec<String> = (Expr ";")*;
    Expr: String = name:NAME { name.into() }
        | "(" all:(Expr | Assignment) $ "," ")" { format!("[{}]", all.join(" ")) }
        | #[lookahead] "(" names:Parameter $* "," ")" "=>" body:Expr { format!("fn({}) {body}", names.join(" ")) };
    Assignment: String = name:NAME "=" value:Expr { format!("{name}={value}") };
    #[lookahead] Bound: &str = NAME;
    Parameter: String = name:Bound default:("=" Expr)? { format!("{name}:{}", default.unwrap_or_default()) };
}

#[test]
fn the_parser_reads_on_until_one_reading_is_left() {
    let (value, tree) = accepted!(arrows::All, "(a, b); (a, b = (c)) => () => (d);");
    assert_eq!(value, ["[a b]", "fn(a: b:[c]) fn() [d]"]);
    assert!(tree.contains(r#"(Expr "(" (Parameter (Bound "a")) "," (Parameter (Bound "b") "=" (Expr "(" (Expr "c") ")")) ")" "=>""#), "{tree}");
}

#[test]
fn what_is_expected_is_that_of_all_live_readings() {
    assert_eq!(
        refused!(arrows::All, "(a, b) c").to_string(),
        r#"1:8: expected ";" or "=>", found "c""#
    );
    assert_eq!(refused!(arrows::All, "(a, (b)) =>").expected(), [r#"";""#]);
    for (text, value) in [
        ("(a, b c) => d;", "fn(a: b: c:) d"),
        ("(a, b (c));", "[a b [c]]"),
        ("(a, b => c;", "fn(a: b:) c"),
    ] {
        let (recovered, errors) = arrows::All.recover(text);
        assert_eq!((recovered.unwrap(), errors.len()), (vec![value.to_owned()], 1), "{text}");
    }
}

#[test]
fn nests_and_long_runs_need_few_readings() {
    let nest = |open: &str, close: &str| format!("{}z{};", open.repeat(50), close.repeat(50));
    for text in [
        nest("(", ")"),
        nest("(a, ", ")"),
        nest("(a) => ", ""),
        nest("((a, b) => ", ")"),
        "(a); (a) => b;".repeat(20_000),
    ] {
        arrows::All.max_readings(4).parse(&text).unwrap();
    }
    assert!(arrows::All.parse(&format!("({}a) => b;", "a, ".repeat(50_000))).is_ok());
    let error = refused!(arrows::All, &*nest("(a = ", ")"));
    assert_eq!(error.kind(), ErrorKind::TooManyReadings);
    assert!(
        error.to_string().ends_with("too many ways to read the input up to here: the limit is 256")
    );
}

#[test]
fn a_mark_allows_the_conflicts_of_its_own_readings_only() {
    let two = |first: &str, rule: &str| {
        format!(r#"pub S = {first} A "x" "1" | B "x" "2" | "y"; {rule} A = "a"; B = "a";"#)
    };
    assert_eq!(
        [messages(&two("#[lookahead]", "")), messages(&two("", "#[lookahead]"))],
        [[""; 0]; 2]
    );
    let elsewhere = two("", "").replace(r#"| "y""#, r#"| #[lookahead] "y""#);
    assert!(only_message(&elsewhere).contains("put `#[lookahead]` before this alternative of `A`"));
    assert!(
        only_message(r#"#[lookahead] pub B = "b"+ ("c" | B "d");"#).starts_with("`#` conflict")
    );
    assert!(only_message(r#"#[lookahead] pub S: u8 = a:"x"* b:"x"* { 0 };"#).contains("two ways"));
}

#[test]
fn no_mark_lets_the_parser_reduce_without_end() {
    for (rules, words) in [
        (r#"pub S = Item*; Item = #[lookahead] "x"?;"#, "for ever"),
        (r#"pub S = Item*; Item = #[lookahead] #[priority(1)] () | "x";"#, "for ever"),
        (r#"#[lookahead] pub S = E S "x" | "y"; E = ();"#, "for ever"),
        (
            r#"#[lookahead] pub S = (A B)+ "y"; #[lookahead] A = "a"?; #[lookahead] B = A A;"#,
            "for ever",
        ),
        (
            r#"#[lookahead] pub S = Item $ Gap; #[lookahead] Item = "x"?; #[lookahead] Gap = ","?;"#,
            "for ever",
        ),
        (r#"#[lookahead] pub S = E T "x" | "y"; #[lookahead] T = E S; E = ();"#, "for ever"),
        (
            r#"#[lookahead] pub S = T | "y"; T = #[lookahead] #[priority(1)] S;"#,
            "can derive itself",
        ),
        (r#"#[lookahead] pub S = S E | "y"; E = #[priority(1)] ();"#, "can derive itself"),
    ] {
        let all = messages(rules);
        assert!(all.iter().any(|message| message.contains(words)), "{rules}: {all:#?}");
    }
}

#[test]
fn a_tie_that_the_search_finds_is_a_compile_error() {
    let message = only_message(r#"pub S = A "x" | B "x"; #[lookahead] A = "a"; B = "a";"#);
    assert!(
        message.contains("`a x` can be read in two ways")
            && message.contains("#[priority(1)] \"a\""),
        "{message}"
    );
}

#[test]
fn a_tie_that_it_misses_is_an_error_of_a_valid_input() {
    // The search begins from the shortest way to the conflict, which has no tie.
    rrp::rrp_grammar! {
        mod g;
        pub S: u8 = (Pair "x" "1" | B "x" "2") { 0 } | "p" "q" (Pair | B) "x" "3" "." { 1 };
        #[lookahead] Pair = "a";
        B = "a";
    }
    accepted!(g::S, "ax2");
    assert_eq!(
        refused!(g::S, "pqax3.").to_string(),
        "1:4: the input can be read in two ways from here"
    );
    assert_eq!(g::S.recover("pqax3.").0, None);
    assert_eq!(refused!(g::S, "pqax3").kind(), ErrorKind::UnexpectedEnd);
}

#[test]
fn a_priority_settles_at_once_unless_a_mark_puts_that_off() {
    rrp::rrp_grammar! {
        #[allow(unused)] mod g;
        pub Now: &str = (A "x" ("1" | "3") { "a" } | B "x" ("2" | "3") { "b" });
        pub Later: &str = (C End<"1"> { "c" } | B End<"2"> { "b" });
        pub Same: u8 = "a" "x"? { 0 } | #[priority(1)] "a" { 1 };
        End<X> = "x" (X | "3");
        A = #[priority(1)] "a";
        C = #[priority(-1)] #[lookahead] "a";
        B = "a";
    }
    assert_eq!((accepted!(g::Now, "ax3").0, refused!(g::Now, "ax2").column()), ("a", 3));
    assert_eq!(["ax1", "ax2", "ax3"].map(|text| accepted!(g::Later, text).0), ["c", "b", "b"]);
    assert_eq!(["a", "ax"].map(|text| accepted!(g::Same, text).0), [1, 0]);
}

#[test]
fn levels_come_first() {
    rrp::rrp_grammar! {
        mod g;
        skip " ";
        token ID = "[a-z]";
        left "+";
        pub Column: Vec<String> = Constraint*;
        Constraint: String = "default" E | "not" "null" { "required".into() };
        E: String = Sum | #[lookahead] a:Sum "not" "in" b:Sum { format!("{a} outside {b}") };
        Sum: String = id:ID { id.into() } | #[lookahead] a:Sum "+" b:Sum { format!("({a}+{b})") };
    }
    assert_eq!(
        accepted!(g::Column, "default a + b + c not null default a not in b").0,
        ["((a+b)+c)", "required", "a outside b"]
    );
}

#[test]
fn readings_lex_for_themselves() {
    rrp::rrp_grammar! {
        #[contextual] mod g;
        #[word] token ID = "[a-z]+";
        pub S: &str = Type ";" ID { "type" } | Value "<" ID "<" ID ">>" ID ";" { "shifts" };
        Type = Name ("<" Type ">")?;
        #[lookahead] Name = ID;
        Value = ID;
    }
    assert_eq!(["a<b<c>>;d", "a<b<c>>d;"].map(|text| accepted!(g::S, text).0), ["type", "shifts"]);
}

#[test]
fn recovery_minds_readings_that_differ_in_eof() {
    rrp::rrp_grammar! {
        mod g;
        pub Tie = A "x" "1" | B "x" "2" | "p" "q" (A "x" | B "x" EOF);
        pub Short = A ";" "." | B ";" EOF ";";
        #[lookahead] A = "a";
        B = "a";
    }
    assert_eq!(refused!(g::Tie, "pqax").kind(), ErrorKind::Ambiguous);
    assert_eq!(g::Tie.recover_tree("pqax").1[0].kind(), ErrorKind::Ambiguous);
    let kinds = Vec::from_iter(g::Short.recover_tree("a;").1.iter().map(|error| error.kind()));
    assert_eq!(kinds, [ErrorKind::UnexpectedEnd]);
}

#[test]
fn eof_comes_after_what_was_skipped_in_an_open_mode() {
    rrp::rrp_grammar! {
        mod g;
        skip " ";
        #[push(inner)] token "<";
        #[must_close] mode inner: main { #[pop] token ">"; }
        pub S = "<" "a" (">" | EOF);
    }
    let (tree, _) = g::S.max_repair_steps(0).recover_tree("<a? ? ");
    assert_eq!(String::from_iter(tree.leaves().map(|leaf| leaf.text())), "<a? ? ");
}

#[test]
fn a_pushed_parse_catches_up_when_the_race_ends() {
    rrp::rrp_grammar! {
        mod g;
        type Token = char;
        context log: String;
        token "a" = 'a'; token "x" = 'x'; token "1" = '1';
        pub S = (A "x"+ "1")* (B "x"+ EOF)?;
        #[lookahead] A = "a" { log.push('A') };
        B = "a" { log.push('B') };
    }
    let mut log = String::new();
    let mut parser = g::S.start_with(&mut log);
    for (at, (token, so_far)) in
        [('a', ""), ('x', ""), ('x', ""), ('1', "A"), ('a', "A"), ('x', "A")]
            .into_iter()
            .enumerate()
    {
        parser.push(token, at..at + 1).unwrap();
        assert_eq!(parser.context(), so_far);
    }
    assert_eq!(
        parser.push('a', 6..7).unwrap_err().expected(),
        [r#""1""#, r#""x""#, "end of input"]
    );
    assert_eq!(parser.expected().len(), 3);
    parser.finish().unwrap();
    drop(parser);
    assert_eq!(log, "AB");
}
