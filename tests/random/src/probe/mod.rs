//! The part that is compiled into a batch, beside its grammars: it makes every call, and tells
//! what came of it. It uses only what `rrp` exports.

#![allow(clippy::result_large_err)]

mod actions;
#[macro_use]
mod calls;
mod costs;
#[macro_use]
mod editor;
mod pieces;
#[macro_use]
mod scanner;
mod serve;
mod skips;
mod wire;

pub use actions::*;
pub use calls::*;
pub use costs::*;
pub use editor::*;
pub use pieces::*;
pub use scanner::*;
pub use serve::*;
pub use skips::*;
pub use wire::Wire;

use std::fmt::{Debug, Display};
use std::ops::Range;
use wire::record;

record! {
    Input {
        text: String,
        /// For `type Token`: each token or lexer error, with its start and its end.
        tokens: Vec<(Option<usize>, usize, usize)>,
        max_depth: Option<usize>,
        max_length: Option<usize>,
        max_readings: usize,
        max_repair_steps: usize,
        /// The limits that it does not set are as high as they can be.
        lifts_limits: bool,
        /// Where to ask for completions.
        carets: Vec<usize>,
        /// Where each run of tokens ends that is a sentence, unless precedence or a priority drops it.
        ends: Vec<usize>,
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Rule,
    Token,
    Skipped,
    Missing,
    Error,
}

const ROLES: [Role; 5] = [Role::Rule, Role::Token, Role::Skipped, Role::Missing, Role::Error];

impl Wire for Role {
    fn put(&self, wire: &mut String) {
        (*self as usize).put(wire);
    }

    fn get(wire: &mut &str) -> Role {
        ROLES[usize::get(wire)]
    }
}

record! {
    Node {
        name: String,
        role: Role,
        start: usize,
        end: usize,
        children: Vec<Node>,
    }
}

record! {
    #[derive(Default)]
    Fault {
        kind: String,
        /// Where it was noticed.
        start: usize,
        end: usize,
        /// The place to edit, which the line and the column are those of.
        at: usize,
        at_end: usize,
        line: usize,
        column: usize,
        expected: Vec<String>,
        message: String,
        /// Whether each is an insertion, its start and its end.
        repairs: Vec<(usize, usize, usize)>,
        /// Each in words.
        told: Vec<String>,
    }
}

record! {
    Observed {
        parse: Result<String, Fault>,
        /// The numbers of the actions that `parse` ran.
        log: Vec<usize>,
        /// With `type Token`, what came of pushing the tokens.
        pushed: Option<Result<String, Fault>>,
        /// What `tree` would give if it passed over known mistakes, and the one at which it stops.
        tree: Result<Node, Fault>,
        mistake: Option<Fault>,
        recovered: Option<String>,
        errors: Vec<Fault>,
        recovered_tree: Node,
        tree_errors: Vec<Fault>,
        /// They are not among `errors` and `tree_errors`.
        mistakes: Vec<Fault>,
        tree_mistakes: Vec<Fault>,
        leaked: usize,
        prefix: Prefix,
        /// Empty if the grammar has no `stream`.
        streamed: Vec<Vec<Streamed>>,
        /// For each of two inputs, and each way to cut it.
        skipping: Vec<Vec<Vec<Turn>>>,
        /// What `tree` makes of the texts that the matches of a stream have to cover.
        covered: Vec<Covered>,
        offers: Vec<Offer>,
        viewed: Option<ViewedTree>,
        /// None if the checkout cannot turn its short cuts off.
        plain: Option<Plain>,
    }
}

record! {
    /// What the calls that need no repair give without short cuts.
    Plain {
        parse: Outcome,
        tree: Result<Node, Fault>,
        prefix: Found,
        pushed: Option<Outcome>,
        streamed: Vec<Vec<Streamed>>,
        offers: Vec<Offer>,
    }
}

pub fn fault<E: Display>(error: rrp::Error<E>) -> Fault {
    if is_quiet() {
        return Fault { kind: format!("{:?}", error.kind()), ..Fault::default() };
    }
    let repair = |one: &rrp::Repair| (one.is_insertion().into(), one.span().start, one.span().end);
    Fault {
        kind: format!("{:?}", error.kind()),
        start: error.noticed_at().start,
        end: error.noticed_at().end,
        at: error.span().start,
        at_end: error.span().end,
        line: error.line(),
        column: error.column(),
        expected: error.expected().iter().map(ToString::to_string).collect(),
        message: error.message().to_string(),
        repairs: error.repairs().iter().map(repair).collect(),
        told: error.repairs().iter().map(ToString::to_string).collect(),
    }
}

impl Fault {
    pub fn is_mistake(&self) -> bool {
        self.kind == "Mistake"
    }

    /// Whether a reduction has failed, for its action or for being a known mistake.
    pub fn is_of_reduction(&self) -> bool {
        self.kind == "Action" || self.is_mistake()
    }

    /// Whether it is no verdict on the syntax.
    pub fn is_limit(&self) -> bool {
        self.kind.starts_with("Too") || self.kind == "Ambiguous"
    }
}

impl Input {
    pub fn text(&self) -> &str {
        note_text(&self.text);
        &self.text
    }

    pub fn bytes(&self) -> &[u8] {
        self.text().as_bytes()
    }

    pub fn usual_limit(&self, default: usize) -> usize {
        if self.lifts_limits { usize::MAX } else { default }
    }

    pub fn up_to(&self, end: usize) -> Input {
        let tokens = self.tokens.iter().copied().filter(|token| token.2 <= end).collect();
        Input { text: self.text[..end].to_owned(), tokens, ..self.clone() }
    }

    pub fn tokens(&self) -> impl Iterator<Item = (Result<Tok<'_>, ()>, Range<usize>)> {
        self.tokens.iter().map(|&(kind, start, end)| {
            (kind.map(|kind| Tok(kind, &self.text[start..end])).ok_or(()), start..end)
        })
    }

    pub fn fault<E: Display>(&self, error: rrp::Error<E>) -> Fault {
        fault(if error.line() > 0 || is_quiet() { error } else { error.located_in(&self.text) })
    }

    pub fn faults<E: Display>(&self, errors: Vec<rrp::Error<E>>) -> Vec<Fault> {
        errors.into_iter().map(|error| self.fault(error)).collect()
    }

    /// None if there is a token that cannot be pushed.
    pub fn push_all<'a, P>(&'a self, mut parser: P) -> Option<Result<String, Fault>>
    where
        P: rrp::Push<Token = Tok<'a>, Output: Debug, Error: Display>,
    {
        for (token, span) in self.tokens() {
            if let Err(error) = parser.push(token.ok()?, span) {
                return Some(Err(self.fault(error)));
            }
        }
        Some(match parser.finish() {
            Ok(value) => Ok(show(&value)),
            Err(error) => Err(self.fault(error)),
        })
    }
}

fn copy<T: rrp::Text + ?Sized>(tree: &rrp::Tree<'_, T>, node: rrp::Node<'_, '_, T>) -> Node {
    let is =
        [node.is_rule(), node.is_token(), node.is_skipped(), node.is_missing(), node.is_error()];
    let rrp::Span { start, end } = node.span();
    assert!(node.children_with_skipped().all(|child| child.parent() == Some(node)));
    assert!(node.is_rule() || start == end || tree.node_at(end - 1) == Some(node));
    assert!(node.is_rule() || start == end || tree.covering(start..end) == node);
    check_ways(node);
    Node {
        name: node.name().to_owned(),
        role: ROLES[is.iter().position(|&is| is).unwrap()],
        start,
        end,
        children: node.children_with_skipped().map(|child| copy(tree, child)).collect(),
    }
}

pub fn root<T: rrp::Text + ?Sized>(tree: &rrp::Tree<'_, T>) -> Node {
    if is_quiet() {
        let rrp::Span { start, end } = tree.root().span();
        return Node { name: String::new(), role: Role::Rule, start, end, children: Vec::new() };
    }
    copy(tree, tree.root())
}

pub fn take_log() -> Vec<usize> {
    LOG.take()
}

pub fn live() -> usize {
    LIVE.get()
}

/// What `tree` would give if it passed over known mistakes. An error after one is in recovery's words.
pub fn tolerant_tree(calls: &Calls, input: &Input) -> Result<Node, Fault> {
    match (calls.tree)(input) {
        Err(fault) if fault.is_mistake() => {
            let (tree, errors) = (calls.recover_tree)(&Input {
                lifts_limits: true,
                max_repair_steps: 0,
                ..input.clone()
            });
            errors.into_iter().find(|fault| !fault.is_mistake()).map_or(Ok(tree), Err)
        }
        verdict => verdict,
    }
}

fn prefix(calls: &Calls, input: &Input) -> Found {
    take_log();
    (calls.parse_prefix)(input).map(|(value, end)| (value, end, take_log()))
}

fn offers(calls: &Calls, input: &Input) -> Vec<Offer> {
    input.carets.iter().map(|&at| offer(calls, input, at)).collect()
}

fn observe_plainly(calls: &Calls, input: &Input, checks: &Checks) -> Option<Plain> {
    let mut plain = None;
    (checks.without_short_cuts)(&mut || {
        plain = Some(Plain {
            parse: (calls.parse)(input),
            tree: (calls.tree)(input),
            prefix: prefix(calls, input),
            pushed: (calls.push)(input),
            streamed: streams(calls, input),
            offers: offers(calls, input),
        })
    });
    plain
}

fn observe(calls: &Calls, input: &Input, instruments: &Instruments) -> Observed {
    let (before, _) = (live(), take_log());
    let parse = |input: &Input| ((calls.parse)(input), take_log(), input.text.len());
    let parsed = longest_sentence(calls, input).as_ref().map(parse);
    let (parse, log, _) = parse(input);
    let (recovered, errors) = (calls.recover)(input);
    let (recovered_tree, tree_errors) = (calls.recover_tree)(input);
    let (mistakes, errors) = errors.into_iter().partition(Fault::is_mistake);
    let (tree_mistakes, tree_errors) = tree_errors.into_iter().partition(Fault::is_mistake);
    Observed {
        parse,
        log,
        pushed: (calls.push)(input),
        prefix: Prefix { found: prefix(calls, input), parsed },
        streamed: streams(calls, input),
        skipping: skipping_streams(calls, input),
        covered: cover(calls, input),
        tree: tolerant_tree(calls, input),
        mistake: (calls.tree)(input).err().filter(Fault::is_mistake),
        mistakes,
        tree_mistakes,
        recovered,
        errors,
        recovered_tree,
        tree_errors,
        plain: instruments.checks.as_ref().and_then(|checks| observe_plainly(calls, input, checks)),
        leaked: live() - before,
        offers: offers(calls, input),
        viewed: (calls.view)(input),
    }
}
