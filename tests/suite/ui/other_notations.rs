// What pest, yacc and regexes write in braces, and other habits.

#![deny(deprecated)]

rrp::rrp_grammar! {
    mod braces;
    token N = "[0-9]+";
    pub Choice = { Sequence | Counted };
    Sequence: u8 = { "x" ~ "y" };
    Counted = "x"{2,3};
    pub Dollar: u8 = N { $1.parse()? };
    pub Bound: u8 = n=N { n.parse()? };
}

rrp::rrp_grammar! {
    mod skips;
    skip r"\s+";
    skip "#*";
    pub Lines = "a" $ "\n";
}

rrp::rrp_grammar! {
    mod cases;
    pub E = E "and"i E | "n";
}

fn main() {}
