// Rules begun as in other notations.

rrp::rrp_grammar! {
    mod g;
    pub S = A B C D E<"e">;
    A ::= "a";
    B -> "b";
    C: "c";
    D "d";
    rule F = "f";
    E<X Y> = X;
}

fn main() {}
