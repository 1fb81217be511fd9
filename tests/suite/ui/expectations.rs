// An expectation that no action fulfils is reported, once.

#![deny(unfulfilled_lint_expectations)]

rrp::rrp_grammar! {
    mod g;
    #[expect(unused_variables)]
    pub S: usize = a:"a" { a.len() } | b:"b" { b.len() };
}

fn main() {}
