//! `span!()` and `@`.

use rrp::{Span, Spanned, rrp_grammar};
use std::ops::Range;

rrp_grammar! {
    mod g;
    skip " ";
    token ID = "[a-zé]+";

    pub Declaration: Span = Head ";";
    Head: Span = "pub"? "fn" ID "!"? { span!() };

    pub EmptyEdges: Span = "(" Padded ")";
    Padded: Span = Nothing ID Nothing { span!() };
    Nothing = ;

    pub Between: Span = "(" Gap ")";
    pub Gap: Span = Nothing Nothing { span!() };

    pub Groups: Vec<Span> = "[" (ID "!"? { span!() })* "]";
    pub Whole: Spanned<Vec<&'input str>> = "[" all:@ID* "]" { all };
    pub Each: Vec<Spanned<&'input str>> = "[" (@ID)* "]";
    pub Optional: Spanned<Option<&'input str>> = "[" @ID? "]";
    pub OfRule: Spanned<Span> = @Head ";";
    pub OfLiteral: Spanned<&'input str> = "(" @"!" ")";
    pub Separators: Vec<Spanned<&'input str>> = ID $ commas:(@",") { commas };
    pub Left: Vec<Span> = mut all:Left "+" ID { all.push(span!()); all } | ID { vec![span!()] };
}

fn ranges(spans: impl IntoIterator<Item = Span>) -> Vec<Range<usize>> {
    spans.into_iter().map(Span::range).collect()
}

#[test]
fn a_span_has_no_skipped_text_at_either_edge() {
    assert_eq!(g::Declaration.parse("  fn f  ;").unwrap(), Span { start: 2, end: 6 });
    assert_eq!(g::Declaration.parse(" pub fn f ! ;").unwrap().range(), 1..11);
    assert_eq!(g::EmptyEdges.parse("(  ab  )").unwrap().range(), 3..5);
}

#[test]
fn offsets_are_in_bytes() {
    assert_eq!(g::Declaration.parse("fn éé;").unwrap().range(), 0..7);
}

#[test]
fn an_empty_match_sits_at_the_end_of_the_token_before_it() {
    assert_eq!(g::Between.parse(" (   )").unwrap().range(), 2..2);
    assert_eq!(g::Whole.parse(" [   ]").unwrap().span.range(), 2..2);
    assert_eq!(g::Optional.parse(" [   ]").unwrap(), Spanned { value: None, span: (2..2).into() });
    assert_eq!(g::Gap.parse("   ").unwrap().range(), 0..0);
}

#[test]
fn in_a_group_the_span_is_the_groups() {
    assert_eq!(ranges(g::Groups.parse("[ a ! bc ]").unwrap()), [2..5, 6..8]);
}

#[test]
fn the_at_sign_covers_postfix_operators() {
    let all = g::Whole.parse("[ a bc ]").unwrap();
    assert_eq!((all.value, all.span.range()), (vec!["a", "bc"], 2..6));
}

#[test]
fn the_at_sign_in_a_group_gives_a_span_for_each() {
    let each = g::Each.parse("[ a bc ]").unwrap();
    assert_eq!(each.iter().map(|item| item.value).collect::<Vec<_>>(), ["a", "bc"]);
    assert_eq!(ranges(each.iter().map(|item| item.span)), [2..3, 4..6]);
    let commas = g::Separators.parse("a , b,c").unwrap();
    assert_eq!(ranges(commas.iter().map(|comma| comma.span)), [2..3, 5..6]);
}

#[test]
fn the_at_sign_takes_rules_and_literals() {
    let head = g::OfRule.parse("  fn f  ;").unwrap();
    assert_eq!((head.span, head.span.range()), (head.value, 2..6));
    assert_eq!(g::OfLiteral.parse("( ! )").unwrap(), Spanned { value: "!", span: (2..3).into() });
}

#[test]
fn a_left_recursive_rule_keeps_its_start() {
    assert_eq!(ranges(g::Left.parse(" a + b + c ").unwrap()), [1..2, 1..6, 1..10]);
}

#[test]
fn an_empty_part_that_begins_a_rule_lies_at_the_end_of_the_token_before() {
    rrp::rrp_grammar! {
        mod leading;
        skip " ";
        pub S: rrp::Span = "a" B;
        B: rrp::Span = x:@"-"? "b" { x.span };
    }
    assert_eq!(leading::S.parse("a   b").unwrap().range(), 1..1);
    assert_eq!(leading::S.parse("a  -b").unwrap().range(), 3..4);
}

#[test]
fn the_next_token_has_a_place() {
    rrp::rrp_grammar! {
        mod g;
        skip " ";
        #[inline]
        Next: usize = { span!(next).start };
        Nothing: usize = { span!(next).end };
        Word: [usize; 2] = "w" { [span!().end, span!(next).start] };
        Lone: usize = word:Word { word[1] + 100 * span!(next).start };
        pub Places: Vec<usize> = a:Next "a" b:Next c:Nothing "b"? d:Lone ";"? e:Next Nothing { vec![a, b, c, d, e] };
    }
    assert_eq!(g::Places.parse(" a  b w  ; ").unwrap(), [1, 4, 4, 909, 10]);
    assert_eq!(g::Places.parse("a w  ").unwrap(), [0, 2, 2, 303, 3]);
    assert_eq!(g::Places.parse_prefix("a w  a").unwrap(), (vec![0, 2, 2, 303, 3], 3));
    assert_eq!(g::Places.recover("  w ;").0.unwrap(), [2, 2, 2, 404, 5]);
}
