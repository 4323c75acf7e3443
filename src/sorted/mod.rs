//! Sorts and ordered collections that are quick to compile.
//!
//! Each use of a sort or a B-tree of `std` compiles to some 10 KB of its own, which in all was a
//! tenth of the build. `std` is still right for a sort that shows in a profile, and for a large
//! collection that is filled out of order.

// Data flows down this list.
mod sort;

mod map;

mod set;

pub use map::VecMap;
pub use set::VecSet;
pub use sort::Sort;
