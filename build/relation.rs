//! Reads the relations that a rule file declares.

pub struct Relation {
    pub name: String,
    /// The name in snake case.
    pub field: String,
    pub columns: Vec<String>,
    pub role: Role,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Input,
    Output,
    Internal,
}

impl Relation {
    /// Reads a line of the form `struct Name(Type, …);`.
    fn declared_by(line: &str, previous: &str) -> Option<Self> {
        let (name, columns) = line.strip_prefix("struct ")?.strip_suffix(");")?.split_once('(')?;
        let mut field = String::new();
        for letter in name.chars() {
            if letter.is_uppercase() && !field.is_empty() {
                field.push('_');
            }
            field.push(letter.to_ascii_lowercase());
        }
        let columns = columns.split_terminator(", ").map(str::to_owned).collect();
        let role = match previous {
            "@input" => Role::Input,
            "@output" => Role::Output,
            _ => Role::Internal,
        };
        Some(Self { name: name.to_owned(), field, columns, role })
    }

    /// `c0, c1, …`, each with the suffix.
    pub fn variables(&self, suffix: &str) -> String {
        let each: Vec<_> = (0..self.columns.len()).map(|n| format!("c{n}{suffix}")).collect();
        each.join(", ")
    }

    /// The relation's items as a tuple, or as they are for a single column.
    pub fn tuple(&self, items: String) -> String {
        if self.columns.len() == 1 { items } else { format!("({items})") }
    }
}

pub struct Rules {
    /// The text in Crepe's macro, and the names of the relations that share a type.
    pub code: String,
    /// The inputs and outputs.
    pub relations: Vec<Relation>,
    /// A pattern for what a run returns, which binds the field name of each output.
    pub results: String,
}

/// Relations with the same columns share one type, so that the code of their tables is compiled
/// once. Only inputs need types of their own, since Crepe tells them apart by that.
pub fn read_rules(text: &str) -> Rules {
    let lines = || text.lines().zip(std::iter::once("").chain(text.lines()));
    let all: Vec<_> =
        lines().map(|(line, previous)| Relation::declared_by(line, previous)).collect();
    let (mut rules, mut aliases) = (String::new(), String::new());
    for (line, declared) in text.lines().zip(&all) {
        if let Some(Relation { name, columns, role, .. }) = declared {
            let alike = all.iter().flatten().filter(|other| other.columns == *columns);
            let first = &alike.min_by_key(|other| other.role).expect("it is like itself").name;
            if *role == Role::Internal {
                // Crepe takes an attribute only on an input or an output.
                rules += "@output ";
            }
            if *role != Role::Input && first != name {
                rules += "#[cfg(any())] ";
                aliases += &format!("pub use self::{first} as {name};\n");
            }
            let columns: String = columns.iter().map(|column| format!("pub {column},")).collect();
            rules += &format!("pub struct {name}({columns});");
        } else if !line.starts_with("//") {
            rules += line;
        }
        rules.push('\n');
    }
    let result = |relation: &Relation| match relation.role {
        Role::Input => String::new(),
        Role::Output => format!("{},", relation.field),
        Role::Internal => "_,".to_owned(),
    };
    Rules {
        code: format!("crepe::crepe! {{\n{rules}}}\n{aliases}"),
        results: format!("({})", all.iter().flatten().map(result).collect::<String>()),
        relations: all.into_iter().flatten().filter(|it| it.role != Role::Internal).collect(),
    }
}
