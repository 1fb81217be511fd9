//! The steps of a parse, on tables without short cuts.

use crate::console::{Failure, Result};
use crate::source::Loaded;
use crate::table::Table;
use rrp_core::tables::Style;
use rrp_runtime::__private::{Cell, Event, Interpreter, Row, Symbol};
use std::collections::HashMap;

/// A row shows no more of a stack, and of the input, than this.
const SHOWN_ENTRIES: usize = 12;
const SHOWN_CHARACTERS: usize = 30;

fn top<T>(stack: &[T], show: impl Fn(&T) -> String) -> String {
    let hidden = stack.len().saturating_sub(SHOWN_ENTRIES);
    let words =
        (hidden > 0).then(|| "…".to_owned()).into_iter().chain(stack[hidden..].iter().map(show));
    words.collect::<Vec<String>>().join(" ")
}

fn input_left(bytes: &[u8]) -> String {
    let chunks = bytes[..bytes.len().min(4 * (SHOWN_CHARACTERS + 1))].utf8_chunks();
    let text: String = chunks
        .map(|chunk| format!("{}{}", chunk.valid(), chunk.invalid().escape_ascii()))
        .collect();
    let visible = |one: char| {
        if one.is_control() { one.escape_default().to_string() } else { one.to_string() }
    };
    let shown: String = text.chars().take(SHOWN_CHARACTERS).map(visible).collect();
    let end = if text.chars().nth(SHOWN_CHARACTERS).is_some() { "…" } else { " ⊣" };
    (shown.trim_end().to_owned() + end).trim_start().to_owned()
}

pub fn table<T: rrp::Text + ?Sized>(loaded: &Loaded, entry: Symbol, text: &T) -> Result<Table> {
    let (compiled, grammar) = (&loaded.compiled, &loaded.compiled.grammar);
    let tables = compiled.encode(Style::Plain).ok_or(Failure::Faulty)?;
    let numbers: HashMap<Row, usize> =
        tables.rows.iter().zip(1..).filter_map(|(row, number)| Some(((*row)?, number))).collect();
    let parser =
        Interpreter::new(compiled.start_in(tables, grammar.name(entry)).ok_or(Failure::Faulty)?);
    let mut table = Table::new(
        "Trace (↓ pushes a mark, ↑ reduces)",
        ["marks", "symbols", "state", "input", "action"],
    );
    // Each mark is a state and the number of symbols below it.
    let (mut marks, mut symbols, mut offset) = (Vec::<(usize, usize)>::new(), Vec::new(), 0);
    let names = |symbols: &[Symbol]| top(symbols, |&symbol| grammar.name(symbol).to_owned());
    parser.trace(text, |event| match event {
        Event::Read(start) => offset = start,
        Event::Reduce(_, length) => {
            let handle = names(&symbols.split_off(symbols.len() - length));
            while marks.pop_if(|mark| mark.1 >= symbols.len()).is_some() {}
            if let Some(action) = table.rows.last_mut().and_then(|row| row.last_mut()) {
                *action += &format!(" = {}", if length == 0 { "ε" } else { &handle });
            }
        }
        Event::Lookup(row, symbol, cell) => {
            let action = if cell.has(Cell::MOVES) {
                let verb = if grammar.is_token(symbol) { "shift" } else { "goto" };
                format!(
                    "{verb} {} {}{}",
                    grammar.name(symbol),
                    if cell.has(Cell::PUSHES) { "↓" } else { "" },
                    numbers[&cell.target()]
                )
            } else if cell.has(Cell::REDUCES) {
                format!("reduce ↑{}", grammar.name(parser.tables.reduction(cell).rule()))
            } else {
                if cell.has(Cell::ACCEPTS) { "accept" } else { "error" }.to_owned()
            };
            let state = numbers[&row];
            table.rows.push(vec![
                top(&marks, |mark| mark.0.to_string()),
                names(&symbols),
                state.to_string(),
                input_left(&text.octets()[offset..]),
                action,
            ]);
            marks.extend(cell.has(Cell::PUSHES).then_some((state, symbols.len())));
            symbols.extend(cell.has(Cell::MOVES).then_some(symbol));
        }
    });
    Ok(table)
}
