//! Inputs on which a careless recovery is quadratic. They count work, or are so long that such a
//! recovery would never end; `benches` has the times.

use rrp::{ErrorKind, rrp_grammar};
use std::cell::Cell;

thread_local! {
    static CALLS: Cell<usize> = const { Cell::new(0) };
}

/// Counts how often a token is read.
fn count(_matched: &str, _rest: &str) -> Result<usize, &'static str> {
    CALLS.set(CALLS.get() + 1);
    Ok(0)
}

#[test]
fn a_contextual_lexer_scans_an_open_comment_once() {
    rrp_grammar! {
        #[contextual]
        mod g;
        skip r"\s+|/\*(?s:.)*?\*/";
        token ID = "[a-z]+";
        token NUM = "[0-9]+";
        pub S = (ID "=" NUM ";")*;
    }
    let text = format!("a = {}", "/*\n".repeat(100_000));
    let (tree, errors) = g::S.recover_tree(&text);
    assert_eq!((errors[0].span().start, tree.leaves().last().unwrap().span().end), (4, text.len()));
}

#[test]
fn the_end_of_an_error_item_is_not_sought_anew_for_each_error() {
    rrp_grammar! {
        mod g;
        skip r"\s+";
        token ID = "[a-z]+" with count;
        pub S = (ID "=" ID "," | error ";")* ".";
    }
    let reads = |lines: usize, end: &str| {
        let text = "a = b, c d, e = f,\n".repeat(lines) + end;
        let errors = g::S.max_errors(usize::MAX).recover_tree(&text).1;
        assert!(errors.len() >= lines);
        CALLS.take()
    };
    for end in [".", "; ."] {
        assert!(reads(2000, end) <= 12 * reads(200, end));
    }
}

#[test]
fn an_open_token_on_each_line_is_not_scanned_to_the_end_each_time() {
    rrp_grammar! {
        mod g;
        skip r"\s+";
        token ID = "[a-z]+";
        token TAG = "<[^>]*>";
        pub S = (ID "=" (ID | TAG) ";")*;
    }
    let line = format!("a = <{}\nb; c = d; e = f;\n", "x".repeat(400));
    let text = line.repeat(4000);
    assert_eq!(g::S.max_errors(usize::MAX).max_repair_steps(200).recover_tree(&text).1.len(), 4000);
}

#[test]
fn a_long_token_is_read_no_more_often_for_one_length_than_for_another() {
    rrp_grammar! {
        mod g;
        token STRING = r#""[^"]*""# with count;
        pub Value = "1" | STRING | "[" Value $* "," "]" | "{" (STRING ":" Value) $* "," "}";
    }
    let reads = |length: usize| {
        let text = format!("[[1 1,\"{}\",1,1]]", "x".repeat(length)).replace(' ', "");
        assert_eq!(g::Value.recover_tree(&text).1.len(), 1);
        CALLS.take()
    };
    let fewest = reads(1000);
    assert!((1001..1256).all(|length| reads(length) == fewest));
}

#[test]
fn the_stop_after_many_refusals_names_its_own_limit() {
    fn refuse(_matched: &str, _rest: &str) -> Result<usize, &'static str> {
        Err("never")
    }
    rrp_grammar! {
        mod g;
        token BAD = "!" with refuse;
        pub S = ("a" | BAD)*;
    }
    let errors = g::S.max_errors(9999).recover_tree(&"!aaaa".repeat(600)).1;
    let last = errors.last().unwrap();
    assert_eq!(last.kind(), ErrorKind::TooManyErrors);
    assert!(last.to_string().contains("broken tokens: the limit is 500"), "{last}");
}
