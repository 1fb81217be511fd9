//! The states, and the action and goto table in the notation of the 1982 thesis.

use super::{Analysis, method_name};
use crate::console::{Result, wrong_call};
use crate::table::Table;
use rrp_core::Lookahead;
use rrp_core::lr::{ClashKind, Core, Slot, State};
use rrp_runtime::__private::{ItemId, Symbol};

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

    fn conflicts(&self, method: &str, states: &[State]) -> Table {
        let mut table = Table::new("", ["state", "kind", "items", "with these tokens next"]);
        for (state, number) in states.iter().zip(1..) {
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

    pub(super) fn lr_tables(&self, method: Option<Lookahead>) -> Result<[Table; 3]> {
        let name = method_name(method.unwrap_or(self.machine.lookahead));
        let states = match method.map(|method| self.machine.cores.states_by(self.source, method)) {
            None => self.machine.states.clone(),
            Some(Some(states)) => states,
            Some(None) => {
                return wrong_call(
                    "the canonical LR(1) machine of this grammar is too large to show",
                );
            }
        };
        let symbols: Vec<Symbol> = self.tokens.iter().copied().chain(self.rules()).collect();
        let mut items = Table::new("States", ["state", "kernel", "closure"]);
        let title = format!(
            "Action and goto table, {name} (↓ pushes a mark, ↑ reduces, # both begins and continues a rule)"
        );
        let mut actions = Table::new(
            title,
            ["state"].into_iter().chain(symbols.iter().map(|&symbol| self.name(symbol))),
        );
        for (state, number) in states.iter().zip(1..) {
            let [kernel, closure] = self.state_items(state).map(|names| names.join(" "));
            items.rows.push(vec![format!("{number}"), kernel, closure]);
            actions.rows.push(
                [format!("{number}")]
                    .into_iter()
                    .chain(symbols.iter().map(|&symbol| self.cell(state, symbol)))
                    .collect(),
            );
        }
        Ok([items, actions, self.conflicts(name, &states)])
    }
}
