//! The tables as constants.

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use rrp_core::Compiled;
use rrp_core::tables::{Lists, Numbers, Tables};
use rrp_runtime::__private::Needs;

pub fn numbers(numbers: &Numbers) -> TokenStream {
    let (bytes, width) = (Literal::byte_string(&numbers.bytes), numbers.width);
    quote!(__rrp::Numbers { bytes: #bytes, width: #width })
}

pub fn lists(lists: &Lists) -> TokenStream {
    let (starts, entries) = (numbers(&lists.starts), numbers(&lists.entries));
    quote!(__rrp::Lists { starts: #starts, entries: #entries })
}

/// Fields of `$owner`, each written by `$emit`.
macro_rules! fields {
    ($emit:ident($owner:expr): $($field:ident),*) => {{
        $(let $field = $emit(&$owner.$field);)*
        [$((stringify!($field), $field)),*].into_iter().map(|(name, value)| {
            let name = quote::format_ident!("{name}");
            quote!(#name: #value,)
        }).collect::<TokenStream>()
    }};
}

/// The data is in a static, so that there is one copy. The driver gets it through a constant, so
/// that the optimiser knows its lengths and flags.
pub fn emit(compiled: &Compiled) -> TokenStream {
    let empty = Tables::default();
    let tables = compiled.tables.as_ref().unwrap_or(&empty);
    let Tables { tokens, names, items, lexer, wording, .. } = tables;
    let [cells, columns, reductions] = [&tables.cells, &tables.columns, &tables.reductions]
        .map(|bytes| Literal::byte_string(bytes));
    let Needs { trail, drops, empty, counts, named_marks, walks, sweeps, lone } = tables.needs;
    let item_numbers = fields!(numbers(items): rules, targets, readbacks, guards);
    let item_lists = fields!(lists(items): edges, kernels, lookaheads, begun_by);
    let lexer_numbers = fields!(numbers(lexer): ascii_classes, run_starts, run_classes, next, accepts, patterns, starts);
    let (classes, contexts, modes, overshoots) =
        (lexer.classes, lexer.contexts, lexer.modes, lexer.overshoots);
    let (has_opening, changes_modes) = (lexer.has_opening, lexer.changes_modes);
    let wording_numbers = fields!(numbers(wording): order);
    let wording_lists = fields!(lists(wording): label_firsts);
    let labels = wording.labels.iter().map(|(symbol, label)| {
        let symbol = symbol.0;
        quote!((__rrp::Symbol(#symbol), #label))
    });
    quote! {
        static __DATA: __rrp::Tables = __rrp::Tables {
            cells: #cells.as_slice().as_chunks().0,
            columns: #columns.as_slice().as_chunks().0,
            reductions: #reductions.as_slice().as_chunks().0,
            needs: __rrp::Needs {
                trail: #trail, drops: #drops, empty: #empty, counts: #counts,
                named_marks: #named_marks, walks: #walks, sweeps: #sweeps, lone: #lone,
            },
            tokens: #tokens,
            names: &[#(#names),*],
            items: __rrp::ItemTables { #item_numbers #item_lists },
            lexer: __rrp::LexerTables {
                #lexer_numbers classes: #classes, contexts: #contexts, modes: #modes, overshoots: #overshoots,
                has_opening: #has_opening, changes_modes: #changes_modes,
            },
            wording: __rrp::Wording { #wording_numbers #wording_lists labels: &[#(#labels),*] },
        };
        const __TABLES: &__rrp::Tables = &{ __DATA };
    }
}
