//! The tables as constants.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use rrp_core::Compiled;
use rrp_core::tables::{Numbers, Tables};
use rrp_tables::{Field, Needs, Symbol};

/// Fewer bytes than this may be copied, and the optimiser then sees them.
const LARGE: usize = 256;

/// rustc gives each unit of code its own copy of a literal, so a large one is in a static.
fn bytes(bytes: &[u8]) -> TokenStream {
    let (literal, length) = (Literal::byte_string(bytes), bytes.len());
    match length {
        ..LARGE => quote!(#literal.as_slice()),
        _ => quote!({ static __BYTES: [__rrp::u8; #length] = *#literal; __BYTES.as_slice() }),
    }
}

fn numbers(numbers: &Numbers) -> TokenStream {
    let (bytes, width) = (bytes(&numbers.bytes), numbers.width);
    quote!(__rrp::Numbers { bytes: #bytes, width: #width })
}

fn symbol(Symbol(symbol): Symbol) -> TokenStream {
    quote!(__rrp::Symbol(#symbol))
}

fn part(fields: Vec<(&str, Field<'_, Numbers>)>) -> TokenStream {
    let mut code = TokenStream::new();
    for (name, field) in fields {
        let value = match field {
            Field::Numbers(all) => numbers(all),
            Field::Lists(lists) => {
                let (starts, entries) = (numbers(&lists.starts), numbers(&lists.entries));
                quote!(__rrp::Lists { starts: #starts, entries: #entries })
            }
            Field::Count(count) => quote!(#count),
            Field::Flag(flag) => quote!(#flag),
            Field::Symbol(one) => symbol(one),
        };
        let name = format_ident!("{name}");
        code.extend(quote!(#name: #value,));
    }
    code
}

/// The driver gets them through a constant, so that the optimiser knows their lengths and flags.
pub fn emit(compiled: &Compiled) -> TokenStream {
    let empty = Tables::default();
    let tables = compiled.tables.as_ref().unwrap_or(&empty);
    let Tables {
        tokens,
        names,
        labels,
        items,
        chains,
        forks: ways,
        lexer,
        stages,
        shapes,
        wording,
        mistakes: known,
        messages,
        ..
    } = tables;
    let [cells, columns, reductions] =
        [&tables.cells, &tables.columns, &tables.reductions].map(|all| bytes(all));
    let symbols = names.len();
    let Needs {
        trail,
        drops,
        empty,
        counts,
        named_marks,
        walks,
        sweeps,
        lone,
        forks,
        models,
        mistakes,
    } = tables.needs;
    let [chains, items, ways, lexer, stages, shapes, wording, known] = [
        chains.fields(),
        items.fields(),
        ways.fields(),
        lexer.fields(),
        stages.fields(),
        shapes.fields(),
        wording.fields(),
        known.fields(),
    ]
    .map(part);
    let labels = labels.iter().map(|(labelled, label)| {
        let labelled = symbol(*labelled);
        quote!((#labelled, #label))
    });
    quote! {
        static __NAMES: [&__rrp::str; #symbols] = [#(#names),*];
        const __TABLES: &__rrp::Tables = &__rrp::Tables {
            cells: #cells.as_chunks().0,
            columns: #columns.as_chunks().0,
            reductions: #reductions.as_chunks().0,
            needs: __rrp::Needs {
                trail: #trail, drops: #drops, empty: #empty, counts: #counts,
                named_marks: #named_marks, walks: #walks, sweeps: #sweeps, lone: #lone, forks: #forks, models: #models,
                mistakes: #mistakes,
            },
            tokens: #tokens,
            names: &__NAMES,
            labels: &[#(#labels),*],
            items: __rrp::ItemTables { #items },
            chains: __rrp::Chains { #chains },
            forks: __rrp::Forks { #ways },
            lexer: __rrp::LexerTables { #lexer },
            stages: __rrp::Stages { #stages },
            shapes: __rrp::Shapes { #shapes },
            wording: __rrp::Wording { #wording },
            mistakes: __rrp::Mistakes { #known },
            messages: &[#(#messages),*],
        };
    }
}
