// Warnings about what is declared to no effect.

#![deny(deprecated)]

rrp::rrp_grammar! {
    mod g;
    token SPARE = "[0-9]+";
    left "+" "-";
    right "^";
    pub E = "n" | E "+" E | Name;
    #[label = "a name"]
    #[inline]
    Name = "x";
    Orphan = "o";
}

fn main() {}
