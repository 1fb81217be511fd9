//! The tree that the manual promises for a derivation, and what holds for every tree.

use crate::derive::Derived;
use crate::lexer::Lexeme;
use crate::model::{Grammar, Ranking};
use crate::probe::{Node, Role};
use crate::vocabulary::TokenId;

struct Placer<'a> {
    grammar: &'a Grammar,
    lexemes: &'a [Lexeme],
    /// Where an empty rule lies.
    at: usize,
}

impl Placer<'_> {
    fn leaf(&mut self, derived: Option<TokenId>) -> Node {
        let (Lexeme { token, span }, rest) = self.lexemes.split_first().unwrap();
        let is_soft =
            |name: &TokenId| name.name == "ID" && self.grammar.softs.contains(&token.unwrap());
        let token = derived.filter(is_soft).or(*token).unwrap();
        self.lexemes = rest;
        let is_other =
            self.grammar.has_own_lexer && token.name.is_empty() && token != TokenId::named("");
        Node {
            name: if is_other { format!("OTHER{}", token.0) } else { token.shown() },
            role: if token.is_skip() { Role::Skipped } else { Role::Token },
            start: span.start,
            end: span.end,
            children: Vec::new(),
        }
    }

    fn skipped(&mut self, children: &mut Vec<Node>) {
        while self.lexemes.first().is_some_and(|next| next.token.is_some_and(TokenId::is_skip)) {
            children.push(self.leaf(None));
        }
    }

    /// The skipped text before it has been passed.
    fn node(&mut self, derived: &Derived) -> Node {
        if !derived.tokens().is_empty() {
            self.at = self.lexemes[0].span.start;
        }
        let Derived::Rule(rule, _, parts) = derived else {
            let leaf = self.leaf(derived.tokens().pop());
            self.at = leaf.end;
            return leaf;
        };
        let (start, mut children) = (self.at, Vec::new());
        for part in parts {
            if !part.tokens().is_empty() {
                self.skipped(&mut children);
            }
            children.push(self.node(part));
        }
        Node { name: format!("R{rule}"), role: Role::Rule, start, end: self.at, children }
    }
}

pub fn expected(grammar: &Grammar, derived: &Derived, lexemes: &[Lexeme]) -> Node {
    let (mut placer, mut before) = (Placer { grammar, lexemes, at: 0 }, Vec::new());
    if !derived.tokens().is_empty() {
        placer.skipped(&mut before);
    }
    let mut root = placer.node(derived);
    root.children.splice(..0, before);
    placer.skipped(&mut root.children);
    root
}

impl Node {
    pub fn rule(&self) -> usize {
        self.name[1..].parse().unwrap()
    }

    /// Its shape alone. It has no errors.
    pub fn derivation(&self, tokens: &[TokenId]) -> Derived {
        if self.role == Role::Token {
            return Derived::Token(
                *tokens.iter().find(|token| token.shown() == self.name).unwrap(),
            );
        }
        let parts = self.children.iter().filter(|child| child.role != Role::Skipped);
        Derived::Rule(
            self.rule(),
            Ranking::None,
            parts.map(|part| part.derivation(tokens)).collect(),
        )
    }

    /// The same tree, that far further on in a text.
    pub fn shifted(&self, distance: usize) -> Node {
        Node {
            name: self.name.clone(),
            role: self.role,
            start: self.start + distance,
            end: self.end + distance,
            children: self.children.iter().map(|child| child.shifted(distance)).collect(),
        }
    }

    pub fn leaves(&self) -> Vec<&Node> {
        match self.role {
            Role::Rule => self.children.iter().flat_map(Node::leaves).collect(),
            _ => vec![self],
        }
    }

    /// The names of the rules that have text before `offset`, and the token that follows so many others.
    pub fn open_after(&self, offset: usize, taken: usize) -> Vec<String> {
        let tokens =
            |node: &Node| node.leaves().iter().filter(|leaf| leaf.role == Role::Token).count();
        let (mut open, mut node, mut left) = (vec![self.name.clone()], self, taken);
        while let Some(child) = node
            .children
            .iter()
            .find(|child| left.checked_sub(tokens(child)).map(|rest| left = rest).is_none())
        {
            let has_text =
                |leaf: &&Node| leaf.role == Role::Token && leaf.start < leaf.end.min(offset);
            open.splice(
                ..0,
                (child.role == Role::Rule && child.leaves().iter().any(has_text))
                    .then(|| child.name.clone()),
            );
            node = child;
        }
        open
    }

    /// Children are in order and within their parent; only the root has skipped text around it.
    pub fn is_nested(&self, is_root: bool) -> bool {
        let is_within = |child: &Node| {
            self.start <= child.start && child.end <= self.end
                || is_root && child.role == Role::Skipped
        };
        self.children.windows(2).all(|pair| pair[0].end <= pair[1].start)
            && self.children.iter().all(|child| is_within(child) && child.is_nested(false))
    }

    pub fn show(&self) -> String {
        let children: String =
            self.children.iter().map(|child| format!(" {}", child.show())).collect();
        let mark = if self.role == Role::Missing { "missing " } else { "" };
        format!("({mark}{} {}..{}{children})", self.name, self.start, self.end)
    }
}
