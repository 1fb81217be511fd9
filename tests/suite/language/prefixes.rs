//! `parse_prefix`

use rrp::ErrorKind;

rrp::rrp_grammar! {
    mod sums;
    skip " +";
    token NUM = "[0-9]+";
    context seen: Vec<u32>;
    pub Sum: u32 = terms:Term $ "+" { terms.iter().sum() };
    pub Terms: usize = all:Term* { all.len() };
    Term: u32 = n:NUM { seen.push(n.parse()?); n.parse()? } | "(" Sum ")";
}

#[test]
fn it_backs_up_to_the_longest_match_and_runs_no_action_after_that() {
    for (text, expected, numbers) in [
        ("1 + 2", (3, 5), &[1, 2][..]),
        (" 1 + 2  3", (3, 6), &[1, 2]),
        ("1 + 2} € and prose", (3, 5), &[1, 2]),
        ("1 + (2 + (3) + 99999999999", (1, 1), &[1]),
        ("\u{feff}7 +", (7, 4), &[7]),
    ] {
        let mut seen = Vec::new();
        assert_eq!(sums::Sum.parse_prefix_with(text, &mut seen).unwrap(), expected, "{text}");
        assert_eq!(seen, numbers);
    }
    assert_eq!(sums::Terms.parse_prefix_with("  (1", &mut Vec::new()).unwrap(), (0, 0));
}

#[test]
fn with_no_match_the_error_is_that_of_parse() {
    for text in ["", "(1 + )", "(1 €", "99999999999 +"] {
        let error = sums::Sum.parse_prefix_with(text, &mut Vec::new()).unwrap_err();
        assert_eq!(
            error.to_string(),
            sums::Sum.parse_with(text, &mut Vec::new()).unwrap_err().to_string()
        );
    }
    let deep =
        sums::Sum.max_depth(20).parse_prefix_with(&"(".repeat(99), &mut Vec::new()).unwrap_err();
    assert_eq!(deep.kind(), ErrorKind::TooDeep);
}

#[test]
fn backing_up_takes_linear_time() {
    rrp::rrp_grammar! { mod g; pub Odd: usize = "a" rest:("a" inner:Odd { inner + 2 })? { rest.unwrap_or(1) }; }
    assert_eq!(
        g::Odd.max_depth(usize::MAX).parse_prefix(&"a".repeat(200_000)).unwrap(),
        (199_999, 199_999)
    );
}

#[test]
fn a_lexer_of_ones_own_is_not_drained() {
    rrp::rrp_grammar! {
        mod g;
        type Token = char;
        token A = 'a';
        token B = 'b';
        pub Pairs: usize = all:(A B)+ { all.len() };
    }
    let endless = "ababa".chars().chain(std::iter::repeat('a')).enumerate();
    assert_eq!(
        g::Pairs
            .parse_prefix(endless.map(|(at, token)| (Ok::<_, rrp::BoxError>(token), at..at + 1)))
            .unwrap(),
        (2, 4)
    );
}
