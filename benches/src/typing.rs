//! A function is typed into the middle of a file, and after each key the file is parsed.

use crate::examples::{lua::grammar::lua, python::grammar::python};
use crate::options::Options;
use crate::race::seconds;
use crate::{Result, table};

const SIZES: [(&str, usize); 2] = [("50 kB", 50_000), ("1 MB", 1_000_000)];

const LUA_FUNCTION: &str = r#"local function count_words(lines, options)
  local counts = { total = 0 }
  for number, line in ipairs(lines) do
    if #line > options.limit then
      error(("line %d is too long"):format(number))
    end
    for word in line:gmatch("%w+") do
      counts[word] = (counts[word] or 0) + 1
    end
  end
  return counts
end
"#;

const PYTHON_FUNCTION: &str = r#"def count_words(lines, limit=80):
    """How often each word is used."""
    counts = {"total": 0}
    for number, line in enumerate(lines):
        if len(line) > limit:
            raise ValueError(f"line {number} is too long")
        for word in line.split(" "):
            counts[word] = counts.get(word, 0) + 1
    return [pair for pair in counts.items() if pair[1] > 1]
"#;

struct Language {
    name: &'static str,
    /// Valid texts that are valid one after the other too.
    files: fn() -> Vec<String>,
    /// Where the statements of a valid text begin that lie in no other.
    statements: fn(&str) -> Vec<usize>,
    function: &'static str,
    /// Gives the number of errors.
    recover_tree: fn(&str) -> usize,
    #[cfg(feature = "tree-sitter")]
    peer: fn() -> tree_sitter::Language,
}

const LANGUAGES: &[Language] = &[
    Language {
        name: "Lua",
        files: || rrp_judges::lua::texts().iter().filter_map(|text| lua_body(text)).collect(),
        statements: |text| {
            let tree = lua::Chunk.tree(text.as_bytes()).expect("the files are valid");
            let blocks = tree.root().children().filter(|node| node.is_rule());
            let statements =
                blocks.flat_map(|block| block.children()).filter(|node| node.is_rule());
            statements.map(|statement| statement.span().start).collect()
        },
        function: LUA_FUNCTION,
        recover_tree: |text| lua::Chunk.recover_tree(text.as_bytes()).1.len(),
        #[cfg(feature = "tree-sitter")]
        peer: || tree_sitter_lua::LANGUAGE.into(),
    },
    Language {
        name: "Python",
        files: || {
            let texts =
                rrp_judges::python::standard_library().into_iter().map(|file| file.1 + "\n");
            texts.filter(|text| python::File.tree(&format!("pass\n{text}")).is_ok()).collect()
        },
        statements: |text| {
            let tree = python::File.tree(text).expect("the files are valid");
            let statements = tree.root().children().filter(|node| node.is_rule());
            statements.map(|statement| statement.span().start).collect()
        },
        function: PYTHON_FUNCTION,
        recover_tree: |text| python::File.recover_tree(text).1.len(),
        #[cfg(feature = "tree-sitter")]
        peer: || tree_sitter_python::LANGUAGE.into(),
    },
];

/// A Lua file without the `return` at its end, after which nothing could come.
fn lua_body(text: &str) -> Option<String> {
    let tree =
        lua::Chunk.tree(text.as_bytes()).ok().filter(|_| !text.starts_with(['#', '\u{feff}']))?;
    let last = tree
        .root()
        .children()
        .flat_map(|block| block.children())
        .find(|node| node.kind() == lua::kind::Return);
    Some(format!("{}\n", &text[..last.map_or(text.len(), |last| last.span().start)]))
}

/// A file, and the place in it where the function is typed, on a line of its own.
struct Exercise {
    text: String,
    place: usize,
    function: &'static str,
}

impl Exercise {
    /// Its text is whole files, cut after the statement that makes it so long.
    fn new(language: &Language, files: &[String], size: usize) -> Result<Exercise> {
        let mut text = String::new();
        for file in files {
            text += if text.len() < 2 * size { file } else { "" };
        }
        let starts = (language.statements)(&text);
        let line_after = |offset: usize| {
            let begins_line = |&start: &usize| start >= offset && text[..start].ends_with('\n');
            starts.iter().copied().find(begins_line).ok_or("there are too few files")
        };
        let (place, end) = (line_after(size / 2)?, line_after(size)?);
        text.truncate(end);
        text.insert(place, '\n');
        Ok(Exercise { text, place, function: language.function })
    }

    /// The seconds that `parse` takes after each key. It is given the text and the offset of the key.
    fn type_function<R>(&self, mut parse: impl FnMut(&str, usize) -> R) -> Vec<f64> {
        let mut text = self.text.clone();
        let press = |(at, key): (usize, char)| {
            text.insert(self.place + at, key);
            seconds(|| parse(&text, self.place + at))
        };
        self.function.char_indices().map(press).collect()
    }

    /// The rows and columns of an edit are found off the clock, since an editor knows them.
    #[cfg(feature = "tree-sitter")]
    fn by_tree_sitter(&self, language: &Language) -> Vec<f64> {
        use tree_sitter::{InputEdit, Parser, Point};
        let mut parser = Parser::new();
        parser.set_language(&(language.peer)()).expect("the grammars fit the library's version");
        let mut tree = parser.parse(&self.text, None).expect("no parse is cancelled");
        let mut caret = Point::new(self.text[..self.place].matches('\n').count(), 0);
        self.type_function(|text, offset| {
            let before = caret;
            caret = match text.as_bytes()[offset] {
                b'\n' => Point::new(before.row + 1, 0),
                _ => Point::new(before.row, before.column + 1),
            };
            tree.edit(&InputEdit {
                start_byte: offset,
                old_end_byte: offset,
                new_end_byte: offset + 1,
                start_position: before,
                old_end_position: before,
                new_end_position: caret,
            });
            tree = parser.parse(text, Some(&tree)).expect("no parse is cancelled");
        })
    }
}

/// Of each key's best time in all rounds: the median and the worst, in milliseconds.
fn summary(rounds: &[Vec<f64>]) -> [f64; 2] {
    let best = |key: usize| rounds.iter().map(|times| times[key]).fold(f64::MAX, f64::min);
    let mut times = Vec::from_iter((0..rounds[0].len()).map(best));
    times.sort_by(f64::total_cmp);
    [times[times.len() / 2], times[times.len() - 1]].map(|time| 1000.0 * time)
}

type Contender = (&'static str, fn(&Exercise, &Language) -> Vec<f64>);
const CONTENDERS: &[Contender] = &[
    ("rrp", |exercise, language| exercise.type_function(|text, _| (language.recover_tree)(text))),
    #[cfg(feature = "tree-sitter")]
    ("tree-sitter", Exercise::by_tree_sitter),
];

pub fn run(options: &Options) -> Result<()> {
    let contenders = options.select(CONTENDERS, |contender| contender.0)?;
    let columns = |(name, _): &Contender| ["median", "worst"].map(|time| format!("{name}: {time}"));
    let mut rows = vec![Vec::from_iter(
        ["file".into()].into_iter().chain(contenders.iter().flat_map(columns)),
    )];
    for language in LANGUAGES {
        let files = (language.files)();
        for (name, size) in SIZES {
            let exercise = Exercise::new(language, &files, size)?;
            let mut rounds = vec![Vec::new(); contenders.len()];
            for _ in 0..options.rounds.unwrap_or(3) {
                for ((_, contender), rounds) in contenders.iter().zip(&mut rounds) {
                    rounds.push(contender(&exercise, language));
                }
            }
            let times =
                rounds.iter().flat_map(|rounds| summary(rounds)).map(|time| format!("{time:.2}"));
            rows.push([format!("{}, {name}", language.name)].into_iter().chain(times).collect());
        }
    }
    table::print("Typing: milliseconds for a key", &rows);
    Ok(())
}
