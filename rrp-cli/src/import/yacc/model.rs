//! A yacc grammar with its names resolved, and without what can take no part in a sentence.

use super::syntax::{Name, Part, Piece};
use std::collections::{BTreeSet, HashMap};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct SymbolId(pub usize);

pub const ERROR: SymbolId = SymbolId(0);

pub struct Symbol {
    pub name: Name,
    pub alias: Option<String>,
    /// It has a value, so it stands for more than one text.
    pub is_typed: bool,
    pub level: Option<usize>,
    pub is_rule: bool,
    /// Which `%token` declares it, counted from one. Zero is none.
    pub declaration: usize,
    is_declared: bool,
    is_end: bool,
}

pub struct Alternative {
    pub symbols: Vec<SymbolId>,
    pub prec: Option<SymbolId>,
}

pub struct Rule {
    pub name: SymbolId,
    pub alternatives: Vec<Alternative>,
}

#[derive(Default)]
pub struct Model {
    pub symbols: Vec<Symbol>,
    pub rules: Vec<Rule>,
    pub starts: Vec<SymbolId>,
    /// The keyword of each level, weakest first.
    pub levels: Vec<&'static str>,
    /// What was left out or changed.
    pub notes: Vec<String>,
    ids: HashMap<Name, SymbolId>,
    declarations: usize,
}

impl std::ops::Index<SymbolId> for Model {
    type Output = Symbol;

    fn index(&self, id: SymbolId) -> &Symbol {
        &self.symbols[id.0]
    }
}

impl Model {
    pub fn new(parts: &[Part<'_>]) -> Result<Model, String> {
        let (mut model, mut ignored) = (Model::default(), BTreeSet::new());
        model.id(&Name::Word("error".to_owned()));
        model.ids.insert(Name::Word("YYerror".to_owned()), ERROR);
        // An alias may be used before it is declared.
        for aliases_first in [true, false] {
            for part in parts {
                match part {
                    Part::Directive(name, pieces)
                        if aliases_first == matches!(*name, "%token" | "%term") =>
                    {
                        ignored.extend((!model.directive(name, pieces)).then_some(*name));
                    }
                    Part::Rule(name, alternatives) if !aliases_first => {
                        model.rule(name, alternatives)
                    }
                    _ => {}
                }
            }
        }
        model.note_omissions(parts, &ignored);
        if model.starts.is_empty() {
            model.starts.extend(model.rules.first().map(|rule| rule.name));
        }
        model.prune()?;
        for (text, is_concerned) in [
            (
                "end the input in yacc, and are ordinary tokens here",
                (|symbol| symbol.is_end) as fn(&Symbol) -> bool,
            ),
            ("are neither declared nor defined, and were taken for tokens", |symbol| {
                !symbol.is_declared && !symbol.is_rule
            }),
        ] {
            let used =
                model.used().into_iter().filter(|&id| id != ERROR && is_concerned(&model[id]));
            model.note_names(used.collect(), text);
        }
        Ok(model)
    }

    fn id(&mut self, name: &Name) -> SymbolId {
        *self.ids.entry(name.clone()).or_insert_with(|| {
            let (is_end, is_word) =
                (*name == Name::Word("YYEOF".to_owned()), matches!(name, Name::Word(_)));
            let (name, is_declared) = (name.clone(), is_end || !is_word);
            self.symbols.push(Symbol {
                name,
                alias: None,
                is_typed: false,
                level: None,
                is_rule: false,
                declaration: 0,
                is_declared,
                is_end,
            });
            SymbolId(self.symbols.len() - 1)
        })
    }

    /// False if the directive means nothing to the grammar.
    fn directive(&mut self, directive: &str, pieces: &[Piece]) -> bool {
        let level = match directive {
            "%left" => Some("left"),
            // Where a level has no associativity, yacc shifts.
            "%right" | "%precedence" => Some("right"),
            "%nonassoc" | "%binary" => Some("nonassoc"),
            "%token" | "%term" | "%type" | "%nterm" | "%start" => None,
            _ => return false,
        };
        self.levels.extend(level);
        let (is_token, mut is_typed, mut last) =
            (matches!(directive, "%token" | "%term"), false, None::<SymbolId>);
        self.declarations += usize::from(is_token);
        for piece in pieces {
            match (piece, last) {
                (Piece::Tag, _) => is_typed = true,
                (&Piece::Number { is_zero }, Some(id)) => self.symbols[id.0].is_end = is_zero,
                (Piece::Name(name @ Name::String(alias)), Some(id)) if is_token => {
                    (self.symbols[id.0].alias, last) = (Some(alias.clone()), None);
                    self.ids.insert(name.clone(), id);
                }
                (Piece::Name(name), _) => {
                    let id = *last.insert(self.id(name));
                    let symbol = &mut self.symbols[id.0];
                    symbol.is_typed |= is_typed;
                    if is_token {
                        symbol.declaration = self.declarations;
                    }
                    symbol.is_declared |= is_token || level.is_some();
                    symbol.level = level.map(|_| self.levels.len() - 1).or(symbol.level);
                    self.starts.extend((directive == "%start").then_some(id));
                }
                _ => {}
            }
        }
        true
    }

    fn rule(&mut self, name: &str, alternatives: &[Vec<Piece>]) {
        let name = self.id(&Name::Word(name.to_owned()));
        if !std::mem::replace(&mut self.symbols[name.0].is_rule, true) {
            self.rules.push(Rule { name, alternatives: Vec::new() });
        }
        for pieces in alternatives {
            let mut alternative = Alternative { symbols: Vec::new(), prec: None };
            for piece in pieces {
                match piece {
                    Piece::Name(name) => alternative.symbols.push(self.id(name)),
                    Piece::Prec(name) => alternative.prec = Some(self.id(name)),
                    _ => {}
                }
            }
            let rule = self.rules.iter_mut().rfind(|rule| rule.name == name);
            rule.expect("the rule was added above").alternatives.push(alternative);
        }
    }

    fn note_omissions(&mut self, parts: &[Part<'_>], ignored: &BTreeSet<&str>) {
        let pieces = parts.iter().flat_map(|part| match part {
            Part::Rule(_, alternatives) => &alternatives[..],
            _ => &[],
        });
        let count = |is_wanted: fn(&Piece) -> bool| {
            pieces.clone().flatten().filter(|piece| is_wanted(piece)).count()
        };
        let counts = [
            (count(|piece| matches!(piece, Piece::Code)), "actions"),
            (
                count(|piece| matches!(piece, Piece::Annotation)),
                "uses of %merge, %dprec or %expect in rules",
            ),
            (
                parts.iter().filter(|part| matches!(part, Part::Code)).count(),
                "blocks of code around the grammar",
            ),
        ];
        let counts = counts.into_iter().filter(|count| count.0 > 0);
        self.notes.extend(counts.map(|(count, what)| format!("left out: {what} ({count})")));
        if !ignored.is_empty() {
            self.notes
                .push(format!("left out: {}", Vec::from_iter(ignored.iter().copied()).join(", ")));
        }
    }

    fn note_names(&mut self, ids: Vec<SymbolId>, text: &str) {
        let name = |&id: &SymbolId| match &self[id].name {
            Name::Word(word) => word.clone(),
            Name::Character(text) | Name::String(text) => format!("{text:?}"),
        };
        let names = ids.iter().map(name).collect::<Vec<String>>().join(", ");
        self.notes.extend((!ids.is_empty()).then(|| format!("these {text}: {names}")));
    }

    /// The symbols on the right sides, in the order in which the file first names them.
    pub fn used(&self) -> BTreeSet<SymbolId> {
        self.rules
            .iter()
            .flat_map(|rule| &rule.alternatives)
            .flat_map(|one| one.symbols.iter().copied())
            .collect()
    }

    /// Drops the rules that never end or are never reached, as Bison does.
    fn prune(&mut self) -> Result<(), String> {
        let mut ends: Vec<bool> = self.symbols.iter().map(|symbol| !symbol.is_rule).collect();
        let all_end =
            |ends: &[bool], one: &Alternative| one.symbols.iter().all(|symbol| ends[symbol.0]);
        while let Some(rule) = self.rules.iter().rfind(|rule| {
            !ends[rule.name.0] && rule.alternatives.iter().any(|one| all_end(&ends, one))
        }) {
            ends[rule.name.0] = true;
        }
        if self.starts.is_empty()
            || self.starts.iter().any(|&start| !ends[start.0] || !self[start].is_rule)
        {
            return Err("the start symbol derives no sentence".to_owned());
        }
        self.rules.iter_mut().for_each(|rule| rule.alternatives.retain(|one| all_end(&ends, one)));
        let (mut reached, mut pending) = (vec![false; ends.len()], self.starts.clone());
        while let Some(symbol) = pending.pop() {
            if !std::mem::replace(&mut reached[symbol.0], true) {
                let own = self
                    .rules
                    .iter()
                    .filter(|rule| rule.name == symbol)
                    .flat_map(|rule| &rule.alternatives);
                pending.extend(own.flat_map(|one| &one.symbols));
            }
        }
        let useless =
            self.rules.extract_if(.., |rule| !reached[rule.name.0]).map(|rule| rule.name).collect();
        self.note_names(useless, "rules can be part of no sentence, and were left out");
        Ok(())
    }
}
