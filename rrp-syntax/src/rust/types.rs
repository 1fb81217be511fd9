//! Types, with each elided lifetime read as `'input`.

use super::{Position, peek, take};
use crate::cursor::{Cursor, Parsed};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use rrp_core::syntax::CONTEXT_LIFETIME;
use syn::parse::Parse;
use syn::punctuated::Punctuated;
use syn::{GenericArgument, Lifetime, Path, PathArguments, Token, Type, TypeParamBound};

fn read(cursor: &mut Cursor) -> Parsed<Type> {
    let mut ty = take(cursor, Position::Type, "a type", Type::parse)?.value;
    name_lifetimes(&mut ty);
    Ok(ty)
}

pub(crate) fn ty(cursor: &mut Cursor) -> Parsed<TokenStream> {
    read(cursor).map(Type::into_token_stream)
}

/// It borrows nothing, so an elided lifetime in it is for rustc to refuse.
pub(crate) fn scanner_type(cursor: &mut Cursor) -> Parsed<TokenStream> {
    Ok(take(cursor, Position::Type, "the scanner's type", Type::parse)?.tokens)
}

/// How many tokens from `ahead` on are a type, if any are.
pub(crate) fn type_length(cursor: &Cursor, ahead: usize) -> Option<usize> {
    peek(cursor, ahead, Position::Type, "a type", Type::parse).ok().map(|piece| piece.length)
}

pub(crate) fn is_reference(ty: &TokenStream) -> bool {
    matches!(syn::parse2(ty.clone()).map(bare), Ok(Type::Reference(_)))
}

fn bare(ty: Type) -> Type {
    match ty {
        Type::Paren(inner) => bare(*inner.elem),
        Type::Group(inner) => bare(*inner.elem),
        other => other,
    }
}

/// A type that means the same after `&mut` and alone, where a trait object would be `'static`.
pub(crate) fn context_type(cursor: &mut Cursor) -> Parsed<TokenStream> {
    let mut object = match bare(read(cursor)?) {
        Type::TraitObject(object) => object,
        other => return Ok(other.into_token_stream()),
    };
    if !object.bounds.iter().any(|bound| matches!(bound, TypeParamBound::Lifetime(_))) {
        let lifetime = Lifetime::new(CONTEXT_LIFETIME, Span::call_site());
        object.bounds.insert(0, TypeParamBound::Lifetime(lifetime));
    }
    Ok(quote!((#object)))
}

fn name_lifetime(lifetime: &mut Lifetime) {
    if lifetime.ident == "_" {
        *lifetime = Lifetime::new("'input", lifetime.ident.span());
    }
}

/// In `fn(&str) -> &str` and `Fn(&str) -> &str`, elision has a meaning of its own, and is left.
fn name_lifetimes(ty: &mut Type) {
    match ty {
        Type::Reference(reference) => {
            let elided = Lifetime::new("'_", reference.and_token.span);
            name_lifetime(reference.lifetime.get_or_insert(elided));
            name_lifetimes(&mut reference.elem);
        }
        Type::Array(array) => name_lifetimes(&mut array.elem),
        Type::Group(group) => name_lifetimes(&mut group.elem),
        Type::Paren(paren) => name_lifetimes(&mut paren.elem),
        Type::Ptr(pointer) => name_lifetimes(&mut pointer.elem),
        Type::Slice(slice) => name_lifetimes(&mut slice.elem),
        Type::Tuple(tuple) => tuple.elems.iter_mut().for_each(name_lifetimes),
        Type::TraitObject(object) => name_in_bounds(&mut object.bounds),
        Type::Path(path) => {
            path.qself.iter_mut().for_each(|qself| name_lifetimes(&mut qself.ty));
            name_in_path(&mut path.path);
        }
        _ => {}
    }
}

fn name_in_bounds(bounds: &mut Punctuated<TypeParamBound, Token![+]>) {
    for bound in bounds {
        match bound {
            TypeParamBound::Lifetime(lifetime) => name_lifetime(lifetime),
            TypeParamBound::Trait(bound) => name_in_path(&mut bound.path),
            _ => {}
        }
    }
}

fn name_in_path(path: &mut Path) {
    for segment in &mut path.segments {
        let PathArguments::AngleBracketed(arguments) = &mut segment.arguments else { continue };
        for argument in &mut arguments.args {
            match argument {
                GenericArgument::Lifetime(lifetime) => name_lifetime(lifetime),
                GenericArgument::Type(ty) => name_lifetimes(ty),
                GenericArgument::AssocType(associated) => name_lifetimes(&mut associated.ty),
                _ => {}
            }
        }
    }
}
