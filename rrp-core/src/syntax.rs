//! A grammar as it was written, with places. `rrp-syntax` reads it.
//!
//! Rust code is opaque tokens here. In a type, each elided lifetime has become `'input`.

use crate::collections::index;
use crate::diagnostic::Place;
use proc_macro2::{Group, Ident, TokenStream};

/// How long the actions borrow the context.
pub const CONTEXT_LIFETIME: &str = "'__context";

/// The message for `@L` and `@R`, which are told from a span of a rule only once names are resolved.
pub const LALRPOP_PLACES: &str = "`@L` and `@R` are LALRPOP's notation for places\n\
    help: in an action, `span!()` is the span of the alternative, and `name:@Item` gives an item with its span";

index! {
    /// Tells an alternative, as it is written, from all others. Zero is none.
    AlternativeId
}

#[derive(Clone, Default)]
pub struct File {
    pub header: Header,
    pub rules: Vec<Rule>,
    pub tokens: Vec<Token>,
    pub levels: Vec<Level>,
    pub modes: Vec<Mode>,
    pub softs: Vec<Soft>,
    pub layout: Option<Layout>,
    /// The names in declarations that could not be read.
    pub unread_names: Vec<Ident>,
    /// Each `Rule |= …;`. Once all is read, their alternatives have moved to their rules.
    pub additions: Vec<Rule>,
    /// Some declaration could not be read, so what seems to be missing may not be.
    pub damaged: bool,
    /// A `cfg` has taken something away, so what seems to be unused may not be.
    pub has_off_lines: bool,
}

/// What holds for the grammar as a whole.
#[derive(Clone, Default)]
pub struct Header {
    pub name: Option<Ident>,
    pub visibility: TokenStream,
    pub attributes: Attributes,
    pub parameters: Vec<Parameter>,
    pub where_clause: TokenStream,
    pub error_type: Option<TokenStream>,
    /// The token type of the user's own lexer.
    pub token_type: Option<TokenStream>,
    /// It has `type Input = [u8];`.
    pub reads_bytes: bool,
    /// The name and the type in each declaration of the context. The first is the one that counts.
    pub contexts: Vec<(Ident, TokenStream)>,
    /// For each run of alternatives, the last of them and what their actions call the context.
    pub context_names: Vec<(AlternativeId, Option<Ident>)>,
    /// A `type`, the same as another part has written it, and its name there.
    pub equal_types: Vec<(TokenStream, TokenStream, Ident)>,
    /// The expansion is for rust-analyzer, and is never compiled.
    pub is_for_editor: bool,
    /// The type of the user's own scanner.
    pub scanner: Option<(TokenStream, Place)>,
}

/// A generic parameter of the `mod` line.
#[derive(Clone)]
pub struct Parameter {
    pub kind: ParameterKind,
    pub name: TokenStream,
    /// With its bounds.
    pub declaration: TokenStream,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ParameterKind {
    Lifetime,
    Type,
    Constant,
}

/// `allow`, `expect` and the like, which are passed on.
#[derive(Clone, Default)]
pub struct Lints {
    /// For the one place that holds all the code concerned.
    pub once: TokenStream,
    /// With `allow` for `expect`, which every copy would have to fulfil.
    pub repeatable: TokenStream,
}

#[derive(Clone, Default)]
pub struct Attributes {
    pub docs: TokenStream,
    pub lints: Lints,
    pub allow_unused: bool,
    /// It stands in a part, so a grammar need not use it.
    pub is_optional: bool,
    /// It has `#[cfg(false)]`.
    pub is_off: bool,
    pub strict: bool,
    pub contextual: bool,
    pub views: bool,
    /// That of an alternative's variant in a view.
    pub name: Option<Ident>,
    pub inline: bool,
    pub prefer_shift: bool,
    pub lookahead: bool,
    pub label: Option<String>,
    /// The message of `#[error = "…"]`.
    pub mistake: Option<(String, Place)>,
    pub priority: i64,
    pub prec: Option<TokenName>,
    pub push: Option<Ident>,
    pub pop: bool,
    pub at_start: bool,
    pub word: bool,
    pub must_close: bool,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Text {
    /// A byte that is no UTF-8 is [escaped].
    pub text: String,
    pub case: Case,
}

/// Which cases of a literal's letters match.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Case {
    Exact,
    Ascii,
    /// For each character, all that it folds with, in order.
    Unicode(Vec<Vec<char>>),
}

#[derive(Clone)]
pub struct Mode {
    pub name: Ident,
    /// The mode whose tokens it has too.
    pub parent: Option<Ident>,
    pub must_close: bool,
    pub is_optional: bool,
}

#[derive(Clone)]
pub struct Soft {
    pub literals: Vec<(Text, Place)>,
    pub name: Ident,
}

#[derive(Clone)]
pub struct Layout {
    pub newline: Option<TokenName>,
    pub after: Option<Vec<TokenName>>,
    pub indent: Option<[TokenName; 2]>,
    /// Each opener, and then its closer.
    pub brackets: Vec<TokenName>,
    pub except: Vec<TokenName>,
    pub place: Place,
}

/// A token as a level, a `#[prec]` or a declaration names it.
#[derive(Clone)]
pub enum TokenName {
    Literal(Text, Place),
    Named(Ident),
}

#[derive(Clone)]
pub struct Token {
    pub attributes: Attributes,
    pub name: Option<TokenName>,
    /// The name of a literal's kind.
    pub alias: Option<Ident>,
    pub skip: bool,
    /// An index into the file's modes, or none for the main mode.
    pub mode: Option<usize>,
    pub definition: Definition,
    pub with: Option<Function>,
    pub place: Place,
}

/// What follows `with`.
#[derive(Clone)]
pub struct Function {
    pub tokens: TokenStream,
    /// If not, it may be a closure, which needs to be told its type.
    pub is_path: bool,
}

/// A regex, or one of its top-level alternatives, with its context.
#[derive(Clone)]
pub struct Branch {
    pub before: Option<Condition>,
    pub body: Regex,
    pub after: Option<Condition>,
    /// It begins with `^`, `\A` or a look-behind.
    pub is_anchored: bool,
}

/// It holds at a place if, for one of the pairs, the sides have what is before and what is after.
pub type Condition = Vec<(Side, Side)>;

#[derive(Clone)]
pub struct Side {
    pub characters: Vec<(char, char)>,
    /// It has the start or the end of the text.
    pub has_edge: bool,
}

/// `S` is a set of characters: at first its sorted ranges, and then its index among all sets.
#[derive(Clone)]
pub enum Regex<S = Vec<(char, char)>> {
    Set(S),
    Sequence(Vec<Regex<S>>),
    Choice(Vec<Regex<S>>),
    Repeat { inner: Box<Regex<S>>, min: u32, max: Option<u32>, greedy: bool },
}

#[derive(Clone)]
pub enum Definition {
    /// `token "{";` only gives a literal a mode or attributes.
    Literal,
    /// It has no branches if it could not be read.
    Regex {
        source: String,
        branches: Option<Vec<Branch>>,
        place: Place,
    },
    External(External),
    /// The user's scanner makes it.
    Scanned,
    /// Layout makes it.
    Supplied,
}

/// A token of the user's own lexer.
#[derive(Clone)]
pub struct External {
    pub pattern: TokenStream,
    /// The type of its value, and the expression that gives it.
    pub value: Option<(TokenStream, TokenStream)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    None,
}

#[derive(Clone)]
pub struct Level {
    pub associativity: Associativity,
    pub tokens: Vec<TokenName>,
    pub allow_unused: bool,
    pub place: Place,
}

#[derive(Clone)]
pub struct Rule {
    pub attributes: Attributes,
    /// That of a `pub` rule, as an item of the grammar's module has to write it.
    pub visibility: Option<TokenStream>,
    pub name: Ident,
    /// Not empty for a template.
    pub parameters: Vec<Ident>,
    pub ty: Option<TokenStream>,
    /// None if the right side could not be read.
    pub alternatives: Option<Vec<Alternative>>,
}

#[derive(Clone)]
pub struct Alternative {
    pub id: AlternativeId,
    pub attributes: Attributes,
    pub items: Vec<Item>,
    pub action: Option<Group>,
    pub place: Place,
}

#[derive(Clone)]
pub struct Binding {
    pub mutable: Option<Ident>,
    /// It has `..` before it.
    pub is_iterator: bool,
    pub name: Ident,
}

#[derive(Clone)]
pub struct Item {
    pub binding: Option<Binding>,
    pub expr: Expr,
}

#[derive(Clone)]
pub struct Expr {
    pub form: Form,
    pub place: Place,
}

#[derive(Clone)]
pub enum Form {
    Literal(Text),
    Name(Ident, Vec<Expr>),
    Group(Vec<Alternative>),
    Optional(Box<Expr>),
    Repeat { item: Box<Expr>, separator: Option<Box<Item>>, at_least_one: bool },
    Spanned(Box<Expr>),
}

/// The last code points, which are for private use, stand for the bytes that are no UTF-8.
const ESCAPED_BYTES: u32 = 0x10_ff00;

fn is_escaped(character: char) -> bool {
    u32::from(character) >= ESCAPED_BYTES + 0x80
}

pub fn escaped(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text.extend(
            chunk
                .invalid()
                .iter()
                .filter_map(|&byte| char::from_u32(ESCAPED_BYTES + u32::from(byte))),
        );
    }
    text
}

/// The reverse of [`escaped`].
pub fn bytes_of(text: &str) -> Vec<u8> {
    let mut bytes = Vec::new();
    for character in text.chars() {
        match is_escaped(character) {
            true => bytes.push(character as u8),
            false => bytes.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes()),
        }
    }
    bytes
}

/// An identifier without its `r#`.
pub fn plain(name: &Ident) -> String {
    let name = name.to_string();
    name.strip_prefix("r#").map(str::to_owned).unwrap_or(name)
}

/// Whether Rust takes this name for an item, if need be with `r#`.
pub fn can_name_item(name: &str) -> bool {
    !matches!(name, "_" | "self" | "Self" | "super" | "crate" | "$crate")
}

impl File {
    pub fn is_unread(&self, name: &str) -> bool {
        self.unread_names.iter().any(|unread| plain(unread) == name)
    }
}

impl Header {
    pub fn context_name(&self, alternative: AlternativeId) -> Option<&Ident> {
        self.context_names.iter().find(|run| alternative.0 <= run.0.0)?.1.as_ref()
    }
}

impl Rule {
    pub fn is_public(&self) -> bool {
        self.visibility.is_some()
    }
}

impl Case {
    /// What matches the character of a literal that has this index, in order.
    pub fn variants(&self, index: usize, character: char) -> Vec<char> {
        match self {
            Case::Unicode(all) => all[index].clone(),
            Case::Ascii if character.is_ascii_alphabetic() => {
                vec![character.to_ascii_uppercase(), character.to_ascii_lowercase()]
            }
            _ => vec![character],
        }
    }
}

impl Text {
    /// As the user would write it.
    pub fn quoted(&self) -> String {
        let suffix = match self.case {
            Case::Exact => "",
            Case::Ascii => "i",
            Case::Unicode(_) => "iu",
        };
        let prefix = if self.text.chars().any(is_escaped) { "b" } else { "" };
        format!("{prefix}{}{suffix}", self.name())
    }

    /// As trees and syntax errors show it.
    pub fn name(&self) -> String {
        match self.text.chars().any(is_escaped) {
            true => format!("\"{}\"", bytes_of(&self.text).escape_ascii()),
            false => format!("{:?}", self.text),
        }
    }
}

impl TokenName {
    pub fn place(&self) -> Place {
        match self {
            TokenName::Literal(_, place) => *place,
            TokenName::Named(name) => name.span().into(),
        }
    }
}
