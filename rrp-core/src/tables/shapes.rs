use super::numbers::{Numbers, lists};
use crate::collections::{Listed, PushAll};
use crate::lr::Source;
use crate::values::{Decoding, Layout};
use rrp_tables::{Shapes, Symbol};

pub(super) fn encode(source: Source<'_>, layouts: &[Layout]) -> Shapes<Numbers> {
    let grammar = source.grammar;
    let (mut readings, mut positions, mut follow) = (Vec::new(), Vec::new(), Vec::new());
    let mut slots = Vec::new();
    for (production, layout) in source.productions.iter().zip(layouts) {
        let symbols = || production.leaves.iter().map(|leaf| leaf.symbol);
        let reading = match symbols().any(|symbol| grammar.soft_as(symbol).is_some()) {
            _ if symbols().all(|symbol| grammar.softs(symbol).is_empty()) => Shapes::SOFT_KEYWORDS,
            false => Shapes::SOFT_NAMES,
            true => Shapes::SOFT_BOTH,
        };
        readings.push(reading);
        if reading == Shapes::SOFT_BOTH
            || layout.decoding == Decoding::Positions
            || production.has_slots()
        {
            slots.push_all(production.leaves.iter().map(|leaf| u32::from(leaf.slot)));
            slots.push(production.has_slots().into());
            positions.push(symbols().chain([Symbol::END]).map(|symbol| symbol.0).listed());
            follow.push_all(production.follow(grammar));
        } else {
            positions.push(Vec::new());
        }
    }
    let mut shapes = Shapes::default();
    if !follow.is_empty() {
        (shapes.positions, shapes.follow) = (lists(&positions), lists(&follow));
    }
    if grammar.header.attributes.views {
        shapes.slots = Numbers::new(&slots);
    }
    if grammar.tokens.iter().any(|token| token.soft_as.is_some()) {
        shapes.soft_names =
            Numbers::of(grammar.tokens.iter().map(|token| token.soft_as.map_or(0, |name| name.0)));
        shapes.soft_readings = Numbers::new(&readings);
    }
    shapes
}
