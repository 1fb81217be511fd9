//! The page. It has no script, and loads nothing.

use super::escape::escape;
use super::{automaton, diagram};
use crate::analysis::{Analysis, Section, Selection};
use crate::check;
use crate::console::Result;
use crate::source::Loaded;
use crate::table::Table;
use clap::ValueEnum;
use rrp_core::grammar::{Grammar, Matcher};
use std::collections::HashSet;

/// The bytes that diagrams, automata and tables may take between them. The rest of a page is small.
const ROOM: usize = 4_000_000;

/// Takes room for a part, if there is enough.
fn fits(part: &str, room: &mut usize) -> bool {
    room.checked_sub(part.len()).map(|left| *room = left).is_some()
}

/// With what stands in backticks as code, unless a literal holds one of its own.
fn prose(text: &str) -> String {
    if text.matches('`').count() % 2 == 1 {
        return escape(text);
    }
    let part = |(index, part): (usize, &str)| {
        if index % 2 == 1 { format!("<code>{}</code>", escape(part)) } else { escape(part) }
    };
    text.split('`').enumerate().map(part).collect()
}

fn link(rule: &str, class: &str) -> String {
    format!(r##"<a class="{class}" href="#rule-{0}">{0}</a>"##, escape(rule))
}

fn table(table: &Table, rules: &HashSet<&str>) -> String {
    let row = |(index, row): (usize, &Vec<String>)| {
        let cell = |(column, cell): (usize, &String)| {
            let is_heading = index == 0 || column == 0;
            let is_rule = is_heading && index + column > 0 && rules.contains(&cell[..]);
            let (tag, text) = (
                if is_heading { "th" } else { "td" },
                if is_rule { link(cell, "") } else { escape(cell) },
            );
            format!("<{tag}>{text}</{tag}>")
        };
        format!("<tr>{}</tr>\n", row.iter().enumerate().map(cell).collect::<String>())
    };
    let title = prose(&table.title);
    if table.rows.len() == 1 {
        return format!("<p>{title}</p>\n");
    }
    let rows: String = table.rows.iter().enumerate().map(row).collect();
    // Lists of names read better wrapped, and a matrix does not.
    let class = if table.rows[0].len() > 4 { "grid" } else { "lists" };
    format!(
        "<details><summary>{title}</summary><div class=\"scroll\"><table class=\"{class}\">\n{rows}</table></div></details>\n"
    )
}

fn rules(
    loaded: &Loaded,
    analysis: Option<&Analysis<'_>>,
    shown: &HashSet<&str>,
    room: &mut usize,
) -> String {
    let grammar = &loaded.compiled.grammar;
    let mut users: Vec<Vec<String>> = vec![Vec::new(); grammar.symbols()];
    for production in &loaded.compiled.productions {
        let name = grammar.name(production.rule);
        let user = if shown.contains(name) { link(name, "") } else { escape(name) };
        for leaf in &production.leaves {
            let known = &mut users[leaf.symbol.index()];
            known.extend((known.last() != Some(&user)).then(|| user.clone()));
        }
    }
    let rules = grammar.rules.iter().enumerate().filter(|(_, rule)| shown.contains(&rule.name[..]));
    let left_out = |what: &str, name: &str| {
        format!(
            "<div class=\"note\">For its {what}, add <code>--rule {}</code></div>",
            escape(name)
        )
    };
    // Diagrams have the first claim to the room.
    let diagram = |(index, rule): (usize, &'_ rrp_core::grammar::Rule)| {
        let drawing =
            Some(diagram::of(grammar, rule).to_string()).filter(|drawing| fits(drawing, room));
        (index, drawing.unwrap_or_else(|| left_out("diagram", &rule.name)))
    };
    let diagrams: Vec<(usize, String)> = rules.map(diagram).collect();
    let section = |(index, diagram): (usize, String)| {
        let rule = &grammar.rules[index];
        let (symbol, name) = (grammar.rule_symbol(index), escape(&rule.name));
        let remarks = rule
            .visibility
            .as_ref()
            .map(|_| "pub")
            .into_iter()
            .chain(rule.attributes.label.as_deref());
        let remarks = escape(&remarks.collect::<Vec<&str>>().join(", "));
        let users = &users[symbol.index()];
        let users = if users.is_empty() {
            String::new()
        } else {
            format!("<div class=\"note\">Used by {}</div>", users.join(", "))
        };
        let automaton = analysis.map_or(String::new(), |analysis| {
            let (states, drawing) = (analysis.items_of(symbol).len(), automaton::draw(analysis, symbol));
            format!("<details><summary>Automaton (states: {states})</summary><div class=\"scroll\">{drawing}</div></details>")
        });
        let automaton =
            if fits(&automaton, room) { automaton } else { left_out("automaton", &rule.name) };
        format!(
            "<section id=\"rule-{name}\"><h3>{name} <small>{remarks}</small></h3>{diagram}{users}{automaton}</section>\n"
        )
    };
    diagrams.into_iter().map(section).collect()
}

fn tokens(grammar: &Grammar) -> String {
    let mut rows = String::new();
    for (symbol, token) in grammar.tokens.iter().enumerate() {
        let patterns = grammar.patterns.iter().filter(|pattern| pattern.symbol.index() == symbol);
        let regexes = patterns.filter_map(|pattern| match &pattern.matcher {
            Matcher::Regex { source, .. } => {
                Some(source.clone() + if pattern.with.is_some() { "  (and Rust code)" } else { "" })
            }
            Matcher::Scanner => Some("(the scanner)".to_owned()),
            Matcher::Literal(_) => None,
        });
        let own = grammar.own_tokens.iter().filter(|own| own.symbol.index() == symbol);
        let mut forms: Vec<String> =
            regexes.chain(own.map(|own| own.external.pattern.to_string())).collect();
        forms.extend(token.is_supplied.then(|| "(has no text)".to_owned()));
        let softs: Vec<&str> = token.softs.iter().map(|&soft| grammar.name(soft)).collect();
        forms.extend((!softs.is_empty()).then(|| format!("also {}", softs.join(" "))));
        if !forms.is_empty() {
            let (name, kind) = (escape(&token.name), if token.skip { "skip" } else { "token" });
            rows += &format!(
                "<tr id=\"token-{name}\"><td>{kind}</td><th>{name}</th><td><code>{}</code></td></tr>\n",
                escape(&forms.join("\n"))
            );
        }
    }
    if rows.is_empty() {
        "<p>All are literals.</p>".to_owned()
    } else {
        format!("<table>\n{rows}</table>")
    }
}

pub fn write(
    loaded: &Loaded,
    analysis: Option<&Analysis<'_>>,
    selection: &Selection,
) -> Result<String> {
    let (grammar, name) = (&loaded.compiled.grammar, escape(&loaded.name));
    let names = grammar
        .rules
        .iter()
        .map(|rule| &rule.name[..])
        .filter(|name| selection.has(Section::Rules) && selection.has_rule(name));
    let (index, shown): (String, HashSet<&str>) =
        (names.clone().map(|name| link(name, "rule")).collect(), names.collect());
    let mut room = ROOM;
    let rules = rules(loaded, analysis, &shown, &mut room);
    let class = check::class(loaded).into_iter().map(|(heading, finding)| {
        format!("<tr><th>{heading}</th><td>{}</td></tr>", prose(&finding))
    });
    let class: String = class.collect();
    let mut messages: String =
        loaded.messages.iter().map(|message| format!("<pre>{}</pre>\n", escape(message))).collect();
    if messages.is_empty() {
        messages += "<p>None.</p>";
    }
    let tables =
        analysis.map(|analysis| analysis.tables(None, selection)).transpose()?.unwrap_or_default();
    let part = |(section, one): &(Section, Table)| {
        Some(table(one, &shown)).filter(|part| fits(part, &mut room)).unwrap_or_else(|| {
            let name = section
                .to_possible_value()
                .map(|value| value.get_name().to_owned())
                .unwrap_or_default();
            let how = format!(
                "choose `--section {name}`, a `--rule` or a `--state`, or use `rrp tables`"
            );
            format!(
                "<p class=\"note\">{}</p>\n",
                prose(&format!("{}. This is too large for the page: {how}.", one.title))
            )
        })
    };
    let tables: String = tables.iter().map(part).collect();
    let (tokens, style) = (tokens(grammar), [include_str!("page.css"), diagram::STYLE].concat());
    Ok(format!(
        r##"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Grammar {name}</title>
<style>
{style}</style>
</head>
<body>
<nav><a href="#conflicts">Conflicts</a><a href="#rules">Rules</a>{index}<a href="#tokens">Tokens</a><a href="#tables">Tables</a></nav>
<main>
<h1>Grammar <code>{name}</code></h1>
<table>{class}</table>
<h2 id="conflicts">Conflicts and other messages</h2>
{messages}
<h2 id="rules">Rules</h2>
<p class="note">Templates and inline rules are drawn where they are used. In an automaton, a ring is a
final state, and a dashed state is one that is drawn elsewhere.</p>
{rules}
<h2 id="tokens">Tokens</h2>
{tokens}
<h2 id="tables">Tables</h2>
{tables}
</main>
</body>
</html>
"##
    ))
}
