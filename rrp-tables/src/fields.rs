//! Declares a part of the tables once, for all who handle it.
//!
//! Each part is generic over how its numbers are held: the core builds it with numbers that it owns,
//! the macro writes it out field by field, and the driver reads it as a constant.

use crate::Lists;
use crate::indices::Symbol;

pub enum Field<'a, N> {
    Numbers(&'a N),
    Lists(&'a Lists<N>),
    Count(usize),
    Flag(bool),
    Symbol(Symbol),
}

macro_rules! part {
    (
        $(#[$doc:meta])*
        $name:ident {
            numbers { $($(#[$numbers_doc:meta])* $numbers:ident,)* }
            lists { $($(#[$lists_doc:meta])* $lists:ident,)* }
            $($(#[$plain_doc:meta])* $plain:ident: $ty:ty as $field:ident,)*
        }
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default)]
        pub struct $name<N = $crate::Numbers> {
            $($(#[$numbers_doc])* pub $numbers: N,)*
            $($(#[$lists_doc])* pub $lists: $crate::Lists<N>,)*
            $($(#[$plain_doc])* pub $plain: $ty,)*
        }

        impl<N> $name<N> {
            pub fn map<'a, M>(&'a self, view: fn(&'a N) -> M) -> $name<M> {
                $name {
                    $($numbers: view(&self.$numbers),)*
                    $($lists: $crate::Lists {
                        starts: view(&self.$lists.starts),
                        entries: view(&self.$lists.entries),
                    },)*
                    $($plain: self.$plain,)*
                }
            }

            pub fn fields(&self) -> alloc::vec::Vec<(&'static str, $crate::Field<'_, N>)> {
                alloc::vec![
                    $((stringify!($numbers), $crate::Field::Numbers(&self.$numbers)),)*
                    $((stringify!($lists), $crate::Field::Lists(&self.$lists)),)*
                    $((stringify!($plain), $crate::Field::$field(self.$plain)),)*
                ]
            }
        }
    };
}

pub(crate) use part;
