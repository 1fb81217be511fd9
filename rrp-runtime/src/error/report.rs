use super::Error;
use alloc::boxed::Box;
use core::fmt::{Debug, Display};
use miette::{Diagnostic, LabeledSpan};

/// Give the report the text with `with_source_code`.
impl<E: Debug + Display> Diagnostic for Error<E> {
    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(Box::new(self.marks().into_iter().enumerate().map(|(index, (span, label))| {
            let label = Some(label).filter(|label| !label.is_empty());
            match index {
                0 => LabeledSpan::new_primary_with_span(label, span.range()),
                _ => LabeledSpan::new_with_span(label, span.range()),
            }
        })))
    }
}
