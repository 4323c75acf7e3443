//! Reads the relations that a rule file declares.

pub struct Relation {
    pub name: String,
    /// The name in snake case.
    pub field: String,
    pub columns: Vec<String>,
    pub input: bool,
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
        let input = previous == "@input";
        (input || previous == "@output").then(|| Self {
            name: name.to_owned(),
            field,
            columns,
            input,
        })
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

/// The text as Crepe takes it, with no comments and with public inputs and outputs, and those.
pub fn read_rules(text: &str) -> (String, Vec<Relation>) {
    let (mut rules, mut relations, mut previous) = (String::new(), Vec::new(), "");
    for line in text.lines() {
        if let Some(relation) = Relation::declared_by(line, previous) {
            let columns: String = relation.columns.iter().map(|c| format!("pub {c},")).collect();
            rules += &format!("pub struct {}({columns});", relation.name);
            relations.push(relation);
        } else if !line.starts_with("//") {
            rules += line;
        }
        rules.push('\n');
        previous = line;
    }
    (rules, relations)
}
