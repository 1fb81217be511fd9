//! Random tables of operators against precedence climbing.

use crate::{compile, messages, seeds};
use rrp::__private::Interpreter;
use rrp_judges::operators::Table;

#[test]
fn levels_give_the_trees_of_precedence_climbing() {
    let mut rng = fastrand::Rng::with_seed(3);
    for table in seeds(200).map(Table::random) {
        let (text, compiled) = (table.text(), compile(&table.text()));
        let parser = compiled
            .start("E")
            .map(Interpreter::new)
            .unwrap_or_else(|| panic!("{text}{:?}", messages(&compiled)));
        for input in (0..30).map(|_| table.input(&mut rng, 4)) {
            let tree = parser.tree(&input).ok().map(|tree| tree.to_string());
            assert_eq!(tree, table.tree(&input), "{text} on {input}");
        }
    }
}
