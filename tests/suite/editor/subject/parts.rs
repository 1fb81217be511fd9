rrp::rrp_grammar! {
    pub part lexical;
    skip " +";
    /// A name in lower case.
    token NAME = "[a-z]+";
}

rrp::rrp_grammar! {
    pub part expressions;
    use crate::parts::lexical;
    /// How deeply it nests.
    Expr: usize = NAME { 0 } | "{" inner:Statement "}" { inner + 1 } | "(" Block ")";
}

rrp::rrp_grammar! {
    pub part statements;
    /// One command.
    Statement: usize = "do" Expr | error "!" { 0 };
}
