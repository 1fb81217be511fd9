//! The states, and the action and goto table in the notation of the 1982 thesis.

use super::Selection;
use super::subject::Analysis;
use crate::table::Table;
use rrp_core::lr::{ClashKind, Core, Slot, State};
use rrp_tables::{ItemId, Symbol};

impl Analysis<'_> {
    fn core(&self, state: &State) -> &Core {
        &self.machine.cores.all[state.core.index()]
    }

    /// The kernel and the closure.
    pub fn state_items(&self, state: &State) -> [Vec<String>; 2] {
        let (kernel, closure) = self.core(state).items.split_at(self.core(state).kernel);
        [kernel, closure]
            .map(|items: &[ItemId]| items.iter().map(|&item| self.item_name(item)).collect())
    }

    /// The move on a symbol: its mark, if any, and the number of its target.
    pub fn move_on(&self, state: &State, symbol: Symbol) -> Option<(&'static str, usize)> {
        let core = self.core(state);
        let index =
            core.find_move(symbol).filter(|_| !state.choices.cut.contains(symbol.index()))?;
        let mark = match &core.moves[index] {
            step if core.hash_link(self.source, step).is_some() => "#",
            step if step.pushes => "↓",
            _ => "",
        };
        Some((mark, state.targets[index]?.index() + 1))
    }

    fn cell(&self, state: &State, symbol: Symbol) -> String {
        let reductions =
            state.choices.reductions.iter().filter(|(_, tokens)| tokens.contains(symbol.index()));
        let reductions = reductions.map(|&(slot, _)| {
            match self.source.rules.item(self.core(state).item(slot)).rule {
                Symbol::END => "accept".to_owned(),
                rule => format!("↑{}", self.name(rule)),
            }
        });
        let advance = self.move_on(state, symbol).map(|(mark, target)| format!("{mark}{target}"));
        advance.into_iter().chain(reductions).collect::<Vec<String>>().join("/")
    }

    pub(super) fn conflicts(&self, method: &str, states: &[(&State, usize)]) -> Table {
        let mut table = Table::new("", ["state", "kind", "items", "with these tokens next"]);
        for (state, number) in states {
            let name = |slot: Slot| self.item_name(self.core(state).item(slot));
            for clash in &state.choices.clashes {
                let (kind, items) = match clash.kind {
                    ClashKind::ShiftReduce(slot) => ("shift/reduce", name(slot)),
                    ClashKind::ReduceReduce(one, other) => {
                        ("reduce/reduce", format!("{} and {}", name(one), name(other)))
                    }
                    ClashKind::Converge(symbol, one, other) => (
                        "#",
                        format!(
                            "{} and {}, on {}",
                            name(one.from),
                            name(other.from),
                            self.name(symbol)
                        ),
                    ),
                };
                table.rows.push(vec![
                    format!("{number}"),
                    kind.into(),
                    items,
                    self.names(&clash.tokens),
                ]);
            }
        }
        let count = if table.rows.len() == 1 {
            "none".to_owned()
        } else {
            (table.rows.len() - 1).to_string()
        };
        Table { title: format!("Conflicts under {method}: {count}"), ..table }
    }

    pub(super) fn states(&self, states: &[(&State, usize)]) -> Table {
        let mut table = Table::new("States", ["state", "kernel", "closure"]);
        for (state, number) in states {
            let [kernel, closure] = self.state_items(state).map(|names| names.join(" "));
            table.rows.push(vec![number.to_string(), kernel, closure]);
        }
        table
    }

    pub(super) fn actions(
        &self,
        method: &str,
        states: &[(&State, usize)],
        selection: &Selection,
    ) -> Table {
        let symbols: Vec<Symbol> = self.tokens.iter().copied().chain(self.rules()).collect();
        let row = |(state, number): &(&State, usize)| {
            let cells = symbols.iter().map(|&symbol| (symbol, self.cell(state, symbol)));
            (number.to_string(), cells.filter(|cell| !cell.1.is_empty()).collect())
        };
        let title = format!(
            "Action and goto table, {method} (↓ pushes a mark, ↑ reduces, # both begins and continues a rule)"
        );
        self.grid(title, "state", &symbols, states.iter().map(row).collect(), selection)
    }
}
