// A missing `;` is reported where it belongs.

rrp::rrp_grammar! {
    mod g
    token NUM = "[0-9]+"
    pub Sum: usize = terms:Term $ "+" { terms.len() }
    Term: u8 = NUM { 0 }
    Last = "x"
}

fn main() {}
