//! A function for each production that builds a value, and the two ways to reach it.

use super::supply::Supply;
use super::{decode, stack_field};
use crate::signature::Signature;
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use rrp_core::grammar::Grammar;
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
enum Work {
    Nothing,
    /// Drop the top of this stack, if the rule's value has no use.
    PassThrough(StackId),
    /// Call `reduce_N`.
    Reduce,
    /// As `Reduce`. In a chain, `value_N` takes the item of the list at this position, and gives
    /// back a value of the same type, so that neither needs the stack.
    Carry(StackId, usize),
}

/// A link in a chain of rules.
type Step = (Symbol, ProductionId);

pub struct Reducers<'a> {
    compiled: &'a Compiled,
    work: Vec<Work>,
    /// For each production, the rule that it climbs from.
    lone: Vec<Option<Symbol>>,
}

fn number(index: usize) -> Literal {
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
    let supply = Supply::new(production, layout, None);
    match own.zip(lone.and_then(|rule| supply.list_position(&production.root, rule))) {
        Some((stack, position)) if layout.kept[position] == own => Work::Carry(stack, position),
        _ => Work::Reduce,
    }
}

impl<'a> Reducers<'a> {
    pub fn new(compiled: &'a Compiled) -> Reducers<'a> {
        let Compiled { grammar, productions, layouts, tables, .. } = compiled;
        let mut lone = vec![None; productions.len()];
        for &(rule, production) in tables.iter().flat_map(|tables| &tables.lone) {
            lone[production.index()] = Some(rule);
        }
        let work = |index: usize| work(grammar, &productions[index], &layouts[index], lone[index]);
        Reducers { compiled, work: (0..productions.len()).map(work).collect(), lone }
    }

    /// A rule with lints gets an `impl` of its own, so that an `#[expect]` stands once.
    pub fn functions(&self, signature: &Signature) -> TokenStream {
        let Compiled { grammar, productions, .. } = self.compiled;
        let (head, mut first) = (signature.implement(None), 0);
        let (mut plain, mut linted) = (TokenStream::new(), TokenStream::new());
        for own in productions.chunk_by(|one, next| one.rule == next.rule) {
            let functions =
                (first..first + own.len()).filter_map(|index| self.function(signature, index));
            match &grammar.rule(own[0].rule).attributes.lints.once {
                none if none.is_empty() => plain.extend(functions),
                lints => linted.extend(quote!(#lints #head { #(#functions)* })),
            }
            first += own.len();
        }
        quote!(#head { #plain } #linted)
    }

    fn function(&self, signature: &Signature, index: usize) -> Option<TokenStream> {
        let Compiled { grammar, productions, layouts, .. } = self.compiled;
        let (production, error) = (&productions[index], &signature.error);
        let carried = match self.work[index] {
            Work::Nothing | Work::PassThrough(_) => return None,
            Work::Reduce => None,
            Work::Carry(_, position) => Some(position),
        };
        let stack = StackId::of(grammar, production.rule);
        let ty = signature.stack_type(stack);
        let mut value = decode::value(grammar, signature, production, &layouts[index], carried);
        let lone = self.lone[index].map(|_| quote!(<const __LONE: __rrp::u32>));
        let argument = self.lone[index].map(|_| quote!(__LONE));
        let parameters = quote!(__values: &mut Self, mut __handle: __rrp::Handle<'_, #argument>);
        let keep = stack.map(|_| quote!(let __keep = __handle.keep;));
        let carrier = carried.map(|_| {
            let name = format_ident!("value_{index}");
            let (output, result, check) = match production.root.may_fail() {
                true => (quote!(__rrp::Outcome<#error, #ty>), quote!(__rrp::Ok(__value)), quote!(?)),
                false => (ty.clone(), quote!(__value), quote!()),
            };
            let call = quote!(Self::#name(__values, __handle, || ::core::unreachable!())#check);
            let body = std::mem::replace(&mut value, call);
            quote! {
                #[inline]
                fn #name #lone(#parameters, __carried: impl ::core::ops::FnOnce() -> #ty) -> #output {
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
        let name = format_ident!("reduce_{index}");
        Some(quote! {
            #carrier
            #[inline]
            fn #name #lone(#parameters) -> __rrp::Outcome<#error> {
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
            let (number, name) = (number(index), format_ident!("reduce_{index}"));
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

    fn outer(&self, production: ProductionId) -> Symbol {
        self.compiled.productions[production.index()].rule
    }

    /// The arms of the match on the rule that a climb starts from: one for each chain of rules,
    /// whose steps follow one another so that the optimiser sees a value's whole way up.
    pub fn chains(&self) -> TokenStream {
        let steps: &[Step] = self.compiled.tables.as_ref().map_or(&[], |tables| &tables.lone);
        let mut left = vec![None; self.compiled.grammar.symbols()];
        let mut is_above = vec![false; left.len()];
        for &(rule, production) in steps {
            left[rule.index()] = Some(production);
            is_above[self.outer(production).index()] = true;
        }
        let mut arms = TokenStream::new();
        for &(mut rule, _) in steps.iter().filter(|step| !is_above[step.0.index()]) {
            let mut chain: Vec<Step> = Vec::new();
            while let Some(production) = left[rule.index()].take() {
                chain.push((rule, production));
                rule = self.outer(production);
            }
            let carrier = |step: &Step| match self.work[step.1.index()] {
                Work::Carry(stack, _) => Some(stack),
                _ => None,
            };
            let runs =
                chain.chunk_by(|one, next| carrier(one).is_some() && carrier(one) == carrier(next));
            let runs = runs.map(|run| self.run(run));
            let rules = chain.iter().map(|step| number(step.0.index()));
            arms.extend(quote!(#(#rules)|* => { #(#runs)* }));
        }
        arms
    }

    /// One step, or several that carry a value of one type.
    fn run(&self, run: &[Step]) -> TokenStream {
        let rules: Vec<Literal> = run.iter().map(|step| number(step.0.index())).collect();
        let handles = run.iter().zip(&rules).map(|(step, inner)| {
            let outer = number(self.outer(step.1).index());
            quote!(__climb.up::<#inner>(#outer))
        });
        let handles: Vec<TokenStream> = handles.collect();
        let (handle, name) = (&handles[0], format_ident!("reduce_{}", run[0].1.0));
        let code = match self.work[run[0].1.index()] {
            Work::Nothing => quote!(#handle;),
            Work::PassThrough(stack) => {
                let field = stack_field(stack);
                quote!(self.#field.keep_top(#handle.keep);)
            }
            Work::Reduce => quote!(Self::#name(self, #handle)?;),
            Work::Carry(stack, _) => {
                let field = stack_field(stack);
                let names = run.iter().map(|step| format_ident!("value_{}", step.1.0));
                let may_fail =
                    |step: &Step| self.compiled.productions[step.1.index()].root.may_fail();
                let checks = run.iter().map(|step| may_fail(step).then(|| quote!(?)));
                quote! {
                    let mut __value = self.#field.pop_whole();
                    #(if __climb.rule() == #rules && __climb.goes_on() {
                        __value = Self::#names(self, #handles, || __value)#checks;
                    })*
                    self.#field.push(__value);
                    self.#field.keep_top(__climb.keeps());
                }
            }
        };
        quote!(if ::core::matches!(__climb.rule(), #(#rules)|*) && __climb.goes_on() { #code })
    }
}
