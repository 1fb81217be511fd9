//! Attributes, and where each may stand.

use crate::cursor::{Cursor, Parsed, mistake};
use crate::rust::is_too_deep;
use proc_macro2::{Delimiter, Group, Span, TokenStream};
use quote::{ToTokens, quote};
use rrp_core::syntax::Attributes;
use rrp_core::{Diagnostics, Place, list};
use syn::punctuated::Punctuated;
use syn::{Lit, Meta, Token};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Host {
    Module,
    Part,
    Rule,
    Token,
    /// A line of `layout`.
    Supplied,
    Mode,
    Alternative,
    Other,
}

/// Each attribute, how it is written, and what it stands before.
const KNOWN: [(&str, &str, &[Host], &str); 16] = [
    ("strict", "#[strict]", &[Host::Module], "the `mod` line"),
    ("contextual", "#[contextual]", &[Host::Module], "the `mod` line"),
    ("views", "#[views]", &[Host::Module], "the `mod` line"),
    ("name", "#[name(Binary)]", &[Host::Alternative], "an alternative, after the `=` or a `|`"),
    ("inline", "#[inline]", &[Host::Rule], "a rule"),
    (
        "label",
        "#[label = \"an expression\"]",
        &[Host::Rule, Host::Token, Host::Supplied],
        "a rule or a token",
    ),
    ("word", "#[word]", &[Host::Token], "a token"),
    ("must_close", "#[must_close]", &[Host::Mode], "a mode"),
    (
        "priority",
        "#[priority(1)]",
        &[Host::Token, Host::Alternative],
        "a token, a skip or an alternative",
    ),
    ("lookahead", "#[lookahead]", &[Host::Rule, Host::Alternative], "a rule or an alternative"),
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
    (
        "error",
        "#[error = \"a message\"]",
        &[Host::Alternative],
        "an alternative, after the `=` or a `|`",
    ),
];

/// Attributes that wait to learn what they stand before.
pub(crate) struct Unchecked(Vec<(Group, TokenStream)>);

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

    /// Passes over doc comments, if a `|` comes after them.
    pub fn skip_docs_before_bar(cursor: &mut Cursor) {
        let start = cursor.at;
        let all = Unchecked::read(cursor).0;
        if !cursor.is(0, "|") || !all.iter().all(|one| Cursor::inside(&one.0).is_word(0, "doc")) {
            cursor.at = start;
        }
    }

    pub fn has_cfg(&self) -> bool {
        self.0.iter().any(|own| Cursor::inside(&own.0).is_word(0, "cfg"))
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
    if name == "doc" {
        attributes.docs.extend(tokens);
        return Ok(());
    }
    if matches!(name.as_str(), "allow" | "expect" | "warn" | "deny" | "forbid") {
        return add_lints(attributes, group, tokens).map_or_else(
            || mistake(place, format!("this attribute is written `#[{name}(lint)]`")),
            Ok,
        );
    }
    let arguments = cursor.eat_group(Delimiter::Parenthesis);
    if name == "cfg" {
        // Every other has been settled.
        let verdict = arguments.and_then(|list| list.stream().to_string().parse().ok());
        let Some(holds): Option<bool> = verdict else {
            return mistake(place, "this attribute is written `#[cfg(predicate)]`");
        };
        attributes.is_off |= !holds;
        return Ok(());
    }
    let Some(&(_, usage, hosts, home)) = KNOWN.iter().find(|known| known.0 == name) else {
        let fitting = KNOWN.iter().filter(|known| known.2.contains(&host));
        let fitting: Vec<String> = fitting.map(|known| format!("`{}`", known.1)).collect();
        let help = if matches!(&*name, "precedence" | "assoc") {
            "this is LALRPOP's notation; here levels are declared apart from the rules, weakest first, as in `left \"+\" \"-\"; left \"*\";`".to_owned()
        } else if fitting.is_empty() {
            "remove it".to_owned()
        } else {
            format!("here you may write {}", list(&fitting, "or"))
        };
        return mistake(place, format!("unknown attribute `{name}`\nhelp: {help}"));
    };
    if !hosts.contains(&host) {
        return mistake(place, format!("`{usage}` belongs before {home}"));
    }
    // Whether a literal of bytes may stand in `#[prec]` shows at its level.
    let cursor_of = |group: &Group| {
        let mut own = Cursor::inside(group);
        own.reads_bytes = true;
        own
    };
    match set(attributes, &name, &mut cursor, arguments.as_ref().map(cursor_of)) {
        Some(()) if cursor.is_done() => Ok(()),
        _ => mistake(place, format!("this attribute is written `{usage}`")),
    }
}

/// `unused` and `dead_code` stand for the grammar's own warnings too. rustc knows nothing of those,
/// so to expect one is to allow it.
fn add_lints(attributes: &mut Attributes, group: &Group, tokens: TokenStream) -> Option<()> {
    let meta: Meta =
        syn::parse2(Some(group.stream()).filter(|all| !is_too_deep(all.clone()))?).ok()?;
    let list = meta.require_list().ok()?;
    let lints = list.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated).ok()?;
    let names_unused = lints
        .iter()
        .any(|lint| lint.path().is_ident("unused") || lint.path().is_ident("dead_code"));
    let is_expectation = list.path.is_ident("expect");
    attributes.allow_unused |= names_unused && (is_expectation || list.path.is_ident("allow"));
    let repeatable = match is_expectation {
        true => {
            let allow = syn::Ident::new("allow", Span::call_site());
            let lints = lints.to_token_stream();
            quote!(#[#allow(#lints)])
        }
        false => tokens.clone(),
    };
    attributes.lints.once.extend(if names_unused { repeatable.clone() } else { tokens });
    attributes.lints.repeatable.extend(repeatable);
    Some(())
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
            "views" => attributes.views = true,
            "inline" => attributes.inline = true,
            "lookahead" => attributes.lookahead = true,
            "pop" => attributes.pop = true,
            "word" => attributes.word = true,
            "must_close" => attributes.must_close = true,
            "at_start" => attributes.at_start = true,
            "prefer_shift" => attributes.prefer_shift = true,
            "label" if rest.eat("=") => attributes.label = Some(rest.text("").ok()?.0.text),
            "error" if rest.eat("=") => {
                let (message, place) = rest.text("").ok().filter(|read| !read.0.text.is_empty())?;
                attributes.mistake = Some((message.text, place));
            }
            _ => return None,
        }
        return Some(());
    };
    match name {
        "prec" => attributes.prec = Some(arguments.token_name().ok()?),
        "name" => attributes.name = Some(arguments.any_word()?),
        "push" => attributes.push = Some(arguments.any_word()?),
        "priority" => {
            let sign = if arguments.eat("-") { "-" } else { "" };
            let Lit::Int(number) = arguments.literal()? else { return None };
            arguments.at += 1;
            attributes.priority = format!("{sign}{}", number.base10_digits()).parse().ok()?;
        }
        _ => return None,
    }
    arguments.is_done().then_some(())
}
