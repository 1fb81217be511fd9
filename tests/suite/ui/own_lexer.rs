// Mistakes in the tokens of the user's own lexer.

enum Token {
    Plus,
    Num(i64),
}

rrp::rrp_grammar! {
    mod no_token_type;
    token PLUS = Token::Plus;
    pub S = PLUS;
}

rrp::rrp_grammar! {
    #[contextual]
    mod with_token_type;
    type Token = Token;
    token NAME = "[a-z]+";
    #[pop] token "+" = Token::Plus;
    pub S = NAME "+" "-";
}

rrp::rrp_grammar! {
    mod no_value;
    type Token = Token;
    token NUM: i64 = Token::Num(_);
    pub S = NUM;
}

rrp::rrp_grammar! {
    mod valued_literal;
    type Token = u8;
    token "+": u8 = byte => byte;
    pub S = "+";
}

fn main() {}
