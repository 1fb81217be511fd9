//! Where the lines of a grammar break.
//!
//! ```text
//! Short = First | Second;
//! Long: Type =
//!     first:Alternative { one_line() }
//!     | second:Alternative {
//!         several();
//!         lines()
//!     };
//! ```

use super::leaves::{Kind, Leaf, outermost};
use super::page::{Before, Page};
use super::rustfmt::{Rustfmt, Style};
use super::spacing::{Body, Declaration, declarations, space_out};
use std::ops::Range;
use unicode_width::UnicodeWidthStr;

/// The width of what cannot stand on one line.
const TALL: usize = 1 << 20;
/// So many alternatives of one word each, with at most a word for an action, fill their lines.
const WORD_LIST: usize = 4;

struct Layout<'a> {
    leaves: &'a [Leaf<'a>],
    rustfmt: &'a mut Rustfmt,
    style: Style,
    page: Page,
    is_spaced: Vec<bool>,
    /// Each leaf as it is written within a line. None for one that takes several.
    flat: Vec<Option<String>>,
    /// The column at which each leaf would begin and end, if all stood on one line.
    columns: Vec<Range<usize>>,
}

/// The text of a call from its opening brace to its closing one. `margin` is the indentation of its first line.
pub fn grammar(leaves: &[Leaf<'_>], margin: &str, rustfmt: &mut Rustfmt) -> String {
    let (style, last) = (rustfmt.style, leaves.len() - 1);
    let level = 1 + margin.replace('\t', &" ".repeat(style.step)).len() / style.step;
    let (all, mut is_spaced) = (declarations(leaves, 1..last), vec![false; leaves.len()]);
    let mut flat = Vec::from_iter(
        leaves.iter().map(|leaf| (!leaf.text.contains('\n')).then(|| leaf.text.to_owned())),
    );
    for declaration in &all {
        space_out(leaves, declaration, &mut is_spaced);
        if let Body::Alternatives(start) = declaration.body {
            for index in (start..declaration.range.end).filter(|&at| leaves[at].kind == Kind::Block)
            {
                flat[index] = rustfmt.within_line(leaves[index].text, level + 1);
            }
        }
    }
    let mut column = 0;
    let columns = Vec::from_iter(leaves.iter().enumerate().map(|(index, Leaf { gap, .. })| {
        let comments: usize = gap.comments.iter().map(|comment| 1 + comment.text.width()).sum();
        let space = usize::from(is_spaced[index] || comments > 0);
        let start = column + if gap.breaks_line() { TALL } else { comments + space };
        column = start + flat[index].as_ref().map_or(TALL, |text| text.width());
        start..column
    }));
    let mut layout =
        Layout { leaves, rustfmt, style, page: Page::new(style), is_spaced, flat, columns };
    layout.page.put(&leaves[0], leaves[0].text, Before::Nothing, level);
    all.iter().for_each(|declaration| layout.declaration(declaration, level));
    layout.page.comments(&leaves[last].gap, level);
    layout.page.text + style.line_end + margin + leaves[last].text
}

impl Layout<'_> {
    /// Whether these leaves fit on the rest of the line.
    fn fits(&self, range: Range<usize>) -> bool {
        let width = self.columns[range.end - 1].end - self.columns[range.start - 1].end;
        self.page.column + width <= self.style.width
    }

    fn fits_at(&self, range: Range<usize>, level: usize) -> bool {
        let width = self.columns[range.end - 1].end - self.columns[range.start].start;
        level * self.style.step + width <= self.style.width
    }

    /// Within the line, if its gap allows that.
    fn put(&mut self, index: usize, level: usize) {
        self.put_after(
            if self.is_spaced[index] { Before::Space } else { Before::Nothing },
            index,
            level,
        );
    }

    fn put_after(&mut self, before: Before, index: usize, level: usize) {
        let leaf = &self.leaves[index];
        self.page.put(leaf, self.flat[index].as_deref().unwrap_or(leaf.text), before, level);
    }

    fn declaration(&mut self, Declaration { range, head, body }: &Declaration, level: usize) {
        let end = match *body {
            Body::None => range.end,
            Body::Alternatives(start) | Body::Block(start) => start,
        };
        self.put_after(Before::Break, range.start, level);
        // Attributes share a line with what follows them only where the author has put them so.
        for index in range.start + 1..=(*head).min(range.end - 1) {
            let own_end = if index < *head { index + 1 } else { end };
            let stays =
                self.leaves[index].gap.breaks == 0 && self.fits(index..own_end.max(index + 1));
            self.put_after(if stays { Before::Space } else { Before::Break }, index, level);
        }
        self.fill((head + 1).min(end)..end, level + 1, false);
        match *body {
            Body::None => {}
            Body::Alternatives(start) => self.right_side(start..range.end, level),
            Body::Block(opener) => {
                let inner = declarations(self.leaves, opener + 1..range.end - 1);
                if inner.len() < 2 && self.fits(opener..range.end) {
                    return (opener..range.end).for_each(|index| self.put(index, level));
                }
                self.put(opener, level);
                inner.iter().for_each(|declaration| self.declaration(declaration, level + 1));
                self.put_after(Before::Break, range.end - 1, level);
            }
        }
    }

    /// Each but the first begins with its `|`.
    fn alternatives(&self, range: Range<usize>) -> Vec<Range<usize>> {
        let bars = outermost(self.leaves, range.clone()).filter(|&at| self.leaves[at].text == "|");
        let bounds = Vec::from_iter([range.start].into_iter().chain(bars).chain([range.end]));
        bounds.windows(2).map(|pair| pair[0]..pair[1]).filter(|own| !own.is_empty()).collect()
    }

    fn is_word(&self, alternative: &Range<usize>) -> bool {
        let is_name =
            |text: &str| text.chars().all(|one| one.is_alphanumeric() || "{}_: ".contains(one));
        let mut own = alternative.clone().filter(|&at| !matches!(self.leaves[at].text, "|" | ";"));
        own.next().is_some_and(|first| self.leaves[first].kind == Kind::Word)
            && own.all(|at| {
                self.leaves[at].kind == Kind::Block && self.flat[at].as_deref().is_some_and(is_name)
            })
    }

    /// The range ends with the `;`.
    fn right_side(&mut self, range: Range<usize>, level: usize) {
        let all = self.alternatives(range.clone());
        let has_action = |own: &&Range<usize>| {
            outermost(self.leaves, (*own).clone()).any(|at| self.leaves[at].kind == Kind::Block)
        };
        let is_plain =
            all.iter().filter(has_action).count() < 2 || all.iter().all(|own| self.is_word(own));
        let action =
            outermost(self.leaves, range.clone()).find(|&at| self.leaves[at].kind == Kind::Block);
        let hangs = action.is_some_and(|at| {
            let width = self.columns[at].start - self.columns[range.start - 1].end;
            self.page.column + width < self.style.width
        });
        if range.is_empty() || is_plain && self.fits(range.clone()) {
            range.for_each(|index| self.put(index, level + 1));
        } else if all.len() == 1 && hangs {
            self.alternative(range, level);
        } else {
            self.one_below_another(&all, level + 1);
        }
    }

    fn one_below_another(&mut self, all: &[Range<usize>], level: usize) {
        let is_list = all.len() >= WORD_LIST && all.iter().all(|own| self.is_word(own));
        for (index, own) in all.iter().enumerate() {
            let stays = is_list && index > 0 && self.fits(own.clone());
            if self.leaves[own.start].kind == Kind::Block && !self.fits_at(own.clone(), level) {
                self.block(Before::Break, own.start, level);
            } else {
                self.put_after(if stays { Before::Space } else { Before::Break }, own.start, level);
            }
            self.alternative(own.start + 1..own.end, level);
        }
    }

    /// What is left of one that has begun on a line of this level. It may end with a `;`, or within a group.
    fn alternative(&mut self, mut range: Range<usize>, level: usize) {
        if self.leaves[range.start - 1].text == "(" {
            range.start = self.group(range.start - 1);
        }
        let action =
            outermost(self.leaves, range.clone()).find(|&at| self.leaves[at].kind == Kind::Block);
        let end = action.unwrap_or(range.end);
        // A line that has to break does so after the attributes, if that is enough.
        let first = (range.start..end).find(|&at| self.leaves[at].kind != Kind::Attribute);
        if let Some(first) = first.filter(|&first| self.leaves[first - 1].kind == Kind::Attribute)
            && !self.fits(range.start..end)
            && self.fits_at(first..end, level + 1)
        {
            self.fill(range.start..first, level + 1, true);
            self.put_after(Before::Break, first, level + 1);
            range.start = self.group(first);
        }
        self.fill(range.start..end, level + 1, true);
        let Some(action) = action else { return };
        let is_wrapped = self.page.level > level;
        if self.fits(action..range.end) {
            self.put(action, level + 1);
        } else if is_wrapped && self.fits_at(action..range.end, level + 1) {
            self.put_after(Before::Break, action, level + 1);
        } else {
            let is_full = self.page.column + 2 > self.style.width;
            self.block(
                if is_wrapped || is_full { Before::Break } else { Before::Space },
                action,
                level,
            );
        }
        (action + 1..range.end).for_each(|index| self.put(index, level + 1));
    }

    fn block(&mut self, before: Before, action: usize, level: usize) {
        let leaf = &self.leaves[action];
        self.page.put(leaf, &self.rustfmt.as_block(leaf.text, level), before, level);
        self.page.level = level;
    }

    /// Writes the rest of a group whose `(` is written, and gives the index after it.
    fn group(&mut self, opener: usize) -> usize {
        let Kind::Opener(closer) = self.leaves[opener].kind else { return opener + 1 };
        let level = self.page.level;
        if closer == opener + 1 || self.fits(opener + 1..closer + 1) {
            (opener + 1..=closer).for_each(|index| self.put(index, level + 1));
        } else {
            self.one_below_another(&self.alternatives(opener + 1..closer), level + 1);
            self.put_after(Before::Break, closer, level);
        }
        closer + 1
    }

    /// Puts as many items on each line as fit. In a `rule`, a group that fits on no line is opened up.
    fn fill(&mut self, range: Range<usize>, level: usize, is_rule: bool) {
        let may_break = |&index: &usize| {
            let is_glued = |text| matches!(text, "$" | "%" | "|" | "mut");
            let is_separator =
                self.leaves[index - 1].text == "*" && is_glued(self.leaves[index - 2].text);
            self.is_spaced[index]
                && !is_glued(self.leaves[index - 1].text)
                && !is_separator
                && self.leaves[index].text != "="
        };
        let starts = Vec::from_iter(outermost(self.leaves, range.clone()).filter(may_break));
        let mut index = range.start;
        while index < range.end {
            let later = starts.partition_point(|&start| start <= index);
            let item = index..starts.get(later).copied().unwrap_or(range.end);
            let is_start = later > 0 && starts[later - 1] == index;
            if is_start && !self.fits(item.clone()) && self.fits_at(item, level) {
                self.put_after(Before::Break, index, level);
            } else {
                self.put(index, level);
            }
            index = if is_rule { self.group(index) } else { index + 1 };
        }
    }
}
