//! What each form of a right side matches, and the value that it has.

use rrp::rrp_grammar;

#[test]
fn sums_and_products() {
    rrp_grammar! {
        pub mod calc;
        skip r"\s+";
        token NUM = r"[0-9]+";
        pub Sum: i64 = terms:Product $ "+" { terms.into_iter().sum() };
        Product: i64 = factors:Atom $ "*" { factors.into_iter().product() };
        Atom: i64 = n:NUM { n.parse()? } | "(" Sum ")";
    }
    assert_eq!(calc::Sum.parse("2 * (3 + 4)").unwrap(), 14);
    assert_eq!(calc::Sum.parse("1 + 2 * 3 + 4").unwrap(), 11);
}

#[test]
fn literals_and_tokens_give_their_text() {
    rrp_grammar! {
        mod g;
        skip " ";
        token NUM = "[0-9]+";
        pub S: [&'input str; 4] = a:"if" b:'+' c:"select"i d:NUM { [a, b, c, d] };
    }
    assert_eq!(g::S.parse("if + SeLeCt 42").unwrap(), ["if", "+", "SeLeCt", "42"]);
    assert!(g::S.parse("IF + select 42").is_err());
}

#[test]
fn options_and_repeats() {
    rrp_grammar! {
        mod g;
        pub S: (Option<&'input str>, Vec<&'input str>, Vec<&'input str>) =
            a:"a"? b:"b"* c:"c"+ { (a, b, c) };
    }
    assert_eq!(g::S.parse("c").unwrap(), (None, vec![], vec!["c"]));
    assert_eq!(g::S.parse("abbcc").unwrap(), (Some("a"), vec!["b", "b"], vec!["c", "c"]));
    assert!(g::S.parse("aac").is_err());
    assert!(g::S.parse("ab").is_err());
}

#[test]
fn separated_lists_in_both_spellings() {
    rrp_grammar! {
        mod g;
        token N = "[0-9]";
        pub Dollar: Vec<&'input str> = N $ ",";
        pub DollarStar: Vec<&'input str> = N $* ",";
        pub Percent: Vec<&'input str> = N % ",";
        pub PercentStar: Vec<&'input str> = N %* ",";
    }
    let all = |text| {
        [
            g::Dollar.parse(text).ok(),
            g::Percent.parse(text).ok(),
            g::DollarStar.parse(text).ok(),
            g::PercentStar.parse(text).ok(),
        ]
    };
    assert_eq!(all("1,2,3"), [(); 4].map(|()| Some(vec!["1", "2", "3"])));
    assert_eq!(all(""), [None, None, Some(vec![]), Some(vec![])]);
    for text in ["1,", ",", ",1", "12"] {
        assert_eq!(all(text), [None, None, None, None], "{text}");
    }
}

#[test]
fn a_bound_separator_has_an_entry_for_each_occurrence() {
    rrp_grammar! {
        mod g;
        token N = "[0-9]";
        pub Group: (Vec<&'input str>, Vec<&'input str>) = terms:N $* ops:("+" | "-") { (terms, ops) };
        pub Rule: Vec<i8> = N $ signs:Sign { signs };
        Sign: i8 = "+" { 1 } | "-" { -1 };
    }
    assert_eq!(g::Group.parse("1+2-3").unwrap(), (vec!["1", "2", "3"], vec!["+", "-"]));
    assert_eq!(g::Group.parse("1").unwrap(), (vec!["1"], vec![]));
    assert_eq!(g::Group.parse("").unwrap(), (vec![], vec![]));
    assert_eq!(g::Rule.parse("1-2+3").unwrap(), [-1, 1]);
}

#[test]
fn postfix_operators_apply_left_to_right() {
    rrp_grammar! {
        mod g;
        token N = "[0-9]";
        pub Rows: Vec<Vec<&'input str>> = N $ "," $ ";";
        pub Runs: Vec<Vec<&'input str>> = N+ $ ",";
        pub Holes: Vec<Option<&'input str>> = N? $ ",";
        pub MaybeList: Option<Vec<&'input str>> = N $ ","?;
    }
    assert_eq!(g::Rows.parse("1,2;3").unwrap(), [vec!["1", "2"], vec!["3"]]);
    assert_eq!(g::Runs.parse("12,3").unwrap(), [vec!["1", "2"], vec!["3"]]);
    assert_eq!(g::Holes.parse(",1,").unwrap(), [None, Some("1"), None]);
    assert_eq!(g::MaybeList.parse("").unwrap(), None);
    assert_eq!(g::MaybeList.parse("1,2").unwrap(), Some(vec!["1", "2"]));
    assert!(g::MaybeList.parse("12").is_err());
}

#[test]
fn postfix_is_tighter_than_sequence_which_is_tighter_than_choice() {
    rrp_grammar! { mod g; pub S = "a" "b"* | "c" "d" $ "," "e"; }
    for text in ["a", "abb", "cde", "cd,de"] {
        assert!(g::S.parse(text).is_ok(), "{text}");
    }
    for text in ["", "abab", "ade", "cd,cde", "cd,ede"] {
        assert!(g::S.parse(text).is_err(), "{text}");
    }
}

#[test]
fn empty_groups_and_alternatives_match_nothing() {
    rrp_grammar! {
        mod g;
        pub Group = "a" () "b";
        pub Choice: u8 = "a" n:("x" { 1 } | { 0 }) "b" { n };
        pub Rule = | "a";
        pub Nothing = ;
    }
    assert!(g::Group.parse("ab").is_ok());
    assert_eq!([g::Choice.parse("ab").unwrap(), g::Choice.parse("axb").unwrap()], [0, 1]);
    assert!(g::Rule.parse("").is_ok() && g::Rule.parse("a").is_ok());
    assert!(g::Nothing.parse("").is_ok() && g::Nothing.parse("a").is_err());
}

#[test]
fn bindings_may_be_mutable() {
    rrp_grammar! {
        mod g;
        token N = "[0-9]";
        pub S: Vec<&'input str> = mut items:N $ mut ops:("+" | "-") {
            items.reverse();
            items.append(&mut ops);
            items
        };
    }
    assert_eq!(g::S.parse("1+2").unwrap(), ["2", "1", "+"]);
}

#[test]
fn a_repeat_gives_back_the_item_that_follows_it() {
    rrp_grammar! {
        mod g;
        skip " ";
        pub S: (char, usize) = ms:"m"* "m" "x" { ('x', ms.len()) } | ms:"m"* "m" "y" { ('y', ms.len()) };
    }
    assert_eq!(g::S.parse("m m y").unwrap(), ('y', 1));
    assert_eq!(g::S.parse("m x").unwrap(), ('x', 0));
}

#[test]
fn an_option_is_filled_only_if_the_rest_still_fits() {
    rrp_grammar! {
        mod g;
        skip " ";
        pub T: Vec<bool> = "n" { vec![] } | "@" o:"n"? mut inner:T { inner.push(o.is_some()); inner };
    }
    assert_eq!(g::T.parse("@ n").unwrap(), [false]);
    assert_eq!(g::T.parse("@ n n").unwrap(), [true]);
    assert_eq!(g::T.parse("@ n @ n").unwrap(), [false, true]);
}

#[test]
fn twenty_five_bound_options_do_not_multiply() {
    macro_rules! options {
        ($($name:ident $text:literal)*) => {
            rrp_grammar! {
                mod g;
                skip " ";
                pub S: [Option<&'input str>; 25] = $($name:$text?)* { [$($name),*] };
            }
        };
    }
    options! {
        a "k1" b "k2" c "k3" d "k4" e "k5" f "k6" g "k7" h "k8" i "k9" j "k10" k "k11" l "k12"
        m "k13" n "k14" o "k15" p "k16" q "k17" r "k18" s "k19" t "k20" u "k21" v "k22" w "k23"
        x "k24" y "k25"
    }
    let mut expected = [None; 25];
    (expected[1], expected[11], expected[24]) = (Some("k2"), Some("k12"), Some("k25"));
    assert_eq!(g::S.parse("k2 k12 k25").unwrap(), expected);
    assert!(g::S.parse("k12 k2").is_err());
}

#[test]
fn two_readings_are_no_error_where_no_value_depends_on_them() {
    rrp_grammar! {
        mod g;
        token N = "[0-9]";
        pub Untyped = "x"* "x"* | "x";
        pub Typed: &'input str = "x"* "x"* n:N { n };
    }
    assert!(g::Untyped.parse("x").is_ok());
    assert_eq!(g::Typed.parse("xxx7").unwrap(), "7");
}

#[test]
fn each_entry_point_takes_its_own_rule_and_the_whole_text() {
    rrp_grammar! { mod g; skip " "; pub S = "a"; pub T = "b"; }
    assert!(g::S.parse("a").is_ok() && g::T.parse(" b ").is_ok());
    assert!(g::S.parse("b").is_err());
    let error = g::S.parse("a b").unwrap_err();
    assert_eq!((error.span().range(), error.expected()), (2..3, &["end of input"][..]));
}

#[test]
fn handles_are_small_and_can_be_shared_between_threads() {
    rrp_grammar! { mod g; pub S: std::rc::Rc<usize> = xs:"x"* { xs.len().into() }; }
    fn shareable<T: Copy + Send + Sync + 'static>(handle: T) -> T {
        handle
    }
    let handle = shareable(g::S.max_depth(5));
    assert!(size_of_val(&handle) <= 40);
    assert_eq!(std::thread::spawn(move || *handle.parse("xx").unwrap()).join().unwrap(), 2);
    assert_eq!(*handle.parse("x").unwrap(), 1);
}
