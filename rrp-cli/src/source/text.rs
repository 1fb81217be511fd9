//! The text of a Rust file, and messages about it.

use crate::console::{self, Result};
use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use proc_macro2::{LexError, TokenStream};
use std::ops::Range;
use std::path::PathBuf;

pub struct Text {
    pub path: PathBuf,
    pub text: String,
}

impl Text {
    /// Their spans are offsets into the text.
    pub fn tokens(&self) -> Result<TokenStream> {
        let rest = self.text.strip_prefix("#!/").map(|rest| format!("// {rest}"));
        rest.as_ref().unwrap_or(&self.text).parse().map_err(|error: LexError| {
            let message =
                "this is not made of Rust tokens: a bracket, a string or a comment may be left open";
            console::fault(self.render(Level::ERROR, message, error.span().byte_range()))
        })
    }

    pub fn render(&self, level: Level<'_>, message: &str, range: Range<usize>) -> String {
        let (mut lines, name) = (message.lines(), self.path.display().to_string());
        let snippet =
            Snippet::source(&self.text).path(&name).annotation(AnnotationKind::Primary.span(range));
        let group = level.primary_title(lines.next().unwrap_or_default()).element(snippet);
        let rest = lines.map(|line| format!("\n{}", format!("    {line}").trim_end()));
        Renderer::plain().render(&[group]) + &rest.collect::<String>()
    }
}
