//! Hands the files in `rules/code/` to Crepe, each as a program of its own.
//!
//! For `name.dl`, writes a module `name` with a struct `Facts` of its input relations, and a struct
//! `Derived` of its output relations.

use std::path::PathBuf;
use std::{env, fs, io};

use crate::relation::{Relation, Role, Rules, read_rules};

const PROGRAMS: [&str; 4] = ["passes", "contention", "candidates", "risk"];

/// Code that hands a run's inputs and outputs to the tests. Marks are no ids, and decide no verdict.
fn recording(program: &str, relations: &[Relation]) -> String {
    let table = |relation @ Relation { name, field, columns, role }: &Relation| {
        let raw = |(at, column): (usize, &String)| match column.starts_with("Option") {
            true => format!("c{at}.map_or(recording::NONE, |it| it.raw()),"),
            false => format!("c{at}.raw(),"),
        };
        let (row, variables) =
            (columns.iter().enumerate().map(raw).collect::<String>(), relation.variables(""));
        let (rows, pattern) = match *role == Role::Input {
            true => (format!("self.{field}"), relation.tuple(variables)),
            false => (field.clone(), format!("{name}({variables})")),
        };
        format!("({name:?}, {rows}.iter().map(|&{pattern}| vec![{row}]).collect()),")
    };
    let tables: String = relations.iter().map(table).collect();
    let code = format!("#[cfg(test)] recording::add({program:?}, || vec![{tables}]);");
    if program == "risk" { String::new() } else { code }
}

fn module(name: &str, text: &str) -> String {
    let Rules { code: rules, relations, results } = read_rules(text);
    let (mut inputs, mut loads, mut outputs, mut names) =
        <(String, String, String, String)>::default();
    for relation @ Relation { name, field, columns, .. } in &relations {
        if relation.role == Role::Input {
            let (pattern, row) = (relation.tuple(relation.variables("")), relation.variables(""));
            inputs += &format!("pub {field}: Vec<{}>,\n", relation.tuple(columns.join(", ")));
            loads +=
                &format!("engine.extend(self.{field}.iter().map(|&{pattern}| {name}({row})));\n");
        } else {
            outputs += &format!("pub {field}: FxHashSet<{name}>,\n");
            names += &format!("{field}, ");
        }
    }
    let recording = recording(name, &relations);
    format!(
        "pub mod {name} {{
            use super::*;
            {rules}
            #[derive(Default)]
            pub struct Facts {{ {inputs} }}
            pub struct Derived {{ {outputs} }}
            impl Facts {{
                pub fn derive(&self) -> Derived {{
                    let mut engine = Crepe::new();
                    {loads}
                    let {results} = engine.run_with_hasher::<FxBuildHasher>();
                    {recording}
                    Derived {{ {names} }}
                }}
            }}
        }}\n"
    )
}

pub fn generate() -> io::Result<()> {
    let mut code = String::new();
    for name in PROGRAMS {
        let path = format!("rules/code/{name}.dl");
        println!("cargo::rerun-if-changed={path}");
        code += &module(name, &fs::read_to_string(path)?);
    }
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR"));
    fs::write(out.join("code_rules.rs"), code)
}
