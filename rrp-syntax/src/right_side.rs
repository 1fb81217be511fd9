//! The right side of a rule.

use crate::attributes::{Host, Unchecked};
use crate::boundary::{Resumption, at_declaration};
use crate::cursor::{Cursor, Parsed, mistake};
use crate::foreign::in_braces;
use proc_macro2::{Delimiter, Group, Ident, Span, TokenTree};
use quote::quote;
use rrp_core::limits;
use rrp_core::syntax::{
    Alternative, AlternativeId, Attributes, Binding, Expr, Form, Item, LALRPOP_PLACES, Rule,
};
use rrp_core::{Diagnostics, Place};

pub(crate) struct RightSide<'a> {
    diagnostics: &'a mut Diagnostics,
    /// How many the grammar has so far.
    alternatives: &'a mut u32,
    depth: usize,
    is_typed: bool,
}

impl<'a> RightSide<'a> {
    pub fn new(
        diagnostics: &'a mut Diagnostics,
        alternatives: &'a mut u32,
        is_typed: bool,
    ) -> RightSide<'a> {
        RightSide { diagnostics, alternatives, depth: 0, is_typed }
    }

    fn next_id(&mut self) -> AlternativeId {
        *self.alternatives += 1;
        AlternativeId(*self.alternatives)
    }

    fn deeper(&mut self, cursor: &Cursor) -> Parsed<()> {
        self.depth += 1;
        if self.depth > limits::NESTING {
            let message = format!(
                "this is nested more than {} deep\nhelp: move a part into a rule of its own",
                limits::NESTING
            );
            return mistake(cursor.here(), message);
        }
        Ok(())
    }

    /// Gives the rule its alternatives, and the first mistake in them. The others still count, so that an
    /// editor knows their actions while one is being typed.
    pub fn read(&mut self, cursor: &mut Cursor, rule: &mut Rule) -> Parsed<()> {
        let (resumption, mut verdict) = (Resumption::after_rule(&rule.name), Ok(()));
        let all = rule.alternatives.insert(Vec::new());
        loop {
            let (start, place) = (cursor.at, cursor.here());
            match self.outer_alternative(cursor, resumption) {
                Ok(alternative) => {
                    all.extend(Some(alternative).filter(|one| !one.attributes.is_off))
                }
                Err(mistake) => {
                    (self.depth, cursor.at) = (0, start);
                    resumption.seek(cursor, &['|', ';']);
                    all.extend(verdict.is_ok().then(|| self.stand_in(place)));
                    verdict = verdict.and(Err(mistake));
                }
            }
            if !cursor.eat("|") {
                return verdict;
            }
        }
    }

    /// It is `error` with an action of any type, so no other message follows from the lack of the real one.
    fn stand_in(&mut self, place: Place) -> Alternative {
        let form = Form::Name(Ident::new("error", Span::call_site()), Vec::new());
        let items = vec![Item { binding: None, expr: Expr { form, place } }];
        let action = Some(Group::new(Delimiter::Brace, quote!(__rrp::never())));
        Alternative { items, action, ..self.empty(place) }
    }

    fn empty(&mut self, place: Place) -> Alternative {
        let (id, attributes) = (self.next_id(), Attributes::default());
        Alternative { id, attributes, items: Vec::new(), action: None, place }
    }

    /// One of the rule itself, which ends before the next declaration.
    fn outer_alternative(
        &mut self,
        cursor: &mut Cursor,
        resumption: Resumption,
    ) -> Parsed<Alternative> {
        if resumption.is_at_head(cursor) {
            return Ok(self.empty(cursor.behind()));
        }
        let (start, alternative) = (cursor.at, self.alternative(cursor)?);
        if cursor.is(0, "|") || cursor.is(0, ";") {
            return Ok(alternative);
        }
        resumption.check_end(cursor, start).map(|()| alternative)
    }

    fn alternatives(&mut self, cursor: &mut Cursor) -> Parsed<Vec<Alternative>> {
        let mut alternatives = vec![self.alternative(cursor)?];
        while cursor.eat("|") {
            alternatives.push(self.alternative(cursor)?);
        }
        alternatives.retain(|alternative| !alternative.attributes.is_off);
        Ok(alternatives)
    }

    fn alternative(&mut self, cursor: &mut Cursor) -> Parsed<Alternative> {
        Unchecked::skip_docs_before_bar(cursor);
        let attributes = Unchecked::read(cursor).check(Host::Alternative, self.diagnostics);
        let first = cursor.here();
        let top = self.depth == 0;
        let ends = |cursor: &mut Cursor| {
            Unchecked::skip_docs_before_bar(cursor);
            cursor.is_done()
                || cursor.is(0, "|")
                || top && (cursor.is(0, ";") || at_declaration(cursor))
        };
        if let Some(name) = cursor.word(0).filter(|_| cursor.is(1, "=") && !cursor.is(1, "=>")) {
            return mistake(
                first,
                format!(
                    "a binding has a colon\nhelp: write `{name}:`; or if a rule begins here, end the one before with `;`"
                ),
            );
        }
        let (mut items, mut place) = (Vec::new(), cursor.behind());
        while !ends(cursor) && cursor.group(0, Delimiter::Brace).is_none() {
            items.extend(Some(self.item(cursor)?).filter(|item| !is_gone(item)));
            place = first.to(cursor.behind());
        }
        if let Some(place) =
            items.iter().find_map(|item| emptied(&item.expr)).filter(|_| !attributes.is_off)
        {
            return mistake(place, EMPTIED);
        }
        let action = cursor.eat_group(Delimiter::Brace);
        let is_all_of_untyped_rule = top && items.is_empty() && !self.is_typed;
        if let Some(action) = &action
            && let Some(message) = in_braces(action, is_all_of_untyped_rule)
        {
            return mistake(action.span(), message);
        }
        if let Some(action) = action.as_ref().filter(|_| !ends(cursor)) {
            if cursor.is(0, ",") || cursor.is(0, "/") {
                return foreign(cursor);
            }
            let message = "expected `|` or `;` after this action, which ends its alternative\n\
                           help: for an effect in mid-rule, give the action a rule of its own";
            return mistake(action.span(), message);
        }
        let place = action
            .as_ref()
            .filter(|_| items.is_empty())
            .map_or(place, |action| action.span().into());
        Ok(Alternative { id: self.next_id(), attributes, items, action, place })
    }

    fn item(&mut self, cursor: &mut Cursor) -> Parsed<Item> {
        let binding = binding(cursor);
        let expr = self.spanned(cursor, Self::postfix)?;
        Ok(Item { binding, expr })
    }

    fn spanned(
        &mut self,
        cursor: &mut Cursor,
        inner: fn(&mut Self, &mut Cursor) -> Parsed<Expr>,
    ) -> Parsed<Expr> {
        let first = cursor.here();
        if !cursor.eat("@") {
            return inner(self, cursor);
        }
        if let Some(Binding { name, .. }) = binding(cursor) {
            return mistake(
                first,
                format!("the name comes before the `@`\nhelp: write `{name}:@`"),
            );
        }
        let expr = inner(self, cursor)?;
        Ok(Expr { place: first.to(expr.place), form: Form::Spanned(Box::new(expr)) })
    }

    fn postfix(&mut self, cursor: &mut Cursor) -> Parsed<Expr> {
        let depth = self.depth;
        let mut expr = self.primary(cursor)?;
        while let Some(operator @ ('?' | '*' | '+' | '$' | '%')) = cursor.punct(0) {
            if cursor.is(0, "**") && cursor.is_literal(2)
                || cursor.is(0, "++") && cursor.is_literal(2)
            {
                let message = "this repeats a repeat; a separated list is written `x $ \",\"`, \
                     or `x $* \",\"` if it may be empty";
                self.diagnostics.warn(cursor.here(), message);
            }
            self.deeper(cursor)?;
            cursor.at += 1;
            let (first, item) = (expr.place, Box::new(expr));
            let form = match operator {
                '?' => Form::Optional(item),
                '*' | '+' => Form::Repeat { item, separator: None, at_least_one: operator == '+' },
                _ => {
                    let at_least_one = !cursor.eat("*");
                    let binding = binding(cursor);
                    let expr = self.spanned(cursor, Self::primary)?;
                    Form::Repeat {
                        item,
                        separator: Some(Box::new(Item { binding, expr })),
                        at_least_one,
                    }
                }
            };
            expr = Expr { form, place: first.to(cursor.behind()) };
        }
        self.depth = depth;
        Ok(expr)
    }

    fn primary(&mut self, cursor: &mut Cursor) -> Parsed<Expr> {
        let first = cursor.here();
        let form = if cursor.is_literal(0) {
            if cursor.is(1, "..") && name_of_binding(cursor, 1).is_none() {
                return mistake(first, REGEX_IN_RULE);
            }
            let (text, _) = cursor.text("a string or a character")?;
            if text.text.is_empty() {
                return mistake(first, "a literal cannot be empty\nhelp: `()` matches nothing");
            }
            Form::Literal(text)
        } else if let Some(name) = cursor.any_word() {
            Form::Name(name, self.arguments(cursor)?)
        } else if let Some(group) = cursor.eat_group(Delimiter::Parenthesis) {
            self.deeper(cursor)?;
            let alternatives = self.alternatives(&mut cursor.enter(&group))?;
            self.depth -= 1;
            Form::Group(alternatives)
        } else {
            return foreign(cursor);
        };
        Ok(Expr { form, place: first.to(cursor.behind()) })
    }

    /// The arguments of a template. One of several items is as if in parentheses.
    fn arguments(&mut self, cursor: &mut Cursor) -> Parsed<Vec<Expr>> {
        let mut arguments = Vec::new();
        // `<name:X>` is another notation's binding.
        if cursor.is(2, ":") || !cursor.eat("<") {
            return Ok(arguments);
        }
        self.deeper(cursor)?;
        while arguments.is_empty() || !cursor.eat(">") {
            let (first, mut items) = (cursor.here(), vec![self.item(cursor)?]);
            while !cursor.is(0, ">") && !cursor.is(0, ",") {
                if cursor.is(0, "|") {
                    return mistake(
                        cursor.here(),
                        "an argument with alternatives needs parentheses\nhelp: write `<( … | … )>`",
                    );
                }
                if cursor.is_done() || cursor.is(0, ";") {
                    return cursor.expected("`,` or `>`");
                }
                items.push(self.item(cursor)?);
            }
            let place = first.to(cursor.behind());
            cursor.eat(",");
            if let [Item { binding: None, .. }] = items[..] {
                arguments.extend(items.pop().map(|item| item.expr));
            } else {
                if let Some(place) = items.iter().find_map(|item| emptied(&item.expr)) {
                    return mistake(place, EMPTIED);
                }
                let alternative = Alternative { items, ..self.empty(place) };
                arguments.push(Expr { form: Form::Group(vec![alternative]), place });
            }
        }
        self.depth -= 1;
        Ok(arguments)
    }
}

/// Where `cfg` has left a group with no alternative.
fn emptied(expr: &Expr) -> Option<Place> {
    match &expr.form {
        Form::Group(alternatives) => alternatives.is_empty().then_some(expr.place),
        Form::Literal(_) => None,
        Form::Name(_, arguments) => arguments.iter().find_map(emptied),
        Form::Optional(inner) | Form::Spanned(inner) => emptied(inner),
        Form::Repeat { item, separator, .. } => {
            emptied(item).or_else(|| emptied(&separator.as_ref()?.expr))
        }
    }
}

/// Such a group may be left out, and has no name.
fn is_gone(Item { binding, expr }: &Item) -> bool {
    let (Form::Optional(inner) | Form::Repeat { item: inner, at_least_one: false, .. }) =
        &expr.form
    else {
        return false;
    };
    binding.is_none() && matches!(&inner.form, Form::Group(alternatives) if alternatives.is_empty())
}

/// How far ahead the name of a binding is, if one begins at `ahead`.
fn name_of_binding(cursor: &Cursor, mut ahead: usize) -> Option<usize> {
    ahead += 2 * usize::from(cursor.is(ahead, ".."));
    ahead += usize::from(cursor.is_word(ahead, "mut") && cursor.word(ahead + 1).is_some());
    (cursor.word(ahead).is_some() && cursor.is(ahead + 1, ":") && !cursor.is(ahead + 1, "::"))
        .then_some(ahead)
}

fn binding(cursor: &mut Cursor) -> Option<Binding> {
    let name_at = name_of_binding(cursor, 0)?;
    let is_iterator = cursor.eat("..");
    let mutable = if name_at % 2 == 1 { cursor.any_word() } else { None };
    let name = cursor.any_word()?;
    cursor.eat(":");
    Some(Binding { mutable, name, is_iterator })
}

const EMPTIED: &str = "`cfg` leaves this group with no alternative\n\
    help: put the `cfg` before the alternative that holds the group";

const REGEX_IN_RULE: &str = "a rule matches tokens, not characters\n\
    help: declare a token, as in `token WORD = r\"[a-z]+\";`, and write `WORD` here";

/// The mistake of a token that begins no item, in the terms of the notation that it comes from.
fn foreign<T>(cursor: &Cursor) -> Parsed<T> {
    let message = match cursor.punct(0) {
        Some('/') => "alternatives are separated by `|`, not `/`; their order does not matter",
        Some('~') => {
            "items follow one another with only spaces between them\nhelp: remove each `~`"
        }
        Some(',') => {
            "items have only spaces between them, and alternatives a `|`\nhelp: to match a comma, write `\",\"`"
        }
        Some('!')
            if !cursor.is_literal(1)
                && cursor.word(1).is_none()
                && cursor.group(1, Delimiter::Parenthesis).is_none() =>
        {
            "LALRPOP's `!`, the place where a parser recovers, is written `error` here\nhelp: write `e:error { … }`"
        }
        Some('!' | '&') => {
            "there is no lookahead operator: the parser chooses by the next token\nhelp: remove it; a keyword already beats a name of the same length, and `#[lookahead]` before an alternative lets the choice wait"
        }
        Some('<') if cursor.is(3, "@") => LALRPOP_PLACES,
        Some('<') if !cursor.is(2, ":") && !cursor.is_word(1, "mut") => {
            "LALRPOP's `<Item>` picks a value; here an alternative without an action has the values of its names, and none of its literals\nhelp: leave out the angle brackets, or write `name:Item` and an action"
        }
        Some('<') => {
            "a value is bound as `name:Item`, with no angle brackets as in LALRPOP\nhelp: in the argument of a template, write `<(name:Item { … })>`"
        }
        Some('=') if cursor.is(0, "=>?") => {
            "LALRPOP's `=>?` is not needed: an action is a block right after its items, and any may fail with `?`\nhelp: write `n:NUM { n.parse()? }`"
        }
        Some('=') if cursor.is(0, "=>") => {
            "an action is a block right after its items, with no `=>`\nhelp: write `n:NUM { n.parse()? }`"
        }
        Some('.' | '^') => REGEX_IN_RULE,
        _ if cursor.group(0, Delimiter::Bracket).is_some() => {
            return mistake(
                cursor.here(),
                format!("{REGEX_IN_RULE}; an optional part is `( … )?`"),
            );
        }
        _ => return cursor.expected("a literal, a name or a group"),
    };
    mistake(cursor.peek(0).map_or(Span::call_site(), TokenTree::span), message)
}
