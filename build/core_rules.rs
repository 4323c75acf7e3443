//! Hands the files in `rules/core/` to Crepe, which cannot include files itself.
//!
//! Writes `facts.rs`, a struct with a field for each input relation; `rules.rs`, the Crepe program
//! with a struct for its results; and `screen.rs`, the small program that runs first.

use std::path::PathBuf;
use std::{env, fs, io};

use crate::relation::{Relation, Role, Rules, read_rules};

const RULE_FILES: [&str; 6] = ["schema", "flow", "conflicts", "movers", "buffer", "cycles"];

impl Relation {
    fn table(&self, pattern: &str) -> String {
        let Self { name, field, columns, .. } = self;
        let (arity, row) = (columns.len(), self.variables(".raw()"));
        format!("Table::new::<{arity}>({name:?}, self.{field}.iter().map(|&{pattern}| [{row}])),\n")
    }
}

fn facts_code(inputs: &[Relation]) -> String {
    let (mut fields, mut tables) = (String::new(), String::new());
    for relation in inputs {
        let row = relation.tuple(relation.columns.join(", "));
        fields += &format!("pub {}: Vec<{row}>,\n", relation.field);
        tables += &relation.table(&relation.tuple(relation.variables("")));
    }
    format!(
        "/// The input relations of `rules/core/schema.dl`.
        #[derive(Debug, Default, PartialEq, Eq)]
        pub struct Facts {{ {fields} }}
        impl Facts {{ pub fn tables(&self) -> Vec<Table> {{ vec![{tables}] }} }}"
    )
}

fn rules_code(rules: &str, results: &str, inputs: &[Relation], outputs: &[Relation]) -> String {
    let (mut loads, mut fields, mut names, mut tables) =
        <(String, String, String, String)>::default();
    for relation @ Relation { name, field, .. } in inputs {
        let (pattern, row) = (relation.tuple(relation.variables("")), relation.variables(""));
        loads += &format!("engine.extend(facts.{field}.iter().map(|&{pattern}| {name}({row})));\n");
    }
    for relation @ Relation { name, field, .. } in outputs {
        fields += &format!("pub {field}: FxHashSet<{name}>,\n");
        names += &format!("{field}, ");
        tables += &relation.table(&format!("{name}({})", relation.variables("")));
    }
    format!(
        "{rules}
        /// The relations that the files in `rules/` derive.
        pub struct Derived {{ {fields} }}
        impl Derived {{
            pub fn from_facts(facts: &Facts) -> Self {{
                let mut engine = Crepe::new();
                {loads}
                let {results} = engine.run_with_hasher::<FxBuildHasher>();
                Self {{ {names} }}
            }}
            pub fn tables(&self) -> Vec<Table> {{ vec![{tables}] }}
        }}"
    )
}

pub fn generate() -> io::Result<()> {
    let (mut whole, mut sources) = (String::new(), String::new());
    for file in RULE_FILES {
        let path = format!("rules/core/{file}.dl");
        println!("cargo::rerun-if-changed={path}");
        let text = fs::read_to_string(&path)?;
        sources += &format!("({path:?}, {text:?}),\n");
        whole += &text;
    }
    let Rules { code, relations, results } = read_rules(&whole);
    let (inputs, outputs): (Vec<_>, Vec<_>) =
        relations.into_iter().partition(|r| r.role == Role::Input);
    let sources = format!(
        "\n/// The path and text of each rule file, the schema first.
        pub const RULE_FILES: &[(&str, &str)] = &[{sources}];"
    );
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR"));
    println!("cargo::rerun-if-changed=rules/core/screen.dl");
    let screen = fs::read_to_string("rules/core/screen.dl")?;
    fs::write(
        out.join("screen.rs"),
        format!("crepe::crepe! {{\n{}}}", screen.replace("///", "//")),
    )?;
    fs::write(out.join("facts.rs"), facts_code(&inputs))?;
    fs::write(out.join("rules.rs"), rules_code(&code, &results, &inputs, &outputs) + &sources)
}
