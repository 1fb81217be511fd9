//! Attributes, and where each may stand.

use super::Attributes;
use super::cursor::{Cursor, Parsed, mistake};
use crate::diagnostic::{Diagnostics, Place, list};
use proc_macro2::{Delimiter, Group, TokenStream};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Host {
    Module,
    Rule,
    Token,
    Alternative,
    Other,
}

/// Each attribute, how it is written, and what it stands before.
const KNOWN: [(&str, &str, &[Host], &str); 10] = [
    ("strict", "#[strict]", &[Host::Module], "the `mod` line"),
    ("contextual", "#[contextual]", &[Host::Module], "the `mod` line"),
    ("inline", "#[inline]", &[Host::Rule], "a rule"),
    ("label", "#[label = \"an expression\"]", &[Host::Rule, Host::Token], "a rule or a token"),
    ("priority", "#[priority(1)]", &[Host::Token], "a token or a skip"),
    ("push", "#[push(mode)]", &[Host::Token], "a token or a skip"),
    ("pop", "#[pop]", &[Host::Token], "a token or a skip"),
    ("at_start", "#[at_start]", &[Host::Token], "a skip"),
    ("prec", "#[prec(NAME)]", &[Host::Alternative], "an alternative, after the `=` or a `|`"),
    (
        "prefer_shift",
        "#[prefer_shift]",
        &[Host::Alternative],
        "an alternative, after the `=` or a `|`",
    ),
];

/// Attributes that wait to learn what they stand before.
pub(super) struct Unchecked(Vec<(Group, TokenStream)>);

impl Unchecked {
    pub fn read(cursor: &mut Cursor) -> Unchecked {
        let mut found = Vec::new();
        while let Some(group) =
            cursor.group(1, Delimiter::Bracket).filter(|_| cursor.is(0, "#")).cloned()
        {
            cursor.at += 2;
            found.push((group, cursor.since(cursor.at - 2)));
        }
        Unchecked(found)
    }

    pub fn check(self, host: Host, diagnostics: &mut Diagnostics) -> Attributes {
        let mut attributes = Attributes::default();
        for (group, tokens) in self.0 {
            if let Err(mistake) = add(&mut attributes, &group, tokens, host) {
                diagnostics.error(mistake.place, mistake.message);
            }
        }
        attributes
    }
}

fn add(attributes: &mut Attributes, group: &Group, tokens: TokenStream, host: Host) -> Parsed<()> {
    let place = Place::from(group.span());
    let mut cursor = Cursor::inside(group);
    let name = cursor.name("the name of an attribute")?.to_string();
    let arguments = cursor.eat_group(Delimiter::Parenthesis);
    if name == "doc" {
        attributes.docs.extend(tokens);
        return Ok(());
    }
    if matches!(name.as_str(), "allow" | "warn" | "deny") && host != Host::Alternative {
        let lints = arguments.map_or(String::new(), |lints| lints.stream().to_string());
        attributes.allow_unused |= name == "allow"
            && lints.split(',').any(|lint| matches!(lint.trim(), "unused" | "dead_code"));
        attributes.lints.extend(tokens);
        return Ok(());
    }
    let Some(&(_, usage, hosts, home)) = KNOWN.iter().find(|known| known.0 == name) else {
        let fitting = KNOWN.iter().filter(|known| known.2.contains(&host));
        let fitting: Vec<String> = fitting.map(|known| format!("`{}`", known.1)).collect();
        let help = if fitting.is_empty() {
            "remove it".to_owned()
        } else {
            format!("here you may write {}", list(&fitting, "or"))
        };
        return mistake(place, format!("unknown attribute `{name}`\nhelp: {help}"));
    };
    if !hosts.contains(&host) {
        return mistake(place, format!("`{usage}` belongs before {home}"));
    }
    match set(attributes, &name, &mut cursor, arguments.as_ref().map(Cursor::inside)) {
        Some(()) if cursor.is_done() => Ok(()),
        _ => mistake(place, format!("this attribute is written `{usage}`")),
    }
}

fn set(
    attributes: &mut Attributes,
    name: &str,
    rest: &mut Cursor,
    arguments: Option<Cursor>,
) -> Option<()> {
    let Some(mut arguments) = arguments else {
        match name {
            "strict" => attributes.strict = true,
            "contextual" => attributes.contextual = true,
            "inline" => attributes.inline = true,
            "pop" => attributes.pop = true,
            "at_start" => attributes.at_start = true,
            "prefer_shift" => attributes.prefer_shift = true,
            "label" if rest.eat("=") => attributes.label = Some(rest.text("").ok()?.0.text),
            _ => return None,
        }
        return Some(());
    };
    match name {
        "prec" => attributes.prec = Some(arguments.token_name().ok()?),
        "push" => attributes.push = Some(arguments.any_word()?),
        "priority" => {
            let sign = if arguments.eat("-") { "-" } else { "" };
            let digits = arguments.rust(usize::from(arguments.is_literal(0)), "").ok()?;
            attributes.priority = format!("{sign}{digits}").replace('_', "").parse().ok()?;
        }
        _ => return None,
    }
    arguments.is_done().then_some(())
}
