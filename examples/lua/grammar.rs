//! The grammar of section 9 of the Lua 5.4 reference manual, with the precedence of section 3.4.8.

use super::ast::{
    Attribute, BinaryOp::*, Block, Builder, Exp, ExpKind, Field, Function, Stat, UnaryOp::*,
};
use super::literals;

rrp::rrp_grammar! {
    pub mod lua<'a, 'input: 'a>;
    // To Lua a file is bytes, and its strings and comments may hold any.
    type Input = [u8];
    context ast: Builder<'a>;

    #[at_start]
    skip OPENING = r"\xEF\xBB\xBF|(\xEF\xBB\xBF)?#[^\n]*";
    skip r"[ \t\r\n\f\v]+";
    skip COMMENT = "--" with literals::rest_of_comment;

    #[label = "a name"]
    token NAME = r"[a-zA-Z_][a-zA-Z0-9_]*";
    // As in Lua's own lexer, `3x` and `1..2` are one malformed numeral each.
    #[label = "a number"]
    token NUMERAL = r"(0[xX]([0-9a-fA-F.]|[pP][+-]?)*|\.?[0-9]([0-9a-fA-F.]|[eE][+-]?)*)[a-zA-Z_]?";
    #[label = "a string"]
    token SHORT_STRING = r#"(?xs)
          " ( [^"\\\r\n] | \\ (\r\n | \n\r | z[\ \t\r\n\f\v]* | .) )* "
        | ' ( [^'\\\r\n] | \\ (\r\n | \n\r | z[\ \t\r\n\f\v]* | .) )* '"#;
    #[label = "a string"]
    token LONG_STRING = r"\[=*\[" with literals::rest_of_long_bracket;

    // As in Lua, `<const>=` needs a space.
    #[allow(unused)]
    token ">=";

    left "or";
    left "and";
    left "<" ">" "<=" ">=" "~=" "==";
    left "|";
    left "~";
    left "&";
    left "<<" ">>";
    right "..";
    left "+" "-";
    left "*" "/" "//" "%";
    right UNARY;
    right "^";

    pub Chunk: Block<'a> = Block;

    Block: Block<'a> = ..stats:(@Stat)* last:(@Return)? { ast.block(stats, last) };

    #[label = "a statement"]
    Stat: Stat<'a> =
        ";" { Stat::Empty }
        | ..targets:Var $ "," "=" values:ExpList { Stat::Assign(ast.list(targets), values) }
        // A `(` on the next line goes on with the call, and begins no statement.
        | #[prefer_shift] call:Call { Stat::Call(call) }
        | "::" name:NAME "::" { Stat::Label(name) }
        | "break" { Stat::Break }
        | "goto" name:NAME { Stat::Goto(name) }
        | "do" body:Block "end" { Stat::Do(body) }
        | "while" test:Exp "do" body:Block "end" { Stat::While(test, body) }
        | "repeat" body:Block "until" test:Exp { Stat::Repeat(body, test) }
        | "if" ..arms:(Exp "then" Block) $ "elseif" otherwise:("else" Block)? "end" {
            Stat::If(ast.list(arms), otherwise)
        }
        | "for" name:NAME "=" from:Exp "," to:Exp step:("," Exp)? "do" body:Block "end" {
            Stat::For { name, from, to, step, body }
        }
        | "for" ..names:NAME $ "," "in" values:ExpList "do" body:Block "end" {
            Stat::ForIn(ast.list(names), values, body)
        }
        | "function" ..path:NAME $ "." method:(":" NAME)? function:Body {
            Stat::Function { path: ast.list(path), method, function }
        }
        | "local" "function" name:NAME function:Body { Stat::LocalFunction(name, function) }
        | "local" ..names:(NAME Attribute?) $ "," values:("=" ExpList)? {
            Stat::Local(ast.list(names), values.unwrap_or_default())
        };

    Attribute: Attribute = "<" name:NAME ">" {
        match name {
            b"const" => Attribute::Const,
            b"close" => Attribute::Close,
            _ => return Err("the attributes are `const` and `close`".into()),
        }
    };

    Return: Stat<'a> = "return" values:ExpList? ";"? { Stat::Return(values.unwrap_or_default()) };

    ExpList: &'a [Exp<'a>] = ..values:Exp $ "," { ast.list(values) };

    #[label = "an expression"]
    Exp: Exp<'a> =
        kind:Constant { ast.exp(span!(), kind) }
        | "..." { ast.exp(span!(), ExpKind::Varargs) }
        | "function" function:Body { ast.exp(span!(), ExpKind::Function(function)) }
        | String
        | Table
        | #[prefer_shift] Prefix
        | a:Exp "or" b:Exp { ast.binary(a, Or, b) }
        | a:Exp "and" b:Exp { ast.binary(a, And, b) }
        | a:Exp op:(
            "<" { Less } | ">" { Greater } | "<=" { LessOrEqual } | ">=" { GreaterOrEqual }
            | "~=" { NotEqual } | "==" { Equal }
        ) b:Exp { ast.binary(a, op, b) }
        | a:Exp "|" b:Exp { ast.binary(a, BitOr, b) }
        | a:Exp "~" b:Exp { ast.binary(a, BitXor, b) }
        | a:Exp "&" b:Exp { ast.binary(a, BitAnd, b) }
        | a:Exp op:("<<" { ShiftLeft } | ">>" { ShiftRight }) b:Exp { ast.binary(a, op, b) }
        | a:Exp ".." b:Exp { ast.binary(a, Concatenate, b) }
        | a:Exp op:("+" { Add } | "-" { Subtract }) b:Exp { ast.binary(a, op, b) }
        | a:Exp op:("*" { Multiply } | "/" { Divide } | "//" { FloorDivide } | "%" { Modulo }) b:Exp
        {
            ast.binary(a, op, b)
        }
        | #[prec(UNARY)]
            op:("not" { Not } | "#" { Length } | "-" { Negate } | "~" { Complement }) a:Exp
            { ast.exp(span!(), ExpKind::Unary(op, a)) }
        | a:Exp "^" b:Exp { ast.binary(a, Power, b) };

    Constant: ExpKind<'a> =
        "nil" { ExpKind::Nil }
        | "false" { ExpKind::Boolean(false) }
        | "true" { ExpKind::Boolean(true) }
        | text:NUMERAL { literals::numeral(text).ok_or("malformed number")? };

    String: Exp<'a> =
        text:SHORT_STRING {
            ast.exp(span!(), ExpKind::String(literals::short_string(ast.0, text)?))
        }
        | text:LONG_STRING {
            ast.exp(span!(), ExpKind::String(literals::long_string(ast.0, text)))
        };

    // Inline, so that the parser need not know at the end of a call whether more will follow.
    #[inline]
    Prefix: Exp<'a> = Var | Call | Parenthesised;

    Parenthesised: Exp<'a> = "(" inner:Exp ")" { ast.exp(span!(), ExpKind::Parenthesised(inner)) };

    Var: Exp<'a> =
        name:NAME { ast.exp(span!(), ExpKind::Name(name)) }
        | table:Prefix "[" key:Exp "]" { ast.exp(span!(), ExpKind::Index(table, key)) }
        | table:Prefix "." name:NAME { ast.exp(span!(), ExpKind::Member(table, name)) };

    Call: Exp<'a> = callee:Prefix method:(":" NAME)? arguments:Arguments {
        ast.exp(span!(), ExpKind::Call { callee, method, arguments })
    };

    Arguments: &'a [Exp<'a>] =
        "(" values:ExpList? ")" { values.unwrap_or_default() }
        | only:(Table | String) { ast.list([only]) };

    Body: &'a Function<'a> =
        "(" ..names:NAME $* "," ")" body:Block "end" { ast.function(names, false, body) }
        | "(" ..names:(NAME ",")* "..." ")" body:Block "end" { ast.function(names, true, body) };

    Table: Exp<'a> = "{" fields:(..all:Field $ Separator Separator? { ast.list(all) })? "}" {
        ast.exp(span!(), ExpKind::Table(fields.unwrap_or_default()))
    };

    #[inline]
    Separator = "," | ";";

    Field: Field<'a> =
        "[" key:Exp "]" "=" value:Exp { Field::Indexed(key, value) }
        | name:NAME "=" value:Exp { Field::Named(name, value) }
        | value:Exp { Field::Positional(value) };
}
