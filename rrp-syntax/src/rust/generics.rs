//! The parameters of the `mod` line.

use super::{Position, take};
use crate::cursor::{Cursor, Parsed, mistake};
use proc_macro2::TokenStream;
use quote::ToTokens;
use rrp_core::syntax::{Parameter, ParameterKind};
use syn::parse::Parse;
use syn::{GenericParam, Generics, WhereClause};

/// The cursor is at the `<`. The parameters become those of methods, which can have no default.
pub(crate) fn generics(cursor: &mut Cursor) -> Parsed<Vec<Parameter>> {
    let what = "parameters between `<` and `>`";
    let generics = take(cursor, Position::Type, what, Generics::parse)?.value;
    if generics.params.is_empty() {
        return mistake(cursor.behind(), "expected a lifetime or a type parameter, found `>`");
    }
    let parameter = |mut declared: GenericParam| {
        let (kind, name) = match &mut declared {
            GenericParam::Lifetime(own) => {
                (ParameterKind::Lifetime, own.lifetime.to_token_stream())
            }
            GenericParam::Type(own) => {
                own.default = None;
                (ParameterKind::Type, own.ident.to_token_stream())
            }
            GenericParam::Const(own) => {
                own.default = None;
                (ParameterKind::Constant, own.ident.to_token_stream())
            }
        };
        Parameter { kind, name, declaration: declared.into_token_stream() }
    };
    Ok(generics.params.into_iter().map(parameter).collect())
}

/// The cursor is at the `where`.
pub(crate) fn where_clause(cursor: &mut Cursor) -> Parsed<TokenStream> {
    Ok(take(cursor, Position::Type, "bounds after `where`", WhereClause::parse)?.tokens)
}
