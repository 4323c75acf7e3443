//! The sets of steps that the rules speak of. Each is named after one of its steps.

use crate::program::StepId;

macro_rules! define_set_of_steps {
    ($($(#[$meta:meta])* $name:ident;)+) => {
        $(
            $(#[$meta])*
            #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
            pub struct $name(pub StepId);

            impl $name {
                pub fn raw(self) -> u32 {
                    self.0.raw()
                }
            }
        )+

        /// The names of these types in `rules/core`.
        pub const SETS_OF_STEPS: &[&str] = &[$(stringify!($name)),+];
    };
}

define_set_of_steps! {
    /// Accesses that conflict with the same others.
    SiteId;
    /// Loads that are followed backwards together.
    ReadGroupId;
    /// Stores for which cycles are sought together.
    WriteGroupId;
    AtomicBlockId;
}
