// Rules that never end, or derive themselves.

rrp::rrp_grammar! {
    mod never_ends;
    pub A = "a" A;
}

rrp::rrp_grammar! {
    mod never_ends_together;
    pub A = "a" B;
    B = "b" A;
}

rrp::rrp_grammar! {
    mod derives_itself;
    pub A = A | "a";
}

rrp::rrp_grammar! {
    mod derives_itself_past_options;
    pub A = "x"? B | "a";
    B = A "y"*;
}

fn main() {}
