//! The format of the code that `rrp expand` writes, which users keep in their own crates.
//!
//! A format is all that such code relies on: the items of `__private` that it names, and the meaning of each
//! number in its tables. A release may add to that. One that changes it gives the new format a number, and either
//! keeps an arm for the old one below, or has a version that Cargo takes to be incompatible.

/// The one that this release writes.
pub const FORMAT: u32 = 1;

/// Gives its items if their format is one that this release reads.
///
/// If not, the error stands in the grammar's module, so that rustc says nothing of the names that are missing there.
#[doc(hidden)]
#[macro_export]
macro_rules! __expanded {
    (format 1 of $visibility:vis mod $name:ident; $($item:item)*) => {$(
        // Lints pass over what a macro makes, but not over its text. They still see the actions in the author's file.
        #[allow(unknown_lints, warnings, unused, nonstandard_style, rust_2018_idioms, let_underscore)]
        #[allow(clippy::all, clippy::nursery, clippy::pedantic, clippy::restriction)]
        #[allow(non_local_definitions, private_bounds, private_interfaces, unnameable_types)]
        #[allow(missing_copy_implementations, unreachable_pub, variant_size_differences)]
        #[allow(redundant_imports, redundant_lifetimes, single_use_lifetimes, unused_lifetimes)]
        #[allow(trivial_casts, trivial_numeric_casts, unused_qualifications, unused_results)]
        $item
    )*};
    (format $format:literal of $visibility:vis mod $name:ident; $($items:tt)*) => {
        $visibility mod $name {
            ::core::compile_error!(::core::concat!(
                "`rrp expand` wrote this parser in format ",
                $format,
                ", which this `rrp-runtime` does not read; require the version that the file's first line names, or expand it again"
            ));
        }
    };
}

pub use __expanded as expanded;
