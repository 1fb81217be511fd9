//! From LALRPOP to a Rust file with the same grammar, types and actions.
//!
//! | Step | Where |
//! |---|---|
//! | read the file | `syntax`, into `model`; its Rust with `code` |
//! | make a rule of each level and each use of a macro | `precedence`, `instances` |
//! | work out what LALRPOP would | `tokens` with `lexer` and `regexes`, `types`, `places` |
//! | write | `templates`, `context` and `rules`, with `names`, onto a `page` |

mod code;
mod context;
mod instances;
mod lexer;
mod model;
mod names;
mod page;
mod places;
mod precedence;
mod regexes;
mod rules;
mod syntax;
mod templates;
mod tokens;
mod types;

use crate::console::{self, Result};
use context::Context;
use instances::Rules;
use model::{Grammar, Refusal, Side, Symbol, Terminal};
use names::Names;
use page::{MARK, Page};
use proc_macro2::{TokenStream, TokenTree};
use rrp::{Lines, Span, Unit};
use rules::Writer;
use std::collections::BTreeSet;
use std::path::Path;
use syntax::lalrpop;
use tokens::Tokens;
use types::Types;

const LOCATION: &str =
    "places are offsets here: this makes one a `Location`, and your lexer must do the reverse";
const INPUT: &str = "an action names `input`, so the text has to be passed in the context too";
const FAULTY: &str = "the grammar has errors, which `rrp check` explains";
const LIBRARY: &str =
    "this still needs `lalrpop_util`; here an action fails with `type Error` itself";

/// `use lalrpop_util::ParseError;` goes if the actions were all that needed it.
fn write_preamble(grammar: &Grammar, code: &str, page: &mut Page) {
    let mut lines = Vec::from_iter(&grammar.preamble);
    lines.sort_by_key(|(_, text)| !text.starts_with('#'));
    for (span, text) in lines {
        if text.contains("lalrpop_util") {
            let mut words = text.split(|one: char| !one.is_alphanumeric() && one != '_').skip(1);
            if !text.contains('*')
                && !words.any(|word| !word.is_empty() && code::mentions(code, word))
            {
                continue;
            }
            page.mark(*span, LIBRARY);
        }
        page.line(*span, text);
    }
    if code::mentions(code, "lalrpop_util") {
        page.mark(grammar.span, LIBRARY);
    }
    page.text.push('\n');
}

fn write_header(
    grammar: &Grammar,
    (rules, context): (&Rules, &Context),
    module: &str,
    page: &mut Page,
) {
    let generics =
        Vec::from_iter(context.lifetime().into_iter().chain(grammar.generics.iter().cloned()));
    let generics =
        if generics.is_empty() { String::new() } else { format!("<{}>", generics.join(", ")) };
    page.line(grammar.span, &format!("pub mod {module}{generics} {};", grammar.where_clause));
    let may_fail = rules.all().flat_map(|rule| rule.actions()).any(|action| action.may_fail);
    let error = grammar.associated("Error").map(|ty| types::plain(ty, "&"));
    let error = error.or(may_fail.then(|| "&'static str".to_owned()));
    let token = grammar.token_type.as_ref().map(|ty| types::plain(ty, "&"));
    page.text.extend(token.map(|ty| format!("type Token = {ty};\n")));
    page.text.extend(error.map(|ty| format!("type Error = {ty};\n")));
    if context.has_input {
        page.mark(grammar.span, INPUT);
    }
    page.text.extend(context.declaration().map(|line| line + "\n"));
    page.text.push('\n');
}

fn write_rules(
    writer: &mut Writer<'_>,
    reachable: &BTreeSet<&str>,
    page: &mut Page,
) -> std::result::Result<(), Refusal> {
    let rules = writer.rules;
    for (origin, rule) in rules.written.iter().enumerate() {
        let mut instances = rules.instances_of(origin).map(|instance| &instance.rule).peekable();
        match instances.peek() {
            _ if rule.parameters.is_empty() => {
                writer.rule(rule, rule, reachable.contains(&*rule.name), page)?
            }
            // Its literals would reserve their words here, and did not there.
            None => page.line(rule.span, &format!("// The macro `{}` had no use.\n", rule.name)),
            Some(&model) if writer.templates.contains(&rule.name) => writer.rule(
                rule,
                model,
                instances.any(|one| reachable.contains(&*one.name)),
                page,
            )?,
            _ => instances
                .try_for_each(|one| writer.rule(one, one, reachable.contains(&*one.name), page))?,
        }
    }
    Ok(())
}

fn write_place_rules(writer: &Writer<'_>, origin: Span, page: &mut Page) {
    let location = &writer.types.location;
    for (side, name) in [Side::Start, Side::End].into_iter().zip(&writer.place_rules) {
        let Some(name) = name else { continue };
        let mut offset =
            if side == Side::Start { "span!(next).start" } else { "span!().end" }.to_owned();
        if location != "usize" {
            page.mark(origin, LOCATION);
            offset += ".try_into().unwrap_or_default()";
        }
        page.text += &format!("#[inline]\n{name}: {location} = {{ {offset} }};\n");
    }
}

/// Leaves the whole file on the page. `valued` are the terminals whose value is taken, and it gives those that it has
/// found to be. So a first call finds them for the second.
fn write(
    grammar: &Grammar,
    module: &str,
    valued: BTreeSet<Terminal>,
    page: &mut Page,
) -> std::result::Result<BTreeSet<Terminal>, Refusal> {
    let rules = Rules::new(grammar)?;
    let mut names = Names::new(rules.written.iter().map(|rule| &*rule.name));
    let tokens = Tokens::new(grammar, &rules, valued, &mut names)?;
    let (context, formulas) = (Context::new(grammar, &rules), places::formulas(&rules));
    let mut writer = Writer {
        rules: &rules,
        tokens: &tokens,
        types: &Types::infer(grammar, &rules, &tokens),
        context: &context,
        formulas: &formulas,
        templates: &templates::choose(&rules, &context, &formulas),
        names,
        valued: BTreeSet::new(),
        place_rules: [None, None],
        parameters: Vec::new(),
        marks: BTreeSet::new(),
    };
    // What stands first in the file depends on the rules, so it is written last.
    let (reachable, mut used) = (rules.reachable(), BTreeSet::new());
    write_rules(&mut writer, &reachable, page)?;
    write_place_rules(&writer, grammar.span, page);
    let body = std::mem::take(&mut page.text);
    for rule in rules.all().filter(|rule| reachable.contains(&*rule.name)) {
        Rules::visit(rule, &mut |symbol| {
            if let Symbol::Terminal(terminal) = symbol {
                used.insert(terminal.clone());
            }
        });
    }
    write_header(grammar, (&rules, &context), module, page);
    tokens.write(grammar, &used, page);
    let declarations = std::mem::take(&mut page.text) + "\n" + &body;
    write_preamble(grammar, &declarations, page);
    page.text += "rrp::rrp_grammar! {\n";
    page.text += &declarations;
    page.finish();
    page.text += "}\n";
    Ok(writer.valued)
}

/// Whether the macro would make tables of the file's grammar, with every `cfg` on.
fn is_sound(file: &str) -> bool {
    let last = file.parse::<TokenStream>().into_iter().flatten().last();
    let Some(TokenTree::Group(braces)) = last else { return false };
    let grammar = rrp_syntax::cfg::settle(braces.stream(), &mut |_| true);
    grammar.is_some_and(|grammar| rrp_syntax::compile(grammar).tables.is_some())
}

/// The Rust file, and a note for each mark in it.
pub fn import(path: &Path, module: &str) -> Result<(String, Vec<String>)> {
    let text = &console::normalised(&console::read(path)?);
    let (name, mut grammar) = (path.display(), Grammar::default());
    let parser = lalrpop::File.max_depth(syntax::MAX_DEPTH);
    let refuse = |error: rrp::Error| console::syntax_error(&name, text, &error);
    parser.parse_with(text, &mut grammar).map_err(refuse)?;
    let tree = parser.tree(text).map_err(refuse)?;
    let kinds = [lalrpop::kind::LINE_COMMENT, lalrpop::kind::BLOCK_COMMENT];
    let comments =
        tree.leaves().filter(|leaf| kinds.contains(&leaf.kind())).map(|leaf| leaf.span());
    let mut page = Page::new(text, &grammar, &Vec::from_iter(comments));
    // The module must not hide a name that the actions need.
    let is_taken = text.contains(&format!("{module}::"))
        || grammar.preamble.iter().any(|line| code::mentions(&line.1, module));
    let module = if is_taken { format!("{module}_grammar") } else { module.to_owned() };
    write(&grammar, &module, BTreeSet::new(), &mut Page::default())
        .and_then(|valued| write(&grammar, &module, valued, &mut page))
        .map_err(|Refusal(span, message)| {
            refuse(rrp::Error::custom(span, message).located_in(text))
        })?;
    let lines = Lines::new(text);
    let note = |(offset, message): &(usize, String)| {
        format!("{MARK}, from line {}: {message}", lines.position(*offset, Unit::Bytes).line)
    };
    let notes =
        page.marks.iter().map(note).chain((!is_sound(&page.text)).then(|| FAULTY.to_owned()));
    Ok((crate::fmt::tidied(path, &page.text), notes.collect()))
}
