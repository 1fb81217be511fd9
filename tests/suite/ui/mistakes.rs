rrp::rrp_grammar! {
    mod g;

    pub S = Grouped Pair<"p"> Inlined Bare Empty Whole;
    Grouped = "a" ("b" | #[error = "in a group"] "c");
    Pair<X> = X "d" | #[error = "in a template"] X "e";
    #[inline]
    Inlined = "f" | #[error = "in an inline rule"] "g";
    Bare = "h" | #[error] "i";
    Empty = "j" | #[error = ""] "k";
    #[error = "before a rule"]
    Whole = "l";
}

rrp::rrp_grammar! {
    mod overlap;

    pub S = "a"+ | #[error = "twice"] "a" "a";
}

fn main() {}
