use crate::fields::part;
use crate::indices::Symbol;
use crate::{Lists, Numbers};
use alloc::vec;
use alloc::vec::Vec;

part! {
    /// The right sides that a handle has to be laid over, to learn where each of its symbols stands.
    Shapes {
        numbers {
            /// For each token: 0, or the token that it may stand for as a soft keyword. Empty if
            /// the grammar has none.
            soft_names,
            /// For each production, one of the `SOFT` constants. Empty likewise.
            soft_readings,
            /// For each entry of `positions`, the slot that a child there has in a view. That of `END`
            /// says whether any of its production has one. Empty without `#[views]`.
            slots,
        }
        lists {
            /// For each production, the symbol at each position and then `END`; or nothing.
            positions,
            /// For each entry of `positions`, the positions that may follow it, counted within its
            /// production. `END` stands for the start, and for the end.
            follow,
        }
    }
}

/// One right side, and the positions that each symbol of a handle can have in it.
struct Overlay {
    symbols: Numbers,
    follow: Lists,
    first: usize,
    end: usize,
    /// A row for each symbol, and one for the end.
    viable: Vec<bool>,
}

impl Overlay {
    /// A backward pass finds the positions from which the rest of the handle can be read.
    #[inline]
    fn new(
        shapes: &Shapes,
        production: u16,
        length: usize,
        reads: &dyn Fn(usize, Symbol) -> bool,
    ) -> Overlay {
        let range = shapes.positions.range(production.into());
        let (symbols, follow, end) = (shapes.positions.entries, shapes.follow, range.len() - 1);
        let mut overlay = Overlay {
            symbols,
            follow,
            first: range.start,
            end,
            viable: vec![false; (length + 1) * (end + 1)],
        };
        overlay.viable[length * (end + 1) + end] = true;
        for index in (0..length).rev() {
            for position in 0..end {
                overlay.viable[index * (end + 1) + position] =
                    reads(index, overlay.symbol(position))
                        && overlay.after(position, index + 1).next().is_some();
            }
        }
        overlay
    }

    #[inline]
    fn symbol(&self, position: usize) -> Symbol {
        Symbol(self.symbols.get(self.first + position))
    }

    /// The positions that the symbol at `index` can have, if the one before it has `position`.
    #[inline]
    fn after(&self, position: usize, index: usize) -> impl Iterator<Item = usize> {
        let all = self.follow.iter(self.first + position).map(|next| next as usize);
        all.filter(move |next| self.viable[index * (self.end + 1) + next])
    }
}

impl Shapes {
    /// The production has no name for which a soft keyword may stand.
    pub const SOFT_KEYWORDS: u32 = 0;
    /// It has such a name, and no soft keyword.
    pub const SOFT_NAMES: u32 = 1;
    pub const SOFT_BOTH: u32 = 2;

    #[inline(always)]
    pub fn soft_name(&self, symbol: Symbol) -> Option<Symbol> {
        let name =
            (symbol.index() < self.soft_names.len()).then(|| self.soft_names.get(symbol.index()));
        name.filter(|&name| name != 0).map(Symbol)
    }

    /// Replaces each soft keyword of a handle by its name, unless it can be read as a keyword. Where
    /// that is in doubt, the leftmost has its way.
    #[inline]
    pub fn settle<T>(&self, production: u16, handle: &mut [T], symbol: fn(&mut T) -> &mut Symbol) {
        let reading = self.soft_readings.get(production.into());
        if reading == Shapes::SOFT_KEYWORDS
            || !handle.iter_mut().any(|one| self.soft_name(*symbol(one)).is_some())
        {
            return;
        }
        let mut symbols = handle.iter_mut().map(symbol);
        if reading == Shapes::SOFT_NAMES {
            return symbols.for_each(|one| *one = self.soft_name(*one).unwrap_or(*one));
        }
        let mut symbols: Vec<&mut Symbol> = symbols.by_ref().collect();
        let reads = |index: usize, own: Symbol| {
            own == *symbols[index] || Some(own) == self.soft_name(*symbols[index])
        };
        let overlay = Overlay::new(self, production, symbols.len(), &reads);
        let mut positions = vec![overlay.end];
        for (index, symbol) in symbols.iter_mut().enumerate() {
            let mut next = Vec::new();
            for position in positions.iter().flat_map(|&position| overlay.after(position, index)) {
                next.extend((!next.contains(&position)).then_some(position));
            }
            if next.iter().all(|&position| overlay.symbol(position) != **symbol) {
                **symbol = self.soft_name(**symbol).unwrap_or(**symbol);
            }
            next.retain(|&position| overlay.symbol(position) == **symbol);
            positions = next;
        }
    }

    #[inline]
    pub fn has_slots(&self, production: u16) -> bool {
        !self.slots.is_empty()
            && self
                .positions
                .range(production.into())
                .last()
                .is_some_and(|end| self.slots.get(end) != 0)
    }

    #[inline]
    pub fn slot(&self, production: u16, position: usize) -> u16 {
        self.slots.get(self.positions.starts.get(production.into()) as usize + position) as u16
    }

    /// Replaces each symbol of a handle by its position, up to the first that could have several. Gives
    /// how many that were, and the last position.
    #[inline]
    fn locate_plainly<T>(
        &self,
        production: u16,
        handle: &mut [T],
        symbol: fn(&mut T) -> &mut Symbol,
    ) -> (usize, usize) {
        let range = self.positions.range(production.into());
        let mut position = range.len() - 1;
        for (done, one) in handle.iter_mut().map(symbol).enumerate() {
            let is_own =
                |next: &u32| self.positions.entries.get(range.start + *next as usize) == one.0;
            let found = {
                let mut next = self.follow.iter(range.start + position).filter(is_own);
                (next.next(), next.next())
            };
            let (Some(only), None) = found else { return (done, position) };
            (*one, position) = (Symbol(only), only as usize);
        }
        (handle.len(), position)
    }

    /// Replaces each symbol of a handle by its position.
    #[inline]
    pub fn locate<T>(&self, production: u16, handle: &mut [T], symbol: fn(&mut T) -> &mut Symbol) {
        let (done, mut position) = self.locate_plainly(production, handle, symbol);
        let handle = &mut handle[done..];
        if handle.is_empty() {
            return;
        }
        let mut symbols: Vec<&mut Symbol> = handle.iter_mut().map(symbol).collect();
        let overlay =
            Overlay::new(self, production, symbols.len(), &|index, own| own == *symbols[index]);
        for (index, symbol) in symbols.iter_mut().enumerate() {
            position = overlay.after(position, index).next().expect("a handle fits its right side");
            **symbol = Symbol(position as u32);
        }
    }
}
