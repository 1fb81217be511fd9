//! Each cure that a message prints is pasted into the grammar's text, as its reader would.

use crate::notation::Words;
use crate::{compile, seeds};
use fastrand::Rng;
use rrp::__private::Interpreter;
use rrp_core::Severity;
use rrp_judges::automata::Automata;
use rrp_judges::brute_force;
use rrp_judges::earley::Chart;
use std::collections::VecDeque;

const OPERATORS: [&str; 5] = [r#""+""#, r#""*""#, r#""-""#, r#""?""#, r#""else""#];
const OTHERS: [&str; 5] = [r#""a""#, r#""b""#, r#""if""#, r#""(""#, r#"")""#];

#[derive(Clone)]
struct Text {
    /// One line for each.
    levels: Vec<String>,
    /// The attributes of each rule, and its alternatives. No two of those are the same.
    rules: Vec<(String, Vec<String>)>,
}

fn alternative(rng: &mut Rng, own: usize, rules: usize) -> String {
    let (own, rule) = (format!("R{own}"), format!("R{}", rng.usize(..rules)));
    let (operator, second) = (rng.choice(OPERATORS).unwrap(), rng.choice(OPERATORS).unwrap());
    let [word, other] = [(); 2].map(|()| rng.choice(OTHERS).unwrap());
    match rng.u8(..16) {
        0..2 => format!("{own} {operator} {own}"),
        2 => format!("{own} ({operator} | {second}) {own}"),
        3 => format!("{operator} {own}"),
        4 => format!("{own} {operator}"),
        5 => format!("{own} {rule} {own}"),
        6 => format!("{word} {rule} ({operator} {rule})?"),
        7 => format!("{rule} {word} {other}"),
        8 => format!("{word} {rule} $ {operator}"),
        9 => format!("{word} {rule}* {other}"),
        10 => format!("{rule} {rule}"),
        11 => format!("{word} {other}?"),
        12 => operator.to_owned(),
        13 => format!("{rule} {word} {operator}"),
        _ => word.to_owned(),
    }
}

impl Text {
    fn random(rng: &mut Rng) -> Text {
        let (count, mut text) = (rng.usize(1..4), Text { levels: Vec::new(), rules: Vec::new() });
        for own in 0..count {
            text.rules.push((String::new(), Vec::new()));
            for new in Vec::from_iter((0..rng.usize(1..4)).map(|_| alternative(rng, own, count))) {
                let is_new = text.rules.iter().all(|rule| !rule.1.contains(&new));
                text.rules[own].1.extend(is_new.then_some(new));
            }
        }
        for member in OPERATORS.into_iter().chain(["SPARE"]).filter(|_| rng.u8(..4) == 0) {
            text.levels.push(format!("left {member};\n"));
        }
        text
    }

    fn whole(&self) -> String {
        let rule = |(index, (attributes, all)): (usize, &(String, Vec<String>))| {
            format!(
                "{attributes}{}R{index} = {};\n",
                if index == 0 { "pub " } else { "" },
                all.join(" | ")
            )
        };
        format!(
            "#[allow(unused)] mod g; skip \" \";\n{}{}",
            self.levels.concat(),
            String::from_iter(self.rules.iter().enumerate().map(rule))
        )
    }

    fn errors(&self) -> Vec<String> {
        let all = compile(&self.whole()).diagnostics.into_iter();
        all.filter(|one| one.severity == Severity::Error).map(|one| one.message).collect()
    }

    fn replace(&mut self, old: &str, new: &str) {
        let mut all = self.rules.iter_mut().flat_map(|rule| &mut rule.1);
        let own = all.find(|own| own.rsplit("] ").next() == Some(old)).expect(old);
        own.replace_range(own.len() - old.len().., new);
    }

    /// Where a note says, or else at the end.
    fn add_level(&mut self, line: &str, help: &str) {
        let words = line.split_once(' ').unwrap().1.trim_end_matches(';');
        let note = |relation| {
            Some((relation, help.split_once(&format!("put {words} {relation} the level of "))?.1))
        };
        let Some((relation, rest)) = ["on", "before", "after"].into_iter().find_map(note) else {
            return self.levels.push(format!(" {line}\n"));
        };
        let peer = rest.split([' ', ',', '\n']).next().unwrap();
        let mut at = self.levels.iter().position(|level| level.contains(peer)).unwrap();
        if relation == "on" {
            return self.levels[at] = self.levels[at].replace(';', &format!(" {words};"));
        }
        // Those that were put after the same level before are weaker, and stay below.
        while relation == "after"
            && self.levels.get(at).is_some_and(|own| own.contains(peer) || own.starts_with(' '))
        {
            at += 1;
        }
        self.levels.insert(at, format!(" {line}\n"));
    }

    /// False if the paragraph names no edit.
    fn paste(&mut self, help: &str) -> bool {
        let (first, before) = (help.lines().next().unwrap(), self.whole());
        let quoted: Vec<&str> = first.split('`').skip(1).step_by(2).collect();
        for line in help.lines().filter_map(|line| line.strip_prefix("    ")) {
            match line.split_once("] ") {
                Some((_, alternative)) => self.replace(alternative, line),
                None if line.ends_with(';') => self.add_level(line, help),
                None => self.replace(quoted[0], line),
            }
        }
        if before == self.whole() && quoted.first().is_some_and(|first| first.starts_with("#[")) {
            quoted[1..]
                .iter()
                .for_each(|rule| self.rules[rule[1..].parse::<usize>().unwrap()].0 += quoted[0]);
        }
        before != self.whole()
    }
}

/// The grammar with each cure of the message, and what is said of that. All that is said of levels is one cure.
fn cured(text: &Text, message: &str) -> Vec<(Text, String)> {
    let (mut all, mut with_levels) = (Vec::new(), None);
    for help in message.split("\nhelp: ").skip(1) {
        let mut copy = text.clone();
        if help.lines().next().unwrap().contains(" level") {
            let (copy, said) = with_levels.get_or_insert((copy, String::new()));
            copy.paste(help);
            *said += help;
        } else if copy.paste(help) {
            all.push((copy, help.to_owned()));
        }
    }
    all.into_iter().chain(with_levels.filter(|own| own.0.whole() != text.whole())).collect()
}

/// Random grammars that have conflicts, and no other fault.
fn faulty(seed: u64) -> impl Iterator<Item = Text> {
    let mut rng = Rng::with_seed(seed);
    std::iter::repeat_with(move || Text::random(&mut rng)).filter(|text| {
        let analysed = rrp_syntax::analyse(text.whole().parse().unwrap());
        analysed.diagnostics.is_empty()
            && text.rules.iter().all(|rule| !rule.1.is_empty())
            && analysed.machine.is_some_and(|machine| machine.has_conflicts())
    })
}

/// The shortest sentences, among so many beginnings.
fn sentences(automata: &Automata, beginnings: usize) -> Vec<Vec<char>> {
    let (mut pending, mut found) =
        (VecDeque::from([(Chart::new(automata), Vec::new())]), Vec::new());
    for _ in 0..beginnings {
        let Some((chart, letters)) = pending.pop_front().filter(|own| own.1.len() <= 12) else {
            break;
        };
        for &next in &chart.expected {
            let Some(letter) = next else {
                found.push(letters.clone());
                continue;
            };
            let mut longer = chart.clone();
            longer.take(letter);
            pending.push_back((longer, [&letters[..], &[letter]].concat()));
        }
    }
    found
}

#[test]
fn every_printed_cure_works_when_pasted() {
    let (count, mut with_cure) = (seeds(60).count(), 0);
    for text in faulty(1).take(count) {
        let errors = text.errors();
        let titles = |errors: &[String]| {
            Vec::from_iter(errors.iter().map(|error| {
                error.split(" before ").next().unwrap().lines().next().unwrap().to_owned()
            }))
        };
        // Where there are several, those of the first stand for all.
        let copies = cured(&text, &errors[0]);
        with_cure += usize::from(!copies.is_empty());
        for (copy, _) in copies {
            let left = copy.errors();
            let is_better = if errors.len() == 1 {
                left.is_empty()
            } else {
                !left.contains(&errors[0])
                    && titles(&left).iter().all(|title| title.contains("conflict"))
            };
            assert!(
                is_better,
                "{}\n{}\n\n{}\n{}",
                text.whole(),
                errors[0],
                copy.whole(),
                left.join("\n\n")
            );
        }
    }
    assert!(with_cure > count * 3 / 4, "only {with_cure} had a cure");
}

/// Each cure is followed by those of the errors that are left, until there is a parser to try.
#[test]
fn no_cure_drops_a_sentence_in_silence() {
    let (count, mut verdicts) = (seeds(60).count(), [0; 3]);
    for text in faulty(2).take(count) {
        let mut words = Words::default();
        let grammar = words.grammar(text.rules.iter().map(|rule| &rule.1));
        let mut all = sentences(&Automata::new(&grammar), 1_500);
        // The levels that were there may drop sentences of their own.
        let has_level = |word: &str| text.levels.concat().contains(&format!("{word:?}"));
        all.retain(|letters| !words.spell(letters).split(' ').any(has_level));
        for (mut copy, mut said) in cured(&text, &text.errors()[0]) {
            let mut last_said = 0;
            for _ in 0..4 {
                let next =
                    copy.errors().first().and_then(|error| cured(&copy, error).into_iter().next());
                let Some((next, more)) = next else { break };
                last_said = said.len();
                (copy, said) = (next, said + "\n" + &more);
            }
            let Some(parser) = compile(&copy.whole()).start("R0").map(Interpreter::new) else {
                continue;
            };
            let context = format!("{}\n{said}\n{}", text.whole(), copy.whole());
            if let Some((before, rest)) = said.rsplit_once("drops sentences: the input `") {
                let input = rest.split('`').next().unwrap();
                let letters = Vec::from_iter(input.split(' ').map(|word| words.letter(word)));
                assert!(!brute_force::trees(&grammar, &letters).is_empty(), "{context}");
                // A later cure may bring it back.
                assert!(before.len() < last_said || parser.tree(input).is_err(), "{context}");
                verdicts[0] += 1;
            } else if said.contains("may refuse some") {
                verdicts[1] += 1;
            } else {
                let is_lost = |letters: &&Vec<char>| match parser.tree(&words.spell(letters)) {
                    Err(error) if matches!(error.kind(), rrp::ErrorKind::Ambiguous) => {
                        !said.contains("never tie")
                    }
                    result => result.is_err() && !brute_force::trees(&grammar, letters).is_empty(),
                };
                assert_eq!(
                    all.iter().find(is_lost).map(|lost| words.spell(lost)),
                    None,
                    "{context}"
                );
                verdicts[2] += 1;
            }
        }
    }
    println!("cures that drop sentences, that may, and that keep all: {verdicts:?}");
    assert!(verdicts[0] > 0 && verdicts[2] > verdicts[1], "{verdicts:?}");
}
