// Mistakes in templates and `#[inline]` rules.

rrp::rrp_grammar! {
    mod g;
    token N = "[0-9]+";
    pub List<X> = X $ ",";
    Typed<X> = X { 0 };
    Same<X, X> = X;
    Nest<X> = X | "(" Nest<X> ")";
    #[inline]
    Loop = "l" Loop?;
    Plain = "p";
    pub S = List Typed<N, N> Same<N, N> Nest<N> Loop Plain<N> N<N>;
}

fn main() {}
