//! Writes the states as code. Every path through a state's code ends in a jump.

use super::flow::{Flow, Jump};
use super::graph::{Bytes, Exit, Graph, State, Target};
use super::runs::{Runs, ranges};
use proc_macro2::{Literal, Punct, Spacing, TokenStream};
use quote::{format_ident, quote};
use rrp_tables::Symbol;

/// With more arms than this, bytes are listed one by one, which rustc turns into a jump table.
const FEW_ARMS: usize = 4;

struct Writer<'a> {
    graph: &'a Graph,
    flow: Flow,
    entrances: Vec<usize>,
    runs: Runs,
    /// The lookup in each table of words.
    lookups: Vec<TokenStream>,
}

/// The tables of byte classes, and the body of the loop over tokens.
pub fn write(graph: &Graph) -> (TokenStream, TokenStream) {
    let (words, lookups): (TokenStream, _) =
        graph.words.iter().enumerate().map(|(index, own)| own.code(index)).unzip();
    let mut writer = Writer {
        lookups,
        graph,
        flow: Flow::new(graph),
        entrances: graph.entrances(),
        runs: Runs::default(),
    };
    let starts: Vec<TokenStream> =
        (0..graph.starts.len()).map(|start| writer.state(start)).collect();
    let numbers = &graph.starts;
    let body = match &starts[..] {
        [only] => only.clone(),
        _ => quote!(match first.0 { #(#numbers => { #starts })* _ => break 'token }),
    };
    let body = writer.with_joins(graph.states.len(), body);
    let classes = writer.runs.tables();
    (quote!(#classes #words), body)
}

fn label(kind: &str, state: usize) -> TokenStream {
    let (tick, name) = (Punct::new('\'', Spacing::Joint), format_ident!("{kind}_{state}"));
    quote!(#tick #name)
}

fn pattern(bytes: Bytes, one_by_one: bool) -> TokenStream {
    let mut parts = Vec::new();
    for (low, high) in ranges(bytes.ascii) {
        if one_by_one || low == high {
            parts.extend((low..=high).map(Literal::byte_character).map(|byte| quote!(#byte)));
        } else {
            let (low, high) = (Literal::byte_character(low), Literal::byte_character(high));
            parts.push(quote!(#low..=#high));
        }
    }
    quote!(#(#parts)|*)
}

/// The one byte that a state moves on, and where to.
fn sole_move(state: &State) -> Option<(u8, usize)> {
    match state.arms[..] {
        [(bytes, Target::State(next))] if bytes.ascii.is_power_of_two() => {
            Some((bytes.ascii.trailing_zeros() as u8, next))
        }
        _ => None,
    }
}

impl Writer<'_> {
    fn with_joins(&mut self, state: usize, mut code: TokenStream) -> TokenStream {
        for join in self.flow.joins[state].clone() {
            let (label, after) = (label("to", join), self.state(join));
            code = quote!(#label: { #code } #after);
        }
        code
    }

    fn state(&mut self, index: usize) -> TokenStream {
        let state = &self.graph.states[index];
        let blanks = state
            .blanks
            .filter(|blanks| blanks.ascii != 0)
            .map(|blanks| self.runs.pass(blanks))
            .map(|pass| quote!(if !SKIPS { #pass start = at; }));
        let run = self.runs.pass(state.run);
        let choice = self.word(index).unwrap_or_else(|| self.choice(index));
        let code = self.with_joins(index, quote!(#blanks #run #choice));
        if self.flow.is_loop[index] {
            let label = label("again", index);
            return quote!(#label: loop { #code });
        }
        code
    }

    /// Compares the rest of a keyword at once. On a mismatch none of it has been passed, which is
    /// right if the tables take over, or if the state to join would pass those bytes anyway.
    fn word(&mut self, first: usize) -> Option<TokenStream> {
        let states = &self.graph.states;
        let otherwise = states[first].otherwise;
        let can_restart = |byte: u8| match otherwise {
            Exit::Join(model) => states[model].run.ascii >> byte & 1 != 0,
            exit => exit == Exit::Defer,
        };
        let (byte, mut next) =
            sole_move(&states[first]).filter(|_| states[first].blanks.is_none())?;
        let (mut word, mut last) = (vec![byte], first);
        while let Some((byte, after)) = sole_move(&states[next]) {
            let is_plain = self.entrances[next] == 1
                && states[next].run == Bytes::default()
                && self.flow.joins[next].is_empty();
            if !is_plain
                || states[next].otherwise != otherwise
                || !can_restart(word[word.len() - 1])
            {
                break;
            }
            word.push(byte);
            (last, next) = (next, after);
        }
        let (length, word) = (word.len(), Literal::byte_string(&word));
        let (matched, otherwise) = (self.go(last, next), self.exit(first, otherwise));
        Some(quote!(if has(text, at, #word) { at += #length; #matched } #otherwise))
    }

    fn choice(&mut self, index: usize) -> TokenStream {
        let state = &self.graph.states[index];
        let otherwise = self.exit(index, state.otherwise);
        let (is_end, is_not_end) = self
            .graph
            .reads_bytes
            .then(|| (quote!(if at >= text.len()), quote!(if at < text.len())))
            .unzip();
        let end =
            state.blanks.map(|_| quote!(0xff #is_end => return token(Symbol::END.0, at, at),));
        if state.arms.is_empty() && end.is_none() {
            return otherwise;
        }
        let mut arms = Vec::new();
        for &(bytes, target) in &state.arms {
            let (pattern, pass) = match (bytes.others, self.graph.reads_bytes) {
                (false, _) => (pattern(bytes, state.arms.len() > FEW_ARMS), quote!(at += 1;)),
                (true, false) => (quote!(lead @ 0x80..=0xf7), quote!(at += width(lead);)),
                (true, true) => (quote!(0x80..=0xff #is_not_end), quote!(at += 1;)),
            };
            let (pass, next) = match target {
                Target::State(next) => (Some(pass), self.go(index, next)),
                Target::Exit(exit) => (None, self.exit(index, exit)),
            };
            arms.push(quote!(#pattern => { #pass #next }));
        }
        quote!(match byte(text, at) { #(#arms)* #end _ => { #otherwise } })
    }

    fn go(&mut self, from: usize, to: usize) -> TokenStream {
        let (verb, kind) = match self.flow.jump(from, to) {
            Jump::Inline => return self.state(to),
            Jump::Impossible => return self.exit(from, Exit::Defer),
            Jump::Break => (quote!(break), "to"),
            Jump::Continue => (quote!(continue), "again"),
        };
        let label = label(kind, to);
        quote!(#verb #label;)
    }

    fn exit(&mut self, from: usize, exit: Exit) -> TokenStream {
        match exit {
            Exit::Token(symbol) => {
                let symbol = Literal::u32_unsuffixed(symbol.0);
                quote!(return token(#symbol, start, at);)
            }
            Exit::Skip(Symbol(symbol)) => {
                quote!(if SKIPS { return token(SKIPPED | #symbol, start, at); } continue 'token;)
            }
            Exit::Pattern(index) => quote!(return token(PATTERN | #index, start, at);),
            Exit::Word(index) => {
                let lookup = &self.lookups[index];
                quote!(return token(#lookup, start, at);)
            }
            Exit::Defer => quote!(break 'token;),
            Exit::Join(state) => self.go(from, state),
        }
    }
}
