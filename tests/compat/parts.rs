//! Parts and `cfg`.

pub fn read(digits: &str) -> u32 {
    digits.parse().unwrap()
}

mod common {
    rrp::rrp_grammar! { part spaces; skip " "; }
    rrp::rrp_grammar! {
        /// Numbers, which it counts.
        pub part numbers;
        use spaces;
        context count: usize;
        type Error = String;
        token NUM = "[0-9]+";
        Expr: u32 = n:NUM { *count += 1; crate::parts::read(n) } | #[cfg(not(test))] "hidden" { 0 };
    }
}

pub(crate) use common::numbers as renamed;

rrp::rrp_grammar! {
    #[cfg(test)]
    #[cfg_attr(test, strict)]
    mod script;
    use renamed;
    use common::spaces;
    context seen: usize;
    type Error = String;
    #[cfg(not(test))] token NUM = "[a-z]+";
    Expr |= (#[cfg(not(test))] "very")? "many" { *seen as u32 };
    pub Program: Vec<u32> = Expr $ ";";
}

#[test]
fn a_part_is_extended() {
    assert_eq!(script::Program.parse_with("7; 8; many", &mut 0).unwrap(), [7, 8, 2]);
    assert!(script::Program.tree("hidden").is_err() && script::Program.tree("very many").is_err());
}
