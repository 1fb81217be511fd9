//! One line of a clean grammar is changed so that it has conflicts, and the messages must mark that line.

use crate::{compile, seeds};
use fastrand::Rng;
use proc_macro2::Span;
use rrp_core::Severity;

const WORDS: [&str; 10] = ["if", "do", "let", "end", "in", "as", "id", "num", "fn", "of"];
const SIGNS: [&str; 8] = [",", ";", "=", "+", "*", ":", ".", "|"];
const BRACKETS: [[&str; 2]; 3] = [["(", ")"], ["[", "]"], ["{", "}"]];

/// Its items.
type Alternative = Vec<String>;

/// The alternatives of each rule.
#[derive(Clone)]
struct Draft(Vec<Vec<Alternative>>);

fn token(rng: &mut Rng, tokens: &[&str]) -> String {
    format!("{:?}", rng.choice(tokens).unwrap())
}

fn alternative(rng: &mut Rng, own: usize, rules: usize) -> Alternative {
    let [rule, other] = [(); 2].map(|()| format!("R{}", rng.usize(1..rules)));
    let (word, second, sign) = (token(rng, &WORDS), token(rng, &WORDS), token(rng, &SIGNS));
    let [open, close] = rng.choice(BRACKETS).unwrap().map(|bracket| format!("{bracket:?}"));
    match rng.u8(..12) {
        0 => vec![rule],
        1 => vec![format!("R{own}"), sign, rule],
        2 => vec![open, rule, close],
        3 => vec![open, format!("({rule} $ {sign})"), close],
        4 => vec![open, format!("{rule}*"), close],
        5 => vec![word, rule, second, other],
        6 => vec![word, rule, format!("({sign} {other})?")],
        7 => vec![word, rule, sign],
        8 => vec![rule, sign, other],
        9 => vec![sign, rule],
        10 => vec![word, second],
        _ => vec![word],
    }
}

impl Draft {
    /// Each alternative has a line of its own. The first rule reaches all others, so that each is checked.
    fn clean(rng: &mut Rng) -> Draft {
        let count = rng.usize(6..12);
        let statement = |rule| vec![format!("\"s{rule}\""), format!("R{rule}"), "\"!\"".to_owned()];
        let mut draft = Draft(vec![(1..count).map(statement).collect()]);
        draft.0.extend((1..count).map(|rule| vec![vec![format!("\"t{rule}\"")]]));
        for _ in 0..4 * count {
            let (mut larger, rule) = (draft.clone(), rng.usize(1..count));
            larger.0[rule].push(alternative(rng, rule, count));
            rng.shuffle(&mut larger.0[rule]);
            if larger.has_conflicts() == Some(false) {
                draft = larger;
            }
        }
        draft
    }

    fn text(&self) -> String {
        let rule = |(index, all): (usize, &Vec<Alternative>)| {
            let lines = Vec::from_iter(all.iter().map(|items| items.join(" ")));
            format!("R{index} = {};\n", lines.join("\n    | "))
        };
        format!("mod g; pub {}", String::from_iter(self.0.iter().enumerate().map(rule)))
    }

    /// None if it has another fault.
    fn has_conflicts(&self) -> Option<bool> {
        let analysed = rrp_syntax::analyse(self.text().parse().unwrap());
        analysed.machine.filter(|_| analysed.diagnostics.is_empty()).map(|own| own.has_conflicts())
    }

    /// Adds an alternative, or changes an item of one. Returns the numbers of its rule and of itself, from 1.
    fn change(&mut self, rng: &mut Rng) -> [usize; 2] {
        let (rules, rule) = (self.0.len(), rng.usize(1..self.0.len()));
        let (all, kind) = (&mut self.0[rule], rng.u8(..8));
        let index = rng.usize(..all.len());
        let (items, at) = (all[index].len(), rng.usize(..all[index].len()));
        match kind {
            0 => all[index][at] += "?",
            1 => all[index][at] += "*",
            2 if items > 1 => _ = all[index].remove(at),
            3 => all[index][at] = alternative(rng, rule, rules).remove(0),
            4 => all[index]
                .insert(rng.usize(..=items), alternative(rng, rule, rules).remove(0) + "?"),
            _ => all.insert(index, alternative(rng, rule, rules)),
        }
        [1 + rule, 1 + self.0[..rule].iter().map(Vec::len).sum::<usize>() + index]
    }
}

/// In the order in which rustc shows them.
fn marked_lines(text: &str) -> Vec<usize> {
    let mut lines = Vec::new();
    for error in compile(text).diagnostics.iter().filter(|one| one.severity == Severity::Error) {
        let pointers = error.pointers(&|span: Span| (String::new(), span.start().line));
        lines.extend([error].into_iter().chain(&pointers).map(|one| one.place.first.start().line));
    }
    lines
}

/// With a line for each alternative, a quarter of the grammars have over three lines that could each be the new one,
/// since the grammar is clean without any one of them. So fewer are found there.
#[test]
#[ignore = "takes a minute"]
fn the_changed_line_is_among_the_first_three_that_are_marked() {
    let (mut rng, mut places) = (Rng::with_seed(1), [[0; 3]; 2]);
    let (count, mut clean) = (seeds(200).count(), Draft(Vec::new()));
    for index in 0..count {
        if index % 5 == 0 {
            clean = Draft::clean(&mut rng);
        }
        let changed = |()| {
            let mut draft = clean.clone();
            let lines = draft.change(&mut rng);
            (draft.has_conflicts() == Some(true)).then(|| (draft.text(), lines))
        };
        let (text, lines) = std::iter::repeat(()).find_map(changed).unwrap();
        let layouts = [text.replace("\n    | ", " | "), text];
        for ((text, line), places) in layouts.iter().zip(lines).zip(&mut places) {
            let place = marked_lines(text).iter().take(3).position(|&own| own == line);
            place.into_iter().for_each(|place| places[place] += 1);
        }
    }
    println!("of {count}, marked first, second and third, by rule and by alternative: {places:?}");
    let [by_rule, by_alternative] = places.map(|own| own.iter().sum::<usize>() * 200 / count);
    assert!(by_rule >= 190 && by_alternative >= 185, "{places:?} of {count}");
}
