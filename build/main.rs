//! The build script.

mod code_rules;
mod core_rules;
mod relation;

fn main() -> std::io::Result<()> {
    core_rules::generate()?;
    code_rules::generate()
}
