//! The passes that find out what a grammar is, before any is explained or encoded.

use crate::collections::{BitSet, Interner, Listed, PushAll};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::{self, Grammar};
use crate::lexer::{Lexer, Lexicon, check_modes};
use crate::lr::{Machine, Source, TooLarge};
use crate::rules::Rules;
use crate::sentences::Sentences;
use crate::tables::{Kept, Tables};
use crate::values::{self, Layout, Production};
use crate::views::{self, View};
use crate::{limits, syntax};

/// All that is known of a grammar. A pass that could not run leaves its part empty.
#[derive(Default)]
pub struct Compiled {
    pub diagnostics: Vec<Diagnostic>,
    pub grammar: Grammar,
    /// One for each rule under `#[views]`.
    pub views: Vec<View>,
    pub productions: Vec<Production>,
    pub rules: Option<Rules>,
    pub machine: Option<Machine>,
    pub lexer: Lexer,
    /// A short text for each token.
    pub samples: Vec<String>,
    /// One for each production, even after an error, so that its action can still be checked.
    pub layouts: Vec<Layout>,
    /// None if there is an error.
    pub tables: Option<Tables>,
    pub(crate) contexts: Vec<usize>,
    pub(crate) kept: Kept,
}

/// The first two passes of [`analyse`], which are all that names and actions need.
pub fn plan(file: &syntax::File, diagnostics: &mut Diagnostics) -> Compiled {
    let mut grammar = grammar::resolve(file, diagnostics);
    let views = views::plan(file, &mut grammar, diagnostics);
    Compiled { productions: values::plan(&grammar), grammar, views, ..Compiled::default() }
}

/// 1. `grammar`: every name is a symbol, and no template is left. `views` gives each symbol its slot.
/// 2. `values`: productions, which know what their values need.
/// 3. `rules`: a minimal DFA for each rule; every rule ends, and none derives itself.
/// 4. `lr`: states, with the lookaheads that they need. Their conflicts are not reported yet.
/// 5. `lexer`: one DFA, in which no two regexes tie.
pub fn analyse(file: &syntax::File, diagnostics: &mut Diagnostics) -> Compiled {
    let mut compiled = plan(file, diagnostics);
    let (grammar, productions) = (&compiled.grammar, &compiled.productions);
    if grammar.symbols().max(productions.len()) > limits::SYMBOLS {
        let message =
            format!("this grammar has more than {} symbols or alternatives", limits::SYMBOLS);
        diagnostics.error(grammar.place(), message);
        return compiled;
    }
    let Some(rules) = Rules::new(grammar, productions, diagnostics) else { return compiled };
    let (source, lexicon) =
        (Source { grammar, productions, rules: &rules }, Lexicon::new(grammar, diagnostics));
    check_modes(grammar, &rules, diagnostics);
    let is_contextual = grammar.header.attributes.contextual;
    if !grammar.damaged && !rules.entries.is_empty() {
        compiled.machine =
            build_machine(source, is_contextual.then(|| lexicon.rivals()), diagnostics);
    }
    let mut token_sets = Vec::new();
    if let Some(machine) = compiled.machine.as_ref().filter(|_| is_contextual) {
        (compiled.contexts, token_sets) = lexer_contexts(machine, &lexicon.families());
    }
    if !is_contextual || compiled.machine.is_some() {
        compiled.lexer = lexicon.finish(&token_sets, diagnostics);
    }
    compiled.samples = lexicon.samples();
    let sentences = Sentences { source, samples: &compiled.samples };
    values::check_ambiguity(
        grammar,
        productions,
        &rules.overlaps,
        &|handle| sentences.input(handle),
        diagnostics,
    );
    compiled.rules = Some(rules);
    compiled
}

fn build_machine(
    source: Source<'_>,
    rivals: Option<Vec<BitSet>>,
    diagnostics: &mut Diagnostics,
) -> Option<Machine> {
    let report = |TooLarge(rule)| {
        let rule = source.grammar.rule(rule);
        let message = format!(
            "this grammar is too large: around `{}` the parser needs more than {} states or {} items\n\
             help: let rules that can begin alike share that beginning",
            rule.name,
            limits::PARSER_STATES,
            limits::PARSER_ITEMS
        );
        diagnostics.error(rule.ident.span(), message);
    };
    Machine::new(source, rivals.as_deref()).map_err(report).ok()
}

/// The context of each state, and the tokens of each context.
fn lexer_contexts(machine: &Machine, families: &[BitSet]) -> (Vec<usize>, Vec<BitSet>) {
    let (mut numbers, mut token_sets) = (Interner::default(), Vec::new());
    let mut context = |state| {
        let (mut tokens, mut key) = (machine.viable(state), Vec::new());
        while families.iter().any(|family| family.meets(&tokens) && tokens.add(family)) {}
        tokens.append_to(&mut key);
        let (number, is_new) = numbers.intern(&key);
        token_sets.push_all(is_new.then_some(tokens));
        number
    };
    (machine.state_ids().map(&mut context).listed(), token_sets)
}

impl Compiled {
    pub fn source(&self) -> Option<Source<'_>> {
        Some(Source {
            grammar: &self.grammar,
            productions: &self.productions,
            rules: self.rules.as_ref()?,
        })
    }
}
