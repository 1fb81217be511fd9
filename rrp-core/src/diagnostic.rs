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
    /// Other places that have a part in it, each with a short message.
    pub related: Vec<(Place, String)>,
}

/// A file, and the number of a line in it.
pub type Line = (String, usize);

impl Diagnostic {
    /// A short message that points to this one, for each further line on which it has a place. An editor marks
    /// only a message's own span.
    pub fn pointers(&self, line_of: &dyn Fn(Span) -> Line) -> Vec<Diagnostic> {
        let (mut lines, mut pointers) = (Vec::new(), Vec::new());
        for (place, text) in &self.related {
            let (home, own) = (line_of(self.place.first), line_of(place.first));
            if own == home || lines.contains(&own) {
                continue;
            }
            let file = if own.0 == home.0 { String::new() } else { format!(" of {}", home.0) };
            let message = format!("{text}; the full message is on line {}{file}", home.1);
            pointers.push(Diagnostic {
                severity: self.severity,
                message,
                place: *place,
                related: Vec::new(),
            });
            lines.push(own);
        }
        pointers
    }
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
            related: Vec::new(),
        });
    }

    pub fn warn(&mut self, place: impl Into<Place>, message: impl Into<String>) {
        self.0.push(Diagnostic {
            severity: Severity::Warning,
            message: message.into(),
            place: place.into(),
            related: Vec::new(),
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
