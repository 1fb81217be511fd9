//! The forms and attributes that the other programs do not use.

use rrp::{Span, Spanned};

rrp::rrp_grammar! {
    /// Documented.
    #[strict]
    #[allow(unused_variables)]
    pub(crate) mod forms;
    type Error = u8;

    skip " ";
    #[priority(1)]
    token HEX = "[0-9a-f]+";
    token WORD = "[a-z]+";
    #[allow(unused)]
    token SPARE = "~";

    /// Documented too.
    pub Lists: (Vec<&str>, Vec<&str>, Vec<&str>) = "[" first:HEX $* "," "]" terms:WORD $ ops:("+" | "-") { (first, terms, ops) };
    pub Spans: (Spanned<Vec<&str>>, Vec<Spanned<&str>>, Span) = all:@HEX+ () each:(@WORD)* { (all, each, span!()) };
    pub Failing: u8 = "!" unused:Bracketed { return Err(7) } | { 0 };
    #[inline]
    Bracketed: &'input str = "(" WORD ")";
}

macro_rules! statements {
    ($name:ident) => {
        rrp::rrp_grammar!(
            #[contextual]
            mod $name;
            skip " ";
            token NAME = "[a-z]+";
            pub Statement: usize =
                "do" NAME % "," "[" NAME %* "," "]" { 0 }
                | #[prefer_shift] "if" then:Statement otherwise:("else" Statement)? { then + otherwise.map_or(1, |inner| inner + 10) }
                | error ";" { 100 };
        );
    };
}

statements!(soft);

#[test]
fn forms() {
    assert_eq!(
        forms::Lists.parse("[ab, 1] x + y"),
        Ok((vec!["ab", "1"], vec!["x", "y"], vec!["+"]))
    );
    let (all, each, span) = forms::Spans.parse(" 1 2 x y").unwrap();
    assert_eq!((all.value, all.span), (vec!["1", "2"], Span { start: 1, end: 4 }));
    assert_eq!((each[1], span), (Spanned { value: "y", span: Span::from(7..8) }, Span::from(1..8)));
    assert_eq!(forms::Failing.parse(""), Ok(0));
    assert_eq!(forms::Failing.parse("! (x)").unwrap_err().into_action_error(), Some(7));
    assert_eq!(soft::Statement.parse("if if do if, else [] else do do [x]").unwrap(), 11);
    assert_eq!(soft::Statement.recover("if ? ] ? ;").0, Some(101));
}
