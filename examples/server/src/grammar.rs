rrp::rrp_grammar! {
    #[views]
    pub mod tiny;

    skip r"\s+";
    skip COMMENT = r"//[^\r\n]*";
    #[label = "a name"]
    token NAME = r"[\p{XID_Start}_]\p{XID_Continue}*";
    token NUMBER = "[0-9]+";
    token STRING = r#""([^"\\\r\n]|\\["\\n])*""#;

    nonassoc "==" "<" ">";
    left "+" "-";
    left "*" "/";

    pub Program = functions:Function*;
    Function = "fn" name:NAME "(" parameters:NAME $* "," ")" body:Block;
    Block = "{" statements:Statement* "}";

    #[label = "a statement"]
    Statement =
        #[name(Let)] "let" name:NAME "=" value:Expr ";"
        | #[name(If)] "if" condition:Expr then:Block ("else" otherwise:Block)?
        | #[name(Return)] "return" value:Expr? ";"
        | #[name(Print)] "print" values:Expr $ "," ";";

    #[label = "an expression"]
    Expr =
        #[name(Binary)] left:Expr operator:("==" | "<" | ">") right:Expr
        | #[name(Binary)] left:Expr operator:("+" | "-") right:Expr
        | #[name(Binary)] left:Expr operator:("*" | "/") right:Expr
        | #[name(Group)] "(" inner:Expr ")"
        | #[name(Call)] callee:NAME "(" arguments:Expr $* "," ")"
        | NAME
        | NUMBER
        | STRING;
}
