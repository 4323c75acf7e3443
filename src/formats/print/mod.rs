//! Writes a program back as text.

mod expr;
mod names;
mod order;
mod promela;
mod statements;
mod structure;
#[cfg(test)]
mod tests;
mod tso;

pub use expr::expr;
pub use promela::promela;
pub use tso::tso;
