// Only a `pub` rule has a handle.

rrp::rrp_grammar! {
    mod g;
    pub S = Inner;
    Inner = "a";
}

fn main() {
    g::Inner.parse("a").unwrap();
}
