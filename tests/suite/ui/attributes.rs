// Attributes that are unknown, misplaced or malformed.

rrp::rrp_grammar! {
    #[lalr]
    mod g;
    #[priority = 1]
    token A = "a+";
    #[inline]
    token B = "b+";
    #[derive(Eq)]
    left "+";
    #[prefer_shift]
    pub S = A B T;
    #[label(thing)]
    T = "t" | #[strict] T "+" T;
}

fn main() {}
