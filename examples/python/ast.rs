//! The tree, with the names of CPython's `ast`. It lives in an arena, so nothing recurses to drop it.

use rrp::{Span, Spanned};

pub type Expr<'a> = &'a Spanned<ExprKind<'a>>;
pub type Stmt<'a> = &'a Spanned<StmtKind<'a>>;
pub type Pattern<'a> = &'a Spanned<PatternKind<'a>>;
pub type Block<'a> = &'a [Stmt<'a>];

#[derive(Clone, Copy)]
pub enum Part<'a> {
    Expr(Expr<'a>),
    Stmt(Stmt<'a>),
    Pattern(Pattern<'a>),
}

impl Part<'_> {
    pub fn span(self) -> Span {
        match self {
            Part::Expr(Spanned { span, .. })
            | Part::Stmt(Spanned { span, .. })
            | Part::Pattern(Spanned { span, .. }) => *span,
        }
    }
}

pub trait Parts<'a> {
    /// Adds the nodes that it holds, and none from inside those.
    fn add_parts(&self, _parts: &mut Vec<Part<'a>>) {}
}

/// Declares types of the tree, each with its `Parts`. An enum also knows the name of its variant.
macro_rules! nodes {
    () => {};
    ($(#[$doc:meta])* struct $name:ident { $($(#[$note:meta])* $field:ident: $ty:ty,)* } $($rest:tt)*) => {
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub struct $name<'a> { $($(#[$note])* pub $field: $ty,)* }

        impl<'a> Parts<'a> for $name<'a> {
            fn add_parts(&self, parts: &mut Vec<Part<'a>>) {
                $(self.$field.add_parts(parts);)*
            }
        }

        nodes! { $($rest)* }
    };
    (enum $name:ident { $($(#[$note:meta])* $variant:ident $({ $($field:ident: $ty:ty),* })?,)* } $($rest:tt)*) => {
        #[derive(Clone, Copy)]
        pub enum $name<'a> { $($(#[$note])* $variant $({ $($field: $ty),* })?,)* }

        impl $name<'_> {
            #[allow(dead_code, reason = "only some kinds are printed")]
            pub fn name(&self) -> &'static str {
                match self { $(Self::$variant { .. } => stringify!($variant),)* }
            }
        }

        impl<'a> Parts<'a> for $name<'a> {
            fn add_parts(&self, parts: &mut Vec<Part<'a>>) {
                match self { $(Self::$variant { $($($field),*)? } => { $($($field.add_parts(parts);)*)? })* }
            }
        }

        nodes! { $($rest)* }
    };
}

nodes! {
    enum StmtKind {
        FunctionDef { function: &'a Function<'a>, decorators: &'a [Expr<'a>] },
        AsyncFunctionDef { function: &'a Function<'a>, decorators: &'a [Expr<'a>] },
        ClassDef { class: &'a Class<'a>, decorators: &'a [Expr<'a>] },
        Return { value: Option<Expr<'a>> },
        Delete { targets: &'a [Expr<'a>] },
        Assign { targets: &'a [Expr<'a>], value: Expr<'a> },
        TypeAlias { name: Expr<'a>, parameters: &'a [TypeParameter<'a>], value: Expr<'a> },
        AugAssign { target: Expr<'a>, operator: Operator, value: Expr<'a> },
        AnnAssign { target: Expr<'a>, annotation: Expr<'a>, value: Option<Expr<'a>> },
        For { head: &'a (Expr<'a>, Expr<'a>), body: Block<'a>, otherwise: Block<'a> },
        AsyncFor { head: &'a (Expr<'a>, Expr<'a>), body: Block<'a>, otherwise: Block<'a> },
        While { test: Expr<'a>, body: Block<'a>, otherwise: Block<'a> },
        If { test: Expr<'a>, body: Block<'a>, otherwise: Block<'a> },
        With { items: &'a [WithItem<'a>], body: Block<'a> },
        AsyncWith { items: &'a [WithItem<'a>], body: Block<'a> },
        Match { subject: Expr<'a>, cases: &'a [Case<'a>] },
        Raise { exception: Option<Expr<'a>>, cause: Option<Expr<'a>> },
        Try { blocks: &'a Try<'a> },
        TryStar { blocks: &'a Try<'a> },
        Assert { test: Expr<'a>, message: Option<Expr<'a>> },
        Import { names: &'a [Alias<'a>] },
        ImportFrom { level: usize, module: &'a [&'a str], names: &'a [Alias<'a>] },
        Global { names: &'a [&'a str] },
        Nonlocal { names: &'a [&'a str] },
        Expr { value: Expr<'a> },
        Pass,
        Break,
        Continue,
        /// A broken statement, with the blocks that it opens.
        Error { body: Block<'a>, otherwise: Block<'a> },
    }

    enum ExprKind {
        BoolOp { operator: Operator, values: &'a [Expr<'a>] },
        NamedExpr { target: Expr<'a>, value: Expr<'a> },
        BinOp { left: Expr<'a>, operator: Operator, right: Expr<'a> },
        UnaryOp { operator: Operator, operand: Expr<'a> },
        Lambda { parameters: &'a [Parameter<'a>], body: Expr<'a> },
        IfExp { body: Expr<'a>, test: Expr<'a>, otherwise: Expr<'a> },
        /// An entry without a key is a `**`.
        Dict { entries: &'a [(Option<Expr<'a>>, Expr<'a>)] },
        Set { elements: &'a [Expr<'a>] },
        ListComp { element: Expr<'a>, clauses: &'a [Clause<'a>] },
        SetComp { element: Expr<'a>, clauses: &'a [Clause<'a>] },
        DictComp { entry: &'a (Expr<'a>, Expr<'a>), clauses: &'a [Clause<'a>] },
        GeneratorExp { element: Expr<'a>, clauses: &'a [Clause<'a>] },
        Await { value: Expr<'a> },
        Yield { value: Option<Expr<'a>> },
        YieldFrom { value: Expr<'a> },
        Compare { left: Expr<'a>, rest: &'a [(Operator, Expr<'a>)] },
        Call { function: Expr<'a>, arguments: &'a [Argument<'a>] },
        FormattedValue { value: Expr<'a>, conversion: Option<char>, format: Option<Expr<'a>> },
        JoinedStr { values: &'a [Expr<'a>] },
        Constant { value: Constant<'a> },
        Attribute { value: Expr<'a>, name: &'a str },
        Subscript { value: Expr<'a>, slice: Expr<'a> },
        Starred { value: Expr<'a> },
        Name { name: &'a str },
        List { elements: &'a [Expr<'a>] },
        Tuple { elements: &'a [Expr<'a>] },
        Slice { lower: Option<Expr<'a>>, upper: Option<Expr<'a>>, step: Option<Expr<'a>> },
        /// It is broken, or missing.
        Error,
    }

    enum PatternKind {
        Value { value: Expr<'a> },
        Singleton { value: Constant<'a> },
        Sequence { patterns: &'a [Pattern<'a>] },
        Mapping { entries: &'a [(Expr<'a>, Pattern<'a>)], rest: Option<&'a str> },
        Class { class: Expr<'a>, patterns: &'a [(Option<&'a str>, Pattern<'a>)] },
        /// A name is none where it is `_`.
        Star { name: Option<&'a str> },
        As { pattern: Option<Pattern<'a>>, name: Option<&'a str> },
        Or { patterns: &'a [Pattern<'a>] },
    }

    enum Argument {
        Positional { value: Expr<'a> },
        Keyword { name: &'a str, value: Expr<'a> },
        Keywords { value: Expr<'a> },
    }

    enum Parameter {
        Named { name: &'a str, annotation: Option<Expr<'a>>, default: Option<Expr<'a>> },
        Slash,
        BareStar,
        Star { name: &'a str, annotation: Option<Expr<'a>> },
        DoubleStar { name: &'a str, annotation: Option<Expr<'a>> },
    }

    struct TypeParameter { stars: usize, name: &'a str, bound: Option<Expr<'a>>, default: Option<Expr<'a>>, }
    struct Function {
        name: &'a str,
        type_parameters: &'a [TypeParameter<'a>],
        parameters: &'a [Parameter<'a>],
        returns: Option<Expr<'a>>,
        body: Block<'a>,
    }
    struct Class { name: &'a str, type_parameters: &'a [TypeParameter<'a>], bases: &'a [Argument<'a>], body: Block<'a>, }
    struct Try { body: Block<'a>, handlers: &'a [Handler<'a>], otherwise: Block<'a>, finally: Block<'a>, }
    struct Handler { exception: Option<Expr<'a>>, name: Option<&'a str>, body: Block<'a>, }
    struct WithItem { manager: Expr<'a>, target: Option<Expr<'a>>, }
    struct Case { pattern: Pattern<'a>, guard: Option<Expr<'a>>, body: Block<'a>, }
    /// One `for` of a comprehension, with its conditions.
    struct Clause { is_async: bool, target: Expr<'a>, source: Expr<'a>, conditions: &'a [Expr<'a>], }
    struct Alias {
        /// Empty for `*`.
        path: &'a [&'a str],
        name: Option<&'a str>,
    }
}

#[derive(Clone, Copy)]
#[allow(dead_code, reason = "this program prints no values")]
pub enum Constant<'a> {
    None,
    Ellipsis,
    Bool(bool),
    Int(u64),
    /// As it is written.
    BigInt(&'a str),
    Float(f64),
    Imaginary(f64),
    Str(&'a str),
    Bytes(&'a [u8]),
}

#[derive(Clone, Copy)]
#[rustfmt::skip]
pub enum Operator {
    And, Or, Not, Add, Sub, Mult, MatMult, Div, FloorDiv, Mod, Pow, LShift, RShift, BitOr, BitXor, BitAnd,
    Invert, UAdd, USub, Eq, NotEq, Lt, LtE, Gt, GtE, Is, IsNot, In, NotIn,
}

impl Parts<'_> for &str {}
impl Parts<'_> for bool {}
impl Parts<'_> for char {}
impl Parts<'_> for usize {}
impl Parts<'_> for Operator {}
impl Parts<'_> for Constant<'_> {}

impl<'a> Parts<'a> for Expr<'a> {
    fn add_parts(&self, parts: &mut Vec<Part<'a>>) {
        parts.push(Part::Expr(self));
    }
}

impl<'a> Parts<'a> for Stmt<'a> {
    fn add_parts(&self, parts: &mut Vec<Part<'a>>) {
        parts.push(Part::Stmt(self));
    }
}

impl<'a> Parts<'a> for Pattern<'a> {
    fn add_parts(&self, parts: &mut Vec<Part<'a>>) {
        parts.push(Part::Pattern(self));
    }
}

impl<'a, T: Parts<'a>> Parts<'a> for [T] {
    fn add_parts(&self, parts: &mut Vec<Part<'a>>) {
        self.iter().for_each(|one| one.add_parts(parts));
    }
}

impl<'a, T: Parts<'a>> Parts<'a> for Option<T> {
    fn add_parts(&self, parts: &mut Vec<Part<'a>>) {
        self.as_slice().add_parts(parts);
    }
}

impl<'a, A: Parts<'a>, B: Parts<'a>> Parts<'a> for (A, B) {
    fn add_parts(&self, parts: &mut Vec<Part<'a>>) {
        self.0.add_parts(parts);
        self.1.add_parts(parts);
    }
}
