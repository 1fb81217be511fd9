//! `rrp generate`: sentences for tests.
//!
//! Each is derived through a transition that is not covered yet, and then parsed. Precedence or the
//! lexer may read it otherwise than it was derived, so only what its tree passes counts as covered.

use crate::analysis::Analysis;
use crate::console::{self, Failure, Result};
use crate::sentences::{Deriver, Speller, Transition};
use crate::source::Loaded;
use fastrand::Rng;
use rrp::{Text, Tree};
use rrp_core::lr::Source;
use rrp_core::rules::Mistakes;
use rrp_core::syntax::bytes_of;
use rrp_tables::{ItemId, Symbol};
use std::collections::{HashMap, HashSet};

const TRIES: usize = 60;

#[derive(clap::Args)]
pub struct Options {
    /// The `pub` rule to derive from [default: the first]
    #[arg(short, long, value_name = "NAME")]
    rule: Option<String>,
    /// The same seed gives the same sentences
    #[arg(short, long, default_value_t = 0)]
    seed: u64,
    /// Go on until there are this many, if the grammar has them
    #[arg(short = 'n', long, default_value_t = 0)]
    count: usize,
    /// Print each as a JSON string, for sentences that hold line breaks
    #[arg(long)]
    json: bool,
}

fn passed<T: Text + ?Sized>(
    analysis: &Analysis<'_>,
    symbols: &HashMap<&str, Symbol>,
    tree: &Tree<'_, T>,
) -> Vec<Transition> {
    let (rules, mut passed) = (analysis.source.rules, Vec::new());
    for node in
        [tree.root()].into_iter().chain(tree.root().descendants()).filter(|node| node.is_rule())
    {
        let mut item = rules.initial(symbols[node.name()]);
        for child in node.children() {
            let (grammar, kind) = (analysis.source.grammar, symbols[child.name()]);
            let is_spelt = |soft: &&Symbol| {
                grammar.name(**soft).eq_ignore_ascii_case(&format!(
                    "{:?}",
                    String::from_utf8_lossy(child.text().octets())
                ))
            };
            let symbol = *grammar.softs(kind).iter().find(is_spelt).unwrap_or(&kind);
            passed.push((item, symbol));
            item = rules.successor(item, symbol).unwrap_or(item);
        }
    }
    passed
}

/// Tells the edges that no input takes without a known mistake. They are not to be covered.
fn needs_mistake(source: Source<'_>) -> impl Fn(ItemId, Symbol, ItemId) -> bool {
    let (rules, mistakes) = (source.rules, Mistakes::new(source.rules, source.productions));
    let is_proper =
        move |symbol, target| mistakes.as_ref().is_none_or(|own| own.by_edge(symbol, target) == 0);
    let (mut reached, mut pending) = (HashSet::new(), rules.entries.clone());
    // A rule that nothing uses is not for a mistake's sake, and gets its note.
    let unused = (0..).map(ItemId).zip(&source.grammar.rules).filter(|(_, rule)| !rule.reachable);
    pending.extend(unused.map(|(item, _)| item));
    while let Some(item) = pending.pop() {
        if reached.insert(item) {
            for &(symbol, target) in
                rules.item(item).edges.iter().filter(|edge| is_proper(edge.0, edge.1))
            {
                pending.push(target);
                pending.extend((!source.grammar.is_token(symbol)).then(|| rules.initial(symbol)));
            }
        }
    }
    move |item, symbol, target| !reached.contains(&item) || !is_proper(symbol, target)
}

pub fn run(loaded: &Loaded, options: &Options) -> Result {
    let (entry, grammar) = (loaded.entry(options.rule.as_deref())?, &loaded.compiled.grammar);
    let analysis = Analysis::of(loaded).ok_or(Failure::Faulty)?;
    let (mut parser, reads_bytes) = (loaded.interpreter(entry)?, grammar.header.reads_bytes);
    parser.scanner_passes = true;
    let speller = Speller::new(&loaded.compiled, parser);
    let deriver = Deriver::new(analysis.source, entry, &|token| speller.can_spell(token));
    let symbols: HashMap<&str, Symbol> = (0..grammar.symbols() as u32)
        .map(|index| (grammar.name(Symbol(index)), Symbol(index)))
        .collect();
    let needs_mistake = needs_mistake(analysis.source);
    let edges = |item| {
        let proper =
            analysis.written_edges(item).filter(|edge| !needs_mistake(item, edge.0, edge.1));
        Vec::from_iter(proper.map(|edge| (item, edge.0)))
    };
    let transitions: Vec<Transition> = analysis
        .rules()
        .flat_map(|rule| analysis.items_of(rule))
        .flat_map(|&item| edges(item))
        .collect();

    let (mut rng, mut covered) = (Rng::with_seed(options.seed), HashSet::new());
    let (mut sentences, mut known) = (Vec::new(), HashSet::new());
    let mut attempt = |goal: Option<Transition>,
                       covered: &mut HashSet<Transition>,
                       sentences: &mut Vec<String>| {
        let guide = goal.map(|goal| deriver.guide(goal));
        (0..TRIES).any(|_| {
            let Some(tokens) = deriver.derive(guide.as_ref(), &mut rng) else { return false };
            speller.spellings(&tokens, &mut rng).into_iter().any(|text| {
                let passed = match reads_bytes {
                    true => parser
                        .tree_of(&*bytes_of(&text))
                        .ok()
                        .map(|tree| passed(&analysis, &symbols, &tree)),
                    false => speller.parse(&text).map(|tree| passed(&analysis, &symbols, &tree)),
                };
                let Some(passed) = passed else { return false };
                let is_wanted =
                    goal.is_none_or(|goal| passed.contains(&goal)) && known.insert(text.clone());
                if is_wanted {
                    covered.extend(passed);
                    sentences.push(text);
                }
                is_wanted
            })
        })
    };
    for &transition in &transitions {
        if !covered.contains(&transition) {
            attempt(Some(transition), &mut covered, &mut sentences);
        }
    }
    while sentences.len() < options.count.max(1) && attempt(None, &mut covered, &mut sentences) {}

    if let Some(needs_rust) = loaded.needs_rust().filter(|_| sentences.is_empty()) {
        return console::wrong_call(needs_rust);
    }
    if grammar.header.scanner.is_some() {
        console::warn("note: the scanner is Rust code, and is taken to pass wherever it is asked");
    }
    for &(item, symbol) in transitions.iter().filter(|transition| !covered.contains(transition)) {
        let reason = match symbol {
            Symbol::ERROR => "it stands for broken input",
            _ if grammar.is_token(symbol) && !speller.can_spell(symbol) => {
                "that token needs Rust code to lex, or is never found"
            }
            _ => "no sentence that takes it was found",
        };
        console::warn(format_args!(
            "note: {} from {} is not covered: {reason}",
            grammar.mention(symbol),
            analysis.item_name(item)
        ));
    }
    if !options.json && sentences.iter().any(|text| text.contains('\n')) {
        console::warn("note: some sentences hold line breaks; `--json` keeps them apart");
    }
    let line = |text: &String| {
        let bytes = if reads_bytes { bytes_of(text) } else { text.clone().into_bytes() };
        let line =
            if options.json { console::json_of(&bytes).to_string().into_bytes() } else { bytes };
        line.into_iter().chain([b'\n'])
    };
    console::print(&sentences.iter().flat_map(line).collect::<Vec<u8>>())
}
