//! The lexer's modes, and the tokens that change them.

use super::Mode;
use super::names::{Names, nearest};
use crate::collections::{Listed, PushAll};
use crate::syntax::{self, plain};
use proc_macro2::Ident;
use rrp_tables::ModeChange;

impl Names<'_> {
    fn find_mode(&mut self, name: &Ident) -> Option<usize> {
        let others = self.file.modes.iter().map(|mode| plain(&mode.name));
        let modes: Vec<String> = ["main".to_owned()].into_iter().chain(others).listed();
        let found = modes.iter().position(|mode| *mode == plain(name));
        if found.is_none() && !self.file.damaged {
            let help = match nearest(&plain(name), modes.iter()) {
                Some(mode) => format!("did you mean `{mode}`?"),
                None => format!("declare it with `mode {name} {{ … }}`"),
            };
            self.diagnostics.error(name.span(), format!("there is no mode `{name}`\nhelp: {help}"));
        }
        found
    }

    pub(super) fn declare_modes(&mut self) {
        let mut parents = vec![None];
        parents.push_all(self.file.modes.iter().map(|mode| self.find_mode(mode.parent.as_ref()?)));
        self.grammar.modes.push(Mode { line: vec![0], must_close: false });
        for (index, mode) in (1..).zip(&self.file.modes) {
            let mut line = vec![index];
            while let Some(parent) =
                parents[line[line.len() - 1]].filter(|parent| !line.contains(parent))
            {
                line.push(parent);
            }
            if parents[line[line.len() - 1]] == Some(index) {
                self.diagnostics.error(
                    mode.name.span(),
                    format!("the mode `{}` inherits from itself", mode.name),
                );
                parents[index] = None;
            }
            self.grammar.modes.push(Mode { line, must_close: mode.must_close });
        }
    }

    pub(super) fn mode_change(&mut self, declared: &syntax::Token) -> ModeChange {
        match (&declared.attributes.push, declared.attributes.pop) {
            (None, false) => ModeChange::None,
            (None, true) => ModeChange::Pop,
            (Some(target), false) => self
                .find_mode(target)
                .map_or(ModeChange::None, |mode| ModeChange::Push(mode as u32)),
            (Some(target), true) => self
                .find_mode(target)
                .map_or(ModeChange::None, |mode| ModeChange::Switch(mode as u32)),
        }
    }
}
