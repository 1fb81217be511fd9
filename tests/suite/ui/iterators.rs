// An iterator cannot leave its action.

rrp::rrp_grammar! {
    mod g;
    token N = "[0-9]+";
    pub Count: usize = inner:(..all:N $ "," { all }) { inner.len() };
}

fn main() {}
