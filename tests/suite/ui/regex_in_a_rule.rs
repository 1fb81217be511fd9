// A regex in a rule is literal text, which is seldom what was meant.

#![deny(deprecated)]

rrp::rrp_grammar! {
    mod g;
    token "[a-c]";
    pub S = r"[0-9]+" | r"\w+" | "[a-c]" | "[" "]" | ".*";
}

fn main() {}
