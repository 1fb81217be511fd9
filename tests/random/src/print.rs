//! A grammar as the macro takes it. Its actions call the probe.

use crate::model::{Action, Alternative, Expr, Fixity, Grammar, Item, Ranking, Style, Type};
use crate::vocabulary::{Change, Form, Mode, TokenId, Use};

fn joined<T>(
    parts: impl IntoIterator<Item = T>,
    between: &str,
    show: impl FnMut(T) -> String,
) -> String {
    parts.into_iter().map(show).collect::<Vec<String>>().join(between)
}

fn spelling(token: TokenId) -> String {
    let suffix = match token.form {
        Form::AnyCase => "i",
        Form::AnyUnicodeCase => "iu",
        _ => "",
    };
    token.shown() + suffix
}

struct Printer<'a>(&'a Grammar);

impl Printer<'_> {
    fn ty(&self, ty: &Type) -> String {
        match ty {
            Type::Unit => "()".to_owned(),
            Type::Text if self.0.has_own_lexer => "rrp::Span".to_owned(),
            Type::Text if self.0.reads_bytes => "&[u8]".to_owned(),
            Type::Text => "&str".to_owned(),
            Type::Shown => "Shown".to_owned(),
            Type::Number => "u64".to_owned(),
            Type::Option(inner) => format!("Option<{}>", self.ty(inner)),
            Type::List(inner) => format!("Vec<{}>", self.ty(inner)),
            Type::Spanned(inner) => format!("rrp::Spanned<{}>", self.ty(inner)),
            Type::Tuple(parts) => format!("({})", joined(parts, ", ", |part| self.ty(part))),
        }
    }

    /// `bound` counts the bindings of the alternative so far.
    fn item(&self, item: &Item, bound: &mut usize) -> String {
        *bound += usize::from(item.is_bound);
        let dots = if item.is_iterator { ".." } else { "" };
        let name = if item.is_bound { format!("{dots}v{bound}:") } else { String::new() };
        item.part.map_or(name, |part| format!("p{part}:")) + &self.expr(&item.expr, bound)
    }

    fn expr(&self, expr: &Expr, bound: &mut usize) -> String {
        match expr {
            Expr::Token(token) => spelling(*token),
            Expr::Error => "error".to_owned(),
            Expr::Rule(rule) => format!("R{rule}"),
            Expr::Parameter(index) => format!("P{index}"),
            Expr::Template(template, arguments) => {
                format!("T{template}<{}>", joined(arguments, ", ", |one| self.expr(one, bound)))
            }
            Expr::Group(all) | Expr::Inlined(all, _) => format!("({})", self.choice(all, " | ")),
            Expr::Optional(inner) => self.expr(inner, bound) + "?",
            Expr::Spanned(inner) => format!("@{}", self.expr(inner, bound)),
            Expr::Repeat { item, separator: None, at_least_one } => {
                self.expr(item, bound) + if *at_least_one { "+" } else { "*" }
            }
            Expr::Repeat { item, separator: Some(separator), at_least_one } => {
                let (item, operator) =
                    (self.expr(item, bound), if *at_least_one { "$" } else { "$*" });
                format!("{item} {operator} {}", self.item(separator, bound))
            }
        }
    }

    fn action(&self, action: &Action, bindings: &[(&Item, bool)]) -> String {
        let iterators = (1..).zip(bindings).filter(|(_, binding)| binding.0.is_iterator);
        let lists = joined(iterators, "", |(index, _)| format!("let v{index} = drain(v{index}); "));
        self.block(action, bindings.len()).replacen("{ ", &format!("{{ {lists}"), 1)
    }

    fn block(&self, action: &Action, bound: usize) -> String {
        let mut shown: Vec<String> = (1..=bound).map(|index| format!("&v{index}")).collect();
        shown.extend(action.shows_span.then(|| "&span!()".to_owned()));
        shown.extend(action.shows_next.then(|| "&span!(next)".to_owned()));
        shown.extend(self.0.has_context.then(|| "&count(counter)".to_owned()));
        let run = format!("run({}, &[{}])", action.number, shown.join(", "));
        let make = format!("make::<{}>", self.ty(&action.ty));
        match action.style {
            Style::Plain => format!("{{ {make}({run}) }}"),
            Style::Tries => format!("{{ {make}(check({run})?) }}"),
            Style::Returns => format!(
                "{{ match check({run}) {{ Ok(all) => {make}(all), Err(all) => return Err(all.into()) }} }}"
            ),
            Style::Hides => format!("{{ assert!(true); {make}({run}) }}"),
            Style::Forwards => format!("{{ {run}; v1 }}"),
        }
    }

    fn choice(&self, alternatives: &[Alternative], between: &str) -> String {
        joined(alternatives, between, |alternative| {
            let mut bound = 0;
            let ranking = match alternative.ranking {
                Ranking::Level(level) if self.0.levels[level].fixity == Fixity::Prefix => {
                    Some(format!("#[prec(L{level})]"))
                }
                Ranking::Outranked => Some("#[priority(-1)]".to_owned()),
                Ranking::Priority(rank) => Some(format!("#[priority({rank})]")),
                Ranking::Dangling => Some("#[prefer_shift]".to_owned()),
                _ => None,
            };
            let mut parts = Vec::from_iter(ranking);
            parts.extend(alternative.variant.map(|name| format!("#[name(N{name})]")));
            parts.extend(alternative.message().map(|message| format!("#[error = {message:?}]")));
            parts.extend(alternative.is_marked.then(|| "#[lookahead]".to_owned()));
            parts.extend(alternative.items.iter().map(|item| self.item(item, &mut bound)));
            parts.extend(
                alternative
                    .action
                    .as_ref()
                    .map(|action| self.action(action, &alternative.bindings())),
            );
            parts.join(" ")
        })
    }

    fn levels(&self) -> String {
        let mut levels: Vec<_> = self.0.levels.iter().enumerate().collect();
        levels.sort_by_key(|(_, level)| level.rank);
        joined(levels, "", |(index, level)| {
            let operators = joined(&level.operators, " ", |&token| spelling(token));
            match level.fixity {
                Fixity::Left | Fixity::Postfix => format!("left {operators};\n"),
                Fixity::Right => format!("right {operators};\n"),
                Fixity::Nonassoc => format!("nonassoc {operators};\n"),
                Fixity::Prefix => format!("right L{index};\n"),
            }
        })
    }
}

fn own_token(token: TokenId) -> String {
    let (name, number) = (spelling(token), token.0);
    match token.name {
        "EOF" => String::new(),
        // The lexer leaves gaps for the blanks.
        _ if token == TokenId::named("") => String::new(),
        "" => format!("skip OTHER{number} = Tok({number}, _);\n"),
        _ if token.is_skip() => format!("skip {name} = Tok({number}, _);\n"),
        _ if token.has_value => format!("token {name}: u64 = Tok({number}, text) => hash(text);\n"),
        _ if number % 2 == 0 => format!("token {name} = Tok(kind, _) if kind == {number};\n"),
        _ => format!("token {name} = Tok({number}, _);\n"),
    }
}

fn built_in_token(grammar: &Grammar, token: TokenId) -> String {
    let attribute = match (token.change, token.usage) {
        _ if token.name == "ID" && grammar.has_words => "#[word] ",
        (Change::Push(Mode::Code), _) => "#[push(code)] ",
        (Change::Push(Mode::Text), _) => "#[push(text)] ",
        (Change::Pop, _) => "#[pop] ",
        (_, Use::OpeningSkip) => "#[at_start] ",
        _ => "",
    };
    let with = token.with.map_or(String::new(), |(name, _)| format!(" with {name}"));
    let keyword = if token.is_skip() { "skip" } else { "token" };
    // The judge reads characters. A grammar of bytes can look only at one byte around a token.
    let flags = if grammar.reads_bytes && token.written.is_none() { "(?u)" } else { "" };
    let declaration = match (token.written.map_or(token.form, Form::Regex), token.name) {
        (_, "(") => "token \"(\" as OPEN".to_owned(),
        (Form::Regex(source), "") => format!("skip {:?}", flags.to_owned() + source),
        (Form::Regex(source), name) => {
            format!("{attribute}{keyword} {name} = {:?}{with}", flags.to_owned() + source)
        }
        _ if attribute.is_empty() => return String::new(),
        _ => format!("{attribute}token {}", spelling(token)),
    };
    match token.mode {
        Mode::Main => format!("{declaration};\n"),
        Mode::Text if grammar.must_close => {
            format!("#[must_close] mode text {{ {declaration}; }}\n")
        }
        Mode::Text => format!("mode text {{ {declaration}; }}\n"),
        Mode::Code => format!("mode code: main {{ {declaration}; }}\n"),
    }
}

fn tokens(grammar: &Grammar) -> String {
    let (all, words) =
        (grammar.tokens(), |tokens: &[TokenId]| joined(tokens, " ", |&one| spelling(one)));
    let mut text = String::new();
    if !grammar.softs.is_empty() {
        text += &format!("soft {} as ID;\n", words(&grammar.softs));
    }
    if grammar.has_own_lexer {
        return text + &joined(all, "", own_token);
    }
    text += "fragment DIGITS = \"[0-9]+\";\n";
    if all.iter().any(|token| token.is_scanned()) {
        text += "scanner Blobs { token BLOB; token AUTO; }\n";
    }
    if let Some(layout) = &grammar.layout {
        let after =
            layout.after.as_ref().map_or(String::new(), |after| format!(" after {}", words(after)));
        let indent = if layout.has_indent { " indent INDENT DEDENT;" } else { "" };
        let brackets = if layout.has_brackets { " brackets \"(\" \")\";" } else { "" };
        text += &format!(
            "layout {{ newline {}{after};{indent}{brackets} except JOIN; }}\n",
            spelling(layout.newline)
        );
    }
    text + &joined(all, "", |token| built_in_token(grammar, token))
}

pub enum Declaration {
    Module(String),
    Context(String),
    /// Any number of lines that have to stay in this order.
    Lines(String),
    /// The head ends with the `=`.
    Rule {
        head: String,
        name: String,
        alternatives: Vec<String>,
    },
}

impl Declaration {
    pub fn text(&self) -> String {
        match self {
            Declaration::Module(text) | Declaration::Context(text) | Declaration::Lines(text) => {
                text.clone()
            }
            Declaration::Rule { head, alternatives, .. } => {
                format!("{head} {};\n", alternatives.join("\n    | "))
            }
        }
    }
}

pub fn declarations(grammar: &Grammar) -> Vec<Declaration> {
    let printer = Printer(grammar);
    let flag = |is_set: bool, text: &str| if is_set { text } else { "" }.to_owned();
    let mut all = vec![
        Declaration::Module(
            flag(grammar.is_contextual, "#[contextual] ")
                + &flag(grammar.has_views, "#[views] ")
                + "#[allow(unused)] pub mod g;\n",
        ),
        Declaration::Lines(flag(grammar.has_own_lexer, "type Token = Tok<'input>;\n")),
        Declaration::Lines(flag(grammar.reads_bytes, "type Input = [u8];\n")),
        Declaration::Lines(flag(grammar.has_error_type, "type Error = String;\n")),
        Declaration::Context(flag(grammar.has_context, "context counter: u32;\n")),
    ];
    all.extend(
        tokens(grammar).split_inclusive('\n').map(|line| Declaration::Lines(line.to_owned())),
    );
    all.push(Declaration::Lines(printer.levels()));
    let rule = |before: String, name: String, ty: String, alternatives: &[Alternative]| {
        Declaration::Rule {
            head: format!("{before}{name}{ty} ="),
            name,
            alternatives: alternatives.chunks(1).map(|one| printer.choice(one, "")).collect(),
        }
    };
    let mut rules = Vec::from_iter(grammar.rules.iter().enumerate());
    rules.rotate_left(grammar.leading_rule);
    for (index, own) in rules {
        let before = flag(own.has_label, "#[label = \"a part\"] ")
            + &flag(own.is_inline, "#[inline] ")
            + &flag(own.is_public, "pub ");
        let ty = own.ty.as_ref().map_or(String::new(), |ty| format!(": {}", printer.ty(ty)));
        all.push(rule(before, format!("R{index}"), ty, &own.alternatives));
    }
    if grammar.has_ballast {
        let words = joined(0..260, " | ", |index| format!("\"k{index}\""));
        all.push(Declaration::Lines(format!(
            "pub Ballast = {};\nWord = {words};\n",
            "Word ".repeat(260)
        )));
    }
    for (index, template) in grammar.templates.iter().enumerate() {
        let parameters = joined(0..template.parameters, ", ", |index| format!("P{index}"));
        let types =
            Vec::from_iter(template.alternatives.iter().map(|one| Some(&one.action.as_ref()?.ty)));
        let ty = types[0].filter(|_| types.iter().all(|other| *other == types[0]));
        let ty = ty.map_or(String::new(), |ty| format!(": {}", printer.ty(ty)));
        all.push(rule(
            String::new(),
            format!("T{index}<{parameters}>"),
            ty,
            &template.alternatives,
        ));
    }
    all
}

pub fn grammar(grammar: &Grammar) -> String {
    declarations(grammar).iter().map(Declaration::text).collect()
}
