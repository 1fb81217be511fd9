//! The grammar of chapter 10 of the Python 3.13 language reference, with the tokens of chapter 2 and
//! the operators' precedence of section 6.17.

use super::ast::{
    Alias, Argument, Block, Case, Class, Clause, Constant, Expr, ExprKind as E, Function, Handler,
    Operator, Operator::*, Parameter, Pattern, PatternKind as P, Stmt, StmtKind as S, Try,
    TypeParameter, WithItem,
};
use super::builder::{self, Builder, capture, no_wildcard};
use super::literals::{self, Piece};
use rrp::Span;

rrp::rrp_grammar! {
    pub mod python<'a, 'input: 'a>;
    context ast: Builder<'a>;

    skip r"[ \t\f\r\n]+";
    skip COMMENT = r"#[^\r\n]*";
    skip JOIN = r"\\(\r\n?|\n)(?=[\s\S])";
    layout {
        #[label = "the end of the line"] newline NEWLINE;
        #[label = "a change of indentation"] indent INDENT DEDENT;
        brackets "(" ")" "[" "]" "{" "}";
        except JOIN;
    }

    #[label = "a name"] token NAME = r"[_\p{XID_Start}]\p{XID_Continue}*";
    soft "match" "case" "type" "print" as NAME;

    fragment DIGITS = "[0-9](_?[0-9])*";
    fragment REAL = r"((?&DIGITS)?\.(?&DIGITS)|(?&DIGITS)\.)([eE][+-]?(?&DIGITS))?|(?&DIGITS)[eE][+-]?(?&DIGITS)";
    #[label = "a number"]
    token INTEGER = "[1-9](_?[0-9])*|0(_?0)*|0[bB](_?[01])+|0[oO](_?[0-7])+|0[xX](_?[0-9a-fA-F])+";
    #[label = "a number"] token FLOAT = "(?&REAL)";
    #[label = "a number"] token IMAGINARY = "((?&REAL)|(?&DIGITS))[jJ]";

    fragment ESCAPE = r"\\(\r\n|[\s\S])";
    fragment QUOTED = r#"(?x)
          '([^'\\\r\n]|(?&ESCAPE))+' | '''('{0,2}([^'\\]|(?&ESCAPE)))*'''
        | "([^"\\\r\n]|(?&ESCAPE))+" | """("{0,2}([^"\\]|(?&ESCAPE)))*""" "#;
    fragment B = "[bB][rR]?|[rR][bB]";
    #[label = "a string"] token STRING = r#"[rRuU]?(?&QUOTED)|[rRuU]?''(?!')|[rRuU]?""(?!")"#;
    #[label = "a string"] token BYTES = r#"(?&B)(?&QUOTED)|(?&B)''(?!')|(?&B)""(?!")"#;

    // An f-string has a mode for each kind of quote. Only a raw one reads `\N{…}` as a field.
    fragment RF = "[fF][rR]|[rR][fF]";
    #[label = "a string"] #[push(f1)] token F1 = "[fF]'";
    #[label = "a string"] #[push(f2)] token F2 = "[fF]\"";
    #[label = "a string"] #[push(f3)] token F3 = "[fF]'''";
    #[label = "a string"] #[push(f6)] token F6 = "[fF]\"\"\"";
    #[label = "a string"] #[push(r1)] token R1 = "(?&RF)'";
    #[label = "a string"] #[push(r2)] token R2 = "(?&RF)\"";
    #[label = "a string"] #[push(r3)] token R3 = "(?&RF)'''";
    #[label = "a string"] #[push(r6)] token R6 = "(?&RF)\"\"\"";

    fragment PLAIN = r#"[^{}'"\\\r\n]|\{\{|\}\}|\\\r\n|\\[^{}]"#;
    mode fstring {
        #[push(field)] token "{";
        token BACKSLASH = r"\\(?=[{}])";
    }
    #[must_close] mode r1: fstring {
        #[pop] token END = "'";
        token TEXT = r#"((?&PLAIN)|")+"#;
    }
    #[must_close] mode r2: fstring {
        #[pop] token END = "\"";
        token TEXT = "((?&PLAIN)|')+";
    }
    #[must_close] mode r3: fstring {
        #[pop] token END = "'''";
        token TEXT = r#"((?&PLAIN)|["\r\n])+|'"#;
    }
    #[must_close] mode r6: fstring {
        #[pop] token END = "\"\"\"";
        token TEXT = r#"((?&PLAIN)|['\r\n])+|""#;
    }
    fragment NAMED = r"\\N\{[\w -]*\}";
    #[must_close] mode f1: r1 { token TEXT = r#"((?&PLAIN)|(?&NAMED)|")+"#; }
    #[must_close] mode f2: r2 { token TEXT = "((?&PLAIN)|(?&NAMED)|')+"; }
    #[must_close] mode f3: r3 { token TEXT = r#"((?&PLAIN)|(?&NAMED)|["\r\n])+|'"#; }
    #[must_close] mode f6: r6 { token TEXT = r#"((?&PLAIN)|(?&NAMED)|['\r\n])+|""#; }

    // In a field, a `:` outside all brackets begins the format.
    token "(";
    token ")";
    token "[";
    token "]";
    token "{";
    token "}";
    mode nested: main {
        #[push(nested)] token "(";
        #[push(nested)] token "[";
        #[push(nested)] token "{";
        #[pop] token ")";
        #[pop] token "]";
        #[pop] token "}";
    }
    mode field: nested {
        #[label = "a conversion"] token CONVERSION = r"!\w+";
        #[label = "a format"] #[pop] #[push(format)] token FORMAT = ":([^{}]|(?&NAMED))*";
    }
    mode format {
        token TEXT = "([^{}]|(?&NAMED))+";
        #[push(field)] token "{";
        #[pop] token "}";
    }

    Commas<X> = ..items:X $ "," ","? { ast.list(items) };
    Tuple<X> = first:X "," rest:Commas<X>? {
        ast.node(span!(), E::Tuple { elements: ast.prepend(first, rest) })
    };

    // Statements

    pub File: Block<'a> = ..lines:Statement* { ast.block(lines) };
    #[label = "a statement"]
    Statement: Block<'a> = SimpleStatements | one:CompoundStatement { ast.list([one]) };
    SimpleStatements: Block<'a> = ..all:SimpleStatement $ ";" ";"? NEWLINE { ast.list(all) };
    Suite: Block<'a> =
        NEWLINE INDENT ..lines:Statement+ DEDENT { ast.block(lines) }
        | SimpleStatements;

    #[label = "a statement"]
    SimpleStatement: Stmt<'a> =
        value:StarExpressions { ast.node(span!(), S::Expr { value }) }
        | ..targets:(Targets "=")+ value:Value {
            ast.node(span!(), S::Assign { targets: ast.list(targets), value })
        }
        | target:SingleTarget operator:Augmented value:Value {
            ast.node(span!(), S::AugAssign { target, operator, value })
        }
        | target:SingleTarget ":" annotation:Expression value:("=" Value)? {
            ast.node(span!(), S::AnnAssign { target, annotation, value })
        }
        | "type" name:Name parameters:TypeParameters? "=" value:Expression {
            ast.node(
                span!(),
                S::TypeAlias { name, parameters: parameters.unwrap_or_default(), value },
            )
        }
        | "return" value:StarExpressions? { ast.node(span!(), S::Return { value }) }
        | "raise" { ast.node(span!(), S::Raise { exception: None, cause: None }) }
        | "raise" exception:Expression cause:("from" Expression)? {
            ast.node(span!(), S::Raise { exception: Some(exception), cause })
        }
        | value:Yield { ast.node(span!(), S::Expr { value }) }
        | "assert" test:Expression message:("," Expression)? {
            ast.node(span!(), S::Assert { test, message })
        }
        | "del" targets:Commas<DeleteTarget> { ast.node(span!(), S::Delete { targets }) }
        | "global" ..names:NAME $ "," { ast.node(span!(), S::Global { names: ast.list(names) }) }
        | "nonlocal" ..names:NAME $ "," {
            ast.node(span!(), S::Nonlocal { names: ast.list(names) })
        }
        | "import" ..names:ImportedModule $ "," {
            ast.node(span!(), S::Import { names: ast.list(names) })
        }
        | "from" level:Dots? module:DottedName "import" names:Imported {
            ast.node(span!(), S::ImportFrom { level: level.unwrap_or(0), module, names })
        }
        | "from" level:Dots "import" names:Imported {
            ast.node(span!(), S::ImportFrom { level, module: &[], names })
        }
        | "pass" { ast.node(span!(), S::Pass) }
        | "break" { ast.node(span!(), S::Break) }
        | "continue" { ast.node(span!(), S::Continue) }
        | #[error = "`print` needs parentheses"]
            keyword:@"print" first:Printed ..rest:("," Expression)* ","?
            { ast.print(span!(), keyword.span, first, rest) }
        | #[priority(1)] error { ast.node(span!(), S::Error { body: &[], otherwise: &[] }) };

    // `print (a)` and `print -a` are valid, so a mistake begins with a name or a literal.
    Printed: Expr<'a> = PrintedPrimary | Binary<Printed>;
    PrintedPrimary: Expr<'a> =
        Name
        | Real
        | Strings
        | value:PrintedPrimary "." name:NAME { ast.node(span!(), E::Attribute { value, name }) }
        | value:PrintedPrimary "[" slice:Slices "]" {
            ast.node(span!(), E::Subscript { value, slice })
        }
        | function:PrintedPrimary "(" all:Arguments? ")" {
            ast.node(span!(), E::Call { function, arguments: all.unwrap_or_default() })
        };

    #[inline] Value: Expr<'a> = Yield | StarExpressions;
    Augmented: Operator =
        "+=" { Add } | "-=" { Sub } | "*=" { Mult } | "@=" { MatMult } | "/=" { Div }
        | "//=" { FloorDiv } | "%=" { Mod } | "**=" { Pow } | "<<=" { LShift } | ">>=" { RShift }
        | "&=" { BitAnd } | "|=" { BitOr } | "^=" { BitXor };

    Dots: usize = ..counts:("." { 1 } | "..." { 3 })+ { counts.sum() };
    DottedName: &'a [&'a str] = ..path:NAME $ "." { ast.list(path) };
    ImportedModule: Alias<'a> = path:DottedName name:("as" NAME)? { Alias { path, name } };
    ImportedName: Alias<'a> = own:NAME name:("as" NAME)? { Alias { path: ast.list([own]), name } };
    Imported: &'a [Alias<'a>] =
        ..names:ImportedName $ "," { ast.list(names) }
        | "(" Commas<ImportedName> ")"
        | "*" { &[Alias { path: &[], name: None }] };

    CompoundStatement: Stmt<'a> =
        Definition
        | ..decorators:("@" NamedExpression NEWLINE)+ own:Definition {
            ast.decorated(ast.list(decorators), own)
        }
        | "if" test:Condition ":" body:Suite otherwise:Otherwise? {
            ast.node(span!(), S::If { test, body, otherwise: otherwise.unwrap_or_default() })
        }
        | "while" test:Condition ":" body:Suite otherwise:Else? {
            ast.node(span!(), S::While { test, body, otherwise: otherwise.unwrap_or_default() })
        }
        | is_async:Async "for" target:Targets "in" source:StarExpressions ":" body:Suite
            otherwise:Else?
        {
            let (head, otherwise) = (ast.boxed((target, source)), otherwise.unwrap_or_default());
            ast.node(
                span!(),
                if is_async {
                    S::AsyncFor { head, body, otherwise }
                } else {
                    S::For { head, body, otherwise }
                },
            )
        }
        | is_async:Async "with" items:WithItems ":" body:Suite {
            ast.node(
                span!(),
                if is_async { S::AsyncWith { items, body } } else { S::With { items, body } },
            )
        }
        | "try" ":" body:Suite finally:Finally {
            ast.node(
                span!(),
                S::Try { blocks: ast.boxed(Try { body, handlers: &[], otherwise: &[], finally }) },
            )
        }
        | blocks:Attempt<Except> { ast.node(span!(), S::Try { blocks }) }
        | blocks:Attempt<ExceptStar> { ast.node(span!(), S::TryStar { blocks }) }
        | #[lookahead] "match" subject:(NamedExpression | Tuple<StarNamedExpression>) ":" NEWLINE
            INDENT ..cases:Case+ DEDENT
            { ast.node(span!(), S::Match { subject, cases: ast.list(cases) }) }
        | error ":" body:Suite otherwise:Else? {
            ast.node(span!(), S::Error { body, otherwise: otherwise.unwrap_or_default() })
        };

    #[inline] Condition: Expr<'a> = NamedExpression | Assignment;
    Assignment: Expr<'a> =
        #[error = "a condition compares with `==`, not `=`"] left:Disjunction "=" right:Expression {
            ast.node(span!(), E::Compare { left, rest: ast.list([(Eq, right)]) })
        };

    #[inline] Async: bool = word:"async"? { word.is_some() };
    Otherwise: Block<'a> =
        Else
        | "elif" test:Condition ":" body:Suite otherwise:Otherwise? {
            ast.list([
                ast.node(span!(), S::If { test, body, otherwise: otherwise.unwrap_or_default() })
            ])
        };
    Else: Block<'a> = "else" ":" Suite;

    // `with (a, b):` has two items, and not one tuple.
    WithItems: &'a [WithItem<'a>] =
        #[lookahead] #[priority(1)] "(" Commas<WithItem> ")"
        | ..items:WithItem $ "," { ast.list(items) };
    WithItem: WithItem<'a> = manager:Expression target:("as" StarTarget)? {
        WithItem { manager, target }
    };

    Attempt<Handler> = "try" ":" body:Suite ..handlers:Handler+ otherwise:Else? finally:Finally? {
        ast.boxed(Try {
            body,
            handlers: ast.list(handlers),
            otherwise: otherwise.unwrap_or_default(),
            finally: finally.unwrap_or_default(),
        })
    };
    Except: Handler<'a> =
        "except" ":" body:Suite { Handler { exception: None, name: None, body } }
        | "except" Handled;
    ExceptStar: Handler<'a> = "except" "*" Handled;
    Handled: Handler<'a> = exception:(Expression | Exceptions) name:("as" NAME)? ":" body:Suite {
        Handler { exception: Some(exception), name, body }
    };
    Exceptions: Expr<'a> =
        #[error = "several exceptions need parentheses"]
            first:Expression "," rest:Commas<Expression>
            { ast.node(span!(), E::Tuple { elements: ast.prepend(first, Some(rest)) }) };
    Finally: Block<'a> = "finally" ":" Suite;

    // Functions and classes

    Definition: Stmt<'a> =
        is_async:Async "def" name:NAME types:TypeParameters? "(" parameters:Parameters? ")"
            returns:("->" Expression)? ":" body:Suite
        {
            let (type_parameters, parameters) =
                (types.unwrap_or_default(), parameters.unwrap_or_default());
            let (function, decorators) =
                (ast.boxed(Function { name, type_parameters, parameters, returns, body }), &[][..]);
            ast.node(
                span!(),
                if is_async {
                    S::AsyncFunctionDef { function, decorators }
                } else {
                    S::FunctionDef { function, decorators }
                },
            )
        }
        | "class" name:NAME types:TypeParameters? bases:("(" Arguments? ")")? ":" body:Suite {
            let class = Class {
                name,
                type_parameters: types.unwrap_or_default(),
                bases: bases.flatten().unwrap_or_default(),
                body,
            };
            ast.node(span!(), S::ClassDef { class: ast.boxed(class), decorators: &[] })
        };

    AnyParameter<Annotation, StarAnnotation> =
        name:NAME annotation:Annotation default:("=" Expression)? {
            Parameter::Named { name, annotation, default }
        }
        | "/" { Parameter::Slash }
        | "*" { Parameter::BareStar }
        | "*" name:NAME annotation:StarAnnotation { Parameter::Star { name, annotation } }
        | "**" name:NAME annotation:Annotation { Parameter::DoubleStar { name, annotation } };
    #[label = "a parameter"] Parameter: Parameter<'a> =
        AnyParameter<(":" Expression)?, (":" StarExpression)?>;
    #[label = "a parameter"] LambdaParameter: Parameter<'a> = AnyParameter<({ None }), ({ None })>;
    Parameters: &'a [Parameter<'a>] = all:Commas<Parameter> {
        ast.checked(span!(), all, builder::parameters)
    };
    LambdaParameters: &'a [Parameter<'a>] = all:Commas<LambdaParameter> {
        ast.checked(span!(), all, builder::parameters)
    };

    TypeParameters: &'a [TypeParameter<'a>] = "[" Commas<TypeParameter> "]";
    TypeParameter: TypeParameter<'a> =
        name:NAME bound:(":" Expression)? default:("=" Expression)? {
            TypeParameter { stars: 0, name, bound, default }
        }
        | "*" name:NAME default:("=" StarExpression)? {
            TypeParameter { stars: 1, name, bound: None, default }
        }
        | "**" name:NAME default:("=" Expression)? {
            TypeParameter { stars: 2, name, bound: None, default }
        };

    // Patterns

    Case: Case<'a> = "case" pattern:Patterns guard:("if" NamedExpression)? ":" body:Suite {
        Case { pattern, guard, body }
    };
    Patterns: Pattern<'a> =
        Pattern
        | patterns:OpenSequence { ast.node(span!(), P::Sequence { patterns }) };
    OpenSequence: &'a [Pattern<'a>] = first:StarPattern "," rest:Commas<StarPattern>? {
        ast.prepend(first, rest)
    };
    StarPattern: Pattern<'a> =
        Pattern
        | "*" name:NAME { ast.node(span!(), P::Star { name: capture(name) }) };
    #[label = "a pattern"]
    Pattern: Pattern<'a> =
        OrPattern
        | pattern:OrPattern "as" name:NAME {
            ast.node(span!(), P::As { pattern: Some(pattern), name: Some(no_wildcard(name)?) })
        };
    OrPattern: Pattern<'a> = ..all:ClosedPattern $ "|" {
        match ast.list(all) {
            [only] => only,
            patterns => ast.node(span!(), P::Or { patterns }),
        }
    };
    #[label = "a pattern"]
    ClosedPattern: Pattern<'a> =
        value:(LiteralValue | Attribute) { ast.node(span!(), P::Value { value }) }
        | value:Singleton { ast.node(span!(), P::Singleton { value }) }
        | name:NAME { ast.node(span!(), P::As { pattern: None, name: capture(name) }) }
        | "(" Pattern ")"
        | patterns:("(" OpenSequence? ")" | "[" Commas<StarPattern>? "]") {
            ast.node(span!(), P::Sequence { patterns: patterns.unwrap_or_default() })
        }
        | "{" entries:Commas<KeyPattern>? "}" {
            ast.node(span!(), P::Mapping { entries: entries.unwrap_or_default(), rest: None })
        }
        | "{" ..entries:(KeyPattern ",")* "**" rest:NAME ","? "}" {
            ast.node(
                span!(),
                P::Mapping { entries: ast.list(entries), rest: Some(no_wildcard(rest)?) },
            )
        }
        | class:NameOrAttribute "(" all:Commas<ClassPattern>? ")" {
            let patterns = ast.checked(span!(), all.unwrap_or_default(), builder::class_patterns);
            ast.node(span!(), P::Class { class, patterns })
        };
    KeyPattern: (Expr<'a>, Pattern<'a>) =
        (LiteralValue | Attribute | value:Singleton { ast.constant(span!(), value) }) ":" Pattern;
    ClassPattern: (Option<&'a str>, Pattern<'a>) =
        pattern:Pattern { (None, pattern) }
        | name:NAME "=" pattern:Pattern { (Some(name), pattern) };
    Attribute: Expr<'a> = value:NameOrAttribute "." name:NAME {
        ast.node(span!(), E::Attribute { value, name })
    };
    NameOrAttribute: Expr<'a> = Attribute | name:NAME { ast.name(span!(), no_wildcard(name)?) };
    Signed<Number> = Number | "-" operand:Number { ast.unary(span!(), USub, operand) };
    LiteralValue: Expr<'a> =
        Strings
        | Signed<Real>
        | Signed<Imaginary>
        | left:Signed<Real> operator:("+" { Add } | "-" { Sub }) right:Imaginary {
            ast.binary(span!(), left, operator, right)
        };

    // Targets. Until a `=` or the like comes, one reads as an expression too.

    Targets: Expr<'a> = StarTarget | Tuple<StarTarget>;
    StarTarget: Expr<'a> = Target | "*" value:Target { ast.starred(span!(), value) };
    #[inline] Target: Expr<'a> = SingleTarget | TargetList;
    #[lookahead]
    SingleTarget: Expr<'a> =
        name:NAME { ast.name(span!(), name) }
        | value:Primary "." name:NAME { ast.node(span!(), E::Attribute { value, name }) }
        | value:Primary "[" slice:Slices "]" { ast.node(span!(), E::Subscript { value, slice }) }
        | "(" SingleTarget ")";
    #[lookahead] TargetList: Expr<'a> = Sequence<StarTarget> | "(" TargetList ")";
    DeleteTarget: Expr<'a> = SingleTarget | DeleteList;
    #[lookahead] DeleteList: Expr<'a> = Sequence<DeleteTarget> | "(" DeleteList ")";

    Sequence<X> =
        "(" ")" { ast.node(span!(), E::Tuple { elements: &[] }) }
        | "(" first:X "," rest:Commas<X>? ")" {
            ast.node(span!(), E::Tuple { elements: ast.prepend(first, rest) })
        }
        | "[" elements:Commas<X>? "]" {
            ast.node(span!(), E::List { elements: elements.unwrap_or_default() })
        };

    // Expressions

    #[label = "an expression"] StarExpressions: Expr<'a> = StarExpression | Tuple<StarExpression>;
    StarExpression: Expr<'a> = Expression | "*" value:Operation { ast.starred(span!(), value) };
    #[label = "an expression"] StarNamedExpression: Expr<'a> =
        NamedExpression
        | "*" value:Operation { ast.starred(span!(), value) };
    NamedExpression: Expr<'a> =
        Expression
        | target:Name ":=" value:Expression { ast.node(span!(), E::NamedExpr { target, value }) };
    Yield: Expr<'a> =
        "yield" value:StarExpressions? { ast.node(span!(), E::Yield { value }) }
        | "yield" "from" value:Expression { ast.node(span!(), E::YieldFrom { value }) };

    #[label = "an expression"]
    Expression: Expr<'a> =
        Disjunction
        | body:Disjunction "if" test:Disjunction "else" otherwise:Expression {
            ast.node(span!(), E::IfExp { body, test, otherwise })
        }
        | "lambda" all:LambdaParameters? ":" body:Expression {
            ast.node(span!(), E::Lambda { parameters: all.unwrap_or_default(), body })
        };
    #[label = "an expression"] Disjunction: Expr<'a> = ..values:Conjunction $ "or" {
        ast.logical(span!(), Or, values)
    };
    Conjunction: Expr<'a> = ..values:Inversion $ "and" { ast.logical(span!(), And, values) };
    #[label = "an expression"] Inversion: Expr<'a> =
        Comparison
        | "not" operand:Inversion { ast.unary(span!(), Not, operand) };
    Comparison: Expr<'a> =
        Operation
        | left:Operation ..rest:Comparand+ {
            ast.node(span!(), E::Compare { left, rest: ast.list(rest) })
        };
    Comparand: (Operator, Expr<'a>) = Comparator Operation;
    Comparator: Operator =
        "==" { Eq }
        | "!=" { NotEq }
        | "<" { Lt }
        | "<=" { LtE }
        | ">" { Gt }
        | ">=" { GtE }
        | "in" { In }
        | "not" "in" { NotIn }
        | "is" { Is }
        | "is" "not" { IsNot };

    left "|";
    left "^";
    left "&";
    left "<<" ">>";
    left "+" "-";
    left "*" "@" "/" "//" "%";
    right UNARY;
    right "**";

    #[label = "an expression"]
    Operation: Expr<'a> =
        Primary
        | Binary<Operation>
        | #[prec(UNARY)] op:("+" { UAdd } | "-" { USub } | "~" { Invert }) a:Operation {
            ast.unary(span!(), op, a)
        }
        | "await" value:Primary { ast.node(span!(), E::Await { value }) };
    Binary<Left> =
        a:Left "|" b:Operation { ast.binary(span!(), a, BitOr, b) }
        | a:Left "^" b:Operation { ast.binary(span!(), a, BitXor, b) }
        | a:Left "&" b:Operation { ast.binary(span!(), a, BitAnd, b) }
        | a:Left op:("<<" { LShift } | ">>" { RShift }) b:Operation {
            ast.binary(span!(), a, op, b)
        }
        | a:Left op:("+" { Add } | "-" { Sub }) b:Operation { ast.binary(span!(), a, op, b) }
        | a:Left op:("*" { Mult } | "@" { MatMult } | "/" { Div } | "//" { FloorDiv } | "%" { Mod })
            b:Operation { ast.binary(span!(), a, op, b) }
        | a:Left "**" b:Operation { ast.binary(span!(), a, Pow, b) };

    Primary: Expr<'a> =
        Atom
        | value:Primary "." name:NAME { ast.node(span!(), E::Attribute { value, name }) }
        | value:Primary "[" slice:Slices "]" { ast.node(span!(), E::Subscript { value, slice }) }
        | function:Primary "(" all:Arguments? ")" {
            ast.node(span!(), E::Call { function, arguments: all.unwrap_or_default() })
        }
        | function:Primary value:Generator {
            ast.node(
                span!(),
                E::Call { function, arguments: ast.list([Argument::Positional { value }]) },
            )
        };

    Arguments: &'a [Argument<'a>] = all:Commas<Argument> {
        ast.checked(span!(), all, builder::arguments)
    };
    #[label = "an argument"]
    Argument: Argument<'a> =
        value:(NamedExpression | Starred) { Argument::Positional { value } }
        | name:NAME "=" value:Expression { Argument::Keyword { name, value } }
        | "**" value:Expression { Argument::Keywords { value } };
    Starred: Expr<'a> = "*" value:Expression { ast.starred(span!(), value) };

    Slices: Expr<'a> =
        Slice
        | Tuple<(Slice | Starred)>
        | only:Starred { ast.node(span!(), E::Tuple { elements: ast.list([only]) }) };
    Slice: Expr<'a> =
        NamedExpression
        | lower:Expression? ":" upper:Expression? step:(":" Expression?)? {
            ast.node(span!(), E::Slice { lower, upper, step: step.flatten() })
        };

    Atom: Expr<'a> =
        name:NAME { ast.name(span!(), name) }
        | value:Singleton { ast.constant(span!(), value) }
        | "..." { ast.constant(span!(), Constant::Ellipsis) }
        | Real
        | Imaginary
        | Strings
        | Generator
        | "(" (Yield | NamedExpression) ")"
        | Sequence<StarNamedExpression>
        | "[" element:NamedExpression clauses:Clauses "]" {
            ast.node(span!(), E::ListComp { element, clauses })
        }
        | "{" elements:Commas<StarNamedExpression> "}" { ast.node(span!(), E::Set { elements }) }
        | "{" element:NamedExpression clauses:Clauses "}" {
            ast.node(span!(), E::SetComp { element, clauses })
        }
        | "{" entries:Commas<Entry>? "}" {
            ast.node(span!(), E::Dict { entries: entries.unwrap_or_default() })
        }
        | "{" key:Expression ":" value:Expression clauses:Clauses "}" {
            ast.node(span!(), E::DictComp { entry: ast.boxed((key, value)), clauses })
        }
        | error { ast.node(span!(), E::Error) };

    Name: Expr<'a> = name:NAME { ast.name(span!(), name) };
    Entry: (Option<Expr<'a>>, Expr<'a>) =
        key:Expression ":" value:Expression { (Some(key), value) }
        | "**" value:Operation { (None, value) };
    Generator: Expr<'a> = "(" element:NamedExpression clauses:Clauses ")" {
        ast.node(span!(), E::GeneratorExp { element, clauses })
    };
    Clauses: &'a [Clause<'a>] = ..all:Clause+ { ast.list(all) };
    Clause: Clause<'a> =
        is_async:Async "for" target:Targets "in" source:Disjunction ..conditions:("if" Disjunction)*
        {
            Clause { is_async, target, source, conditions: ast.list(conditions) }
        };

    // Literals

    Singleton: Constant<'a> =
        "None" { Constant::None }
        | "True" { Constant::Bool(true) }
        | "False" { Constant::Bool(false) };
    Real: Expr<'a> =
        text:INTEGER { ast.constant(span!(), literals::integer(text)) }
        | text:FLOAT { ast.constant(span!(), Constant::Float(literals::float(text))) };
    Imaginary: Expr<'a> = text:IMAGINARY {
        ast.constant(span!(), Constant::Imaginary(literals::float(text)))
    };

    Strings: Expr<'a> =
        ..all:String+ { ast.strings(span!(), all) }
        | ..all:Bytes+ { ast.strings(span!(), all) };
    Bytes: Expr<'a> = token:BYTES { ast.quoted(span!(), token)? };
    String: Expr<'a> =
        token:STRING { ast.quoted(span!(), token)? }
        | opening:(F1 | F2 | F3 | F6 | R1 | R2 | R3 | R6) ..pieces:Piece* END {
            ast.joined(span!(), opening, pieces)?
        };
    Piece: Piece<'a> =
        (TEXT | BACKSLASH) { Piece::Text(span!()) }
        | "{" value:Value equals:"="? conversion:@CONVERSION? format:Format? "}" {
            let (span, after) = (
                span!(),
                conversion.value.map(|_| conversion.span).or(format.map(|format| format.span)),
            );
            let shown = equals.map(|_| Span {
                start: span.start + 1,
                end: after.map_or(span.end - 1, |after| after.start),
            });
            let conversion = conversion.value.map(literals::conversion).transpose()?;
            Piece::Field(shown, ast.node(span, E::FormattedValue { value, conversion, format }))
        };
    Format: Expr<'a> = first:@FORMAT ..pieces:Piece* {
        let text = (first.value != ":")
            .then_some(Piece::Text(Span { start: first.span.start + 1, ..first.span }));
        ast.joined(span!(), "", text.into_iter().chain(pieces))?
    };
}
