//! The tables keep the contract that `rrp-core/src/values/mod.rs` states.

use crate::{compile, seeds};
use rrp::__private::Cell;
use rrp_core::Compiled;
use rrp_core::values::{Layout, Node, Production, Shape, StackId};

fn check_node(compiled: &Compiled, production: &Production, layout: &Layout, node: &Node) {
    if matches!(node.shape, Shape::Symbol) {
        let kept = &layout.kept[node.positions.clone()];
        assert!(kept.iter().all(|stack| *stack == kept[0]), "the positions of one node differ");
        let symbol = production.leaves[node.positions.start].symbol;
        let needs_no_stack =
            StackId::of(&compiled.grammar, symbol).is_none() || production.root.length == Some(1);
        assert!(!node.wanted || kept[0].is_some() || needs_no_stack, "a wanted value is not kept");
    }
    node.children().into_iter().for_each(|child| check_node(compiled, production, layout, child));
}

/// Gives the number of moves that keep a value.
fn check_moves(compiled: &Compiled) -> usize {
    let (machine, rules) = (compiled.machine.as_ref().unwrap(), compiled.rules.as_ref().unwrap());
    let (rows, tables) =
        (&compiled.tables.as_ref().unwrap().rows, compiled.tables.clone().unwrap().leak());
    let mut keeping = 0;
    for (state, row) in machine.state_ids().filter_map(|state| Some((state, rows[state.index()]?)))
    {
        for (step, target) in machine.moves(state) {
            let (cell, core) = (tables.cell(row, step.symbol), machine.core(target));
            // The shift is the first way of a fork.
            let cell = if cell.is_fork() {
                tables.forks.way(tables.forks.ways_of(cell).start)
            } else {
                cell
            };
            keeping += usize::from(cell.has(Cell::KEEPS));
            for served in
                core.items[..core.kernel].iter().flat_map(|&item| &rules.item(item).outcomes)
            {
                let (production, layout) =
                    (&compiled.productions[served.index()], &compiled.layouts[served.index()]);
                assert!(cell.has(Cell::RECORDS) || !layout.trail, "a step is not recorded");
                let readings = [Some(step.symbol), compiled.grammar.soft_as(step.symbol)];
                for (leaf, kept) in production.leaves.iter().zip(&layout.kept) {
                    assert!(
                        !readings.contains(&Some(leaf.symbol))
                            || kept.is_some() == cell.has(Cell::KEEPS),
                        "a move and a layout differ"
                    );
                }
            }
        }
    }
    keeping
}

#[test]
fn a_reduction_pops_what_the_moves_pushed() {
    let mut keeping = 0;
    for text in seeds(10).map(|seed| rrp_random::grammar_text(1000 + seed)) {
        println!("{text}");
        let compiled = compile(&text);
        for (production, layout) in compiled.productions.iter().zip(&compiled.layouts) {
            check_node(&compiled, production, layout, &production.root);
        }
        keeping += check_moves(&compiled);
    }
    assert!(keeping > 100);
}
