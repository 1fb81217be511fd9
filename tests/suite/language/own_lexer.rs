//! The user's own lexer, and the push interface.

use logos::Logos;
use rrp::{ErrorKind, Push, Span};
use std::num::ParseIntError;
use std::ops::Range;

#[derive(Clone, Debug, Default, PartialEq)]
enum Fault {
    #[default]
    Unknown,
    TooLarge,
    Division,
}

impl From<ParseIntError> for Fault {
    fn from(_: ParseIntError) -> Fault {
        Fault::TooLarge
    }
}

#[derive(Logos)]
#[logos(skip " ", error = Fault)]
enum Token<'a> {
    #[regex("[0-9]+", |lexer| lexer.slice().parse())]
    Number(u8),
    #[regex("[a-z]+")]
    Word(&'a str),
    #[regex("[-/()!]", |lexer| lexer.slice().chars().next())]
    Sign(char),
    #[regex("#[a-z]*")]
    Comment,
}

rrp::rrp_grammar! {
    mod calc;
    type Token = Token<'input>;
    type Error = Fault;

    token "/" = Token::Sign('/');
    token "(" = Token::Sign('(');
    token ")" = Token::Sign(')');
    token "length" = Token::Word(word) if word == "length";
    token WORD: &'input str = Token::Word(word) => word;
    token NUM: usize = Token::Number(value) => value.into();
    skip COMMENT = Token::Comment;

    pub Quotient: usize = Atom | a:Quotient "/" b:Atom { a.checked_div(b).ok_or(Fault::Division)? };
    Atom: usize = NUM | "length" word:WORD { word.len() } | "(" Quotient ")";
    pub Slashes: Vec<Span> = all:"/"* { all };
}

fn lex(text: &str) -> logos::SpannedIter<'_, Token<'_>> {
    Token::lexer(text).spanned()
}

#[test]
fn tokens_carry_values_and_others_give_their_spans() {
    assert_eq!(calc::Quotient.parse(lex("12 #twelve / (length abcd / 2)")), Ok(6));
    assert_eq!(calc::Slashes.parse(lex("/ /")).unwrap(), [(0..1).into(), (2..3).into()]);
}

#[test]
fn errors_have_a_line_once_they_are_given_the_text() {
    let error = calc::Quotient.parse(lex("(1 2")).unwrap_err();
    assert_eq!(format!("{error:?}"), r#"Error(byte 3: expected ")" or "/", found NUM)"#);
    assert_eq!(
        format!("{:?}", error.located_in("(1 2")),
        r#"Error(1:4: expected ")" or "/", found "2")"#
    );
    assert_eq!(calc::Quotient.parse(lex("1 !")).unwrap_err().kind(), ErrorKind::InvalidToken);
}

#[test]
fn the_lexers_errors_come_through() {
    let error = calc::Quotient.parse(lex("1 / 300")).unwrap_err();
    assert_eq!((error.kind(), error.span().range()), (ErrorKind::InvalidToken, 4..7));
    assert_eq!(error.into_action_error(), Some(Fault::TooLarge));
    let error = calc::Quotient.tree("1 ?", lex("1 ?")).unwrap_err();
    assert_eq!((error.column(), error.action_error()), (3, Some(&Fault::Unknown)));
}

#[test]
fn logos_needs_no_error_type() {
    #[derive(Logos)]
    enum Plain {
        #[token("a")]
        A,
    }
    rrp::rrp_grammar! { mod boxed; type Token = Plain; token "a" = Plain::A; pub S = "a"+; }
    rrp::rrp_grammar! { mod unit; type Token = Plain; type Error = (); token "a" = Plain::A; pub S = "a"+; }
    let error = boxed::S.parse(Plain::lexer("ab").spanned()).unwrap_err().located_in("ab");
    assert_eq!(error.to_string(), r#"1:2: expected "a" or end of input, found "b""#);
    assert!(unit::S.parse(Plain::lexer("aa").spanned()).is_ok());
}

#[test]
fn trees_spell_the_text_even_from_spans_that_do_not_fit_it() {
    let text = " 4 #c / 2 ";
    let tree = calc::Quotient.tree(text, lex(text)).unwrap();
    assert_eq!(tree.to_string(), r#"(Quotient (Quotient (Atom "4")) "/" (Atom "2"))"#);
    assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), text);
    let slashes = [1..3, 0..1, 90..99].map(|span| (Ok::<_, Fault>(Token::Sign('/')), span));
    let tree = calc::Slashes.tree("ééé", slashes).unwrap();
    assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), "ééé");
}

#[test]
fn recovery_works_on_tokens() {
    let text = "(8 ? / 2 / 2 / 1";
    let (value, errors) = calc::Quotient.recover(lex(text));
    assert_eq!((value, errors[0].action_error()), (Some(2), Some(&Fault::Unknown)));
    let (tree, _) = calc::Quotient.recover_tree(text, lex(text));
    assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), text);
}

#[test]
fn a_push_parser_says_what_may_come_and_survives_a_wrong_token() {
    let mut parser = calc::Quotient.start();
    assert_eq!(parser.expected(), [r#""(""#, r#""length""#, "NUM"]);
    parser.push(Token::Sign('('), 0..1).unwrap();
    parser.push(Token::Number(9), 1..2).unwrap();
    assert!(parser.finish().unwrap_err().is_incomplete());
    assert_eq!(parser.push(Token::Number(1), 2..3).unwrap_err().expected(), parser.expected());
    parser.push(Token::Sign(')'), 2..3).unwrap();
    assert_eq!(parser.expected(), [r#""/""#, "end of input"]);
    // It may move to another thread half way.
    let mut parser = std::thread::spawn(|| parser).join().unwrap();
    assert_eq!(parser.finish(), Ok(9));
    assert_eq!(parser.finish().unwrap_err().kind(), ErrorKind::Ended);
}

#[test]
fn a_failed_action_ends_a_push_parser() {
    let mut parser = calc::Quotient.start();
    let results = lex("1/0").map(|(token, span)| parser.push(token.unwrap(), span)).last();
    let error = results.unwrap().err().or_else(|| parser.finish().err()).unwrap();
    assert_eq!((error.span().range(), error.action_error()), (0..3, Some(&Fault::Division)));
    assert_eq!(parser.push(Token::Sign('/'), 3..4).unwrap_err().kind(), ErrorKind::Ended);
    assert!(parser.expected().is_empty());
}

#[test]
fn a_push_parser_shares_its_context() {
    rrp::rrp_grammar! {
        mod g;
        type Token = char;
        context seen: Vec<char>;
        token ";" = ';';
        token LETTER: char = letter @ 'a'..='z' => letter;
        pub All = One*;
        One = letter:LETTER ";" { seen.push(letter) };
    }
    let mut seen = Vec::new();
    let mut parser = g::All.start_with(&mut seen);
    "a;b;c".char_indices().for_each(|(at, token)| parser.push(token, at..at + 1).unwrap());
    assert_eq!(parser.context(), &['a', 'b']);
}

enum Layout<'a> {
    Line(&'a str),
    Indent,
    Dedent,
}

/// One token for each line, and empty ones where the indentation changes.
fn lay_out(text: &str) -> Vec<(Result<Layout<'_>, &'static str>, Range<usize>)> {
    let (mut tokens, mut levels, mut at) = (Vec::new(), vec![0], 0);
    for line in text.split('\n') {
        let (words, width) = (line.trim_start(), line.len() - line.trim_start().len());
        let here = at + width..at + width;
        if levels.last() < Some(&width) {
            levels.push(width);
            tokens.push((Ok(Layout::Indent), here.clone()));
        }
        while levels.pop_if(|level| *level > width).is_some() {
            tokens.push((Ok(Layout::Dedent), here.clone()));
        }
        let line_token = levels
            .ends_with(&[width])
            .then_some(Layout::Line(words))
            .ok_or("no block has this indentation");
        tokens.extend((!words.is_empty()).then_some((line_token, here.start..at + line.len())));
        at += line.len() + 1;
    }
    tokens
}

#[test]
fn blocks_by_indentation() {
    rrp::rrp_grammar! {
        mod g;
        type Token = Layout<'input>;
        token LINE: &'input str = Layout::Line(words) => words;
        token INDENT = Layout::Indent;
        token DEDENT = Layout::Dedent;
        pub Block: String = items:Item+ { items.join(" ") };
        Item: String = head:LINE { head.into() } | head:LINE INDENT body:Block DEDENT { format!("{head}({body})") };
    }
    assert_eq!(g::Block.parse(lay_out("a\n  b\n    c\n  d\ne\n f\n")).unwrap(), "a(b(c) d) e(f)");
    let text = "a\n    b\n  c\n";
    let error = g::Block.parse(lay_out(text)).unwrap_err().located_in(text);
    assert_eq!(error.to_string(), "3:3: no block has this indentation");
}

rrp::rrp_grammar! {
    mod letters;
    type Token = char;
    skip ' ';
    token "a" = letter if "a\t".contains(letter);
    token "+" = '+';
    skip '\n' | '\t';
    pub S = "a" $ "+";
}

fn letters(text: &str) -> impl Iterator<Item = (Result<char, ()>, std::ops::Range<usize>)> {
    text.char_indices().map(|(at, letter)| (Ok(letter), at..at + letter.len_utf8()))
}

#[test]
fn every_skip_counts_and_the_first_pattern_wins() {
    assert!(letters::S.parse(letters("a +\n\t")).is_ok());
}

#[test]
fn all_calls_end_the_input_after_its_last_token() {
    let text = "a+  \n\n";
    let spans = [
        letters::S.parse(letters(text)).unwrap_err().span(),
        letters::S.recover(letters(text)).1[0].span(),
        letters::S.tree(text, letters(text)).unwrap_err().span(),
        letters::S.recover_tree(text, letters(text)).1[0].span(),
    ];
    assert_eq!(spans.map(rrp::Span::range), [2..2, 2..2, 2..2, 2..2]);
}

#[test]
fn a_skipped_token_after_the_end_is_refused_like_any_other() {
    let mut parser = letters::S.start();
    parser.push('a', 0..1).unwrap();
    parser.finish().unwrap();
    assert_eq!(parser.push(' ', 1..2).unwrap_err().kind(), rrp::ErrorKind::Ended);
}

#[test]
fn no_token_of_a_text_that_is_too_long_is_read() {
    let tokens = letters("a+a").inspect(|_| panic!("a token was read"));
    let error = letters::S.max_length(2).tree("a+a", tokens).unwrap_err();
    assert_eq!(error.kind(), rrp::ErrorKind::TooLong);
}

#[test]
fn a_type_may_begin_with_two_colons() {
    rrp::rrp_grammar! {
        mod g;
        type Token = ::core::primitive::u8;
        token N: ::core::primitive::u8 = n => n;
        pub First: ::core::primitive::u8 = N;
    }
    assert_eq!(g::First.parse([(Ok::<u8, ()>(7), 0..1)]).unwrap(), 7);
    let scanned = "scanner ::library::Blocks { token BODY; } pub scanner: ::std::string::String = BODY { f() };";
    assert_eq!(crate::compile::messages(scanned), [""; 0]);
}

#[test]
fn tokens_may_come_as_triples() {
    rrp::rrp_grammar! {
        mod g;
        type Token = char;
        type Error = u8;
        token "a" = 'a';
        pub All: Vec<Span> = all:"a"* { all };
    }
    let parse = |tokens: &[Result<_, u8>]| g::All.parse(rrp::from_triples(tokens.iter().copied()));
    let spans = parse(&[Ok((1, 'a', 2)), Ok((4, 'a', 6))]).unwrap();
    assert_eq!(spans, [Span::from(1..2), Span::from(4..6)]);
    let error = parse(&[Ok((1, 'a', 2)), Err(7)]).unwrap_err();
    assert_eq!((error.span().range(), error.into_action_error()), (2..2, Some(7)));
}
