//! Reads the alternatives that `cures` writes into a grammar for the judges. Each token becomes a letter.

use rrp_judges::grammar::{Alternative, Expr, Grammar, Symbol};

/// The words of the tokens so far, by their letters.
#[derive(Default)]
pub struct Words(Vec<String>);

impl Words {
    pub fn letter(&mut self, word: &str) -> char {
        if !self.0.iter().any(|known| known == word) {
            self.0.push(word.to_owned());
        }
        (b'a' + self.0.iter().position(|known| known == word).unwrap() as u8).into()
    }

    pub fn spell(&self, letters: &[char]) -> String {
        Vec::from_iter(letters.iter().map(|&own| &*self.0[own as usize - 'a' as usize])).join(" ")
    }

    pub fn grammar<'a>(&mut self, rules: impl Iterator<Item = &'a Vec<String>>) -> Grammar {
        Grammar { rules: rules.map(|all| self.alternatives(&mut &*all.join(" | "))).collect() }
    }

    fn alternatives(&mut self, rest: &mut &str) -> Vec<Alternative> {
        let mut all = vec![Alternative { items: Vec::new(), action: None }];
        while !rest.is_empty() && !eat(rest, ")") {
            match eat(rest, "|") {
                true => all.push(Alternative { items: Vec::new(), action: None }),
                false => all.last_mut().unwrap().items.push((self.item(rest), false)),
            }
        }
        all
    }

    fn item(&mut self, rest: &mut &str) -> Expr {
        let item = Box::new(if eat(rest, "(") {
            Expr::Group(self.alternatives(rest))
        } else if eat(rest, "R") {
            let number;
            (number, *rest) = rest.split_at(1);
            Expr::Symbol(Symbol::Rule(number.parse().unwrap()))
        } else {
            let word;
            (word, *rest) = rest.trim_start()[1..].split_once('"').unwrap();
            Expr::Symbol(Symbol::Token(self.letter(word)))
        });
        if eat(rest, "?") {
            Expr::Optional(item)
        } else if eat(rest, "*") {
            Expr::Repeat { item, separator: None, at_least_one: false }
        } else if eat(rest, "$") {
            Expr::Repeat { item, separator: Some(Box::new(self.item(rest))), at_least_one: true }
        } else {
            *item
        }
    }
}

fn eat(rest: &mut &str, start: &str) -> bool {
    rest.trim_start().strip_prefix(start).map(|after| *rest = after).is_some()
}
