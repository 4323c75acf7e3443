//! Writes a program back as text.

mod expr;
mod layout;
mod names;
mod promela;
mod structure;
#[cfg(test)]
mod tests;
mod tso;

pub use expr::expr;
pub use promela::promela;
pub use tso::tso;
