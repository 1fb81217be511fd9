//! A grammar or a part, with all that it uses put in the place of each `use`.
//!
//! # Invariants
//!
//! - A part is joined with what it uses where it is written, so its paths and its `cfg` are its own.
//! - The segments of one origin come in once, by the first `use` that reaches them.

use crate::cursor::Cursor;
use crate::pieces::{Piece, pieces};
use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};

/// Declarations that were written together, with no `use` between them.
#[derive(Clone)]
pub struct Segment {
    /// Tells the part from all others. It is empty for what is no part.
    pub origin: String,
    /// Tells the crate that `crate::` means here from all others. None if there are no parts, or if a user's
    /// macro has put in a `$crate`, which may be any crate.
    pub home: Option<String>,
    /// Its mistakes have been reported where it is written.
    pub is_checked: bool,
    pub tokens: TokenStream,
}

/// The `part` line.
pub struct Head {
    pub name: Ident,
    pub docs: TokenStream,
    pub visibility: TokenStream,
}

/// What has to be known of a grammar or a part before it can be read.
pub struct Outline {
    pub part: Option<Head>,
    /// The name on the `mod` line.
    pub module: Option<Ident>,
    pub uses: Vec<TokenStream>,
    /// What stands before each `use`, and after the last.
    between: Vec<TokenStream>,
}

/// Modules of the standard library that actions often need. Any other name after `core::` or the like may
/// be a part, since a user's module can be called so too.
const RUST_MODULES: [&str; 8] =
    ["cmp", "collections", "convert", "fmt", "io", "iter", "mem", "ptr"];

/// The path, unless this was meant to bring in a name for the actions.
fn used_path(cursor: &mut Cursor) -> Option<TokenStream> {
    let (start, mut names) = (cursor.at, Vec::new());
    cursor.eat("::");
    while names.is_empty() || cursor.eat("::") {
        names.push(cursor.any_word()?.to_string());
    }
    let is_type = matches!(&names[..], [_, .., last] if last.starts_with(char::is_uppercase));
    let is_standard = matches!(&names[..], [root, module, ..]
        if ["std", "core", "alloc"].contains(&&**root) && RUST_MODULES.contains(&&**module));
    cursor.is(0, ";").then(|| cursor.since(start)).filter(|_| !is_type && !is_standard)
}

fn head(name: Ident, cursor: &mut Cursor) -> Head {
    let (keyword, mut docs) = (std::mem::take(&mut cursor.at), TokenStream::new());
    while let Some(attribute) = cursor.group(1, Delimiter::Bracket).map(Cursor::inside) {
        cursor.at += 2;
        docs.extend(attribute.is_word(0, "doc").then(|| cursor.since(cursor.at - 2)));
    }
    let start = std::mem::replace(&mut cursor.at, keyword);
    Head { name, docs, visibility: cursor.since(start.min(keyword)) }
}

impl Outline {
    pub fn of(grammar: TokenStream) -> Outline {
        let mut outline =
            Outline { part: None, module: None, uses: Vec::new(), between: Vec::new() };
        let mut since: Vec<TokenTree> = Vec::new();
        for piece in pieces(grammar) {
            match outline.note(&piece) {
                Some(path) => {
                    outline.uses.push(path);
                    outline.between.push(since.drain(..).collect());
                }
                None => since.extend(piece.tokens),
            }
        }
        outline.between.push(since.into_iter().collect());
        outline.part.take_if(|_| outline.module.is_some());
        outline
    }

    /// Gives the path of a `use`.
    fn note(&mut self, piece: &Piece) -> Option<TokenStream> {
        let mut cursor = piece.at_keyword();
        match (&*cursor.word(0)?.to_string(), cursor.word(1).cloned()) {
            ("use", _) => {
                cursor.at += 1;
                return used_path(&mut cursor);
            }
            ("mod", Some(name)) => _ = self.module.get_or_insert(name),
            ("part", Some(name)) => _ = self.part.get_or_insert_with(|| head(name, &mut cursor)),
            _ => {}
        }
        None
    }

    /// `home` names the crate that it stands in, and `used` has the joined part for each of its uses.
    pub fn join(&self, origin: &str, home: &str, used: Vec<Vec<Segment>>) -> Vec<Segment> {
        let (mut joined, mut used) = (Vec::<Segment>::new(), used.into_iter());
        for tokens in &self.between {
            // Homes matter only between parts, and a large grammar takes long to print.
            let has_parts = !origin.is_empty() || !self.uses.is_empty();
            let knows_home = has_parts && !tokens.to_string().contains("$crate");
            joined.push(Segment {
                origin: origin.to_owned(),
                home: knows_home.then(|| home.to_owned()),
                is_checked: false,
                tokens: tokens.clone(),
            });
            let mut part = used.next().unwrap_or_default();
            part.retain(|new| joined.iter().all(|known| known.origin != new.origin));
            joined.extend(part);
        }
        joined
    }
}
