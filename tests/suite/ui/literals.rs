// Literals that are no text to match.

rrp::rrp_grammar! {
    mod g;
    pub Empty = "";
    pub Number = 1;
    pub Bytes = b"a";
    pub Suffix = "a"Empty;
}

fn main() {}
