//! The part of the lexer's DFA that becomes code, as moves on bytes.

use super::words::{MAX_KEYWORDS, MAX_LENGTH, Words};
use rrp_core::lexer::Accepts;
use rrp_core::{Compiled, DfaState, Order};
use rrp_tables::{ModeChange, Symbol};

/// States further than this from a start, or beyond this many, are left to the tables.
const MAX_DEPTH: usize = 32;
const MAX_STATES: usize = 2_000;
/// Each join is a nested block, and rustc recurses on those.
const MAX_JOINS: usize = 160;

/// A set of ASCII bytes, and whether all other characters are in it.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Bytes {
    pub ascii: u128,
    pub others: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Exit {
    Token(Symbol),
    Skip(Symbol),
    /// The pattern with this index has matched, and does more than that.
    Pattern(u32),
    /// The words with this index say which token it is.
    Word(usize),
    Defer,
    /// Go to this state, which then looks at the same byte.
    Join(usize),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Target {
    State(usize),
    /// The byte is not passed.
    Exit(Exit),
}

#[derive(Clone, PartialEq)]
pub struct State {
    /// Passed in a loop before anything else.
    pub run: Bytes,
    pub arms: Vec<(Bytes, Target)>,
    pub otherwise: Exit,
    /// For a start: the characters that are skipped whatever surrounds them. Where skipped text is
    /// not wanted, they are passed first.
    pub blanks: Option<Bytes>,
}

pub struct Graph {
    pub states: Vec<State>,
    /// Each start's number in the runtime's tables. They are the first states, in this order.
    pub starts: Vec<u32>,
    pub words: Vec<Words>,
    pub reads_bytes: bool,
}

impl State {
    /// Once for each arm that leads there.
    pub fn successors(&self) -> Vec<usize> {
        let targets = self.arms.iter().map(|arm| arm.1).chain([Target::Exit(self.otherwise)]);
        targets
            .filter_map(|target| match target {
                Target::State(state) | Target::Exit(Exit::Join(state)) => Some(state),
                Target::Exit(_) => None,
            })
            .collect()
    }
}

/// A DFA state's edges, gathered by target.
struct Moves {
    ascii: Vec<(u32, u128)>,
    /// Where characters beyond ASCII go: nowhere, all to one state, or in different ways.
    others: Option<Option<u32>>,
    exit: Exit,
    /// Where the next character decides what is accepted: the exits before ASCII that has no edge.
    exits_before: Vec<(Exit, u128)>,
}

struct Builder<'a> {
    dfa: &'a [DfaState],
    moves: Vec<Moves>,
    reads_bytes: bool,
}

fn exit(compiled: &Compiled, accepted: Option<u32>) -> Exit {
    let Some(index) = accepted else { return Exit::Defer };
    let pattern = &compiled.grammar.patterns[index as usize];
    if pattern.with.is_some()
        || pattern.change != ModeChange::None
        || compiled.grammar.is_excepted(pattern)
    {
        return Exit::Pattern(index);
    }
    if pattern.skip { Exit::Skip(pattern.symbol) } else { Exit::Token(pattern.symbol) }
}

fn gather<T: PartialEq>(arms: &mut Vec<(T, u128)>, key: T, bytes: u128) {
    match arms.iter_mut().find(|arm| arm.0 == key) {
        Some(arm) => arm.1 |= bytes,
        None => arms.extend((bytes != 0).then_some((key, bytes))),
    }
}

impl Moves {
    fn new(compiled: &Compiled, id: usize, ascii_of: &[u128], is_wide: &[bool]) -> Moves {
        let state = &compiled.lexer.dfa.states[id];
        let (mut ascii, mut wide): (Vec<(u32, u128)>, Vec<u32>) = Default::default();
        for &(class, target) in &state.edges {
            if is_wide[class as usize] {
                wide.push(target);
            }
            gather(&mut ascii, target, ascii_of[class as usize]);
        }
        let is_uniform = |first: &u32| {
            wide.len() == is_wide.iter().filter(|&&wide| wide).count()
                && wide.iter().all(|target| target == first)
        };
        let others = wide.first().map(|first| is_uniform(first).then_some(*first));
        let mut moves = Moves { ascii, others, exit: Exit::Defer, exits_before: Vec::new() };
        match compiled.lexer.accepts(id) {
            Accepts::Always(pattern) => moves.exit = exit(compiled, pattern),
            accepts => {
                let moving = moves.all_bytes();
                for (class, bytes) in ascii_of.iter().enumerate() {
                    gather(
                        &mut moves.exits_before,
                        exit(compiled, accepts.before(class)),
                        bytes & !moving,
                    );
                }
                moves.exits_before.retain(|arm| arm.0 != Exit::Defer);
            }
        }
        moves
    }

    fn bytes_to(&self, target: u32) -> u128 {
        self.ascii.iter().find(|arm| arm.0 == target).map_or(0, |arm| arm.1)
    }

    fn all_bytes(&self) -> u128 {
        self.ascii.iter().fold(0, |all, arm| all | arm.1)
    }
}

impl Builder<'_> {
    /// The looping state that this one differs from in a few bytes only, as a keyword's prefix
    /// differs from a name.
    fn model(&self, id: u32) -> Option<u32> {
        let own = &self.moves[id as usize];
        let target = own.ascii.iter().max_by_key(|arm| arm.1.count_ones())?.0;
        let model = &self.moves[target as usize];
        let loops =
            |moves: &Moves, id: u32| moves.bytes_to(id) != 0 || moves.others == Some(Some(id));
        let is_alike = own.exit == model.exit
            && own.exits_before == model.exits_before
            && own.others == model.others
            && own.all_bytes() == model.all_bytes();
        (is_alike && !loops(own, id) && loops(model, target)).then_some(target)
    }

    /// Adds the keywords that go on from a state, which `word` leads to. None unless all other texts from
    /// there are what the looping state `name` takes.
    fn add_keywords(
        &self,
        id: u32,
        name: u32,
        word: &mut Vec<u8>,
        found: &mut Vec<(u64, Symbol)>,
    ) -> Option<()> {
        let (own, model) = (&self.moves[id as usize], &self.moves[name as usize]);
        let (Exit::Token(symbol), true) = (own.exit, id != name) else {
            return (id == name).then_some(());
        };
        let is_alike = own.all_bytes() == model.all_bytes()
            && own.others == model.others
            && own.exits_before.is_empty();
        (is_alike && word.len() <= MAX_LENGTH && found.len() < MAX_KEYWORDS).then_some(())?;
        found.extend(
            (own.exit != model.exit)
                .then(|| (word.iter().rfold(0, |all, &byte| all << 8 | u64::from(byte)), symbol)),
        );
        for &(next, bytes) in own.ascii.iter().filter(|arm| arm.0 != name) {
            for byte in (0..128).filter(|byte| bytes >> byte & 1 != 0) {
                word.push(byte);
                self.add_keywords(next, name, word, found)?;
                word.pop();
            }
        }
        Some(())
    }

    /// The first bytes of the words that can be read as a name and then looked up, and the state of that name.
    fn words(&self, start: u32) -> Option<(u128, u32, Words)> {
        let arms = &self.moves[start as usize].ascii;
        let name = arms.iter().find_map(|arm| self.model(arm.0))?;
        let model = &self.moves[name as usize];
        let (Exit::Token(symbol), [(_, letters)], []) =
            (model.exit, &model.ascii[..], &model.exits_before[..])
        else {
            return None;
        };
        let (mut first, mut keywords) = (0, Vec::new());
        for &(next, bytes) in
            arms.iter().filter(|arm| (arm.1 | letters) & 1 == 0 && model.bytes_to(name) != 0)
        {
            let known = keywords.len();
            let mut all = (0..128).filter(|byte| bytes >> byte & 1 != 0);
            match all
                .try_for_each(|byte| self.add_keywords(next, name, &mut vec![byte], &mut keywords))
            {
                Some(()) => first |= bytes,
                None => keywords.truncate(known),
            }
        }
        (!keywords.is_empty()).then_some((first, name, Words { name: symbol, keywords }))
    }

    /// The bytes that lead from a start to a skip that only more of the same can extend.
    fn blanks(&self, start: u32) -> Bytes {
        let edges = &self.dfa[start as usize].edges;
        let is_blank = |arm: &&(u32, u128)| {
            matches!(self.moves[arm.0 as usize].exit, Exit::Skip(_))
                && self.dfa[arm.0 as usize]
                    .edges
                    .iter()
                    .all(|edge| edge.1 == arm.0 && edges.binary_search(edge).is_ok())
        };
        Bytes {
            ascii: self.moves[start as usize].ascii.iter().find(is_blank).map_or(0, |arm| arm.1),
            others: false,
        }
    }

    /// It has no arm for the bytes that are `taken`.
    fn state(
        &self,
        id: u32,
        is_start: bool,
        taken: u128,
        target: &mut dyn FnMut(u32) -> Target,
    ) -> State {
        let own = &self.moves[id as usize];
        let blanks = is_start.then(|| self.blanks(id));
        let mut state =
            State { run: Bytes::default(), arms: Vec::new(), otherwise: own.exit, blanks };
        let model = self.model(id).filter(|_| !is_start).and_then(|model| match target(model) {
            Target::State(index) => Some((&self.moves[model as usize], index)),
            Target::Exit(_) => None,
        });
        for &(next, bytes) in &own.ascii {
            let ascii = bytes & !taken & !model.map_or(0, |(model, _)| model.bytes_to(next));
            if next == id && !is_start {
                state.run.ascii = ascii;
            } else if ascii != 0 {
                state.arms.push((Bytes { ascii, others: false }, target(next)));
            }
        }
        for &(exit, ascii) in own.exits_before.iter().filter(|_| model.is_none()) {
            state.arms.push((Bytes { ascii, others: false }, Target::Exit(exit)));
        }
        let others = Bytes { ascii: 0, others: true };
        match (model, own.others) {
            (Some((_, index)), _) => state.otherwise = Exit::Join(index),
            (None, Some(Some(next))) if next == id && !is_start => state.run.others = true,
            (None, Some(Some(next))) => state.arms.push((others, target(next))),
            (None, Some(None)) if own.exit != Exit::Defer => {
                state.arms.push((others, Target::Exit(Exit::Defer)))
            }
            _ => {}
        }
        state
    }

    /// A start gets a state of its own, which no edge leads back to.
    fn graph(&self, starts: &[u32], max_states: usize) -> Graph {
        let mut order: Vec<(u32, usize)> = starts.iter().map(|&start| (start, 0)).collect();
        let (mut index_of, mut states) = (vec![None; self.dfa.len()], Vec::new());
        let words: Vec<_> = starts.iter().map(|&start| self.words(start)).collect();
        while let Some(&(id, depth)) = order.get(states.len()) {
            let mut target = |next: u32| {
                if index_of[next as usize].is_none()
                    && depth < MAX_DEPTH
                    && order.len() < max_states
                {
                    index_of[next as usize] = Some(order.len());
                    order.push((next, depth + 1));
                }
                match index_of[next as usize] {
                    Some(index) => Target::State(index),
                    None => Target::Exit(Exit::Defer),
                }
            };
            let taken = words.get(states.len()).and_then(Option::as_ref).map_or(0, |own| own.0);
            states.push(self.state(id, depth == 0, taken, &mut target));
        }
        let mut graph = Graph {
            states,
            starts: starts.iter().map(|start| start + 1).collect(),
            words: Vec::new(),
            reads_bytes: self.reads_bytes,
        };
        for (start, (ascii, name, own)) in
            words.into_iter().enumerate().filter_map(|(start, own)| Some((start, own?)))
        {
            let (name, index) =
                (&self.moves[name as usize], graph.words.iter().position(|known| *known == own));
            let otherwise = Exit::Word(index.unwrap_or(graph.words.len()));
            graph.words.extend(index.is_none().then_some(own));
            let arms = Vec::from_iter(
                name.others.map(|_| (Bytes { ascii: 0, others: true }, Target::Exit(Exit::Defer))),
            );
            let state = State {
                run: Bytes { ascii: name.all_bytes(), others: false },
                arms,
                otherwise,
                blanks: None,
            };
            let known = graph.states.iter().position(|known| *known == state);
            let target = Target::State(known.unwrap_or(graph.states.len()));
            graph.states.extend(known.is_none().then_some(state));
            graph.states[start].arms.push((Bytes { ascii, others: false }, target));
        }
        graph
    }
}

impl Graph {
    pub fn new(compiled: &Compiled) -> Graph {
        let lexer = &compiled.lexer;
        let classes = lexer.alphabet.samples.len();
        let (mut ascii_of, mut is_wide) = (vec![0_u128; classes], vec![false; classes]);
        lexer
            .alphabet
            .ascii
            .iter()
            .enumerate()
            .for_each(|(byte, &class)| ascii_of[class as usize] |= 1 << byte);
        lexer.alphabet.runs.iter().for_each(|run| is_wide[run.1 as usize] = true);
        let moves = (0..lexer.dfa.states.len())
            .map(|id| Moves::new(compiled, id, &ascii_of, &is_wide))
            .collect();
        let builder = Builder {
            dfa: &lexer.dfa.states,
            moves,
            reads_bytes: compiled.grammar.header.reads_bytes,
        };
        let mut starts: Vec<u32> = lexer
            .dfa
            .starts
            .chunks((lexer.contexts + 1) * lexer.kinds)
            .take(compiled.grammar.modes.len())
            .flat_map(|mode| &mode[..lexer.contexts * lexer.kinds])
            .copied()
            .collect();
        starts.order();
        starts.dedup();
        let mut max_states = MAX_STATES;
        loop {
            let graph = builder.graph(&starts, max_states);
            let entrances = graph.entrances();
            if (0..graph.states.len())
                .filter(|&state| entrances[state] > 1 && !graph.is_final(state))
                .count()
                <= MAX_JOINS
            {
                return graph;
            }
            max_states = max_states.min(graph.states.len()) * 3 / 4;
        }
    }

    /// It reads nothing, so its code is one statement, which may be repeated.
    pub fn is_final(&self, state: usize) -> bool {
        let state = &self.states[state];
        state.arms.is_empty()
            && state.run == Bytes::default()
            && state.blanks.is_none()
            && !matches!(state.otherwise, Exit::Join(_))
    }

    /// How many arms lead to each state.
    pub fn entrances(&self) -> Vec<usize> {
        let mut entrances = vec![0; self.states.len()];
        self.states.iter().flat_map(State::successors).for_each(|next| entrances[next] += 1);
        entrances
    }
}
