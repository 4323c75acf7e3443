//! Makes a library's public headers part of it.
//!
//! clang writes IR only for the inline functions that are called and the templates that have an
//! instance. For the others that may race, a unit that includes them is compiled once more, with
//! a call of each. Whatever users can call is then offered to the analysis as an entry point, and
//! what still has no code is an omission.

// Data flows down this list.
mod arguments;

mod probes;

mod trial;

mod host;

mod exposure;

mod subject;

mod completion;

use indexmap::IndexMap;

use super::compile::{Attempt, Compiler};
use crate::toolchain::link::{Additions, ObjectId, is_harness};
use completion::Library;
use host::Host;

pub struct Libraries<'a> {
    compiler: &'a Compiler,
    hosts: IndexMap<ObjectId, Host<'a>>,
}

impl<'a> Libraries<'a> {
    pub fn new(attempts: &'a [Attempt<'a>], compiler: &'a Compiler) -> Self {
        let host = |(id, attempt)| Some((ObjectId::new(id), Host::new(attempt, compiler)?));
        Self { compiler, hosts: attempts.iter().enumerate().filter_map(host).collect() }
    }

    /// Stands for each function that a header compiled on its own defines. It has no symbols yet,
    /// but two headers that define the same function must not be linked.
    pub fn claims_of(&self, header: ObjectId) -> Vec<String> {
        let host = self.hosts.get(&header).filter(|host| !exposure::is_source(&host.input.file));
        let Some(outline) = host.and_then(|host| host.outline().ok()) else { return Vec::new() };
        let own = outline.functions.iter().filter(|it| it.file == 0 && !it.name.is_empty());
        let claims = own.map(|function| {
            let classes =
                outline.nest(function.class).map(|it| &*outline.classes[it].specialisation);
            let details: Vec<_> =
                classes.chain(function.arguments.iter().map(String::as_str)).collect();
            format!("{}({})", outline.qualified_name(function), details.join(", "))
        });
        claims.collect()
    }

    /// What the headers add to a program without a `main`.
    pub fn complete(&self, members: &[ObjectId]) -> Additions {
        let root = &self.hosts[&members[0]].input.path;
        let is_test = |host: &Host| {
            host.compiled.code.symbols.has_main() && is_harness(&host.input.path, root)
        };
        let tests: Vec<_> = self.hosts.iter().filter(|it| is_test(it.1)).map(|it| *it.0).collect();
        Library::new(self.compiler, &self.hosts, members).complete(&tests)
    }
}
