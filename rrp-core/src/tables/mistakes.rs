use super::numbers::{Numbers, lists};
use crate::collections::PushAll;
use crate::values::Production;
use rrp_tables::Mistakes;

/// `detours` are those of each row. Gives the messages too.
pub(super) fn encode(
    productions: &[Production],
    detours: &[Vec<u32>],
) -> (Mistakes<Numbers>, Vec<String>) {
    let (mut numbers, mut messages) = (Vec::new(), Vec::new());
    for production in productions {
        messages.push_all(production.mistake.clone());
        numbers.push(if production.mistake.is_some() { messages.len() as u32 } else { 0 });
    }
    let is_mistake = |&number: &u32| number != 0;
    let Some((first, last)) =
        numbers.iter().position(is_mistake).zip(numbers.iter().rposition(is_mistake))
    else {
        return Default::default();
    };
    (Mistakes { messages: Numbers::new(&numbers), detours: lists(detours), first, last }, messages)
}
