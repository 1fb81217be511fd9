//! Each kind of slip, and the repairs that would undo it. None decides: they only enter the contest.

mod broken;
mod one_token;
mod phrase;
mod resume;
mod several;
mod spelling;
mod stray;
mod suspects;
mod unfinished;

pub(super) use phrase::Words;
pub(super) use resume::{ErrorItems, Gap, MAX_REFUSALS, TOO_MANY_REFUSALS};
pub(super) use suspects::{Depth, first_suspect};
