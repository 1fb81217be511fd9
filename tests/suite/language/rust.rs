//! Whatever Rust allows in a type, a pattern, a bound or an attribute may stand in a grammar.

use crate::compile::{messages, only_message};
use rrp::{Push, rrp_grammar};
use std::collections::HashMap;
use std::fmt::Write;
use std::ops::Range;

fn tokens<T>(all: impl IntoIterator<Item = T>) -> Vec<(Result<T, ()>, Range<usize>)> {
    all.into_iter().enumerate().map(|(at, token)| (Ok(token), at..at + 1)).collect()
}

#[test]
fn a_rule_may_have_any_type() {
    fn same(text: &str) -> &str {
        text
    }
    extern "C" fn seven() -> u8 {
        7
    }
    rrp_grammar! {
        mod g;
        token ID = "[a-z]+";
        pub Table: HashMap<&str, Box<dyn Fn(i64) -> i64>> =
            name:ID { HashMap::from([(name, Box::new(|n: i64| n + 1) as Box<dyn Fn(i64) -> i64>)]) };
        pub Hook: Option<&dyn Fn()> = ID { Some(&|| ()) };
        pub Ranked: for<'a> fn(&'a str) -> &'a str = ID { same };
        pub Foreign: extern "C" fn() -> u8 = ID { seven };
        pub Mixed: (&str, fn(&str) -> &str, &[&str]) = name:ID { (name, same, &[]) };
        pub Closure: Box<dyn Fn(&str) -> usize + '_> = name:ID { Box::new(|more| name.len() + more.len()) };
        pub Items: Box<dyn Iterator<Item = &str> + '_> = name:ID { Box::new(name.split('b')) };
        pub Projected: <Vec<&str> as IntoIterator>::Item = ID;
        pub Sized: [u8; if 1 & 1 > 0 { 2 } else { 3 }] = ID { [1, 2] };
        pub Constant: std::array::IntoIter<&str, { 1 + 1 }> = name:ID { [name; 2].into_iter() };
        pub Pointer: *const &str = ID { std::ptr::null() };
    }
    assert_eq!(g::Table.parse("f").unwrap()["f"](1), 2);
    assert!(g::Hook.parse("f").unwrap().is_some());
    assert_eq!(g::Ranked.parse("f").unwrap()(&String::from("x")), "x");
    assert_eq!(g::Foreign.parse("f").unwrap()(), 7);
    assert_eq!(g::Mixed.parse("f").unwrap().0, "f");
    assert_eq!(g::Closure.parse("fg").unwrap()(&String::from("x")), 3);
    assert!(g::Items.parse("abc").unwrap().eq(["a", "c"]));
    assert_eq!(g::Projected.parse("f").unwrap(), "f");
    assert_eq!(g::Sized.parse("f").unwrap(), [1, 2]);
    assert_eq!(g::Constant.parse("f").unwrap().len(), 2);
    assert!(g::Pointer.parse("f").unwrap().is_null());
}

#[test]
fn the_context_may_be_a_trait_object() {
    rrp_grammar! {
        mod sent;
        context out: dyn Write + Send;
        pub S = a:"a" { out.write_str(a)? };
    }
    rrp_grammar! {
        mod called;
        context call: dyn for<'a> FnMut(&'a str);
        pub S = (a:"a" { call(a) })*;
    }
    rrp_grammar! {
        mod pushed;
        type Token = char;
        context out: dyn Write;
        token "a" = 'a';
        pub S = "a" { out.write_str("a")? };
    }
    let (mut out, mut count) = (String::new(), 0);
    sent::S.parse_with("a", &mut out).unwrap();
    called::S.parse_with("aa", &mut |text| count += text.len()).unwrap();
    pushed::S.parse_with(tokens(['a']), &mut out).unwrap();
    let mut parser = pushed::S.start_with(&mut out);
    parser.context().write_str("!").unwrap();
    drop(parser);
    assert_eq!((&*out, count), ("aa!", 2));
}

#[test]
fn a_token_may_be_any_pattern_wherever_the_token_type_stands() {
    enum T {
        N(i64),
    }
    rrp_grammar! {
        mod numbers;
        type Token = T;
        token SMALL: i64 = T::N(n) if n < 10 => n;
        token EVEN: i64 = T::N(n) if n >> 1 << 1 == n => n / 2;
        token OTHER: bool = | T::N(n @ (..=99 | 101..)) => n < 50;
        pub S: (i64, i64, bool) = SMALL EVEN OTHER;
    }
    rrp_grammar! {
        mod bits;
        token BIT = '0' | '1';
        skip ' ';
        type Token = char;
        pub S: usize = all:BIT* { all.len() };
    }
    type Word<'a> = &'a str;
    rrp_grammar! {
        mod words;
        token YES = "yes" | "y";
        type Token = Word<'_>;
        pub S = YES+;
    }
    assert_eq!(numbers::S.parse(tokens([3, 12, 13].map(T::N))).unwrap(), (3, 6, true));
    assert_eq!(bits::S.parse(tokens("0 1".chars())).unwrap(), 2);
    assert!(words::S.parse(tokens(["y", "yes"])).is_ok());
}

#[test]
fn a_fragment_of_macro_rules_stays_one_piece() {
    macro_rules! inner {
        ($e:expr, $p:pat, $t:ty, $path:path, $low:literal) => {
            rrp_grammar! {
                mod g;
                type Token = Option<i32>;
                token A: i32 = $path($low..=0) => $e * 10;
                token B: i32 = Some(n @ $p) if $e * n > 2 => n;
                token C: bool = any @ $p => any.is_some();
                pub S: (i32, i32) = A B;
                pub Array: [u8; $e * 2] = C { [0; $e * 2] };
                pub Shown: Option<&$t> = A { Some(&1) };
            }
        };
    }
    macro_rules! outer {
        ($e:expr, $path:path) => {
            inner!($e * 1, _ | _, dyn std::fmt::Debug + Send, $path, -1);
        };
    }
    #[allow(unreachable_patterns)]
    let results = {
        outer!(1 + 2, Some);
        (g::S.parse(tokens([Some(-1), Some(1)])), g::Array.parse(tokens([None])))
    };
    assert_eq!((results.0.unwrap(), results.1.unwrap().len()), ((30, 1), 6));
}

#[test]
fn the_mod_line_takes_defaults_and_a_where_clause() {
    rrp_grammar! {
        mod plain<T: Default = u8, const N: usize = 2>;
        pub S: [T; N] = "a" { std::array::from_fn(|_| T::default()) };
    }
    rrp_grammar! {
        mod bounded<'a, T, F> where T: PartialEq + Copy + 'a, F: Fn(T) -> Vec<T>,;
        type Token = (T, T);
        context spread: &'a F;
        token SAME: T = (one, other) if one == other => one;
        pub S: Vec<T> = one:SAME { spread(one) };
    }
    assert_eq!(plain::S.parse::<u16, 3>("a").unwrap(), [0; 3]);
    let twice = |one: u8| vec![one; 2];
    assert_eq!(bounded::S.parse_with(tokens([(1, 1)]), &mut &twice).unwrap(), [1, 1]);
    assert!(bounded::S.tree::<u8, fn(u8) -> Vec<u8>, _>("x", tokens([(1, 2)])).is_err());
}

#[test]
#[deny(unused, unfulfilled_lint_expectations)]
fn lints_reach_the_actions_that_they_stand_before() {
    rrp_grammar! {
        #[expect(unused_mut, reason = "one of many actions has it")]
        mod g;
        #[expect(unused_variables)]
        pub S: u8 =
            /// The first.
            a:"a" { 1 }
            /// The second.
            | Inlined
            /// The third, which ends in a group.
            | Twice<"c"> ("d" /** Or else. */ | "e") { 3 }
            /// The fourth.
            | mut f:"f" { f.len() as u8 };
        pub T: u8 = Inlined | Twice<"c"> | #[allow(unused_variables)] d:"d" { 4 };
        #[inline]
        #[allow(unused_variables)]
        Inlined: u8 = (b:"b" { 2 });
        #[expect(unused_variables)]
        Twice<X> = x:X X { 3 };
        #[expect(dead_code)]
        Spare = "spare";
    }
    assert_eq!(["a", "b", "cce", "f"].map(|text| g::S.parse(text).unwrap()), [1, 2, 3, 1]);
    assert_eq!(["b", "cc", "d"].map(|text| g::T.parse(text).unwrap()), [2, 3, 4]);
}

#[test]
fn a_restricted_rule_is_seen_where_rust_says() {
    mod outer {
        pub mod inner {
            rrp::rrp_grammar! {
                pub mod g;
                pub(self) Here = "a";
                pub(super) Above = "b";
                pub(in super::super) TwoAbove = "c";
                pub(crate) Anywhere = "d";
            }
            pub fn here() -> bool {
                g::Here.parse("a").is_ok()
            }
        }
        pub fn above() -> bool {
            inner::g::Above.parse("b").is_ok()
        }
    }
    assert!(outer::inner::here() && outer::above());
    assert!(outer::inner::g::Anywhere.parse("d").is_ok());
    for nonsense in ["pub(in nowhere)", "pub(nonsense)", "pub()"] {
        assert!(
            only_message(&format!("{nonsense} S = \"a\";")).starts_with("this is no visibility")
        );
    }
}

#[test]
fn with_takes_any_expression_for_a_function() {
    fn fixed<const N: usize>(_: &str, _: &str) -> Result<usize, &'static str> {
        Ok(N)
    }
    rrp_grammar! {
        mod g;
        #[priority(0x1_0)]
        token A = "a" with fixed::<1>;
        token B = "[ab]" with (|_, rest| Ok(rest.len()));
        pub S: (&str, &str) = A B;
    }
    assert_eq!(g::S.parse("axbyz").unwrap(), ("ax", "byz"));
}

#[test]
fn rust_that_is_nested_without_end_is_refused() {
    // As much stack as rustc gives a macro.
    let thread = std::thread::Builder::new().stack_size(8 << 20);
    thread.spawn(nest_without_end).unwrap().join().unwrap();
}

fn nest_without_end() {
    let deep = |open: &str, close: &str| format!("{}u8{}", open.repeat(2000), close.repeat(2000));
    for rules in [
        format!("pub S: {} = \"a\";", deep("&", "")),
        format!("pub S: {} = \"a\";", deep("Result<u8, ", ">")),
        format!("pub S: {} = \"a\";", deep("fn() -> ", "")),
        format!("pub S: [u8; {}] = \"a\";", deep("|| ", "")),
        format!("pub S: [u8; {}] = \"a\";", deep("|a| ", "")),
        format!("pub S: [u8; {}] = \"a\";", deep("|a, b| ", "")),
        format!("type Token = u8; token A = {}; pub S = A;", deep("a @ ", "")),
        format!("token A = \"a\" with {}; pub S = A;", deep("return ", "")),
    ] {
        assert!(messages(&rules)[0].contains("nested more than 100 deep"), "{}", &rules[..40]);
    }
    let long = (0..1000).map(|number| number.to_string()).collect::<Vec<_>>().join(" | ");
    assert!(messages(&format!("type Token = u16; token A = {long}; pub S = A;")).is_empty());
    assert!(
        messages(&format!("pub S: {}u8{} = \"a\";", "Vec<".repeat(99), ">".repeat(99))).is_empty()
    );
}
