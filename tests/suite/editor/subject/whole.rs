rrp::rrp_grammar! {
    pub mod script;
    use crate::parts::expressions;
    use crate::parts::statements;
    /// Statements in a row.
    pub Block: usize = all:Statement+ { all.len() };
    Expr |= "nil" NAME { 0 };
}

rrp::rrp_grammar! {
    pub mod flags;
    token FLAG = "-[a-z]";
    pub Flags: usize = found:FLAG+ { found.len() } | #[cfg(any())] "never" Absent;
}
