//! Ways to state an item's type, which compile only while it has that type.

use std::panic::{RefUnwindSafe, UnwindSafe};

/// The type has these traits, and all the automatic ones.
macro_rules! implements {
    ($type:ty: $($bounds:tt)+) => {
        $crate::released::signatures::implements_at_least!(
            $type: $($bounds)+ + Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + 'static
        );
    };
}

/// For a type that lacked some of the automatic traits.
macro_rules! implements_at_least {
    ($type:ty: $($bounds:tt)+) => {
        const _: () = {
            const fn has<T: $($bounds)+>() {}
            has::<$type>()
        };
    };
}

/// The struct has these public fields.
macro_rules! fields {
    ($type:ty { $($field:ident: $field_type:ty),+ }) => {
        $(const _: fn($type) -> $field_type = |value| value.$field;)+
    };
}

pub(super) use {fields, implements, implements_at_least};

/// Callers can rely on the automatic traits of an `impl Trait`, though its signature does not show them.
pub fn _automatic<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>(value: T) -> T {
    value
}
