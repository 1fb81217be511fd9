// Regexes that match the same text.

rrp::rrp_grammar! {
    mod g;
    token LOW = "[0-5]+";
    token HIGH = "[3-9]+";
    pub S = LOW "," HIGH;
}

rrp::rrp_grammar! {
    mod with_a_skip;
    skip r"\s+";
    token NEWLINE = r"\n";
    pub S = NEWLINE;
}

rrp::rrp_grammar! {
    #[contextual]
    mod contextual;
    token LOW = "[0-5]+";
    token HIGH = "[3-9]+";
    pub S = LOW | HIGH;
}

fn main() {}
