use proc_macro2::Span;

/// A run of the user's tokens. Stable Rust cannot join spans, so both ends are kept.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    pub first: Span,
    pub last: Span,
}

impl Place {
    pub fn to(self, end: Place) -> Place {
        Place { first: self.first, last: end.last }
    }
}

impl From<Span> for Place {
    fn from(span: Span) -> Place {
        Place { first: span, last: span }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    pub place: Place,
}

/// Mistakes are gathered, not thrown, so that one run reports them all.
#[derive(Default)]
pub struct Diagnostics(pub Vec<Diagnostic>);

impl Diagnostics {
    pub fn error(&mut self, place: impl Into<Place>, message: impl Into<String>) {
        self.0.push(Diagnostic {
            severity: Severity::Error,
            message: message.into(),
            place: place.into(),
        });
    }

    pub fn warn(&mut self, place: impl Into<Place>, message: impl Into<String>) {
        self.0.push(Diagnostic {
            severity: Severity::Warning,
            message: message.into(),
            place: place.into(),
        });
    }

    pub fn has_errors(&self) -> bool {
        self.0.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
    }
}

/// `a`, `a or b`, `a, b or c`; a long list is cut.
pub fn list(words: &[String], conjunction: &str) -> String {
    const SHOWN: usize = 8;
    match words {
        [] => String::new(),
        [only] => only.clone(),
        _ if words.len() > SHOWN + 1 => {
            format!("{} {conjunction} {} more", words[..SHOWN].join(", "), words.len() - SHOWN)
        }
        [most @ .., last] => format!("{} {conjunction} {last}", most.join(", ")),
    }
}

/// Input as a message shows it: on one line, with its control characters escaped.
pub fn visible(text: &str) -> String {
    let show = |character: char| match character {
        '"' | '\'' | '\\' => character.to_string(),
        _ => character.escape_debug().to_string(),
    };
    text.chars().map(show).collect()
}
