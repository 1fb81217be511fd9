pub mod parts;
pub mod whole;

#[derive(Debug)]
pub struct Tally {
    pub operations: u32,
}

rrp::rrp_grammar! {
    #[views]
    pub mod calc;
    context tally: Tally;

    /// A backslash joins two lines.
    skip JOIN = r"\\\n";
    skip r"[ \n]+";
    layout { newline NEWLINE; except JOIN; }
    /// Decimal digits.
    token NUMBER = "[0-9]+";
    token WORD = "[a-z]+";
    soft "let" as WORD;
    left "+";
    right NEGATION;

    /// Any number of sums, one to a line.
    pub Lines: Vec<i64> = (Sum NEWLINE)*;

    /// Terms that are added up.
    pub Sum: i64 = left:Sum "+" right:Sum { tally.operations += 1; left + right }
        | #[prec(NEGATION)] "-" inner:Sum { -inner }
        | "let" WORD "=" value:Term { value }
        | Term;

    Term: i64 = digits:NUMBER { digits.parse()? }
        | "[" items:Listed<Sum> "]" { items.iter().sum() }
        | "(" ..parts:Term $ signs:("*" | "/") ")" { signs.len() as i64 + parts.next().unwrap() };

    /// Items between commas.
    Listed<Item> = Item $ ",";
}

pub fn total(text: &str) -> Option<i64> {
    let parser: calc::SumParser = calc::Sum;
    let tree = parser.tree(text).ok()?;
    let _ = calc::view::Sum::cast(tree.root()).filter(|_| tree.root().kind() == calc::kind::Sum);
    parser.parse_with(text, &mut Tally { operations: 0 }).ok()
}
