//! `Rule |= …;`, and the alternatives that a `cfg` takes away.

use crate::cursor::{Cursor, Parsed};
use crate::reader::Reader;
use crate::right_side::RightSide;
use rrp_core::syntax::{Rule, plain};

impl Reader<'_> {
    /// The cursor is past the `|=`, and the head has been taken for that of the last rule.
    pub(crate) fn addition(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        let Some(mut addition) = self.file.rules.pop() else { return Ok(()) };
        if addition.is_public() || addition.attributes.inline || addition.attributes.label.is_some()
        {
            self.diagnostics.error(
                addition.name.span(),
                "`pub`, `#[inline]` and `#[label]` belong where the rule is defined, with `=`",
            );
        }
        let read = RightSide::new(self.diagnostics, &mut self.alternatives, true)
            .read(cursor, &mut addition);
        self.file.additions.push(addition);
        read
    }

    /// Runs once all is read, as an addition may come before its rule.
    pub(crate) fn apply_additions(&mut self) {
        // A name that is being typed may be that of another rule so far.
        let whole =
            self.file.rules.iter().filter(|rule| self.file.damaged && rule.alternatives.is_some());
        let whole = Vec::from_iter(whole.map(|rule| plain(&rule.name)));
        self.file
            .rules
            .retain(|rule| rule.alternatives.is_some() || !whole.contains(&plain(&rule.name)));
        for index in 0..self.file.additions.len() {
            let alternatives = self.file.additions[index].alternatives.take();
            let Rule { name, attributes, parameters, .. } = self.file.additions[index].clone();
            let Some(rule) =
                self.file.rules.iter_mut().find(|rule| plain(&rule.name) == plain(&name))
            else {
                if !self.file.is_unread(&plain(&name)) {
                    let help = "help: define it with `=`, or `use` the part that does";
                    self.diagnostics
                        .error(name.span(), format!("there is no rule `{name}` to add to\n{help}"));
                }
                self.file.unread_names.push(name);
                self.file.damaged = true;
                continue;
            };
            if rule.parameters != parameters {
                let names: Vec<String> = rule.parameters.iter().map(ToString::to_string).collect();
                let head = if names.is_empty() {
                    String::new()
                } else {
                    format!("<{}>", names.join(", "))
                };
                self.diagnostics.error(name.span(), format!("an addition has the parameters of its rule\nhelp: write `{name}{head} |= …;`"));
                continue;
            }
            for mut alternative in alternatives.into_iter().flatten() {
                alternative.attributes.lookahead |= attributes.lookahead;
                alternative.attributes.lints.repeatable.extend(attributes.lints.repeatable.clone());
                if let Some(all) = &mut rule.alternatives {
                    all.push(alternative);
                }
            }
        }
        for rule in &mut self.file.rules {
            if rule.alternatives.take_if(|all| all.is_empty()).is_some() {
                let message = format!(
                    "`cfg` leaves `{}` with no alternative\nhelp: put a `cfg` before the rule, and before each alternative that names it",
                    rule.name
                );
                self.diagnostics.error(rule.name.span(), message);
            }
        }
    }
}
