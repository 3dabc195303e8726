//! Ways to name a public item with its type, so that this test stops compiling when one goes or changes.

macro_rules! functions {
    ($($($path:ident)::+($($name:ident: $type:ty),*) -> $result:ty;)*) => {$(
        const _: () = {
            fn call<'a>($($name: $type),*) -> $result {
                $($path)::+($($name),*)
            }
        };
    )*};
}

macro_rules! constants {
    ($($($path:ident)::+: $type:ty;)*) => { $(const _: $type = $($path)::+;)* };
}

macro_rules! fields {
    ($($owner:ident { $($field:tt: $type:ty,)* })*) => {
        $($(const _: fn(&$owner) -> &$type = |owner| &owner.$field;)*)*
    };
}

macro_rules! variants {
    ($($owner:ident { $($variant:ident $({ $($field:tt: $type:ty,)* })?,)* })*) => {$($(
        const _: fn() -> $owner = || $owner::$variant $({ $($field: crate::naming::any::<$type>(),)* })?;
    )*)*};
}

macro_rules! traits {
    ($($owner:ident: $($bound:path),*;)*) => {$(
        const _: fn() = || {
            fn implements<T: $($bound +)*>() {}
            implements::<$owner>();
        };
    )*};
}

/// Stands for a value of any type in code that is compiled and never run.
pub fn any<T>() -> T {
    unreachable!()
}
