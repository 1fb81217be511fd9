//! How inputs and observations travel between the two programs. The probe has no dependency but
//! `rrp`, so that it adds nothing to the build of a batch.

pub trait Wire: Sized {
    fn put(&self, wire: &mut String);
    fn get(wire: &mut &str) -> Self;
}

impl Wire for usize {
    fn put(&self, wire: &mut String) {
        *wire += &format!("{self} ");
    }

    fn get(wire: &mut &str) -> usize {
        let number;
        (number, *wire) = wire.split_once(' ').unwrap();
        number.parse().unwrap()
    }
}

impl Wire for bool {
    fn put(&self, wire: &mut String) {
        usize::from(*self).put(wire);
    }

    fn get(wire: &mut &str) -> bool {
        usize::get(wire) == 1
    }
}

impl Wire for String {
    fn put(&self, wire: &mut String) {
        self.len().put(wire);
        *wire += self;
    }

    fn get(wire: &mut &str) -> String {
        let (length, text);
        length = usize::get(wire);
        (text, *wire) = wire.split_at(length);
        text.to_owned()
    }
}

impl<T: Wire> Wire for Vec<T> {
    fn put(&self, wire: &mut String) {
        self.len().put(wire);
        self.iter().for_each(|one| one.put(wire));
    }

    fn get(wire: &mut &str) -> Vec<T> {
        (0..usize::get(wire)).map(|_| T::get(wire)).collect()
    }
}

impl<T: Wire> Wire for Option<T> {
    fn put(&self, wire: &mut String) {
        usize::from(self.is_some()).put(wire);
        self.iter().for_each(|one| one.put(wire));
    }

    fn get(wire: &mut &str) -> Option<T> {
        Vec::get(wire).pop()
    }
}

impl<T: Wire, E: Wire> Wire for Result<T, E> {
    fn put(&self, wire: &mut String) {
        usize::from(self.is_ok()).put(wire);
        match self {
            Ok(value) => value.put(wire),
            Err(error) => error.put(wire),
        }
    }

    fn get(wire: &mut &str) -> Result<T, E> {
        Option::get(wire).ok_or_else(|| E::get(wire))
    }
}

impl<A: Wire, B: Wire, C: Wire> Wire for (A, B, C) {
    fn put(&self, wire: &mut String) {
        self.0.put(wire);
        self.1.put(wire);
        self.2.put(wire);
    }

    fn get(wire: &mut &str) -> (A, B, C) {
        (A::get(wire), B::get(wire), C::get(wire))
    }
}

/// Declares a struct that can travel.
macro_rules! record {
    ($(#[$doc:meta])* $name:ident { $($(#[$note:meta])* $field:ident: $ty:ty,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq)]
        pub struct $name { $($(#[$note])* pub $field: $ty,)* }

        impl Wire for $name {
            fn put(&self, wire: &mut String) {
                $(self.$field.put(wire);)*
            }

            fn get(wire: &mut &str) -> $name {
                $name { $($field: Wire::get(wire),)* }
            }
        }
    };
}

pub(crate) use record;
