//! Grammars for yacc with conflicts, cycles and rules that are empty, undefined or endless.

use super::damage::damaged;
use fastrand::Rng;

#[rustfmt::skip]
const DECLARATIONS: &[&str] = &[
    "%left '+' '-'", "%right '=' UMINUS", "%nonassoc '<' IF", "%precedence ELSE", "%start expr",
    "%token END 0 \"end\"", "%token <text> LE \"<=\"", "%union { int n; }", "%{ int n; %}", "%glr-parser",
    "%type <n> list", "%token Self r_type", "%expect 1",
];

const RULES: [&str; 6] = ["start", "expr", "list", "opt.item", "type", "List"];

#[rustfmt::skip]
const ITEMS: &[&str] = &[
    "NUM", "ID", "IF", "ELSE", "'+'", "'-'", "'='", "'<'", "','", "'('", "')'", "'\\n'", "\"<=\"", "error",
    "{ act(); }",
];

#[rustfmt::skip]
const PIECES: &[&str] = &[
    "%%", "|", ";", ":", "{", "'", "\"\"", "'\\0'", "'\\xffffffff'", "/*", "<", "%prec", "%prec expr", "%empty",
    "%dprec 1", "%start nowhere", "%token expr", "%left", "undefined", "error :", "NUM :", "END", "_", "é",
];

pub fn grammar(rng: &mut Rng) -> String {
    let mut text = "%token NUM ID IF ELSE \n".to_owned();
    for declaration in DECLARATIONS.iter().filter(|_| rng.u8(..3) == 0) {
        text += &format!("{declaration} \n");
    }
    text += "%% \n";
    let rules = &RULES[..rng.usize(2..=RULES.len())];
    for rule in rules {
        let mut alternatives = Vec::new();
        for _ in 0..rng.usize(1..=4) {
            let mut items = Vec::from_iter((0..rng.usize(..4)).map(|_| match rng.u8(..5) {
                0 => *rule,
                1 => rng.choice(rules).unwrap(),
                _ => rng.choice(ITEMS).unwrap(),
            }));
            items.extend(
                (rng.u8(..10) == 0).then(|| rng.choice(["%prec UMINUS", "%prec '+'"]).unwrap()),
            );
            alternatives.push(items.join(" "));
        }
        text += &format!("{rule} : {} ; \n", alternatives.join(" | "));
    }
    if rng.bool() { damaged(&text, PIECES, rng) } else { text }
}
