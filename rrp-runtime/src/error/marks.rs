//! The places that a picture of an error points at.

use super::Error;
use super::details::MAX_REPAIRS;
use crate::span::Span;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

impl<E> Error<E> {
    /// Each with its label, which may be empty. The error's own span comes first.
    pub(super) fn marks(&self) -> Vec<(Span, String)> {
        let mut marks = alloc::vec![(self.span(), String::new())];
        for repair in self.repairs().iter().take(MAX_REPAIRS) {
            match marks.iter_mut().find(|mark| mark.0 == repair.span()) {
                Some((_, label)) if label.is_empty() => *label = repair.to_string(),
                Some((_, label)) => *label += &alloc::format!(", {repair}"),
                None => marks.push((repair.span(), repair.to_string())),
            }
        }
        marks.extend(self.opened_at().map(|span| (span, "opened here".into())));
        marks
    }
}
