//! Tries every way to read an input, and keeps two of them at most.

use crate::grammar::{Alternative, Expr, Grammar, Symbol, spell};

/// The nodes of a tree that an expression matched, or else the values, as they print.
type Parts = Vec<String>;
/// Ways to read from one place, each with where it ends.
type Readings = Vec<(usize, Parts)>;

struct Reader<'a> {
    input: &'a [char],
    wants_values: bool,
    /// By rule, and then by where it starts.
    chart: Vec<Vec<Readings>>,
}

fn add(readings: &mut Readings, reading: (usize, Parts)) -> bool {
    let is_new = !readings.contains(&reading)
        && readings.iter().filter(|known| known.0 == reading.0).count() < 2;
    readings.extend(is_new.then_some(reading));
    is_new
}

impl Reader<'_> {
    /// Makes one value of each reading's parts. Trees are flat, so theirs stay as they are.
    fn combine(&self, readings: Readings, make: impl Fn(usize, &[String]) -> String) -> Readings {
        if !self.wants_values {
            return readings;
        }
        readings.into_iter().map(|(end, parts)| (end, vec![make(end, &parts)])).collect()
    }

    fn then(&self, before: &Readings, expr: &Expr, is_wanted: bool) -> Readings {
        let mut readings = Vec::new();
        for (middle, parts) in before {
            for (end, more) in self.expr(expr, *middle) {
                let more = if is_wanted || !self.wants_values { more } else { Vec::new() };
                add(&mut readings, (end, [parts.clone(), more].concat()));
            }
        }
        readings
    }

    fn alternative(&self, alternative: &Alternative, from: usize) -> Readings {
        let mut readings = vec![(from, Vec::new())];
        for (item, bound) in &alternative.items {
            let is_wanted = if alternative.action.is_some() { *bound } else { item.counts() };
            readings = self.then(&readings, item, is_wanted);
        }
        self.combine(readings, |end, parts| match (alternative.action, parts) {
            (Some(number), _) => format!("{number}[{}]", parts.join(", ")),
            (None, []) => format!("{:?}", spell(&self.input[from..end])),
            (None, [only]) => only.clone(),
            (None, _) => format!("({})", parts.join(", ")),
        })
    }

    fn choice(&self, alternatives: &[Alternative], from: usize) -> Readings {
        alternatives.iter().flat_map(|one| self.alternative(one, from)).collect()
    }

    fn expr(&self, expr: &Expr, from: usize) -> Readings {
        match expr {
            Expr::Symbol(Symbol::Token(letter)) if self.input.get(from) == Some(letter) => {
                vec![(from + 1, vec![format!("\"{letter}\"")])]
            }
            Expr::Symbol(Symbol::Token(_)) => Vec::new(),
            Expr::Symbol(Symbol::Rule(rule)) => self.chart[*rule][from].clone(),
            Expr::Group(alternatives) => self.choice(alternatives, from),
            Expr::Optional(inner) => {
                let readings = [vec![(from, Vec::new())], self.expr(inner, from)].concat();
                self.combine(readings, |_, parts| {
                    parts.first().map_or("None".to_owned(), |value| format!("Some({value})"))
                })
            }
            Expr::Repeat { item, separator, at_least_one } => {
                let (mut all, mut latest) = (Vec::new(), self.expr(item, from));
                while !latest.is_empty() {
                    latest.retain(|reading| add(&mut all, reading.clone()));
                    if let Some(separator) = separator {
                        latest = self.then(&latest, separator, false);
                    }
                    latest = self.then(&latest, item, true);
                }
                all.extend((!at_least_one).then_some((from, Vec::new())));
                self.combine(all, |_, parts| format!("[{}]", parts.join(", ")))
            }
            Expr::Spanned(inner) => self.combine(self.expr(inner, from), |to, parts| {
                let end = (2 * to).saturating_sub(1);
                let span = format!("Span {{ start: {}, end: {end} }}", end.min(2 * from));
                format!("Spanned {{ value: {}, span: {span} }}", parts[0])
            }),
        }
    }
}

fn read(grammar: &Grammar, input: &[char], wants_values: bool) -> Vec<String> {
    let chart = vec![vec![Vec::new(); input.len() + 1]; grammar.rules.len()];
    let mut reader = Reader { input, wants_values, chart };
    for from in (0..=input.len()).rev() {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (rule, alternatives) in grammar.rules.iter().enumerate() {
                for (end, mut parts) in reader.choice(alternatives, from) {
                    if !wants_values {
                        parts.insert(0, format!("R{rule}"));
                        parts = vec![format!("({})", parts.join(" "))];
                    }
                    changed |= add(&mut reader.chart[rule][from], (end, parts));
                }
            }
        }
    }
    let whole = reader.chart[0][0].iter().filter(|reading| reading.0 == input.len());
    whole.map(|reading| reading.1.concat()).collect()
}

pub fn trees(grammar: &Grammar, input: &[char]) -> Vec<String> {
    read(grammar, input, false)
}

/// As `{:?}` prints them.
pub fn values(grammar: &Grammar, input: &[char]) -> Vec<String> {
    read(grammar, input, true)
}
