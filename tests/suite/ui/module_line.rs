// Mistakes in the `mod` line.

rrp::rrp_grammar! {
    pub S = "a";
}

rrp::rrp_grammar! {
    mod one;
    mod two;
    pub S = "a";
}

rrp::rrp_grammar! {
    mod braces {
        pub S = "a";
    }
}

rrp::rrp_grammar! {
    mod generic<>;
    pub S = "a";
}

rrp::rrp_grammar! {
    mod unclosed<'a;
    pub S = "a";
}

fn main() {}
