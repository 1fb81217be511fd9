//! Time and memory grow as the input does. These count steps and bytes, and need no clock.

use rrp::__private::steps;
use rrp::{ErrorKind, Kind, Place, Scan, Scanner, rrp_grammar};
use std::cell::Cell;
use std::collections::BTreeSet;

/// The steps of a call, and the most heap that it holds at once.
fn cost<R>(call: impl FnOnce() -> R) -> [u64; 2] {
    let before = steps();
    let heap = allocation_counter::measure(|| drop(call())).bytes_max;
    [steps() - before, heap]
}

#[track_caller]
fn assert_linear<R>(what: &str, text: &dyn Fn(usize) -> String, call: impl Fn(&str) -> R) {
    let [small, large] = [300, 3000].map(text).map(|text| cost(|| call(&text)));
    // Where two readings meet, finding the fork at which they parted takes a logarithm.
    assert!(small[0] > 0 && 2 * large[0] < 27 * small[0], "steps of {what}: {small:?}, {large:?}");
    assert!(large[1] <= 20 * small[1].max(1000), "heap of {what}: {small:?}, {large:?}");
}

/// All calls of a parser whose limits are lifted, on the texts of a size and of ten times that.
macro_rules! all_linear {
    ($parser:expr, $text:expr) => {{
        let parser = $parser.max_depth(usize::MAX).max_errors(usize::MAX).max_repair_steps(200);
        let text = &$text;
        assert_linear("parse", text, |text| parser.parse(text).is_ok());
        assert_linear("tree", text, |text| parser.tree(text).is_ok());
        assert_linear("parse_prefix", text, |text| parser.parse_prefix(text).is_ok());
        assert_linear("recover", text, |text| parser.recover(text).1);
        assert_linear("recover_tree", text, |text| parser.recover_tree(text).1);
        assert_linear("complete", text, |text| parser.complete(text, text.len()));
        for size in [1, usize::MAX] {
            assert_linear("a stream", text, |text| {
                let mut stream = parser.stream();
                for piece in text.as_bytes().chunks(size) {
                    stream.push(piece);
                    while stream.next().is_some() {}
                }
                stream.finish();
                while stream.next().is_some() {}
            });
        }
    }};
}

#[test]
fn a_reading_that_ends_all_open_rules_at_each_fork() {
    rrp_grammar! {
        mod arrows;
        token NAME = "[a-z]+";
        pub Expr = NAME | "(" Expr ")" | #[lookahead] "(" NAME $* "," ")" "=>" Expr;
    }
    let text = |count: usize| "(a)=>".repeat(count) + "a";
    assert!(arrows::Expr.parse(&text(300)).is_ok());
    all_linear!(arrows::Expr, text);
    all_linear!(arrows::Expr, |count| text(count) + ")");
    let shallow = arrows::Expr.max_depth(100);
    assert_eq!(shallow.recover_tree(&text(300)).1[0].kind(), ErrorKind::TooDeep);
    assert_linear("recover_tree", &text, |text| shallow.recover_tree(text).1);
}

#[test]
fn readings_that_parted_long_ago_meet_at_each_token() {
    rrp_grammar! {
        mod g;
        pub S = Head "x"*;
        Head = #[lookahead] #[priority(1)] "h" Xs;
        Xs = Xs X | ();
        X = "x";
    }
    assert!(g::S.parse("hxxx").is_ok());
    all_linear!(g::S, |count| format!("h{}", "x".repeat(count)));
}

#[test]
fn readings_that_differ_only_deep_down_never_meet() {
    rrp_grammar! {
        mod g;
        pub Marks = "n" $ Marks "z"? "z" | #[lookahead] "z" Rest;
        Rest = Marks | "m";
        pub Trail: usize = "a" all:(B | C | "x")* "." { all.len() };
        B = #[lookahead] #[priority(1)] "b";
        C = "b";
    }
    all_linear!(g::Marks, |count| format!("nznznz{}", "n".repeat(count)));
    all_linear!(g::Trail, |count| format!("ab{}.", "x".repeat(count)));
}

#[test]
fn stray_closers_in_a_chain_to_the_right() {
    rrp_grammar! {
        mod g;
        skip " ";
        token ID = "[a-z]+";
        pub L = ID L? | "(" L ")" L?;
    }
    all_linear!(g::L, |count| "a b c d e f g h i ) ".repeat(count / 3));
}

/// At each token it asks whether its own can come, and the answer lies at the bottom of the stack.
#[derive(Clone, Default, PartialEq)]
struct Curious;

impl Scanner for Curious {
    fn scan(&mut self, place: &mut Place<'_>) -> Scan {
        match place.can_come(curious::kind::STOP) && place.rest().starts_with('.') {
            true => Scan::Token(curious::kind::STOP, 1),
            false => Scan::Pass,
        }
    }
}

rrp_grammar! {
    mod curious;
    scanner Curious { token STOP; }
    pub S = (Chain | List) STOP;
    Chain = "c" Chain?;
    // Each "v" may begin a `Pair`, and leaves a mark for that.
    List = "[" ("v" "w" | Pair)*;
    Pair = "v" "w" "!";
}

#[test]
fn a_scanner_that_asks_about_the_whole_stack() {
    assert!(curious::S.parse("ccc.").is_ok() && curious::S.parse("[vwvw!.").is_ok());
    all_linear!(curious::S, |count| "c".repeat(count) + ".");
    all_linear!(curious::S, |count| format!("[{}.", "vw".repeat(count)));
}

/// The words that end the here-documents of this line.
#[derive(Clone, Default, PartialEq)]
struct Documents(Vec<String>);

impl Scanner for Documents {
    fn saw(&mut self, kind: Kind, text: &str) {
        if kind == shell::kind::HERE {
            self.0.insert(0, format!("{}\n", &text[2..]));
        }
    }

    fn scan(&mut self, place: &mut Place<'_>) -> Scan {
        match self.0.pop() {
            Some(last) if place.rest().starts_with(&last) => {
                Scan::Token(shell::kind::BODY, last.len())
            }
            Some(_) => Scan::NeedsMore("this here-document is not closed"),
            None => Scan::Pass,
        }
    }
}

rrp_grammar! {
    mod shell;
    skip " ";
    token WORD = "[a-z]+";
    token HERE = "<<[A-Z]+";
    scanner Documents { token BODY; }
    pub Command = (WORD | HERE)+ "\n" BODY*;
}

#[test]
fn many_here_documents_on_one_line() {
    let opened = |count: usize| format!("cat{}\n", " <<A".repeat(count));
    assert!(shell::Command.parse(&opened(2)).unwrap_err().is_incomplete());
    all_linear!(shell::Command, opened);
    let closed = |count: usize| opened(count / 3) + &"A\n".repeat(count / 3);
    assert!(shell::Command.parse(&closed(6)).is_ok());
    all_linear!(shell::Command, closed);
    all_linear!(shell::Command, |count| closed(count) + "?");
}

thread_local! {
    static COPIES: Cell<usize> = const { Cell::new(0) };
    static QUESTIONS: Cell<usize> = const { Cell::new(0) };
}

/// Gives `KNOWN` for a name that has come after `let`.
#[derive(Default, PartialEq)]
struct Names<const IS_READ_ONLY: bool> {
    declared: BTreeSet<String>,
    follows_let: bool,
}

impl<const IS_READ_ONLY: bool> Clone for Names<IS_READ_ONLY> {
    fn clone(&self) -> Self {
        COPIES.set(COPIES.get() + 1);
        Names { declared: self.declared.clone(), follows_let: self.follows_let }
    }
}

impl<const IS_READ_ONLY: bool> Scanner for Names<IS_READ_ONLY> {
    const SCAN_IS_READ_ONLY: bool = IS_READ_ONLY;

    fn saw(&mut self, _kind: Kind, text: &str) {
        self.declared.extend(self.follows_let.then(|| text.to_owned()));
        self.follows_let = text == "let";
    }

    fn scan(&mut self, place: &mut Place<'_>) -> Scan {
        QUESTIONS.set(QUESTIONS.get() + 1);
        let known = if IS_READ_ONLY { spared::kind::KNOWN } else { copied::kind::KNOWN };
        match place.rest().split_once([' ', ';']) {
            Some((name, _)) if self.declared.contains(name) => Scan::Token(known, name.len()),
            None if place.may_grow() => Scan::NeedsMore("the name has no end"),
            _ => Scan::Pass,
        }
    }
}

macro_rules! declarations {
    ($module:ident, $is_read_only:literal) => {
        rrp_grammar! {
            mod $module;
            skip " ";
            token NAME = "[a-z][0-9]*";
            scanner Names<$is_read_only> { token KNOWN; }
            pub File = Statement*;
            pub Statement = "let" NAME ";" | "use" (Place KNOWN "!" | Value KNOWN ";");
            Place = #[lookahead] KNOWN;
            Value = KNOWN;
        }
    };
}

declarations!(spared, true);
declarations!(copied, false);

fn uses(count: usize) -> String {
    (0..count)
        .map(|index| format!("let n{index:04}; use n{:04} n{index:04}; ", index / 2))
        .collect()
}

/// How often a call copies the scanner, and how often it asks it.
fn copies<R>(call: impl FnOnce() -> R) -> (usize, usize) {
    COPIES.set(0);
    QUESTIONS.set(0);
    call();
    (COPIES.take(), QUESTIONS.take())
}

#[test]
fn a_scanner_whose_scan_is_read_only_is_not_copied() {
    let (text, broken) = (uses(200), uses(200) + "use x");
    assert_eq!(copies(|| spared::File.parse(&text).unwrap()).0, 0);
    assert_eq!(copies(|| spared::File.tree(&text).unwrap()).0, 0);
    assert_eq!(copies(|| spared::File.parse(&broken).unwrap_err()).0, 0);
    assert_eq!(copies(|| spared::File.parse_prefix(&broken).unwrap()).0, 0);
    let streamed = copies(|| {
        let (mut stream, mut statements) = (spared::Statement.stream(), 0);
        for piece in text.as_bytes().chunks(7) {
            stream.push(piece);
            while let Some(statement) = stream.next() {
                statements += usize::from(statement.is_ok());
            }
        }
        assert_eq!(statements, 400);
    });
    assert_eq!(streamed.0, 0);
}

#[test]
fn any_other_scanner_is_copied_only_where_it_is_asked() {
    for text in [uses(200), uses(200) + "use x"] {
        let (copies, questions) = copies(|| copied::File.parse(&text));
        assert!(
            questions >= 400 && copies == questions,
            "{copies} copies for {questions} questions"
        );
    }
}

#[test]
#[ignore = "slow without optimisation"]
fn the_states_that_a_scanner_has_passed_through_are_not_kept() {
    all_linear!(spared::File, |count| uses(count / 2));
    all_linear!(spared::File, |count| uses(count / 2) + "use x");
    all_linear!(copied::File, |count| uses(count / 3) + "use x");
    // The set of names stays the same, and `follows_let` changes all the time.
    let text = |count: usize| "let a; use a a; ".repeat(count) + "use x";
    let [small, large] = [1000, 10_000].map(text).map(|text| cost(|| copied::File.parse(&text))[1]);
    assert!(large <= small, "{small} and {large} bytes");
    let [small, large] = [1000, 10_000].map(text).map(|text| {
        let mut stream = copied::Statement.stream();
        cost(|| {
            for piece in text.as_bytes().chunks(100) {
                stream.push(piece);
                while stream.next().is_some() {}
            }
        })[1]
    });
    assert!(large <= small, "{small} and {large} bytes");
}
