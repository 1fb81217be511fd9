//! `rrp import`: from another generator's grammar to `rrp_grammar!`.

mod lalrpop;
mod yacc;

use crate::console::{self, Result, wrong_call};
use std::path::{Path, PathBuf};

/// A module's name cannot be a keyword of Rust, nor one of a level's declaration.
const KEYWORDS: &str = "abstract as async await become box break const continue crate do dyn else enum extern false final fn \
    for gen if impl in left let loop macro match mod move mut nonassoc override priv pub ref return right self static struct \
    super trait true try type typeof unsafe unsized use virtual where while yield";

#[derive(clap::Args)]
pub struct Options {
    /// A `.lalrpop` file; any other is read as yacc's
    file: PathBuf,
    /// For yacc: write a token that looks like a keyword as a literal, such as "select"i, and not as a placeholder
    #[arg(long)]
    keywords: bool,
    /// For yacc: write in how it settles each conflict, and mark each place
    #[arg(long)]
    settle: bool,
}

fn identifier(word: &str) -> String {
    let name: String =
        word.chars().map(|one| if one.is_ascii_alphanumeric() { one } else { '_' }).collect();
    if name.starts_with(|first: char| !first.is_ascii_digit()) { name } else { format!("_{name}") }
}

fn module_name(file: &Path) -> String {
    let name = identifier(&file.file_stem().unwrap_or_default().to_string_lossy()).to_lowercase();
    let is_usable =
        !name.trim_matches('_').is_empty() && KEYWORDS.split(' ').all(|word| word != name);
    if is_usable { name } else { name + "_grammar" }
}

pub fn run(options: &Options) -> Result {
    let (path, module) = (&options.file, module_name(&options.file));
    let (file, notes) = match path.extension().is_some_and(|extension| extension == "lalrpop") {
        true if options.keywords || options.settle => {
            return wrong_call("`--keywords` and `--settle` are for yacc's grammars");
        }
        true => lalrpop::import(path, &module)?,
        false => yacc::import(options, module)?,
    };
    notes.iter().for_each(|note| console::warn(format_args!("note: {note}")));
    let notes: String = notes.iter().map(|note| format!("// Note: {note}\n")).collect();
    console::print(&(notes + &file))
}
