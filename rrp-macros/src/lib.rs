//! The procedural macro behind `rrp::rrp_grammar!`. Depend on `rrp`.
//!
//! Cargo starts a procedural macro only when all that it uses is finished, so this one is a shell.

mod manual;

use proc_macro::{Literal, TokenStream, TokenTree};
use rrp_syntax::editor;
use rrp_syntax::relay::{self, Step};

/// Whether rust-analyzer runs the macro, and not rustc.
fn is_in_editor() -> bool {
    let program = std::env::current_exe().unwrap_or_default();
    program.file_name().is_some_and(|name| name.to_string_lossy().contains("rust-analyzer"))
}

/// The first token is the path of the `rrp` crate.
fn take(input: TokenStream, step: impl FnOnce(TokenStream, TokenStream) -> Step) -> TokenStream {
    let mut input = input.into_iter();
    let rrp: TokenStream = input.next().into_iter().collect();
    let joined = match step(rrp.clone(), input.collect()) {
        Step::Next(items) => return items.into(),
        Step::Joined(joined) => joined,
    };
    let rrp = &rrp.into();
    let code = match (joined.as_part(), is_in_editor()) {
        (Some((items, diagnostics)), is_in_editor) => {
            let names = is_in_editor.then(|| editor::names_of_part(&joined));
            let names = names.map(|names| rrp_codegen::part_names(rrp, &names));
            let diagnostics = diagnostics.iter().map(rrp_codegen::diagnostic);
            names.into_iter().chain([items]).chain(diagnostics).collect()
        }
        (None, true) => {
            let (compiled, names) = editor::sketch(&joined);
            rrp_codegen::for_editor(rrp, &compiled, &names)
        }
        (None, false) => {
            let mut compiled = rrp_syntax::compile_joined(&joined.segments);
            for diagnostic in std::mem::take(&mut compiled.diagnostics) {
                let pointers =
                    diagnostic.pointers(&|span| (span.unwrap().file(), span.unwrap().line()));
                compiled.diagnostics.push(diagnostic);
                compiled.diagnostics.extend(pointers);
            }
            rrp_codegen::generate(rrp, &compiled)
        }
    };
    code.into()
}

/// Takes a grammar or a part.
#[doc(hidden)]
#[proc_macro]
pub fn expand(input: TokenStream) -> TokenStream {
    take(input, |rrp, grammar| match is_in_editor() {
        true => relay::begin_in_editor(&rrp.into(), grammar.into(), &[]),
        false => relay::begin(&rrp.into(), grammar.into()),
    })
}

/// Takes the verdicts that rust-analyzer has given on its first `cfg`s, and then the same.
#[doc(hidden)]
#[proc_macro]
pub fn with_verdicts(input: TokenStream) -> TokenStream {
    take(input, |rrp, all| relay::with_verdicts(&rrp.into(), all.into()))
}

/// Takes the same, once rustc has judged its `cfg`s.
#[doc(hidden)]
#[proc_macro_derive(WithCfg, attributes(__rrp_grammar))]
pub fn with_cfg(input: TokenStream) -> TokenStream {
    relay::with_cfg(input.into()).into()
}

/// Takes the same, with the parts that it uses.
#[doc(hidden)]
#[proc_macro]
pub fn with_parts(input: TokenStream) -> TokenStream {
    take(input, |_, all| relay::with_parts(all.into()))
}

/// Takes a path in quotes, and gives that page of the manual as a string.
#[doc(hidden)]
#[proc_macro]
pub fn page(path: TokenStream) -> TokenStream {
    match manual::page(path.to_string().trim_matches('"')) {
        Ok(page) => TokenTree::from(Literal::string(&page)).into(),
        Err(error) => {
            let call = format!("::core::compile_error!({:?})", error.to_string());
            call.parse().expect("a string is written as Rust reads it")
        }
    }
}
