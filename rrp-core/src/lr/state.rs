//! A core with its lookaheads.

use super::choices::Choices;
use super::cores::CoreId;
use crate::collections::index;

index!(StateId);

#[derive(Clone)]
pub struct State {
    pub core: CoreId,
    /// Where each of the core's moves leads; none if precedence has cut it.
    pub targets: Vec<Option<StateId>>,
    pub choices: Choices,
}
