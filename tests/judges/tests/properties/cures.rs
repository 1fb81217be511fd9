//! Each cure that a message prints is pasted into the grammar's text, as its reader would.

use crate::{compile, seeds};
use fastrand::Rng;
use rrp_core::Severity;

const OPERATORS: [&str; 5] = [r#""+""#, r#""*""#, r#""-""#, r#""?""#, r#""else""#];
const OTHERS: [&str; 5] = [r#""a""#, r#""b""#, r#""if""#, r#""(""#, r#"")""#];

#[derive(Clone)]
struct Text {
    levels: String,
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
        let (count, mut text) =
            (rng.usize(1..4), Text { levels: String::new(), rules: Vec::new() });
        for own in 0..count {
            text.rules.push((String::new(), Vec::new()));
            for new in Vec::from_iter((0..rng.usize(1..4)).map(|_| alternative(rng, own, count))) {
                let is_new = text.rules.iter().all(|rule| !rule.1.contains(&new));
                text.rules[own].1.extend(is_new.then_some(new));
            }
        }
        for member in OPERATORS.into_iter().chain(["SPARE"]).filter(|_| rng.u8(..4) == 0) {
            text.levels += &format!("left {member};\n");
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
            "#[allow(unused)] mod g;\n{}{}",
            self.levels,
            String::from_iter(self.rules.iter().enumerate().map(rule))
        )
    }

    fn errors(&self) -> Vec<String> {
        let all = compile(&self.whole()).diagnostics.into_iter();
        all.filter(|one| one.severity == Severity::Error).map(|one| one.message).collect()
    }

    fn replace(&mut self, old: &str, new: &str) {
        *self.rules.iter_mut().flat_map(|rule| &mut rule.1).find(|own| *own == old).expect(old) =
            new.to_owned();
    }

    /// False if the paragraph names no edit.
    fn paste(&mut self, help: &str) -> bool {
        let (first, before) = (help.lines().next().unwrap(), self.whole());
        let quoted: Vec<&str> = first.split('`').skip(1).step_by(2).collect();
        for line in help.lines().filter_map(|line| line.strip_prefix("    ")) {
            match line.split_once("] ") {
                Some((_, alternative)) => self.replace(alternative, line),
                None if line.ends_with(';') => self.levels += line,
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

/// The grammar with each cure of the message. All that is said of levels is one cure.
fn cured(text: &Text, message: &str) -> Vec<Text> {
    let (mut all, mut with_levels) = (Vec::new(), None);
    for help in message.split("\nhelp: ").skip(1) {
        let mut copy = text.clone();
        if help.lines().next().unwrap().contains(" level") {
            with_levels.get_or_insert(copy).paste(help);
        } else if copy.paste(help) {
            all.push(copy);
        }
    }
    all.into_iter().chain(with_levels).collect()
}

#[test]
fn every_printed_cure_works_when_pasted() {
    let (mut rng, mut with_cure) = (Rng::with_seed(1), 0);
    let texts = std::iter::repeat_with(|| Text::random(&mut rng));
    let has_conflicts = |text: &Text| {
        let analysed = rrp_syntax::analyse(text.whole().parse().unwrap());
        analysed.diagnostics.is_empty()
            && analysed.machine.is_some_and(|machine| machine.has_conflicts())
    };
    let count = seeds(60).count();
    for text in texts.filter(has_conflicts).take(count) {
        let errors = text.errors();
        let titles = |errors: &[String]| {
            Vec::from_iter(errors.iter().map(|error| {
                error.split(" before ").next().unwrap().lines().next().unwrap().to_owned()
            }))
        };
        // Where there are several, those of the first stand for all.
        let copies = cured(&text, &errors[0]);
        with_cure += usize::from(!copies.is_empty());
        for copy in copies {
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
