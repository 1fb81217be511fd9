//! The passes, in order.

use crate::collections::{BitSet, Interner};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::explain::{self, Sentences};
use crate::grammar::{self, Grammar};
use crate::lexer::{Lexer, Lexicon, check_modes};
use crate::lr::{Lookahead, Machine, Readbacks, Source, TooLarge};
use crate::rules::Rules;
use crate::tables::{Encoder, Kept, Style, Tables};
use crate::values::{self, Layout, Production, ProductionId};
use crate::{limits, syntax};
use proc_macro2::Span;
use rrp_runtime::__private::{Entry, Interpreter, Readback};

/// All that is known of a grammar. A pass that could not run leaves its part empty.
pub struct Compiled {
    pub diagnostics: Vec<Diagnostic>,
    pub grammar: Grammar,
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
    contexts: Vec<usize>,
    kept: Kept,
}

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
/// 1. `grammar`: every name is a symbol, and no template is left.
/// 2. `values`: productions, which know what their values need.
/// 3. `rules`: a minimal DFA for each rule; every rule ends, and none derives itself.
/// 4. `lr`: states, with the lookaheads that they need.
/// 5. `lexer`: one DFA, in which no two regexes tie.
/// 6. `explain`: a message for each cause of conflicts.
/// 7. `tables`, if there is no error.
pub fn compile(file: &syntax::File, mut diagnostics: Diagnostics) -> Compiled {
    let grammar = grammar::resolve(file, &mut diagnostics);
    let productions = values::plan(&grammar);
    let module = grammar.header.name.as_ref().map_or(Span::call_site(), |name| name.span());
    let fits = grammar.symbols().max(productions.len()) <= limits::SYMBOLS;
    if !fits {
        diagnostics.error(
            module,
            format!("this grammar has more than {} symbols or alternatives", limits::SYMBOLS),
        );
    }
    let rules = if fits { Rules::new(&grammar, &productions, &mut diagnostics) } else { None };
    let (mut machine, mut contexts, mut lexer, mut samples) =
        (None, Vec::new(), Lexer::default(), Vec::new());
    if let Some(rules) = &rules {
        let source = Source { grammar: &grammar, productions: &productions, rules };
        let lexicon = Lexicon::new(&grammar, &mut diagnostics);
        check_modes(&grammar, rules, &mut diagnostics);
        let is_contextual = grammar.header.attributes.contextual;
        if !grammar.damaged && !rules.entries.is_empty() {
            machine =
                build_machine(source, is_contextual.then(|| lexicon.rivals()), &mut diagnostics);
        }
        let mut token_sets = Vec::new();
        if let Some(machine) = machine.as_ref().filter(|_| is_contextual) {
            (contexts, token_sets) = lexer_contexts(machine, &lexicon.families());
        }
        if !is_contextual || machine.is_some() {
            lexer = lexicon.finish(&token_sets, &mut diagnostics);
        }
        samples = lexicon.samples();
        let sentences = Sentences { source, samples: &samples };
        values::check_ambiguity(
            &grammar,
            &productions,
            &rules.overlaps,
            &|handle| sentences.input(handle),
            &mut diagnostics,
        );
        if let Some(machine) = &machine {
            explain::report(machine, &sentences, &mut diagnostics);
        }
    }
    let is_sound = !diagnostics.has_errors();
    let kept = match rules.as_ref().zip(machine.as_ref()).filter(|_| is_sound) {
        Some((rules, machine)) => {
            Kept::new(Source { grammar: &grammar, productions: &productions, rules }, machine)
        }
        None => Kept::wanted(&grammar, &productions),
    };
    let lay_out = |(index, production)| {
        values::lay_out(&grammar, production, &|symbol| {
            kept.finds(&grammar, ProductionId::new(index), symbol)
        })
    };
    let layouts = productions.iter().enumerate().map(lay_out).collect();
    let mut compiled = Compiled {
        diagnostics: Vec::new(),
        grammar,
        productions,
        rules,
        machine,
        lexer,
        samples,
        layouts,
        tables: None,
        contexts,
        kept,
    };
    if is_sound {
        compiled.tables = compiled.encode(Style::Fast);
        if compiled.tables.is_none() {
            diagnostics.error(
                module,
                "this grammar is too large: its table needs more than 16 million cells",
            );
        }
    }
    compiled.diagnostics = diagnostics.0;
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
        token_sets.extend(is_new.then_some(tokens));
        number
    };
    (machine.state_ids().map(&mut context).collect(), token_sets)
}

impl Compiled {
    pub fn source(&self) -> Option<Source<'_>> {
        Some(Source {
            grammar: &self.grammar,
            productions: &self.productions,
            rules: self.rules.as_ref()?,
        })
    }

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
            used.extend(
                reductions.map(|reduction| readbacks.to_reduce(machine, state, reduction.0)),
            );
        }
        let hash_cells = machine.hash_cells(source).len();
        Some(Class {
            states: machine.cores.all.len(),
            hash_cells,
            strict: hash_cells == 0 && !machine.has_conflicts() && machine.follow_is_enough(),
            lookahead: machine.lookahead,
            marks: used.contains(&Readback::Mark),
            counts: used.iter().any(|readback| matches!(readback, Readback::Count(_))),
            named_marks: used.contains(&Readback::NamedMark),
            walks: used.iter().any(|readback| matches!(readback, Readback::Walk(_))),
        })
    }

    /// A parser for the `pub` rule of this name. Its tables are never freed.
    pub fn interpreter(&self, rule: &str) -> Option<Interpreter> {
        self.interpreter_over(self.tables.clone()?, rule)
    }

    pub fn interpreter_over(&self, tables: Tables, rule: &str) -> Option<Interpreter> {
        let entry =
            self.grammar.entries().iter().position(|&entry| self.grammar.name(entry) == rule)?;
        let entry = Entry::new(tables.rows[entry]?.0, self.grammar.entries()[entry].0);
        Some(Interpreter { tables: tables.leak(), entry })
    }
}
