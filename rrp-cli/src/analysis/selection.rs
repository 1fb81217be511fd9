//! Which part of a large grammar's tables to show.

use super::subject::Analysis;
use crate::console::{Result, wrong_call};
use rrp_core::lr::State;
use rrp_tables::Symbol;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Section {
    /// Railroad diagrams and automata; in a report only
    Rules,
    /// Nullable, FIRST and FOLLOW
    Sets,
    /// The LL(1) table
    Ll1,
    /// The states of each rule's automaton
    Items,
    /// The parser's states
    States,
    /// The action and goto table
    Actions,
    /// The conflicts of each state
    Conflicts,
}

#[derive(Clone, clap::Args)]
pub struct Selection {
    /// Show only this section; it may be given several times
    #[arg(long, value_name = "SECTION")]
    section: Vec<Section>,
    /// Show only this rule, and the states that are within it
    #[arg(long, value_name = "NAME")]
    rule: Option<String>,
    /// Show only this state
    #[arg(long, value_name = "NUMBER")]
    state: Option<usize>,
}

impl Selection {
    pub fn has(&self, section: Section) -> bool {
        let is_about_states =
            matches!(section, Section::States | Section::Actions | Section::Conflicts);
        if self.section.is_empty() {
            is_about_states || self.state.is_none()
        } else {
            self.section.contains(&section)
        }
    }

    pub fn has_rule(&self, name: &str) -> bool {
        self.rule.as_ref().is_none_or(|own| own == name)
    }

    pub fn is_narrow(&self) -> bool {
        self.rule.is_some() || self.state.is_some()
    }

    pub(super) fn has_state(&self, analysis: &Analysis<'_>, state: &State, number: usize) -> bool {
        let core = &analysis.machine.cores.all[state.core.index()];
        let mut rules =
            core.items[..core.kernel].iter().map(|&item| analysis.source.rules.item(item).rule);
        self.state.is_none_or(|own| own == number)
            && rules.any(|rule| self.has_rule(analysis.name(rule)))
    }

    pub(super) fn check(&self, analysis: &Analysis<'_>, states: usize) -> Result {
        match (&self.rule, self.state) {
            (Some(name), _)
                if !analysis.rules().any(|rule: Symbol| analysis.name(rule) == name) =>
            {
                wrong_call(format!("the grammar has no rule `{name}`"))
            }
            (_, Some(number)) if !(1..=states).contains(&number) => {
                wrong_call(format!("the states are numbered from 1 to {states}"))
            }
            _ => Ok(()),
        }
    }
}
