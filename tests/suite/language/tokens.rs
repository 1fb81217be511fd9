//! How text is cut into tokens.

use rrp::{ErrorKind, rrp_grammar};

#[test]
fn the_longest_match_falls_back_to_the_last_complete_token() {
    rrp_grammar! {
        mod g;
        token ID = "[a-z]+";
        pub S: Vec<&'input str> = ("#" | "#!" | "#!run" | ID)*;
    }
    assert_eq!(g::S.parse("#!ru").unwrap(), ["#!", "ru"]);
    assert_eq!(g::S.parse("#!runs##!").unwrap(), ["#!run", "s", "#", "#!"]);
}

#[test]
fn alternation_is_by_length_and_not_by_order() {
    rrp_grammar! { mod g; token T = "to|token"; pub S: Vec<&'input str> = T*; }
    assert_eq!(g::S.parse("tokento").unwrap(), ["token", "to"]);
}

#[test]
fn an_exact_literal_beats_one_that_ignores_case_which_beats_a_regex() {
    rrp_grammar! {
        mod g;
        skip " ";
        token ID = "[a-zA-Z]+";
        pub S: Vec<&'static str> = (ID { "name" } | "while"i { "any case" } | "while" { "exact" })*;
    }
    let kinds = g::S.parse("while WHILE whilex whil").unwrap();
    assert_eq!(kinds, ["exact", "any case", "name", "name"]);
}

#[test]
fn only_ascii_case_is_ignored() {
    rrp_grammar! { mod g; pub S = "ké"i; }
    assert!(g::S.parse("Ké").is_ok());
    assert!(g::S.parse("kÉ").is_err());
    assert!(g::S.parse("\u{212a}é").is_err(), "the Kelvin sign is a `k` only to Unicode");
}

#[test]
fn priority_ranks_matches_of_one_length() {
    rrp_grammar! {
        mod g;
        skip " ";
        #[priority(1)] token LOW = "[0-5]+";
        #[priority(2)] token HIGH = "[3-9]+";
        pub S: Vec<&'static str> = (LOW { "low" } | HIGH { "high" })*;
    }
    assert_eq!(g::S.parse("1 4 8 41").unwrap(), ["low", "high", "high", "low"]);
}

#[test]
fn a_string_is_a_regex_in_a_declaration_and_text_in_a_rule() {
    rrp_grammar! {
        mod g;
        token PLAIN = "a+\\.";
        token RAW = r"b+\.";
        pub S = PLAIN RAW "c+" r"\d" "\t\u{e9}" '\'';
    }
    assert!(g::S.parse("aa.bb.c+\\d\té'").is_ok());
    assert!(g::S.parse("aa.bb.cc1\té'").is_err());
}

#[test]
fn a_lazy_repeat_stops_at_its_first_end() {
    rrp_grammar! {
        mod g;
        skip r"/\*(?s:.)*?\*/";
        token TAG = "<!.*?!>";
        token ID = "[a-z]+";
        pub S: Vec<&'input str> = (TAG | ID)*;
    }
    assert_eq!(g::S.parse("<!a!>b<!c!>").unwrap(), ["<!a!>", "b", "<!c!>"]);
    assert_eq!(g::S.parse("/* 1\n **/a/*/ */b").unwrap(), ["a", "b"]);
}

#[test]
fn a_regex_with_a_lazy_repeat_prefers_its_earlier_alternative() {
    rrp_grammar! { mod g; token T = "(to|token)x??"; pub S: Vec<&'input str> = (T | "ken" | "x")*; }
    assert_eq!(g::S.parse("tokentox").unwrap(), ["to", "ken", "to", "x"]);
}

#[test]
fn nothing_is_skipped_unless_a_skip_says_so() {
    rrp_grammar! { mod g; pub S = "a"*; }
    for text in [" a", "a a", "a\n"] {
        assert_eq!(g::S.parse(text).unwrap_err().kind(), ErrorKind::InvalidToken);
    }
}

#[test]
fn a_byte_order_mark_is_skipped_only_at_the_very_start() {
    rrp_grammar! { mod g; pub S: rrp::Span = "a"+ { span!() }; }
    assert_eq!(g::S.parse("\u{feff}a").unwrap().range(), 3..4);
    assert_eq!(g::S.parse("a\u{feff}").unwrap_err().span().range(), 1..4);
    assert_eq!(g::S.parse("\u{feff}\u{feff}a").unwrap_err().span().range(), 3..6);
}

#[test]
fn skips_compete_with_tokens_by_length() {
    rrp_grammar! {
        mod g;
        skip r"\s+";
        skip COMMENT = r"//[^\n]*";
        pub S: Vec<&'input str> = ("/" | "a")*;
    }
    assert_eq!(g::S.parse("a / a // a\n/ //").unwrap(), ["a", "/", "a", "/"]);
}

#[test]
fn classes_are_unicode() {
    rrp_grammar! {
        mod g;
        skip r"\s+";
        token WORD = r"\p{L}{1,12}";
        token NUM = r"\d+";
        pub S: Vec<&'input str> = (WORD | NUM)*;
    }
    assert_eq!(g::S.parse("λόγος\u{2003}٣4 構文𝒜").unwrap(), ["λόγος", "٣4", "構文𝒜"]);
    assert_eq!(g::S.parse("абвгдеёжзийкл").unwrap(), ["абвгдеёжзийк", "л"]);
    assert!(g::S.parse("😀").is_err());
}

#[test]
fn regex_flags_work() {
    rrp_grammar! { mod g; token HEX = r"(?ix) 0x [0-9a-f]+  # digits"; pub S: &'input str = HEX; }
    assert_eq!(g::S.parse("0XaF").unwrap(), "0XaF");
}

#[test]
fn the_span_of_an_invalid_character_can_be_sliced() {
    rrp_grammar! { mod g; token ID = "[a-zé₭]+"; pub S = ID*; }
    let error = g::S.parse("a€").unwrap_err();
    assert_eq!((error.kind(), error.span().range()), (ErrorKind::InvalidToken, 1..4));
}

#[test]
fn long_tokens_and_long_runs_of_skips_need_no_stack() {
    rrp_grammar! {
        mod g;
        skip r"#[^\n]*\n";
        token TEXT = r"'([^'\\]|\\.)*'";
        pub S: &'input str = TEXT;
    }
    let literal = format!("'{}'", r"é\'".repeat(250_000));
    assert_eq!(g::S.parse(&literal).unwrap().len(), literal.len());
    assert_eq!(g::S.parse(&("# note\n".repeat(100_000) + "'a'")).unwrap(), "'a'");
}

/// Quadratic time would be some 10^11 steps, so this ends only if the scan is linear.
#[test]
#[ignore = "slow without optimisation"]
fn failed_long_matches_do_not_make_the_scan_quadratic() {
    rrp_grammar! { mod g; token LONG = "a+b"; pub S: usize = all:("a" | LONG)* { all.len() }; }
    let text = "a".repeat(1_000_000);
    assert_eq!(g::S.parse(&text).unwrap(), 1_000_000);
    assert_eq!(g::S.tree(&text).unwrap().leaves().count(), 1_000_000);
    assert_eq!(g::S.parse(&(text + "?")).unwrap_err().span().start, 1_000_000);
}
