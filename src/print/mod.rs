//! Writes a program back as text.

mod expr;

pub use expr::expr;
