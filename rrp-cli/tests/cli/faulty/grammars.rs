//! Grammars that are written with no care for conflicts, cycles or empty rules.
//!
//! Each takes a few features at random. With all of them at once, hardly any would get as far as its states.

use fastrand::Rng;

/// What damage puts in.
#[rustfmt::skip]
pub const PIECES: &[&str] = &[
    "|", "| |", ";", "=", "|=", "$", "$*", "()", "<", ">", ":", "::", "..", ",", "#", "{}", "pub", "token",
    "skip", "error", "EOF", "\"\"", "\"é\"i", "b\"\\xff\"", "'a'", "r\"(\"", "#[lookahead]", "#[inline]",
    "#[prefer_shift]", "#[priority(-1)]", "#[priority(99999999999999999999)]", "#[prec(NONE)]", "#[pop]",
    "#[cfg(any())]", "#[name(Other)]", "use nowhere;", "part p;", "mod h;", "type Input = [u8];",
    "type Token = u8;", "mode m: m {}", "fragment F = \"(?&F)\";", "token HUGE = \"(a|b)*a(a|b){40}\";",
    "Grow<X> = X | Grow<(X X)>; pub Grown = Grow<\"a\">;", "layout { newline \"a\"; }", "soft \"a\" as A;",
];

const RULES: [&str; 6] = ["S", "A", "B", "C", "D", "E"];

/// Each has declarations, and the symbols that rules may then name.
#[rustfmt::skip]
const FEATURES: &[(&str, &[&str])] = &[
    ("token ID = \"[a-z]+\";", &["ID"]),
    ("#[word] token NAME = \"[a-z]+\"; soft \"a\" \"if\" as NAME;", &["NAME", "\"if\"", "\"a\""]),
    ("token NUM = \"[0-9]+(?![a-z])\"; #[priority(1)] token ONE = \"1|0*2\";", &["NUM", "ONE"]),
    ("left \"+\"; right \"a\" UNARY; nonassoc \"<\";", &["\"+\"", "\"<\""]),
    ("right \"b\"; left \"c\" \"*\" UNARY;", &["\"*\""]),
    ("skip r\"\\n\"; layout { newline NL; indent IN OUT; brackets \"(\" \")\"; }", &["NL", "IN", "OUT", "\"(\"", "\")\""]),
    ("skip r\"\\n\"; layout { newline \";\" after \"a\" \"b\"; }", &["\";\""]),
    ("#[push(quoted)] token \"'\"; #[must_close] mode quoted { token TEXT = \"[^'{]+\"; #[pop] token \"'\"; #[push(main)] token \"{\"; } #[pop] token \"}\";",
        &["\"'\"", "TEXT", "(\"'\" TEXT? \"'\")", "\"{\"", "\"}\""]),
    ("scanner Blocks { token BODY; token SEMI; }", &["BODY", "SEMI"]),
    ("token TAG = \"@\" with rest;", &["TAG"]),
    ("List<X> = X $* \",\"; Twice<X> = X X;", &["List<A>", "List<\"a\"?>", "Twice<S>", "Twice<List<\"b\">>"]),
    ("Bin<Op> = S Op S; Group<X> = X | \"[\" S \"]\";", &["Bin<\"+\">", "Bin<A>", "Group<A>"]),
    ("Nothing = (); #[lookahead] Maybe = \"a\"?;", &["Nothing", "Maybe", "Nothing", "Maybe"]),
    ("Never = \"n\" Never; Round = Trip; Trip = Round | \"t\";", &["Never", "Round"]),
    ("", &["error", "EOF"]),
];

struct Writer<'a> {
    rng: &'a mut Rng,
    rules: &'a [&'a str],
    symbols: Vec<&'a str>,
    attributes: Vec<&'a str>,
    has_values: bool,
    bindings: usize,
}

impl Writer<'_> {
    fn pick(&mut self, all: &[&str]) -> String {
        (*self.rng.choice(all).unwrap()).to_owned()
    }

    fn symbol(&mut self) -> String {
        let all = if self.rng.u8(..4) == 0 { self.rules } else { &self.symbols };
        (*self.rng.choice(all).unwrap()).to_owned()
    }

    fn item(&mut self, depth: u8) -> String {
        let inner = match self.rng.u8(..6) {
            0 if depth > 0 => format!("( {} | {} )", self.items(depth - 1), self.items(depth - 1)),
            _ => self.symbol(),
        };
        match self.rng.u8(..14) {
            0..3 => inner + &self.pick(&["?", "*", "+"]),
            3 => format!("{inner} {} {}", self.pick(&["$", "$*"]), self.symbol()),
            _ => inner,
        }
    }

    fn items(&mut self, depth: u8) -> String {
        let count = self.rng.choice([0, 1, 1, 2, 2, 2, 3, 3, 4]).unwrap();
        let items = Vec::from_iter((0..count).map(|_| self.item(depth)));
        if items.is_empty() { "()".to_owned() } else { items.join(" ") }
    }

    fn alternative(&mut self, rule: &str, depth: u8) -> String {
        let attributes =
            Vec::from_iter(self.attributes.iter().copied().filter(|_| self.rng.bool())).join(" ");
        let attributes = attributes.replace("RANK", &self.rng.i8(-1..3).to_string());
        let items = match self.rng.u8(..8) {
            0 => format!("{rule} {} {rule}", self.symbol()),
            1 | 2 => format!("{} {}", self.pick(&["\"x\"", "\"y\"", "\"z\""]), self.items(depth)),
            _ => self.items(depth),
        };
        if !self.has_values {
            return format!("{attributes} {items}");
        }
        self.bindings += 1;
        format!("{attributes} part_{}:( {items} ) {{ 0 }}", self.bindings)
    }

    fn rule(&mut self, index: usize, depth: u8) -> String {
        let name = self.rules[index];
        let mut alternatives =
            Vec::from_iter((0..self.rng.usize(1..=3)).map(|_| self.alternative(name, depth)));
        // Most rules get a way to end, since one that has none hides all that comes later.
        if self.rng.u8(..8) > 0 {
            let value = if self.has_values { "{ 0 }" } else { "" };
            alternatives.push(format!("\"{index}\" {value}"));
        }
        let head = match self.rng.u8(..16) {
            _ if index == 0 => "pub",
            0 => "pub",
            1 if alternatives.iter().all(|one| !one.contains(name)) => "#[inline]",
            2 => "#[lookahead]",
            _ => "",
        };
        let ty = if self.has_values { ": u8" } else { "" };
        format!("{head} {name}{ty} = {} ;\n", alternatives.join(" | "))
    }
}

/// What stands between the macro's braces.
pub fn grammar(rng: &mut Rng) -> String {
    let options = ["#[contextual]", "#[views]", "#[strict]", "", "", "", "", "", "", ""];
    let mut text = format!("{} mod g;\nskip \" \";\n", rng.choice(options).unwrap());
    if rng.u8(..10) == 0 {
        text += "type Input = [u8];\n";
    }
    let mut symbols = vec!["\"a\"", "\"b\"", "\"c\""];
    let count = rng.usize(..=3);
    for (declarations, named) in rng.choose_multiple(FEATURES, count) {
        text += &format!("{declarations}\n");
        symbols.extend(*named);
    }
    if !text.contains("#[contextual]") {
        text = text.replace("#[word]", "");
    }
    let mut attributes =
        vec!["#[lookahead]", "#[priority(RANK)]", "#[prefer_shift]", "#[prec(UNARY)]"];
    attributes.retain(|name| rng.bool() && (!name.contains("UNARY") || text.contains("UNARY")));
    let (rules, depth) = (&RULES[..rng.usize(2..=RULES.len())], rng.u8(..3));
    let (has_values, marks_all) = (rng.u8(..5) == 0, rng.u8(..4) == 0);
    let mut writer = Writer { rng, rules, symbols, attributes, has_values, bindings: 0 };
    for index in 0..rules.len() {
        let rule = writer.rule(index, depth);
        text += if marks_all && !rule.starts_with("#[lookahead]") { "#[lookahead] " } else { "" };
        text += &rule;
    }
    text
}

/// A word that stands before a `=`, which in most cases is a rule's name.
pub fn some_rule<'a>(grammar: &'a str, rng: &mut Rng) -> &'a str {
    let heads = grammar.lines().filter(|line| !line.contains("token"));
    let names = heads.filter_map(|line| line.split([':', '=']).next()?.split_whitespace().last());
    let names = names.filter(|name| name.chars().all(char::is_alphanumeric));
    rng.choice(Vec::from_iter(names)).unwrap_or("S")
}

/// The sentence with tokens of these grammars strewn in.
pub fn damaged_input(sentence: &str, rng: &mut Rng) -> String {
    let tokens =
        ["a", "b", "c", "x", "0", "1", "+", "(", ")", "'", "{", "\n", "\n  ", "@", "é", "if"];
    let mut text = format!("{sentence} {sentence}");
    for _ in 0..rng.usize(1..4) {
        text = super::damage::damaged(&text, &tokens, rng);
    }
    text
}
