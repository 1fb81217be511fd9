//! A generated grammar shaped like a query language: many keyword clauses, and expressions.

use super::project::{LALRPOP_BUILD_SCRIPT, LALRPOP_DEPENDENCIES, Project, rrp_dependency};
use crate::random::Random;

pub const TOKENS: usize = 150;
const OPERATORS: [&str; 10] = ["||", "&&", "==", "<", "|", "^", "&", "<<", "+", "*"];
/// `NAME`, `NUMBER`, `"null"`, three pairs of brackets, `","`, `";"` and `"="`.
const OTHER_TOKENS: usize = 12;
const KEYWORDS: usize = TOKENS - OPERATORS.len() - OTHER_TOKENS;

/// The type of every rule, and a way to make one from whatever an alternative binds.
const NODE: &str = "
pub struct Node(pub Vec<Node>);
pub trait Part { fn node(self) -> Node; }
impl Part for Node { fn node(self) -> Node { self } }
impl Part for &str { fn node(self) -> Node { Node(Vec::new()) } }
impl Part for Vec<Node> { fn node(self) -> Node { Node(self) } }
impl Part for Option<Node> { fn node(self) -> Node { Node(self.into_iter().collect()) } }
";

enum Item {
    Literal(String),
    /// A symbol and its `?` or `*`, which both notations spell alike.
    Bound(String),
    Separated(String, &'static str),
}

struct Rule {
    name: String,
    alternatives: Vec<Vec<Item>>,
}

pub struct Grammar {
    /// The first is the start.
    rules: Vec<Rule>,
}

fn literal(text: &str) -> Item {
    Item::Literal(text.to_string())
}

fn bound(symbol: &str) -> Item {
    Item::Bound(symbol.to_string())
}

/// Keywords, all different, that share prefixes as real ones do.
fn keyword(index: usize) -> Item {
    const SYLLABLES: [&str; 6] = ["se", "lo", "tra", "mi", "cu", "de"];
    let index = index % KEYWORDS;
    Item::Literal([index % 6, index / 6 % 6, index / 36].map(|digit| SYLLABLES[digit]).concat())
}

fn expression_rules() -> Vec<Rule> {
    let level = |index| format!("Level{index}");
    let lists = OPERATORS.iter().enumerate().map(|(index, operator)| Rule {
        name: level(index),
        alternatives: vec![vec![Item::Separated(level(index + 1), operator)]],
    });
    let alternatives = vec![
        vec![bound("NAME")],
        vec![bound("NUMBER")],
        vec![literal("null")],
        vec![literal("("), bound("Level0"), literal(")")],
    ];
    lists.chain([Rule { name: level(OPERATORS.len()), alternatives }]).collect()
}

/// Clauses form a tree, so that all are used. Its leaves refer to any clause at all.
fn clause(index: usize, clauses: usize, random: &mut Random) -> Rule {
    let [first, second, third] = [1, 2, 3].map(|branch| {
        let child = 3 * index + branch;
        format!("Clause{}", if child < clauses { child } else { random.below(clauses) })
    });
    let alternatives = vec![
        vec![keyword(3 * index), bound("NAME"), literal("("), bound(&(first + "*")), literal(")")],
        vec![keyword(3 * index + 1), literal("{"), Item::Separated(second, ","), literal("}")],
        vec![
            keyword(3 * index + 2),
            literal("["),
            bound(&(third + "?")),
            literal("]"),
            literal("="),
            bound("Level0"),
            literal(";"),
        ],
    ];
    Rule { name: format!("Clause{index}"), alternatives }
}

impl Grammar {
    pub fn new(rule_count: usize) -> Grammar {
        let alternatives = vec![vec![bound("Clause0*")]];
        let mut rules = vec![Rule { name: "Program".to_string(), alternatives }];
        rules.extend(expression_rules());
        let clauses = rule_count - rules.len();
        let mut random = Random::new(5);
        rules.extend((0..clauses).map(|index| clause(index, clauses, &mut random)));
        Grammar { rules }
    }

    pub fn for_rrp(&self) -> Project {
        let item = |index: usize, item: &Item| match item {
            Item::Literal(text) => format!("{text:?}"),
            Item::Bound(symbol) => format!("part{index}:{symbol}"),
            Item::Separated(symbol, separator) => format!("part{index}:{symbol} $ {separator:?}"),
        };
        let rules = self.spell(item, |name, alternatives| {
            let spelled =
                alternatives.iter().map(|(items, value)| format!("{items} {{ {value} }}"));
            format!("{name}: Node = {};\n", spelled.collect::<Vec<_>>().join("\n    | "))
        });
        let main = format!(
            r#"{NODE}
rrp::rrp_grammar! {{
mod large;
skip r"[ \t\r\n]+";
token NAME = "[a-z_][a-z0-9_]*";
token NUMBER = "[0-9]+";
pub {rules}
}}
fn main() {{ assert!(large::Program.parse("").is_ok()); }}
"#
        );
        Project {
            name: format!("rrp-{}", self.rules.len()),
            dependencies: rrp_dependency(),
            files: vec![("src/main.rs", main)],
        }
    }

    pub fn for_lalrpop(&self) -> Project {
        let item = |index: usize, item: &Item| match item {
            Item::Literal(text) => format!("{text:?}"),
            Item::Bound(symbol) => format!("<part{index}:{symbol}>"),
            Item::Separated(symbol, between) => {
                format!("<part{index}:List<{symbol}, {between:?}>>")
            }
        };
        let rules = self.spell(item, |name, alternatives| {
            let spelled = alternatives.iter().map(|(items, value)| format!("{items} => {value}"));
            format!("{name}: Node = {{ {} }};\n", spelled.collect::<Vec<_>>().join(",\n    "))
        });
        let grammar = format!(
            r#"use crate::{{Node, Part}};
grammar;
match {{ r"[ \t\r\n]+" => {{ }}, r"[a-z_][a-z0-9_]*" => NAME, r"[0-9]+" => NUMBER, _ }}
List<T, S>: Vec<T> = {{
    T => vec![<>],
    <mut items:List<T, S>> S <item:T> => {{ items.push(item); items }},
}};
pub {rules}"#
        );
        let main = format!(
            r#"{NODE}
lalrpop_util::lalrpop_mod!(large);
fn main() {{ assert!(large::ProgramParser::new().parse("").is_ok()); }}
"#
        );
        Project {
            name: format!("lalrpop-{}", self.rules.len()),
            dependencies: LALRPOP_DEPENDENCIES.to_string(),
            files: vec![
                ("src/large.lalrpop", grammar),
                ("src/main.rs", main),
                ("build.rs", LALRPOP_BUILD_SCRIPT.to_string()),
            ],
        }
    }

    /// `spell_rule` takes a rule's name, and the items and the value of each alternative.
    fn spell(
        &self,
        spell_item: impl Fn(usize, &Item) -> String,
        spell_rule: impl Fn(&str, Vec<(String, String)>) -> String,
    ) -> String {
        let alternative = |items: &Vec<Item>| {
            let numbered = items.iter().enumerate();
            let spelled = numbered.clone().map(|(index, item)| spell_item(index, item));
            let parts = numbered
                .filter(|(_, item)| !matches!(item, Item::Literal(_)))
                .map(|(index, _)| format!("part{index}.node()"));
            let value = format!("Node(vec![{}])", parts.collect::<Vec<_>>().join(", "));
            (spelled.collect::<Vec<_>>().join(" "), value)
        };
        let rules = self.rules.iter();
        rules
            .map(|rule| spell_rule(&rule.name, rule.alternatives.iter().map(alternative).collect()))
            .collect()
    }
}
