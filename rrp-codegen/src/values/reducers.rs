//! A function for each production that builds a value.

use super::decode;
use super::iterators::Buffers;
use super::supply::Supply;
use crate::signature::{Signature, stack_field};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use rrp_core::grammar::Grammar;
use rrp_core::tables::Link;
use rrp_core::values::{Layout, Make, Production, ProductionId, Shape, StackId};
use rrp_core::{Compiled, SortedMap};
use rrp_tables::Symbol;

/// The stack on which the production's value already lies, as that of its one kept symbol.
fn passes_through(
    production: &Production,
    layout: &Layout,
    own: Option<StackId>,
) -> Option<StackId> {
    let Shape::Sequence(items, Make::Items) = &production.root.shape else { return None };
    let mut busy = items.iter().map(|slot| &slot.node).filter(|node| !layout.is_inert(node));
    let (only, None) = (busy.next()?, busy.next()) else { return None };
    own.filter(|_| {
        only.wanted
            && matches!(only.shape, Shape::Symbol)
            && layout.kept[only.positions.start] == own
    })
}

/// What a reduction by some production has to do.
#[derive(Clone, Copy)]
pub enum Work {
    Nothing,
    /// Drop the top of this stack, if the rule's value has no use.
    PassThrough(StackId),
    /// Call its `reduce` function.
    Reduce,
    /// As `Reduce`. In a chain, its `value` function takes the item of the list at this position, and gives
    /// back a value of the same type, so that neither needs the stack.
    Carry(StackId, usize),
}

pub struct Reducers<'a> {
    compiled: &'a Compiled,
    work: Vec<Work>,
}

pub fn number(index: usize) -> Literal {
    Literal::usize_unsuffixed(index)
}

fn work(grammar: &Grammar, production: &Production, layout: &Layout, lone: Option<Symbol>) -> Work {
    // The value of an unknown name has no type, and rustc would complain of that too.
    if layout.is_inert(&production.root)
        || production.leaves.iter().any(|leaf| grammar.is_unknown(leaf.symbol))
    {
        return Work::Nothing;
    }
    let own = StackId::of(grammar, production.rule);
    if let Some(stack) = passes_through(production, layout, own) {
        return Work::PassThrough(stack);
    }
    let supply = Supply::new(grammar, production, layout, None);
    match own.zip(lone.and_then(|rule| supply.list_position(&production.root, rule))) {
        Some((stack, position)) if layout.kept[position] == own => Work::Carry(stack, position),
        _ => Work::Reduce,
    }
}

impl<'a> Reducers<'a> {
    pub fn new(compiled: &'a Compiled) -> Reducers<'a> {
        let Compiled { grammar, productions, layouts, tables, .. } = compiled;
        // For each production, the rules that it climbs from.
        let mut lone = vec![Vec::new(); productions.len()];
        for link in tables.iter().flat_map(|tables| &tables.links) {
            lone[link.production.index()].push(link.rule);
        }
        let only = |rules: &[Symbol]| rules.first().copied().filter(|_| rules.len() == 1);
        let work =
            |index: usize| work(grammar, &productions[index], &layouts[index], only(&lone[index]));
        Reducers { compiled, work: (0..productions.len()).map(work).collect() }
    }

    pub fn links(&self) -> &'a [Link] {
        self.compiled.tables.as_ref().map_or(&[], |tables| &tables.links)
    }

    pub fn work(&self, production: ProductionId) -> Work {
        self.work[production.index()]
    }

    pub fn may_fail(&self, production: ProductionId) -> bool {
        self.compiled.productions[production.index()].root.may_fail()
    }

    /// As `reduce_Sum_3`, for profiles and backtraces.
    pub fn name(&self, verb: &str, production: ProductionId) -> Ident {
        let rule = self.compiled.grammar.rule(self.compiled.productions[production.index()].rule);
        format_ident!("{verb}_{}_{}", rule.name, production.0)
    }

    /// A rule with lints gets an `impl` of its own, so that an `#[expect]` stands once.
    pub fn functions(&self, signature: &Signature, buffers: &mut Buffers) -> TokenStream {
        let Compiled { grammar, productions, .. } = self.compiled;
        let (head, mut first) = (signature.implement(None), 0);
        let (mut plain, mut linted) = (TokenStream::new(), TokenStream::new());
        for own in productions.chunk_by(|one, next| one.rule == next.rule) {
            let functions = (first..first + own.len())
                .filter_map(|index| self.function(signature, index, buffers));
            match &grammar.rule(own[0].rule).attributes.lints.once {
                none if none.is_empty() => plain.extend(functions),
                lints => linted.extend(quote!(#lints #head { #(#functions)* })),
            }
            first += own.len();
        }
        quote!(#head { #plain } #linted)
    }

    fn function(
        &self,
        signature: &Signature,
        index: usize,
        buffers: &mut Buffers,
    ) -> Option<TokenStream> {
        let Compiled { grammar, productions, layouts, .. } = self.compiled;
        let (production, error) = (&productions[index], &signature.error);
        let carried = match self.work[index] {
            Work::Nothing | Work::PassThrough(_) => return None,
            Work::Reduce => None,
            Work::Carry(_, position) => Some(position),
        };
        let stack = StackId::of(grammar, production.rule);
        let ty = signature.stack_type(stack);
        let mut value =
            decode::value(grammar, signature, production, &layouts[index], carried, buffers);
        let id = ProductionId::new(index);
        let parameters = quote!(__values: &mut Self, mut __handle: __rrp::Handle<'_, __LONE>);
        let keep = stack.map(|_| quote!(let __keep = __handle.keep;));
        let carrier = carried.map(|_| {
            let name = self.name("value", id);
            let (output, result, check) = match production.root.may_fail() {
                true => (quote!(__rrp::Outcome<#error, #ty>), quote!(__rrp::Ok(__value)), quote!(?)),
                false => (ty.clone(), quote!(__value), quote!()),
            };
            let call = quote!(Self::#name(__values, __handle, __rrp::FromStack, || ::core::unreachable!())#check);
            let body = std::mem::replace(&mut value, call);
            quote! {
                #[inline]
                fn #name<const __LONE: __rrp::u32, __Lender: __rrp::Lender>(#parameters, _: __Lender, __carried: impl ::core::ops::FnOnce() -> #ty) -> #output {
                    let __value: #ty = #body;
                    #result
                }
            }
        });
        let body = match stack.map(stack_field) {
            Some(field) => quote! {
                let __value: #ty = #value;
                __values.#field.push(__value);
                __values.#field.keep_top(__keep);
            },
            None => quote!(#value;),
        };
        let name = self.name("reduce", id);
        Some(quote! {
            #carrier
            #[inline]
            fn #name<const __LONE: __rrp::u32>(#parameters) -> __rrp::Outcome<#error> {
                #keep
                #body
                __rrp::Ok(())
            }
        })
    }

    /// The arms of the match on a handle's production.
    pub fn arms(&self) -> TokenStream {
        let mut arms = TokenStream::new();
        let mut unchanged: SortedMap<StackId, Vec<Literal>> = SortedMap::default();
        for (index, work) in self.work.iter().enumerate() {
            let (number, name) = (number(index), self.name("reduce", ProductionId::new(index)));
            match work {
                Work::Nothing => {}
                Work::PassThrough(stack) => unchanged.entry(*stack, Vec::new()).push(number),
                _ => arms.extend(quote!(#number => return Self::#name(self, __handle),)),
            }
        }
        for (stack, numbers) in unchanged.entries {
            let field = stack_field(stack);
            arms.extend(quote!(#(#numbers)|* => self.#field.keep_top(__handle.keep),));
        }
        arms
    }
}
