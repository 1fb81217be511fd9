//! Recovery on random grammars and random input.

use crate::{compile, seeds};
use rrp::__private::Interpreter;
use rrp_judges::automata::Automata;
use rrp_judges::grammar::spell;
use rrp_judges::{earley, random};

fn garbage(rng: &mut fastrand::Rng) -> String {
    (0..rng.usize(..40)).map(|_| rng.choice(["a", "b", "c", "d", " ", "§"]).unwrap()).collect()
}

#[test]
fn recovery_ends_with_a_tree_that_spells_the_input() {
    let (mut rng, mut mended) = (fastrand::Rng::with_seed(4), 0);
    for (seed, grammar) in seeds(100).map(|seed| (seed, random::deterministic(seed))) {
        let text = grammar.text(false);
        // Some get `error` items, and some may only skip.
        let source = if seed % 3 == 0 { text.replace("\"b\"", "error") } else { text.clone() };
        let mut parser = compile(&source).start("R0").map(Interpreter::new).unwrap();
        parser.entry.set_max_repair_steps([0, 2000, 2000, 2000][seed as usize % 4]);
        let near = random::inputs(&grammar, 4, 20).into_iter().map(|input| spell(&input));
        for input in near.chain((0..4).map(|_| garbage(&mut rng))) {
            let (tree, errors) = parser.recover_tree(&input);
            assert_eq!(
                tree.leaves().map(|leaf| leaf.text()).collect::<String>(),
                input,
                "{source}"
            );
            let first =
                parser.tree(&input).err().map(|error| (error.span(), error.expected().to_vec()));
            assert_eq!(
                errors.first().map(|error| (error.span(), error.expected().to_vec())),
                first,
                "{source} on {input:?}"
            );
            if source == text
                && errors.iter().all(|error| !error.repairs().is_empty())
                && tree.leaves().all(|leaf| !leaf.is_error())
                && seed % 4 != 0
            {
                let parsed = tree.leaves().filter(|leaf| !leaf.is_skipped());
                let letters: Vec<char> =
                    parsed.filter_map(|leaf| leaf.name().chars().nth(1)).collect();
                assert_eq!(
                    earley::refusal(&Automata::new(&grammar), &letters),
                    None,
                    "{source} on {input:?}"
                );
                mended += errors.len();
            }
        }
    }
    assert!(mended > 20, "only {mended} repairs were judged");
}

#[test]
fn a_recovered_value_comes_with_the_errors_of_its_input() {
    let mut rng = fastrand::Rng::with_seed(5);
    for &(seed, parse) in rrp_generated::VALUES {
        let recover = rrp_generated::RECOVERIES.iter().find(|known| known.0 == seed);
        let Some((_, recover)) = recover else { continue };
        let near = random::inputs(&random::deterministic(seed), 10, 20)
            .into_iter()
            .map(|input| spell(&input));
        for input in near.chain((0..3).map(|_| garbage(&mut rng))) {
            let (value, errors) = recover(&input);
            match parse(&input) {
                Ok(expected) => assert_eq!(
                    (format!("{value:?}"), errors.len()),
                    (format!("Some({expected:?})"), 0)
                ),
                Err(error) => assert_eq!(errors[0].span(), error.span(), "{seed} on {input:?}"),
            }
        }
    }
}
