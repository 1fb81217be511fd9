//! The parameters of the `grammar` line, as a context.
//!
//! LALRPOP hands each to every action, as a copy or a new borrow. Here an action has one `&mut`, and takes from it
//! those that it names.

use super::code::mentions;
use super::instances::Rules;
use super::model::{Grammar, TypePiece};
use super::types::{plain, tuple};

/// For what the parameters borrow without saying how long, which would otherwise be `'input`.
const LIFETIME: &str = "'parameter";
/// The name of the context, if there are several parameters.
const ALL: &str = "grammar_parameters";

struct Parameter {
    name: String,
    ty: String,
    /// The `T` of a `&mut T`.
    borrowed: Option<String>,
}

pub struct Context {
    parameters: Vec<Parameter>,
    /// An action names the text, which LALRPOP's own lexer gives it as `input`.
    pub has_input: bool,
}

impl Context {
    pub fn new(grammar: &Grammar, rules: &Rules) -> Context {
        let borrow = format!("&{LIFETIME} ");
        let mut parameters = Vec::from_iter(grammar.parameters.iter().map(|(name, ty)| {
            let is_mutable = matches!(&ty[..], [_, TypePiece::Text(word), ..] if word == "mut ");
            let borrowed = is_mutable.then(|| plain(&ty[2..].to_vec(), &borrow));
            Parameter { name: name.clone(), ty: plain(ty, &borrow), borrowed }
        }));
        let names_input = |code: &str| {
            mentions(code, "input")
                && !["let input", "mut input", "|input", "input:"]
                    .iter()
                    .any(|own| code.contains(own))
        };
        let has_input = grammar.token_type.is_none()
            && rules.all().flat_map(|rule| rule.actions()).any(|action| names_input(&action.code));
        if has_input {
            parameters.push(Parameter {
                name: "input".into(),
                ty: "&'input str".into(),
                borrowed: None,
            });
        }
        Context { parameters, has_input }
    }

    pub fn declaration(&self) -> Option<String> {
        let (name, ty) = match &self.parameters[..] {
            [] => return None,
            [only] => (&*only.name, only.borrowed.as_ref().unwrap_or(&only.ty).clone()),
            all => (ALL, tuple(&Vec::from_iter(all.iter().map(|one| one.ty.clone())))),
        };
        Some(format!("context {name}: {ty};"))
    }

    /// The one that the `mod` line has to declare for it, if any.
    pub fn lifetime(&self) -> Option<String> {
        self.declaration().filter(|text| text.contains(LIFETIME)).map(|_| LIFETIME.to_owned())
    }

    /// What an action has to begin with.
    pub fn statements(&self, code: &str) -> String {
        let statement = |(index, Parameter { name, borrowed, .. }): (usize, &Parameter)| match (
            self.parameters.len(),
            borrowed,
        ) {
            _ if !mentions(code, name) => String::new(),
            (1, Some(_)) => String::new(),
            (1, None) => format!("let {name} = *{name}; "),
            (_, Some(_)) => format!("let {name} = &mut *{ALL}.{index}; "),
            (_, None) => format!("let {name} = {ALL}.{index}; "),
        };
        self.parameters.iter().enumerate().map(statement).collect()
    }

    pub fn is_used_by(&self, code: &str) -> bool {
        self.parameters.iter().any(|one| mentions(code, &one.name))
    }

    /// Whether the code names a parameter that it could change.
    pub fn may_change_in(&self, code: &str) -> bool {
        let may_change = |one: &&Parameter| one.borrowed.is_some() || one.ty.contains("Cell<");
        self.parameters.iter().filter(may_change).any(|one| mentions(code, &one.name))
    }
}
