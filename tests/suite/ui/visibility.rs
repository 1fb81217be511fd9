// A rule is no more visible than it says.

mod inner {
    rrp::rrp_grammar! {
        pub mod g;
        pub(self) Hidden = "a";
    }
}

rrp::rrp_grammar! {
    mod nonsense;
    pub(in nowhere) S = "a";
}

fn main() {
    let _ = inner::g::Hidden.parse("a");
}
