//! What generated code puts around the user's actions.

/// Runs an action in a function of its own, which `?` and `return` leave.
#[inline(always)]
pub fn attempt<T, E>(action: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
    action()
}

/// Runs an action in a function of its own, which `break` and `continue` cannot leave.
#[inline(always)]
pub fn enclose<T>(action: impl FnOnce() -> T) -> T {
    action()
}

/// Stands where no run gets to, but where rustc is to think that one might.
pub fn never<T>() -> T {
    unreachable!()
}

/// What only the expansion for an editor names.
pub mod editor {
    // These are shown as the types of names that have no value of their own.
    pub struct Template;
    pub struct Skip;
    pub struct Level;

    /// It ends the chain of a grammar's parts, with the names that need no declaration.
    #[allow(non_snake_case)]
    pub struct End {
        /// A broken stretch of input, in recovery.
        pub error: &'static str,
        /// The end of the input.
        pub EOF: &'static str,
    }

    pub fn any<T>(_choices: &mut [T]) -> T {
        super::never()
    }

    pub fn list<T>(item: T) -> alloc::vec::Vec<T> {
        alloc::vec![item]
    }
}

/// rustc takes an implementation for a foreign type to be in use, and with it all that it names.
pub trait Alive<T> {
    fn uses(_: T);
}

#[diagnostic::on_unimplemented(
    message = "this part has `{Self}` where the rest of the grammar has `{T}`",
    label = "the types must agree"
)]
pub trait Agrees<T: ?Sized> {}

impl<T: ?Sized> Agrees<T> for T {}

pub fn agree<Own: Agrees<T> + ?Sized, T: ?Sized>() {}
