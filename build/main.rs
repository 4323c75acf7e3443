//! The build script.

mod rules;

fn main() -> std::io::Result<()> {
    rules::generate()
}
