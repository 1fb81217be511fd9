//! Reads a `.lalrpop` file.

use super::code::{rest_of_code, rest_of_comment, rest_of_item};
use super::model::{
    Action, Alternative, Attribute, Condition, Conversion, Grammar, Item, Mapping, Pattern, Pick,
    Rule, Side, Symbol, Terminal, Type, TypePiece,
};

/// How deep the symbols and the types of a file may be nested.
pub const MAX_DEPTH: usize = 100;

rrp::rrp_grammar! {
    pub mod lalrpop;
    context grammar: Grammar;

    skip r"\s+";
    skip LINE_COMMENT = r"//[^\n]*";
    skip BLOCK_COMMENT = r"/\*" with rest_of_comment;

    fragment WORD = r"(r#)?[_\p{XID_Start}]\p{XID_Continue}*";
    #[label = "a name"]
    token NAME = "(?&WORD)";
    // Only a space tells `A <B>` from `A<B>`.
    #[label = "a name"]
    #[priority(1)]
    token MACRO = "(?&WORD)(?=<)";
    #[label = "a name"]
    token ESCAPED = "`[^`]+`";
    #[label = "a lifetime"]
    token LIFETIME = "'(?&WORD)";
    #[label = "a string"]
    token STRING = r#""([^"\\]|\\(?s:.))*""#;
    #[label = "a regex"]
    token REGEX = r##"r#*""## with rest_of_regex;
    #[label = "`=>`"]
    token CODE = r"=>\??" with rest_of_code;
    #[priority(2)]
    token USE = "use" with rest_of_item;
    #[priority(2)]
    token WHERE = "where" with rest_of_item;
    #[label = "an attribute"]
    token INNER_ATTRIBUTE = r"#!\[[^\n]*\]";

    pub File = (Inner | Use)* Header (Use | Match | Extern | Rule)*;

    Inner = text:INNER_ATTRIBUTE { grammar.preamble.push((span!(), text.to_owned())) };
    Use = text:USE ";" { grammar.preamble.push((span!(), format!("{text};"))) };

    Header =
        Attribute* "grammar" ("<" Listed<Generic> ">")? ("(" Listed<Parameter> ")")? bounds:WHERE? ";" {
            (grammar.span, grammar.where_clause) = (span!(), bounds.unwrap_or_default().to_owned())
        };
    Generic = name:(LIFETIME | NAME) { grammar.generics.push(name.to_owned()) };
    Parameter = name:NAME ":" ty:Type { grammar.parameters.push((name.to_owned(), ty)) };

    Match = "match" ..rungs:("{" ..all:Listed<Mapping> "}" { all.collect() }) $ "else" { grammar.rungs.extend(rungs) };
    Mapping: Mapping =
        "_" { Mapping { span: span!(), from: None, to: None } }
        | from:Quoted code:CODE? {
            let to = code.map_or(Ok(Some(from.clone())), target)?;
            Mapping { span: span!(), from: Some(from), to }
        };
    pub Target: Option<Terminal> = terminal:Terminal { Some(terminal) } | "{" "}" { None };

    Extern = "extern" "{" (Associated | Enum)* "}";
    Associated = "type" name:NAME "=" ty:Type ";" { grammar.associated.push((name.into(), ty)) };
    Enum = "enum" ty:Type "{" ..all:Listed<Conversion> "}" {
        grammar.token_type = Some(ty);
        grammar.conversions.extend(all)
    };
    Conversion: Conversion = attributes:Attribute* terminal:Terminal code:CODE {
        Conversion { span: span!(), attributes, terminal, pattern: code[2..].trim().to_owned() }
    };

    Rule =
        mut rule:Head
        all:(only:Alternative ";" { vec![only] } | "{" ..all:Listed<Alternative> "}" ";"? { all.collect() }) {
            rule.alternatives = all;
            grammar.rules.push(rule)
        };
    Head: Rule =
        attributes:Attribute* visibility:Visibility?
        head:(name:Name { (name, Vec::new()) } | name:MACRO "<" ..all:Listed<Name> ">" { (name.to_owned(), all.collect()) })
        ty:(":" Type)? "=" {
            let (span, (name, parameters)) = (span!(), head);
            let visibility = visibility.unwrap_or_default();
            Rule { span, attributes, visibility, name, parameters, ty, alternatives: Vec::new() }
        };
    Visibility: String =
        "pub" { "pub".to_owned() }
        | "pub" "(" within:"in"? path:Path ")" { format!("pub({}{path})", within.map_or("", |_| "in ")) };

    Alternative: Alternative =
        attributes:Attribute* items:Item+ condition:Condition? action:Action? {
            Alternative { span: span!(), attributes, items, condition, action }
        }
        | attributes:Attribute* condition:Condition? action:Action {
            Alternative { span: span!(), attributes, items: Vec::new(), condition, action: Some(action) }
        }
        | attributes:Attribute* condition:Condition? side:("=>@L" { Side::Start } | "=>@R" { Side::End }) {
            let items = vec![Item::plain(Symbol::Place(side))];
            Alternative { span: span!(), attributes, items, condition, action: None }
        };
    Condition: Condition = "if" name:NAME operator:("==" | "!=" | "~~" | "!~") text:Text {
        Condition { parameter: name.to_owned(), operator: operator.to_owned(), text }
    };
    Action: Action = code:CODE {
        let may_fail = code.starts_with("=>?");
        Action { code: code[2 + usize::from(may_fail)..].trim().to_owned(), may_fail }
    };

    Item: Item =
        symbol:Symbol { Item::plain(symbol) }
        | "<" symbol:Symbol ">" { Item { pick: Pick::Chosen, symbol } }
        | "<" pattern:Pattern ":" symbol:Symbol ">" { Item { pick: Pick::Named(pattern), symbol } };
    Pattern: Pattern =
        name:NAME { Pattern { text: name.to_owned(), value: name.to_owned() } }
        | "mut" name:NAME { Pattern { text: format!("mut {name}"), value: name.to_owned() } }
        | "(" first:(Pattern ",")+ last:Pattern? ")" { tuple(first.into_iter().chain(last)) };

    #[label = "a symbol"]
    Symbol: Symbol = inner:Primary ..operators:("?" { '?' } | "*" { '*' } | "+" { '+' })* {
        if operators.len() > 3 {
            return Err("this symbol is repeated more than three times over".into());
        }
        operators.fold(inner, |inner, operator| Symbol::Repeat(Box::new(inner), operator))
    };
    Primary: Symbol =
        terminal:Quoted { Symbol::Terminal(terminal) }
        | name:Name { Symbol::Name(name) }
        | name:MACRO "<" ..all:Listed<Symbol> ">" { Symbol::Macro(name.to_owned(), all.collect()) }
        | "(" items:Item* ")" { Symbol::Group(items) }
        | "@L" { Symbol::Place(Side::Start) }
        | "@R" { Symbol::Place(Side::End) }
        | "!" { Symbol::Error };

    Name: String = name:NAME { name.to_owned() } | name:ESCAPED { name.trim_matches('`').to_owned() };
    Terminal: Terminal = Quoted | name:NAME { Terminal::Bare(name.to_owned()) };
    Quoted: Terminal =
        text:Text { Terminal::Quoted(text) }
        | text:REGEX {
            let quoted = text[1..].trim_matches('#');
            Terminal::Regex(quoted[1..quoted.len() - 1].to_owned())
        };
    Text: String = text:STRING { syn::parse_str::<syn::LitStr>(text).map_err(|_| "a wrong escape")?.value() };

    Attribute: Attribute = "#" "[" Meta "]";
    Meta: Attribute =
        name:NAME { Attribute { name: name.to_owned(), text: name.to_owned(), value: None } }
        | name:NAME "=" value:Text {
            Attribute { name: name.to_owned(), text: format!("{name} = {value:?}"), value: Some(value) }
        }
        | name:NAME "(" ..all:Listed<Meta> ")" {
            let (texts, mut values): (Vec<_>, Vec<_>) = all.map(|one| (one.text, one.value)).unzip();
            let text = format!("{name}({})", texts.join(", "));
            Attribute { name: name.to_owned(), text, value: values.pop().flatten() }
        };

    #[label = "a type"]
    Type: Type =
        "(" ..all:Listed<Type> ")" { listed("(", all, ")") }
        | "[" inner:Type "]" { listed("[", [inner], "]") }
        | "#" symbol:Symbol "#" { vec![TypePiece::Of(symbol)] }
        | "&" lifetime:LIFETIME? mutable:"mut"? inner:Type {
            let borrow = lifetime.map_or(TypePiece::Borrow, |name| words(&format!("&{name} ")));
            [borrow].into_iter().chain(mutable.map(|_| words("mut "))).chain(inner).collect()
        }
        | path:Path {
            vec![if path.contains(':') { words(&path) } else { TypePiece::Of(Symbol::Name(path)) }]
        }
        | dynamic:"dyn"? path:Path "<" ..all:Listed<Argument> ">" {
            listed(&format!("{}{path}<", dynamic.map_or("", |_| "dyn ")), all, ">")
        }
        | "dyn" path:Path { vec![words(&format!("dyn {path}"))] }
        | "dyn" lifetimes:("for" "<" ..all:Listed<LIFETIME> ">" { all.collect::<Vec<&str>>() })?
        path:Path "(" ..all:Listed<Type> ")" result:("->" Type)? {
            let binder = lifetimes.map(|all| format!("for<{}> ", all.join(", ")));
            let call = listed(&format!("dyn {}{path}(", binder.unwrap_or_default()), all, ")");
            [call, result.map_or(Vec::new(), |ty| listed(" -> ", [ty], ""))].concat()
        };
    Argument: Type = Type | name:LIFETIME { vec![words(name)] };
    Path: String = root:"::"? names:(NAME | MACRO) $ "::" { root.unwrap_or_default().to_owned() + &names.join("::") };

    Listed<X> = (X $ "," ","?)?;
}

fn words(text: &str) -> TypePiece {
    TypePiece::Text(text.to_owned())
}

fn listed(opening: &str, types: impl IntoIterator<Item = Type>, closing: &str) -> Type {
    let types = Vec::from_iter(types).join(&words(", "));
    [vec![words(opening)], types, vec![words(closing)]].concat()
}

fn tuple(parts: impl Iterator<Item = Pattern>) -> Pattern {
    let (texts, values): (Vec<_>, Vec<_>) = parts.map(|part| (part.text, part.value)).unzip();
    Pattern { text: format!("({})", texts.join(", ")), value: format!("({})", values.join(", ")) }
}

/// What follows the `=>` in a `match` block.
fn target(code: &str) -> Result<Option<Terminal>, &'static str> {
    let target = lalrpop::Target.parse_with(&code[2..], &mut Grammar::default());
    target.map_err(|_| "expected a terminal or `{ }` after this `=>`")
}

fn rest_of_regex(opening: &str, rest: &str) -> Result<usize, &'static str> {
    let closing = format!("\"{}", opening.trim_matches(['r', '"']));
    rest.find(&closing).map(|at| at + closing.len()).ok_or("this regex is not closed")
}
