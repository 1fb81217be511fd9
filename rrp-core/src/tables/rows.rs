//! The cells of each state.
//!
//! A default or a fused reduction may be made before a wrong token, but no cell shifts a token that the state
//! could not take. So the short cuts change neither what is accepted nor where an error is noticed.

use super::encoder::{Encoder, Style};
use crate::collections::{Interner, Listed, Order, PushAll};
use crate::grammar::{Matcher, Pattern};
use crate::lr::{Action, Move, Slot, StateId};
use crate::values::{Decoding, ProductionId};
use rrp_tables::{Cell, Mistakes, Needs, Readback, Reduction, Symbol};

/// A row before it has a place. A cell that only moves holds the index of its target's row.
pub(super) struct SparseRow {
    pub cells: Vec<(Symbol, Cell)>,
    /// For every other token.
    pub default: Cell,
    /// Twice the lexer's context, plus one if the scanner is asked.
    pub context: u32,
    pub stops: u32,
}

pub(super) struct Rows<'a> {
    encoder: &'a Encoder<'a>,
    pub rows: Vec<SparseRow>,
    /// The state of each row.
    pub states: Vec<StateId>,
    pub reductions: Vec<Reduction>,
    pub needs: Needs,
    pub lone: Vec<LoneMove>,
    /// Each is pairs of a cell and its rank. Its cells are as those of a row.
    pub forks: Interner,
    /// Those of each row, as [`Mistakes`] has them.
    pub detours: Vec<Vec<u32>>,
    row_of: Vec<Option<u32>>,
    reduction_numbers: Interner,
    entrances: Vec<Entrance>,
    scanned: Vec<&'a Pattern>,
}

/// What holds for every move into a state.
#[derive(Clone, Copy)]
struct Entrance {
    records: bool,
    /// The item that the state reduces whatever comes next.
    forced: Option<Slot>,
}

impl Entrance {
    fn new(encoder: &Encoder<'_>, state: StateId) -> Entrance {
        let (machine, rules) = (encoder.machine, encoder.source.rules);
        let (core, choices) = (machine.core(state), &machine.states[state.index()].choices);
        let mut served =
            core.items[..core.kernel].iter().flat_map(|&item| &rules.item(item).outcomes);
        let records = encoder.readbacks.is_walked(machine, state)
            || served.any(|production| encoder.layouts[production.index()].trail);
        let forced = match core.complete[..] {
            [slot]
                if encoder.style == Style::Fast
                    && choices.cut == core.shifts
                    && choices.refused.is_empty() =>
            {
                Some(slot)
            }
            _ => None,
        };
        // A walk needs the next token. An empty handle needs its place, and so does `span!(next)`.
        let needs_no_token = |slot: &Slot| {
            let production = rules.item(core.item(*slot)).production;
            !rules.item(core.item(*slot)).accepts()
                && production.is_none_or(|own| !encoder.layouts[own.index()].awaits_token)
                && !matches!(
                    encoder.readbacks.to_reduce(machine, state, *slot),
                    Readback::Walk(_) | Readback::Empty
                )
        };
        Entrance { records, forced: forced.filter(needs_no_token) }
    }
}

impl<'a> Rows<'a> {
    pub fn new(encoder: &'a Encoder<'a>) -> Rows<'a> {
        let machine = encoder.machine;
        let mut rows = Rows {
            encoder,
            rows: Vec::new(),
            states: Vec::new(),
            reductions: Vec::new(),
            needs: Needs { sweeps: machine.has_vain_marks(encoder.source), ..Needs::default() },
            lone: Vec::new(),
            forks: Interner::default(),
            detours: Vec::new(),
            row_of: vec![None; machine.states.len()],
            reduction_numbers: Interner::default(),
            scanned: encoder
                .source
                .grammar
                .patterns
                .iter()
                .filter(|one| matches!(one.matcher, Matcher::Scanner))
                .listed(),
            entrances: machine.state_ids().map(|state| Entrance::new(encoder, state)).listed(),
        };
        for entry in 0..encoder.source.rules.entries.len() {
            rows.row_index(StateId::new(entry));
        }
        while let Some(&state) = rows.states.get(rows.rows.len()) {
            let row = rows.row(state);
            rows.rows.push(row);
            rows.note_detours(state);
        }
        rows
    }

    fn row_index(&mut self, state: StateId) -> u32 {
        *self.row_of[state.index()].get_or_insert_with(|| {
            self.states.push(state);
            self.states.len() as u32 - 1
        })
    }

    fn note_detours(&mut self, state: StateId) {
        let machine = self.encoder.machine;
        let Some(detours) = machine.detours.get(state.index()) else { return };
        let (mut actions, mut others) = (Vec::new(), Vec::new());
        for (slot, _) in
            machine.states[state.index()].choices.reductions.iter().filter(|own| !own.1.is_empty())
        {
            let cell = self.reduce(state, *slot, false);
            let list = if detours.reductions.contains(slot) { &mut actions } else { &mut others };
            list.push_all(cell.has(Cell::REDUCES).then_some(Mistakes::of_reduction(cell)));
        }
        // Two items may be reduced by one cell.
        actions.retain(|action| !others.contains(action));
        actions.push_all(detours.moves.iter().map(|&symbol| Mistakes::of_move(symbol)));
        actions.order();
        self.detours.push(actions);
    }

    /// The cell that reduces the item, or accepts.
    fn reduce(&mut self, state: StateId, slot: Slot, is_single: bool) -> Cell {
        let Encoder { source, machine, readbacks, .. } = self.encoder;
        let item = source.rules.item(machine.core(state).item(slot));
        let Some(production) = item.production else { return Cell::new(Cell::ACCEPTS, 0) };
        let readback =
            if is_single { Readback::Single } else { readbacks.to_reduce(machine, state, slot) };
        match readback {
            Readback::Empty => self.needs.empty = true,
            Readback::Count(_) => self.needs.counts = true,
            Readback::NamedMark => self.needs.named_marks = true,
            Readback::Walk(_) => self.needs.walks = true,
            _ => {}
        }
        // Only a grammar with a trail tells its handles of the next token, even if they are empty.
        self.needs.trail |= self.encoder.layouts[production.index()].awaits_token;
        let (index, is_new) = self.reduction_numbers.intern(&[production.0, readback.to_bits()]);
        if is_new {
            self.reductions.push(Reduction::new(item.rule, production.0 as u16, readback));
        }
        Cell::new(Cell::REDUCES, index as u32)
    }

    fn advance(&mut self, state: StateId, step: &Move, target: StateId) -> Cell {
        let (encoder, entrance) = (self.encoder, self.entrances[target.index()]);
        let core = encoder.machine.core(state);
        let flag = |flag: u32, is_set: bool| if is_set { flag } else { 0 };
        let drops = encoder.readbacks.drops(state, core, step);
        self.needs.drops |= drops;
        self.needs.trail |= entrance.records;
        let is_name = core.shifts_only_as_name(encoder.source, step.symbol)
            || encoder
                .machine
                .detours
                .get(state.index())
                .is_some_and(|own| own.keywords.contains(&step.symbol));
        let flags = Cell::MOVES
            | flag(Cell::AS_NAME, is_name)
            | flag(Cell::DROPS, drops)
            | flag(Cell::RECORDS, entrance.records)
            | flag(Cell::KEEPS, encoder.kept.on_entering(step.target, step.symbol));
        let Some(slot) = entrance.forced else {
            if step.pushes {
                self.note_lone(state, step, target);
            }
            return Cell::new(flags | flag(Cell::PUSHES, step.pushes), self.row_index(target));
        };
        // Whatever else began with this symbol ends here, so no mark is needed.
        let is_single =
            core.links(step).iter().any(|link| link.to == slot && core.in_closure(link.from));
        if is_single && !drops {
            self.note_lone(state, step, target);
        }
        Cell(self.reduce(target, slot, is_single).0 | flags)
    }

    /// Notes the move if it is over a rule that is the whole handle of all that `target` reduces.
    fn note_lone(&mut self, state: StateId, step: &Move, target: StateId) {
        let Encoder { source, machine, style, layouts, .. } = *self.encoder;
        let (core, after) = (machine.core(state), machine.core(target));
        let (&[slot], Style::Fast) = (&after.complete[..], style) else { return };
        let is_lone = !source.grammar.is_token(step.symbol)
            && !after.in_closure(slot)
            && core.links(step).iter().all(|link| link.to != slot || core.in_closure(link.from));
        // A climb would pass a mistake or a detour unseen.
        let is_detour =
            machine.detours.get(target.index()).is_some_and(|own| own.reductions.contains(&slot));
        let production = source.rules.item(after.item(slot)).production;
        let production = production
            .filter(|own| !is_detour && source.productions[own.index()].mistake.is_none())
            .filter(|own| !layouts[own.index()].awaits_token)
            .filter(|own| is_lone && layouts[own.index()].decoding != Decoding::Positions);
        self.lone.push_all(production.map(|production| LoneMove {
            row: self.rows.len(),
            rule: step.symbol,
            production,
        }));
    }

    fn fork(&mut self, state: StateId, token: Symbol) -> Cell {
        let Encoder { source, machine, .. } = *self.encoder;
        let core = machine.core(state);
        let actions = machine.states[state.index()].choices.actions(core, token);
        let rank = |&action: &Action| {
            machine.cores.marks.as_ref().map(|marks| marks.rank(source, core, action, token))
        };
        let mut ways = Vec::new();
        for action in &actions {
            let cell = match (*action, machine.find_move(state, token)) {
                (Some(slot), _) => self.reduce(state, slot, false),
                (None, shift) => {
                    shift.map_or(Cell::ERROR, |(step, target)| self.advance(state, step, target))
                }
            };
            ways.push_all([
                cell.0,
                actions.iter().filter(|other| rank(other) < rank(action)).count() as u32,
            ]);
        }
        self.needs.forks = true;
        Cell::new(Cell::FORKS, self.forks.intern(&ways).0 as u32)
    }

    fn row(&mut self, state: StateId) -> SparseRow {
        let encoder = self.encoder;
        let choices = &encoder.machine.states[state.index()].choices;
        let mut cells = Vec::new();
        for token in choices.forks.members().into_iter().map(|token| Symbol(token as u32)) {
            cells.push((token, self.fork(state, token)));
        }
        let is_plain = |symbol: usize| !choices.forks.contains(symbol);
        for (step, target) in
            encoder.machine.moves(state).filter(|(step, _)| is_plain(step.symbol.index()))
        {
            cells.push((step.symbol, self.advance(state, step, target)));
        }
        let mut reductions: Vec<(Cell, &crate::collections::BitSet)> = Vec::new();
        for (slot, tokens) in choices.reductions.iter().filter(|reduction| !reduction.1.is_empty())
        {
            reductions.push((self.reduce(state, *slot, false), tokens));
        }
        // A wrong token may then set off reductions, but it is still never shifted.
        let can_be_default = reductions
            .iter()
            .filter(|(cell, _)| cell.has(Cell::REDUCES) && encoder.style == Style::Fast);
        let default = can_be_default
            .max_by_key(|(_, tokens)| tokens.len())
            .map_or(Cell::ERROR, |(cell, _)| *cell);
        reductions.push((Cell::ERROR, &choices.refused));
        for (cell, tokens) in reductions.into_iter().filter(|(cell, _)| *cell != default) {
            cells.push_all(
                tokens
                    .members()
                    .into_iter()
                    .filter(|&token| is_plain(token))
                    .map(|token| (Symbol(token as u32), cell)),
            );
        }
        let context = encoder.contexts.get(state.index()).map_or(0, |&context| context as u32);
        let asks_scanner = !self.scanned.is_empty() && {
            let viable = encoder.machine.viable(state);
            self.scanned.iter().any(|own| own.skip || viable.contains(own.symbol.index()))
        };
        SparseRow {
            cells,
            default,
            context: 2 * context + u32::from(asks_scanner),
            stops: u32::MAX,
        }
    }
}

/// A move over a rule that is the whole handle of all that its target reduces.
pub(super) struct LoneMove {
    pub row: usize,
    pub rule: Symbol,
    pub production: ProductionId,
}
