//! Limits on a grammar's size, far above real grammars. They count steps, never time, so that a
//! grammar compiles on every machine or on none. `docs/grammar.md` lists them.

/// Groups, operators and templates inside one another.
pub const NESTING: usize = 100;
/// The items of one rule, with its templates expanded.
pub const RULE_ITEMS: usize = 20_000;
pub const GRAMMAR_ITEMS: usize = 500_000;
/// Tokens and rules together; also alternatives. The tables number both in 16 bits.
pub const SYMBOLS: usize = 60_000;
pub const RULE_STATES: usize = 10_000;
pub const REGEX_NODES: usize = 50_000;
/// The fragments and look-arounds that one regex writes.
pub const REGEX_EXTENSIONS: usize = 1_000;
/// Beyond one for each character of a literal.
pub const LEXER_STATES: usize = 20_000;
pub const PARSER_STATES: usize = 50_000;
/// The items of all parser states together.
pub const PARSER_ITEMS: usize = 5_000_000;
/// Steps of one subset construction, or of one search for values that can be filled in two ways.
pub const AUTOMATON_STEPS: usize = 10_000_000;
/// Steps of the search for one conflict's example.
pub const EXAMPLE_STEPS: usize = 150_000;
/// Conflicts that get an example searched for; later ones are reported without.
pub const EXAMPLES: usize = 25;
/// Steps of the search for ties in all marked conflicts, and the least and the most for one. To raise
/// them would refuse grammars that compile today.
pub const TIE_STEPS: [usize; 3] = [60_000, 2_000, 20_000];
/// The items, moves and conflicts of all the parsers that are built to try advice.
pub const TRIAL_STEPS: usize = 500_000;
