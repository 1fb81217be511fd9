//! A rule's automaton as SVG.
//!
//! It is drawn as the tree of shortest ways to each state. Any other edge ends at a dashed copy of
//! its target, so no two lines ever cross.

use super::escape::escape;
use crate::analysis::Analysis;
use rrp_tables::{ItemId, Symbol};
use unicode_width::UnicodeWidthStr;

const RADIUS: usize = 12;
const ROW: usize = 34;
const LETTER: usize = 8;

/// For each state, the one from which it is first reached. The initial one has none.
fn parents(analysis: &Analysis<'_>, items: &[ItemId]) -> Vec<Option<ItemId>> {
    let (mut parents, mut order, mut done) = (vec![None; items.len()], vec![items[0]], 0);
    while let Some(&item) = order.get(done) {
        done += 1;
        for (_, target) in analysis.edges(item) {
            if target != items[0] && parents[analysis.number(target)].is_none() {
                parents[analysis.number(target)] = Some(item);
                order.push(target);
            }
        }
    }
    parents
}

fn state(analysis: &Analysis<'_>, item: ItemId, (x, y): (usize, usize), is_copy: bool) -> String {
    let circle = |radius: usize| format!(r#"<circle cx="{x}" cy="{y}" r="{radius}"/>"#);
    let ring = if analysis.source.rules.item(item).is_complete() {
        circle(RADIUS + 3)
    } else {
        String::new()
    };
    let class = if is_copy { r#" class="again""# } else { "" };
    format!(
        r#"<g{class}>{}{ring}<text x="{x}" y="{}">{}</text></g>"#,
        circle(RADIUS),
        y + 4,
        analysis.number(item)
    )
}

pub fn draw(analysis: &Analysis<'_>, rule: Symbol) -> String {
    let items = analysis.items_of(rule);
    let parents = parents(analysis, items);
    let (start, gap) = ((2 * RADIUS, ROW - RADIUS), RADIUS + 3);
    let (mut drawing, mut width, mut y) = (state(analysis, items[0], start, false), 0, start.1);
    // Edges still to draw: from where, and whether on the row of that state.
    let from = |item: ItemId, at: (usize, usize)| {
        let edges = analysis.edges(item).into_iter().enumerate().rev();
        edges.map(move |(index, (names, target))| (item, at, index == 0, names.join(" "), target))
    };
    let mut pending: Vec<_> = from(items[0], start).collect();
    while let Some((item, (from_x, from_y), is_first, label, target)) = pending.pop() {
        y += if is_first { 0 } else { ROW };
        let x = from_x + 2 * gap + 20 + LETTER * label.width();
        let line = if is_first {
            format!("M{} {y}", from_x + gap)
        } else {
            format!("M{from_x} {}V{y}", from_y + gap)
        };
        let is_copy = parents[analysis.number(target)] != Some(item);
        drawing += &format!(r#"<path d="{line}H{}l-6 -4m6 4l-6 4"/>"#, x - gap);
        drawing +=
            &format!(r#"<text x="{}" y="{}">{}</text>"#, (from_x + x) / 2, y - 6, escape(&label));
        drawing += &state(analysis, target, (x, y), is_copy);
        width = width.max(x);
        if !is_copy {
            pending.extend(from(target, (x, y)));
        }
    }
    format!(
        r#"<svg class="automaton" width="{}" height="{}">{drawing}</svg>"#,
        width.max(start.0) + 2 * RADIUS,
        y + 2 * RADIUS
    )
}
