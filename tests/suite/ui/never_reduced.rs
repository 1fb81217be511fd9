// Precedence leaves an alternative that no input reaches.

#![deny(deprecated)]

rrp::rrp_grammar! {
    mod g;
    left "a";
    left "b";
    pub S = A "b" | "a" "b" "c";
    A = "a";
}

fn main() {}
