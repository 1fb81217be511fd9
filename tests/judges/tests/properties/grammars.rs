//! Random grammars: verdicts, trees, values and errors.

use crate::{compile, messages, seeds};
use rrp::__private::Interpreter;
use rrp::ErrorKind;
use rrp_judges::automata::Automata;
use rrp_judges::grammar::{Grammar, spell};
use rrp_judges::{brute_force, canonical, earley, random};
use std::collections::BTreeSet;

pub fn assert_exact<E>(grammar: &Grammar, input: &[char], error: &rrp::Error<E>) {
    let refusal = earley::refusal(&Automata::new(grammar), input).expect("a refusal");
    let letter = |name: &&str| name.strip_prefix('"').and_then(|rest| rest.chars().next());
    let expected: BTreeSet<Option<char>> = error.expected().iter().map(letter).collect();
    let found = earley::Refusal { at: error.span().start.div_ceil(2), expected };
    assert_eq!(found, refusal, "{} on {input:?}", grammar.text(false));
}

/// The input that a message calls ambiguous.
fn ambiguous_input(message: &str) -> Option<Vec<char>> {
    let line = message.lines().find(|line| line.ends_with("can be read in two ways:"))?;
    Some(line.split('`').nth(1).unwrap_or("").chars().filter(|&letter| letter != ' ').collect())
}

#[test]
fn a_grammar_compiles_exactly_if_the_canonical_construction_has_no_conflict() {
    let (mut accepted, mut ambiguous) = (0, 0);
    for grammar in seeds(45).map(random::grammar) {
        let (text, has_conflict) =
            (grammar.text(false), canonical::has_conflict(&Automata::new(&grammar)));
        let compiled = compile(&text);
        let messages = messages(&compiled);
        assert_eq!(compiled.tables.is_none(), has_conflict, "{text}{messages:#?}");
        accepted += usize::from(!has_conflict);
        for message in messages.into_iter().filter(|message| !message.contains("separated list")) {
            assert!(message.lines().next().unwrap().contains(" conflict"), "{text}{message}");
            if let Some(input) = ambiguous_input(message) {
                assert_eq!(brute_force::trees(&grammar, &input).len(), 2, "{text}{message}");
                ambiguous += 1;
            }
        }
    }
    assert!(accepted > 10 && ambiguous > 10, "{accepted} accepted, {ambiguous} ambiguous");
}

#[test]
fn trees_are_the_brute_force_parsers_and_expected_sets_are_exact() {
    let mut used = [0; 4];
    for grammar in seeds(600).map(random::deterministic) {
        let text = grammar.text(false);
        let compiled = compile(&text);
        let (parser, class) =
            (compiled.start("R0").map(Interpreter::new).expect(&text), compiled.class().unwrap());
        for (count, is_used) in
            used.iter_mut().zip([class.marks, class.counts, class.named_marks, class.walks])
        {
            *count += usize::from(is_used);
        }
        for input in random::inputs(&grammar, 16, 10) {
            let spelt = spell(&input);
            let result = parser.tree(&spelt);
            let trees: Vec<String> = result.iter().map(ToString::to_string).collect();
            assert_eq!(trees, brute_force::trees(&grammar, &input), "{text} on {input:?}");
            result.inspect_err(|error| assert_exact(&grammar, &input, error)).ok();
        }
    }
    assert!(!used.contains(&0), "some readback was never used: {used:?}");
}

/// A low limit makes the driver sweep at almost every mark.
#[test]
fn a_limit_on_depth_changes_no_tree() {
    for grammar in seeds(600).map(random::deterministic) {
        let text = grammar.text(false);
        let parser = compile(&text).start("R0").map(Interpreter::new).unwrap();
        for input in random::inputs(&grammar, 30, 40).iter().map(|input| spell(input)) {
            let unlimited = parser.tree(&input);
            let mut limited = (0..).map(|depth| parser.max_depth(depth).tree(&input));
            let is_too_deep = |error: &rrp::Error<_>| error.kind() == ErrorKind::TooDeep;
            let first = limited.find(|result| !result.as_ref().is_err_and(is_too_deep));
            assert_eq!(first, Some(unlimited), "{text} on {input:?}");
        }
    }
}

#[test]
fn the_macro_builds_the_brute_force_parsers_values() {
    for &(seed, parse) in rrp_generated::VALUES {
        let grammar = random::deterministic(seed);
        for input in random::inputs(&grammar, 60, 12) {
            let result = parse(&spell(&input));
            let values: Vec<String> = result.iter().map(|value| format!("{value:?}")).collect();
            assert_eq!(
                values,
                brute_force::values(&grammar, &input),
                "{} on {input:?}",
                grammar.text(true)
            );
            result.inspect_err(|error| assert_exact(&grammar, &input, error)).ok();
        }
    }
}
