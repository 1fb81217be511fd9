//! Random tables of operators, and a precedence-climbing parser for them.

use fastrand::Rng;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Left,
    Right,
    Nonassoc,
    Prefix,
    Postfix,
}

/// Weakest first. A prefix operator may also be an infix one, at another level.
pub struct Table(Vec<(Kind, Vec<char>)>);

impl Table {
    pub fn random(seed: u64) -> Table {
        let mut rng = Rng::with_seed(seed);
        let (mut after, mut before): (Vec<char>, Vec<char>) =
            ("+-*/%^&|<>=!".chars().collect(), "+-*/%^~?@#$!".chars().collect());
        rng.shuffle(&mut after);
        rng.shuffle(&mut before);
        let level = |_| {
            use Kind::*;
            let kind = [Left, Left, Right, Nonassoc, Prefix, Postfix][rng.usize(..6)];
            let pool = if kind == Prefix { &mut before } else { &mut after };
            (kind, pool.split_off(pool.len() - rng.usize(1..3)))
        };
        Table((0..1 + seed % 6).map(level).collect())
    }

    /// A grammar with the one rule `E`.
    pub fn text(&self) -> String {
        let (mut levels, mut rule) = (String::new(), r#"pub E = "n" | "(" E ")""#.to_owned());
        for (index, (kind, operators)) in self.0.iter().enumerate() {
            let quoted: Vec<String> = operators.iter().map(|one| format!("\"{one}\"")).collect();
            let (all, any) = (quoted.join(" "), quoted.join(" | "));
            levels += &match kind {
                Kind::Left | Kind::Postfix => format!("left {all};"),
                Kind::Right => format!("right {all};"),
                Kind::Nonassoc => format!("nonassoc {all};"),
                Kind::Prefix => format!("right P{index};"),
            };
            rule += &match kind {
                Kind::Prefix => format!(" | #[prec(P{index})] ({any}) E"),
                Kind::Postfix => format!(" | E ({any})"),
                _ => format!(" | E ({any}) E"),
            };
        }
        format!("#[allow(unused)] mod g; {levels} {rule};")
    }

    pub fn input(&self, rng: &mut Rng, depth: u32) -> String {
        let (kind, operators) = &self.0[rng.usize(..self.0.len())];
        let (operator, parenthesised) = (operators[rng.usize(..operators.len())], rng.u8(..8) == 0);
        let mut operand = || match depth > 0 && rng.u8(..4) > 0 {
            true => self.input(rng, depth - 1),
            false => "n".to_owned(),
        };
        match kind {
            _ if parenthesised => format!("({})", operand()),
            Kind::Prefix => format!("{operator}{}", operand()),
            Kind::Postfix => format!("{}{operator}", operand()),
            _ => format!("{}{operator}{}", operand(), operand()),
        }
    }

    fn level(&self, operator: char, is_prefix: bool) -> Option<usize> {
        self.0.iter().position(|(kind, operators)| {
            (*kind == Kind::Prefix) == is_prefix && operators.contains(&operator)
        })
    }

    /// None if `nonassoc` refuses it.
    pub fn tree(&self, text: &str) -> Option<String> {
        self.climb(&mut text.chars().rev().collect(), 0)
    }

    fn climb(&self, rest: &mut Vec<char>, weakest: usize) -> Option<String> {
        let mut left = match rest.pop()? {
            'n' => r#"(E "n")"#.to_owned(),
            '(' => format!(r#"(E "(" {} "{}")"#, self.climb(rest, 0)?, rest.pop()?),
            prefix => format!(r#"(E "{prefix}" {})"#, self.climb(rest, self.level(prefix, true)?)?),
        };
        let next = |rest: &[char]| self.level(*rest.last()?, false);
        while let Some(level) = next(rest).filter(|&level| level >= weakest) {
            let (operator, kind) = (rest.pop()?, self.0[level].0);
            let right = match kind {
                Kind::Postfix => String::new(),
                _ => format!(" {}", self.climb(rest, level + usize::from(kind != Kind::Right))?),
            };
            if kind == Kind::Nonassoc && next(rest) == Some(level) {
                return None;
            }
            left = format!(r#"(E {left} "{operator}"{right})"#);
        }
        Some(left)
    }
}
