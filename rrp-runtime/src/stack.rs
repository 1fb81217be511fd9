//! The stacks that hold marks, steps and values.

use alloc::vec::{Drain, Vec};

const UNDERFLOW: &str = "the tables pop only what they pushed";

/// A stack of plain data that starts out in place, so that a small input allocates nothing.
pub struct SmallStack<T, const N: usize> {
    len: usize,
    /// Empty until `near` overflows. From then on it holds every entry, and spare ones above `len`.
    far: Vec<T>,
    near: [T; N],
}

impl<T: Copy + Default, const N: usize> Default for SmallStack<T, N> {
    #[inline(always)]
    fn default() -> Self {
        SmallStack { len: 0, far: Vec::new(), near: [T::default(); N] }
    }
}

impl<T: Copy + Default, const N: usize> SmallStack<T, N> {
    #[inline(always)]
    fn room(&mut self) -> &mut [T] {
        if self.far.is_empty() { &mut self.near } else { &mut self.far }
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self) -> &mut T {
        if self.far.is_empty() {
            self.far.extend_from_slice(&self.near);
        }
        // Filling in small steps leaves the pages of a large reserve untouched.
        self.far.resize(self.len + self.len.min(1024), T::default());
        &mut self.far[self.len]
    }

    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub(crate) fn truncate(&mut self, len: usize) {
        self.len = len;
    }

    #[inline(always)]
    pub(crate) fn as_slice(&self) -> &[T] {
        let room: &[T] = if self.far.is_empty() { &self.near } else { &self.far };
        &room[..self.len]
    }

    #[inline(always)]
    pub(crate) fn as_mut_slice(&mut self) -> &mut [T] {
        let len = self.len;
        &mut self.room()[..len]
    }

    #[inline(always)]
    pub fn push(&mut self, entry: T) {
        let len = self.len;
        match self.room().get_mut(len) {
            Some(slot) => *slot = entry,
            None => *self.grow() = entry,
        }
        self.len = len + 1;
    }

    #[inline(always)]
    pub fn pop(&mut self) -> T {
        let len = self.len.wrapping_sub(1);
        self.len = len;
        *self.room().get(len).expect(UNDERFLOW)
    }

    #[inline(always)]
    fn pop_slice(&mut self, count: usize) -> &[T] {
        let end = self.len;
        self.len -= count;
        &self.room()[end - count..end]
    }

    #[inline(always)]
    pub fn pop_if(&mut self, present: bool) -> Option<T> {
        present.then(|| self.pop())
    }

    /// The top `count` entries, lowest first.
    #[inline(always)]
    pub fn take(&mut self, count: usize) -> Vec<T> {
        self.pop_slice(count).to_vec()
    }

    #[inline(always)]
    pub fn drain(&mut self, count: usize) -> Values<impl Iterator<Item = T>> {
        Values(self.pop_slice(count).iter().copied())
    }
}

/// The values of one type that wait for their reduction.
pub struct ValueStack<T>(Vec<T>);

impl<T> Default for ValueStack<T> {
    #[inline(always)]
    fn default() -> Self {
        ValueStack(Vec::new())
    }
}

impl<T> ValueStack<T> {
    #[inline(always)]
    pub fn push(&mut self, value: T) {
        self.0.push(value);
    }

    #[inline(always)]
    pub fn pop(&mut self) -> T {
        self.0.pop().expect(UNDERFLOW)
    }

    #[inline(always)]
    pub fn pop_if(&mut self, present: bool) -> Option<T> {
        present.then(|| self.pop())
    }

    /// The top `count` values, lowest first.
    #[inline(always)]
    pub fn take(&mut self, count: usize) -> Vec<T> {
        self.0.split_off(self.0.len() - count)
    }

    #[inline(always)]
    pub fn drain(&mut self, count: usize) -> Values<Drain<'_, T>> {
        Values(self.0.drain(self.0.len() - count..))
    }
}

/// The values of a handle, left to right. Those not taken are dropped with it.
pub struct Values<I>(I);

impl<I: Iterator> Values<I> {
    #[inline(always)]
    pub fn pull(&mut self) -> I::Item {
        self.0.next().expect(UNDERFLOW)
    }
}
