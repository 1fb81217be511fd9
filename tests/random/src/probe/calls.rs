//! The calls of one grammar's parser, behind types that all grammars share. The build of a batch
//! is most of a run's cost, so nothing else of the probe is compiled once for each grammar.

use super::{Fault, Input, Node, Skip};

pub type Outcome = Result<String, Fault>;
/// The recovered tree of the copy that has views, its errors, and what each rule's view gives.
pub type ViewedTree = (Node, Vec<Fault>, Vec<String>);
/// The value of a prefix, and where that ends.
pub type Matched = Result<(String, usize), Fault>;

pub trait Stream {
    fn push(&mut self, piece: &[u8]);
    fn finish(&mut self);
    fn next(&mut self) -> Option<Outcome>;
    fn is_done(&self) -> bool;
    fn rest(&self) -> &[u8];
    fn skip(&mut self, skip: Skip);
}

pub struct Calls {
    pub parse: fn(&Input) -> Outcome,
    pub parse_prefix: fn(&Input) -> Matched,
    pub recover: fn(&Input) -> (Option<String>, Vec<Fault>),
    pub tree: fn(&Input) -> Result<Node, Fault>,
    pub recover_tree: fn(&Input) -> (Node, Vec<Fault>),
    pub complete: fn(&Input, usize) -> rrp::Completion,
    /// None without `type Token`, and if there is a token that cannot be pushed.
    pub push: fn(&Input) -> Option<Outcome>,
    /// It takes only the limits from the input. None if the grammar has no `stream`.
    pub stream: fn(&Input) -> Option<Box<dyn Stream>>,
    pub view: fn(&Input) -> Option<ViewedTree>,
}

/// Stands for a call that a grammar lacks.
pub fn absent<T>(_: &Input) -> Option<T> {
    None
}

/// Declares `first`, which gives the parser of the grammar `g`, and its type.
#[macro_export]
macro_rules! parser {
    (plain) => {
        $crate::parser!(g::R0Parser, g::R0);
    };
    (primed) => {
        $crate::parser!(g::R0ParserWithScanner<Blobs>, g::R0.scanner(Blobs(Memory::default())));
    };
    ($ty:ty, $parser:expr) => {
        type Parser = $ty;

        fn first() -> Parser {
            $parser
        }
    };
}

/// Declares `view`, for a grammar `g` with `#[views]`, and its `describe`.
#[macro_export]
macro_rules! viewer {
    ($($tokens:ident)?) => {
        pub fn view(input: &Input) -> Option<ViewedTree> {
            let parser = first().max_repair_steps(input.max_repair_steps);
            let (tree, errors) = parser.recover_tree(&input.text $(, input.$tokens())?);
            Some((root(&tree), input.faults(errors), describe_all(&tree, describe)))
        }
    };
}

/// Declares `stream` for the grammar `g`, whose stream has this type.
#[macro_export]
macro_rules! streamer {
    ($ty:ty, $next:ident $($counter:ident)?) => {
        struct Counted($ty, u32);

        impl Stream for Counted {
            fn push(&mut self, piece: &[u8]) {
                self.0.push(piece);
            }

            fn finish(&mut self) {
                self.0.finish();
            }

            fn next(&mut self) -> Option<Outcome> {
                $(let $counter = &mut self.1;)?
                match self.0.$next($($counter)?) {
                    Some(Ok(value)) => Some(Ok(show(&value))),
                    Some(Err(error)) => Some(Err(fault(error))),
                    None => None,
                }
            }

            fn is_done(&self) -> bool {
                self.0.is_done()
            }

            fn rest(&self) -> &[u8] {
                self.0.rest()
            }

            fn skip(&mut self, skip: Skip) {
                match skip {
                    Skip::Count(count) => self.0.skip(count),
                    Skip::Past(byte) => self.0.skip_past(byte),
                }
            }
        }

        fn stream(input: &Input) -> Option<Box<dyn Stream>> {
            Some(Box::new(Counted(parser(input).stream(), 0)))
        }
    };
}

/// Declares `CALLS` for the grammar `g`, beside its `stream` and its `viewed::view`. `$source` is the
/// method of `Input` that gives what it reads. `$counter` is there if the grammar has a context.
#[macro_export]
macro_rules! calls {
    (tokens [$($names:ident)*] $start:ident $($counter:ident)?) => {
        calls!(
            @ input tokens (&input.text, input.tokens())
            (input.push_all(parser(input).$start($(&mut { let $counter = 0; $counter })?)))
            $($names)* $($counter)?
        );
    };
    ($source:ident [$($names:ident)*] $start:ident $($counter:ident)?) => {
        calls!(@ input $source (input.$source()) (None) $($names)* $($counter)?);
    };
    (
        @ $input:ident $source:ident ($($with_text:expr),*) ($pushed:expr)
        $parse:ident $recover:ident $prefix:ident $($counter:ident)?
    ) => {
        fn parser(input: &Input) -> Parser {
            first()
                .max_repair_steps(input.max_repair_steps)
                .max_depth(input.max_depth.unwrap_or(input.usual_limit(10_000)))
                .max_length(input.max_length.unwrap_or(input.usual_limit(u32::MAX as usize)))
                .max_errors(input.usual_limit(100))
                .max_readings(input.max_readings)
        }

        pub const CALLS: Calls = Calls {
            parse: |input| match parser(input).$parse(input.$source() $(, &mut { let $counter = 0; $counter })?) {
                Ok(value) => Ok(show(&value)),
                Err(error) => Err(input.fault(error)),
            },
            parse_prefix: |input| match parser(input).$prefix(input.$source() $(, &mut { let $counter = 0; $counter })?) {
                Ok((value, end)) => Ok((show(&value), end)),
                Err(error) => Err(input.fault(error)),
            },
            recover: |input| match parser(input).$recover(input.$source() $(, &mut { let $counter = 0; $counter })?) {
                (Some(value), errors) => (Some(show(&value)), input.faults(errors)),
                (None, errors) => (None, input.faults(errors)),
            },
            tree: |$input| match parser($input).tree($($with_text),*) {
                Ok(tree) => Ok(root(&tree)),
                Err(error) => Err($input.fault(error)),
            },
            recover_tree: |$input| {
                let (tree, errors) = parser($input).recover_tree($($with_text),*);
                (root(&tree), $input.faults(errors))
            },
            complete: |$input, at| parser($input).complete($($with_text,)* at),
            push: |$input| $pushed,
            stream,
            view: viewed::view,
        };
    };
}
