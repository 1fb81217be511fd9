//! Generated code is clean under strict lints. `embedding.rs` builds this file outside the test
//! harness too, where `missing_docs` takes effect.

#![deny(warnings, missing_docs, unused_qualifications, unused_results, rust_2018_idioms)]
#![deny(clippy::pedantic)]
#![forbid(unsafe_code, dead_code, unused, nonstandard_style, private_interfaces, clippy::all)]

rrp::rrp_grammar! {
    pub mod settings;
    skip r"\s+";
    token KEY = r"\p{L}+";
    token NUM = "[0-9]+";
    left "+";

    /// The settings of a file.
    pub File: Vec<(&'input str, u64)> = (KEY "=" Sum) $* ";";
    pub Undocumented = KEY Sum?;
    Sum: u64 = n:NUM { n.parse()? } | a:Sum "+" b:Sum { a + b } | Wrapped<Sum> | "@" at:@"!"* { at.span.end as u64 };
    Wrapped<X> = "(" X ")";

    #[allow(unused)]
    Spare<X> = "spare" X;
    #[allow(unused)]
    token SPARE = "§+";
    #[allow(unused)]
    left "*";
}

rrp::rrp_grammar! {
    mod never_called;
    pub S: u8 = "a" { 1 };
    Untyped = "u";
    pub Place: rrp::Span = at:@Untyped { at.span };
    pub Units: usize = all:Untyped* "," one:Untyped? "," two:(Untyped Untyped { 2 }) { all.len() + one.map_or(0, |()| two) };
}

rrp::rrp_grammar! {
    pub mod pushed<T: From<u8>>;
    type Token = u8;
    context count: usize;
    token "," = b',';
    token BYTE: T = byte => T::from(byte);
    pub List: Vec<T> = all:BYTE $ "," { *count += all.len(); all };
}

#[derive(Clone, Copy)]
struct Private;

rrp::rrp_grammar! {
    pub mod private;
    type Token = (char, u8);
    context unread: Private;
    token ANY: u8 = (_, byte) => byte;
    pub(crate) lower_case: Private = ANY { Private } | ANY ANY { return Err("two".into()) };
    pub(self) Plain: u8 = ANY ANY ANY { unreachable!() };
}

rrp::rrp_grammar! {
    pub mod chain;
    pub Sum: usize = terms:Product $ ops:("+" | "-") { terms.len() + ops.len() };
    Product: usize = terms:Atom $ "*" { terms.len() };
    Atom: usize = "1" { 1 } | "(" Sum ")";
}

#[test]
fn a_grammar_under_strict_lints_parses() {
    assert_eq!(settings::File.parse("a = 1 + (2); b = 3").unwrap(), [("a", 3), ("b", 3)]);
}
