//! Random LALRPOP grammars, with many places beside what may be empty. Each value shows all that it is made of.

use fastrand::Rng;

const MACROS: &str = r#"
#[inline] Placed<T>: (usize, T, usize) = <@L> <T> <@R>;
Listed<T>: Vec<T> = <mut all:(<T> ",")*> <last:T?> => { all.extend(last); all };
Many<T>: Vec<T> = { T => vec![<>], <mut all:Many<T>> ";" <last:T> => { all.push(last); all } };
"#;

struct Maker {
    rng: Rng,
    /// Each token is used once, so that most grammars have no conflict.
    tokens: usize,
    rules: Vec<String>,
}

impl Maker {
    /// It matches one token at least.
    fn solid(&mut self, depth: u32) -> String {
        match self.rng.u8(..if depth == 0 { 1 } else { 8 }) {
            0..4 => {
                self.tokens += 1;
                format!("\"t{}\"", self.tokens)
            }
            4 => self.rule(depth - 1, false),
            5 => format!("Many<{}>", self.solid(0)),
            _ => format!("({})", self.items(depth - 1, false).join(" ")),
        }
    }

    fn any(&mut self, depth: u32) -> String {
        match self.rng.u8(..if depth == 0 { 12 } else { 16 }) {
            0..3 => "@L".to_owned(),
            3..6 => "@R".to_owned(),
            6..8 => self.solid(depth) + "?",
            8 => self.solid(depth) + self.rng.choice(["*", "+"]).unwrap(),
            9..12 => self.solid(depth),
            12 => format!("Placed<{}>", self.any(depth - 1)),
            13 => format!("Listed<{}>", self.solid(depth - 1)),
            _ => self.rule(depth - 1, true),
        }
    }

    fn items(&mut self, depth: u32, may_be_empty: bool) -> Vec<String> {
        let mut items = Vec::from_iter((0..self.rng.usize(1..5)).map(|_| self.any(depth)));
        if !may_be_empty {
            items.insert(self.rng.usize(..=items.len()), self.solid(0));
        }
        items
    }

    fn alternative(&mut self, depth: u32, may_be_empty: bool) -> String {
        let items = self.items(depth, may_be_empty);
        let named = items.iter().enumerate().map(|(index, item)| format!("<v{index}:{item}> "));
        format!("{}=> format!(\"{{:?}}\", (<>,))", String::from_iter(named))
    }

    fn rule(&mut self, depth: u32, may_be_empty: bool) -> String {
        let mut alternatives = vec![self.alternative(depth, may_be_empty)];
        if self.rng.bool() {
            alternatives.push(self.alternative(depth, false));
        }
        // Where its name sorts decides when it is inlined.
        let name = format!("{}{}", self.rng.uppercase(), self.rules.len());
        let attribute = if self.rng.bool() { "#[inline] " } else { "" };
        self.rules
            .push(format!("{attribute}{name}: String = {{ {} }};\n", alternatives.join(", ")));
        name
    }
}

pub fn grammar(seed: u64) -> String {
    let mut maker = Maker { rng: Rng::with_seed(seed), tokens: 0, rules: Vec::new() };
    let depth = maker.rng.u32(..3);
    let top = maker.alternative(depth, true);
    format!(
        "grammar;\npub Top: String = {{ {top}, \"z\" => String::new() }};\n{}{MACROS}",
        maker.rules.concat()
    )
}
