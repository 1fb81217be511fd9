//! The tables of a document, and the rules on what may define or extend one.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

/// Tables refer to one another by index, so that no length of a dotted key makes anything recurse.
#[derive(Clone, Copy)]
pub struct TableId(usize);

/// Dates and times are as they were written, and have been checked.
pub enum Value<'input> {
    String(Cow<'input, str>),
    Integer(i64),
    Float(f64),
    Boolean(bool),
    OffsetDateTime(&'input str),
    LocalDateTime(&'input str),
    Date(&'input str),
    Time(&'input str),
    Array(Vec<Value<'input>>),
    Table(TableId),
    /// Made by `[[…]]` headers, which can add to it.
    Tables(Vec<Value<'input>>),
}

pub struct Key<'input> {
    pub path: Vec<Cow<'input, str>>,
    pub last: Cow<'input, str>,
}

#[derive(Clone, Copy, PartialEq)]
enum Origin {
    /// Only named on the way to another table's header, and so not yet defined.
    Implied,
    Header,
    DottedKey,
    Inline,
}

pub type Table<'input> = BTreeMap<Cow<'input, str>, Value<'input>>;

pub struct Document<'input> {
    tables: Vec<(Origin, Table<'input>)>,
    /// That of the last header.
    current: TableId,
}

type Result<T> = std::result::Result<T, String>;

fn taken<T>(name: &str) -> Result<T> {
    Err(format!("the key {:?} is already defined", name.chars().take(40).collect::<String>()))
}

impl Default for Document<'_> {
    fn default() -> Self {
        Document { tables: vec![(Origin::Header, Table::new())], current: Document::ROOT }
    }
}

impl<'input> Document<'input> {
    pub const ROOT: TableId = TableId(0);

    pub fn table(&self, id: TableId) -> &Table<'input> {
        &self.tables[id.0].1
    }

    fn add_table(&mut self, origin: Origin) -> TableId {
        self.tables.push((origin, Table::new()));
        TableId(self.tables.len() - 1)
    }

    /// The table of this name, which is made if there is none.
    fn enter(
        &mut self,
        parent: TableId,
        name: Cow<'input, str>,
        origin: Origin,
    ) -> Result<TableId> {
        let id = match (self.table(parent).get(&name), origin) {
            (Some(&Value::Table(id)), _) => id,
            (Some(Value::Tables(list)), Origin::Implied) => match list.last() {
                Some(&Value::Table(id)) => id,
                _ => return taken(&name),
            },
            (Some(_), _) => return taken(&name),
            (None, _) => {
                let id = self.add_table(origin);
                self.tables[parent.0].1.insert(name, Value::Table(id));
                return Ok(id);
            }
        };
        match (&mut self.tables[id.0].0, origin) {
            (known @ Origin::Implied, _) => *known = origin,
            (Origin::Header | Origin::DottedKey, Origin::Implied)
            | (Origin::DottedKey, Origin::DottedKey) => {}
            _ => return taken(&name),
        }
        Ok(id)
    }

    fn follow(
        &mut self,
        from: TableId,
        path: Vec<Cow<'input, str>>,
        origin: Origin,
    ) -> Result<TableId> {
        path.into_iter().try_fold(from, |table, name| self.enter(table, name, origin))
    }

    fn insert(&mut self, table: TableId, key: Key<'input>, value: Value<'input>) -> Result<()> {
        let table = self.follow(table, key.path, Origin::DottedKey)?;
        match self.tables[table.0].1.entry(key.last) {
            Entry::Vacant(entry) => entry.insert(value),
            Entry::Occupied(entry) => return taken(entry.key()),
        };
        Ok(())
    }

    /// `key = value`
    pub fn assign(&mut self, key: Key<'input>, value: Value<'input>) -> Result<()> {
        self.insert(self.current, key, value)
    }

    /// `[key]`
    pub fn open_table(&mut self, key: Key<'input>) -> Result<()> {
        let parent = self.follow(Document::ROOT, key.path, Origin::Implied)?;
        self.current = self.enter(parent, key.last, Origin::Header)?;
        Ok(())
    }

    /// `[[key]]`
    pub fn append_table(&mut self, key: Key<'input>) -> Result<()> {
        let parent = self.follow(Document::ROOT, key.path, Origin::Implied)?;
        self.current = self.add_table(Origin::Header);
        match self.tables[parent.0].1.entry(key.last.clone()).or_insert(Value::Tables(Vec::new())) {
            Value::Tables(list) => list.push(Value::Table(self.current)),
            _ => return taken(&key.last),
        }
        Ok(())
    }

    /// `{ key = value, … }`
    pub fn inline_table(
        &mut self,
        mut entries: impl Iterator<Item = (Key<'input>, Value<'input>)>,
    ) -> Result<Value<'input>> {
        let table = self.add_table(Origin::Inline);
        entries.try_for_each(|(key, value)| self.insert(table, key, value))?;
        Ok(Value::Table(table))
    }
}
