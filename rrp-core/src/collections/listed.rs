//! Vectors from iterators. Each use of `collect` or `extend` brings a dozen functions of the standard
//! library for rustc to compile, which only an optimised build gains from.

pub trait Listed: Iterator + Sized {
    /// As `collect`.
    fn listed(self) -> Vec<Self::Item> {
        let mut all = Vec::new();
        for item in self {
            all.push(item);
        }
        all
    }
}

impl<I: Iterator> Listed for I {}

pub trait PushAll<T> {
    /// As `extend`.
    fn push_all(&mut self, items: impl IntoIterator<Item = T>);
}

impl<T> PushAll<T> for Vec<T> {
    fn push_all(&mut self, items: impl IntoIterator<Item = T>) {
        for item in items {
            self.push(item);
        }
    }
}
