//! Encodes the machine and the lexer as the tables that the driver reads.

mod chains;
mod encoder;
mod items;
mod keep;
mod lexer;
mod mistakes;
mod models;
mod numbers;
mod pack;
mod rows;
mod shapes;
mod stages;
mod wording;

pub use chains::Link;
pub(crate) use encoder::Encoder;
pub use encoder::Style;
pub(crate) use keep::Kept;
pub use numbers::{Lists, Numbers};

use crate::collections::Listed;
use crate::lr::StateId;
use numbers::lists;
use rrp_tables::{
    self as runtime, Cell, Chains, Forks, ItemTables, LexerTables, Mistakes, Needs, Readback, Row,
    Shapes, Stages, Symbol, Wording,
};

/// The owned twin of the runtime's `Tables`, where the fields are explained.
#[derive(Clone, Default)]
pub struct Tables {
    pub cells: Vec<u8>,
    pub columns: Vec<u8>,
    pub reductions: Vec<u8>,
    pub needs: Needs,
    pub tokens: usize,
    pub names: Vec<String>,
    pub labels: Vec<(Symbol, String)>,
    pub items: ItemTables<Numbers>,
    pub chains: Chains<Numbers>,
    pub forks: Forks<Numbers>,
    pub lexer: LexerTables<Numbers>,
    pub stages: Stages<Numbers>,
    pub shapes: Shapes<Numbers>,
    pub wording: Wording<Numbers>,
    pub mistakes: Mistakes<Numbers>,
    pub messages: Vec<String>,
    /// The row of each state, unless every move into it is fused with a reduction.
    pub rows: Vec<Option<Row>>,
    /// Those of the chains, by level.
    pub links: Vec<Link>,
}

impl Encoder<'_> {
    /// None if the tables are too large.
    pub fn encode(&self) -> Option<Tables> {
        let grammar = self.source.grammar;
        let (mut rows, sizes) = (rows::Rows::new(self), (grammar.tokens.len(), grammar.symbols()));
        let (chains, links) =
            chains::encode(&mut rows.rows, &rows.lone, self.source.productions, sizes);
        let packed = pack::pack(&mut rows.rows, sizes)?;
        let mut offsets = vec![None; self.machine.states.len()];
        for (state, &offset) in rows.states.iter().zip(&packed.offsets) {
            offsets[state.index()] = Some(offset);
        }
        let stored: &[StateId] = if rows.needs.sweeps { &rows.states } else { &[] };
        let (labels, wording) = wording::encode(self.source, self.machine);
        let (mistakes, messages) = mistakes::encode(self.source.productions, &rows.detours);
        Some(Tables {
            forks: forks(&rows, &packed.offsets),
            cells: packed.cells,
            columns: packed.columns,
            reductions: rows
                .reductions
                .iter()
                .flat_map(|reduction| reduction.0.to_le_bytes())
                .listed(),
            needs: Needs {
                lone: !links.is_empty(),
                models: packed.has_models,
                mistakes: !messages.is_empty(),
                ..rows.needs
            },
            chains,
            tokens: grammar.tokens.len(),
            names: (0..grammar.symbols())
                .map(|symbol| grammar.name(Symbol(symbol as u32)).to_owned())
                .listed(),
            labels,
            items: items::encode(self, stored),
            lexer: lexer::encode(grammar, self.lexer),
            stages: stages::encode(grammar),
            shapes: shapes::encode(self.source, self.layouts),
            wording,
            mistakes,
            messages,
            rows: offsets,
            links,
        })
    }
}

fn forks(rows: &rows::Rows<'_>, offsets: &[Row]) -> Forks<Numbers> {
    let all = || (0..rows.forks.len()).map(|index| rows.forks.get(index).as_chunks::<2>().0);
    let ways =
        |fork: &[[u32; 2]]| fork.iter().map(|way| pack::placed(Cell(way[0]), offsets).0).listed();
    let count = |reduction: &runtime::Reduction| match reduction.readback() {
        Readback::Count(symbols) => symbols as usize,
        _ => 0,
    };
    Forks {
        ranks: Numbers::of(all().flatten().map(|way| way[1])),
        ways: lists(&Vec::from_iter(all().map(ways))),
        longest_count: rows.reductions.iter().map(count).max().unwrap_or(0),
    }
}

impl Tables {
    /// The driver's tables are `'static`, as generated ones are, so these are never freed.
    pub fn leak(self) -> &'static runtime::Tables {
        let owned: &'static Tables = Box::leak(Box::new(self));
        Box::leak(Box::new(runtime::Tables {
            cells: owned.cells.as_chunks().0,
            columns: owned.columns.as_chunks().0,
            reductions: owned.reductions.as_chunks().0,
            needs: owned.needs,
            tokens: owned.tokens,
            names: owned.names.iter().map(String::as_str).collect::<Vec<&str>>().leak(),
            labels: Vec::from_iter(
                owned.labels.iter().map(|(symbol, label)| (*symbol, &label[..])),
            )
            .leak(),
            items: owned.items.map(Numbers::view),
            chains: owned.chains.map(Numbers::view),
            forks: owned.forks.map(Numbers::view),
            lexer: owned.lexer.map(Numbers::view),
            stages: owned.stages.map(Numbers::view),
            shapes: owned.shapes.map(Numbers::view),
            wording: owned.wording.map(Numbers::view),
            mistakes: owned.mistakes.map(Numbers::view),
            messages: owned.messages.iter().map(String::as_str).collect::<Vec<&str>>().leak(),
        }))
    }
}
