// A rule may end or go on.

rrp::rrp_grammar! {
    mod dangling_else;
    token ID = "[a-z]+";
    pub Stmt = ID ";" | "if" ID Stmt ("else" Stmt)?;
}

rrp::rrp_grammar! {
    mod cured_by_inline;
    pub S = As Bs;
    As = A*;
    Bs = B*;
    A = "@" "a";
    B = "@" "b";
}

rrp::rrp_grammar! {
    mod inline_moves_an_action;
    pub S: usize = List "," "end";
    List: usize = all:"x" $ "," { all.len() };
}

fn main() {}
