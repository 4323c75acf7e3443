//! The build script.

mod rules;
mod unwinder;

fn main() -> std::io::Result<()> {
    unwinder::link_statically();
    rules::generate()
}
