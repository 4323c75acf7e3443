//! Newtyped indices.

/// Defines a 32-bit id type that indexes an [`index_vec::IndexVec`].
macro_rules! define_id {
    ($(#[$meta:meta])* $name:ident) => {
        index_vec::define_index_type! {
            $(#[$meta])*
            pub struct $name = u32;
        }
    };
}

pub(crate) use define_id;
