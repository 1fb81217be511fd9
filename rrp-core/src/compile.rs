//! From a syntax tree to tables, and what can be asked of the result.

use crate::analysis::{Compiled, analyse};
use crate::collections::{Listed, PushAll};
use crate::diagnostic::Diagnostics;
use crate::lr::{Lookahead, Readbacks};
use crate::tables::{Encoder, Kept, Style, Tables};
use crate::values::{self, ProductionId};
use crate::{explain, syntax};
use rrp_tables::{Readback, Start};

/// What kind of grammar it is.
#[derive(Clone, Copy, Debug)]
pub struct Class {
    /// The states of the LR(0) machine.
    pub states: usize,
    pub hash_cells: usize,
    /// It is SLR(∅,1).
    pub strict: bool,
    pub lookahead: Lookahead,
    /// Which readbacks its reductions use.
    pub marks: bool,
    pub counts: bool,
    pub named_marks: bool,
    pub walks: bool,
}

/// `file` lacks the declarations that could not be read, and `diagnostics` has their mistakes.
///
/// It is [analysed](analyse), each cause of conflicts is explained, and then it is [finished](finish).
pub fn compile(file: &syntax::File, mut diagnostics: Diagnostics) -> Compiled {
    let compiled = analyse(file, &mut diagnostics);
    explain::report(file, &compiled, &mut diagnostics);
    finish(compiled, diagnostics)
}

/// Lays out the values, and unless there is an error, encodes the tables.
pub fn finish(mut compiled: Compiled, mut diagnostics: Diagnostics) -> Compiled {
    let (Compiled { grammar, productions, machine, .. }, is_sound) =
        (&compiled, !diagnostics.has_errors());
    let kept = match compiled.source().zip(machine.as_ref()).filter(|_| is_sound) {
        Some((source, machine)) => Kept::new(source, machine),
        None => Kept::wanted(grammar, productions),
    };
    let lay_out = |(index, production)| {
        values::lay_out(grammar, production, &|symbol| {
            kept.finds(grammar, ProductionId::new(index), symbol)
        })
    };
    compiled.layouts = productions.iter().enumerate().map(lay_out).listed();
    compiled.kept = kept;
    compiled.tables = is_sound.then(|| compiled.encode(Style::Fast)).flatten();
    if is_sound && compiled.tables.is_none() {
        let message = "this grammar is too large: its table needs more than 16 million cells";
        diagnostics.error(compiled.grammar.place(), message);
    }
    Compiled { diagnostics: diagnostics.0, ..compiled }
}

impl Compiled {
    /// The tables of a grammar that has no errors.
    pub fn encode(&self, style: Style) -> Option<Tables> {
        let (source, machine) = (self.source()?, self.machine.as_ref()?);
        let readbacks = &Readbacks::new(source, machine, style == Style::Fast);
        let Compiled { kept, layouts, lexer, contexts, .. } = self;
        Encoder { source, machine, readbacks, kept, layouts, lexer, contexts, style }.encode()
    }

    pub fn class(&self) -> Option<Class> {
        let (source, machine) = (self.source()?, self.machine.as_ref()?);
        let readbacks = Readbacks::new(source, machine, true);
        let mut used = Vec::new();
        for state in machine.state_ids() {
            let reductions = machine.states[state.index()]
                .choices
                .reductions
                .iter()
                .filter(|reduction| !reduction.1.is_empty());
            used.push_all(
                reductions.map(|reduction| readbacks.to_reduce(machine, state, reduction.0)),
            );
        }
        let hash_cells = machine.hash_cells(source).len();
        Some(Class {
            states: machine.cores.all.len(),
            hash_cells,
            strict: hash_cells == 0
                && !machine.has_conflicts()
                && !machine.has_forks()
                && machine.follow_is_enough(),
            lookahead: machine.lookahead,
            marks: used.contains(&Readback::Mark),
            counts: used.iter().any(|readback| matches!(readback, Readback::Count(_))),
            named_marks: used.contains(&Readback::NamedMark),
            walks: used.iter().any(|readback| matches!(readback, Readback::Walk(_))),
        })
    }

    /// The start of the `pub` rule of this name, for an interpreter. Its tables are never freed.
    pub fn start(&self, rule: &str) -> Option<Start> {
        self.start_in(self.tables.clone()?, rule)
    }

    pub fn start_in(&self, tables: Tables, rule: &str) -> Option<Start> {
        let entry =
            self.grammar.entries().iter().position(|&entry| self.grammar.name(entry) == rule)?;
        let (row, rule) = (tables.rows[entry]?, self.grammar.entries()[entry]);
        Some(Start { tables: tables.leak(), row, rule })
    }
}
