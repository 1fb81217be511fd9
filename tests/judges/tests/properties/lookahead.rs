//! Random grammars with every conflict marked, against the brute-force parser.

use crate::grammars::assert_exact;
use crate::seeds;
use rrp::__private::Interpreter;
use rrp::ErrorKind;
use rrp_core::{Diagnostics, explain};
use rrp_judges::grammar::{Grammar, spell};
use rrp_judges::{brute_force, random};

/// The one reading, `Ambiguous` if there are two, or the error of a judge. Gives their number.
fn assert_agrees<E>(
    grammar: &Grammar,
    input: &[char],
    ours: Result<String, rrp::Error<E>>,
    theirs: &[String],
) -> usize {
    let context = format!("{} on {input:?}", grammar.marked_text(true));
    match (ours, theirs) {
        (Err(error), []) => assert_exact(grammar, input, &error),
        (Ok(ours), _) => assert_eq!([ours], theirs, "{context}"),
        (Err(error), _) => {
            assert_eq!(
                (error.kind(), brute_force::trees(grammar, input).len()),
                (ErrorKind::Ambiguous, 2),
                "{context}"
            )
        }
    }
    theirs.len()
}

/// The search for ties is left out, as if it had missed them all.
#[test]
fn a_race_gives_the_one_tree_or_finds_that_there_are_two() {
    let mut counts = [0; 3];
    for grammar in seeds(500).map(random::grammar) {
        let analysed = rrp_syntax::analyse(grammar.marked_text(false).parse().unwrap());
        let machine = analysed.machine.as_ref().unwrap();
        if machine.has_conflicts() || !machine.has_forks() || explain::can_loop(&analysed) {
            continue;
        }
        let mut parser = rrp_core::finish(analysed, Diagnostics::default())
            .start("R0")
            .map(Interpreter::new)
            .unwrap();
        parser.entry.set_max_readings(100_000);
        parser.entry.set_max_repair_steps(200);
        for input in random::inputs(&grammar, 8, 6) {
            let (text, trees) = (spell(&input), brute_force::trees(&grammar, &input));
            let (tree, (recovered, errors)) = (parser.tree(&text), parser.recover_tree(&text));
            let place = |error: &rrp::Error<_>| {
                (error.kind(), error.span().start, error.expected().to_vec())
            };
            assert_eq!(
                errors.first().map(place),
                tree.as_ref().err().map(place),
                "{} on {text:?}",
                grammar.marked_text(false)
            );
            assert!(trees.len() != 1 || recovered.to_string() == trees[0]);
            assert_eq!(recovered.leaves().map(|leaf| leaf.text()).collect::<String>(), text);
            counts[assert_agrees(&grammar, &input, tree.map(|tree| tree.to_string()), &trees)] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 30), "{counts:?}");
}

#[test]
fn actions_run_as_if_there_had_been_no_race() {
    for &(seed, parse) in rrp_generated::MARKED {
        let grammar = random::grammar(seed);
        for input in random::inputs(&grammar, 60, 10) {
            let value = parse(&spell(&input)).map(|value| format!("{value:?}"));
            assert_agrees(&grammar, &input, value, &brute_force::values(&grammar, &input));
        }
    }
}
