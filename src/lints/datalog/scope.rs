//! Which relation a name means in each file.
//!
//! A file sees its own relations, then other files' `pub` ones, then the built-in ones. So files
//! from different authors load together, and a new built-in relation breaks no file.

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::schema::{Relation, RelationId, Type};
use super::syntax::{Declaration, RelationKind, RuleFile, Word};
use crate::sorted::Sort;
use crate::source::{FileId, InputError};

/// Evaluation recurses from a relation into those it reads, so their number is bounded.
const MAX_RELATIONS: usize = 500;

type Names<'a> = FxHashMap<&'a str, RelationId>;

#[derive(Debug)]
pub struct Scopes<'a> {
    pub relations: IndexVec<RelationId, Relation>,
    /// The file that declares each relation; `None` for a built-in one.
    pub homes: IndexVec<RelationId, Option<FileId>>,
    built_in: Names<'a>,
    public: Names<'a>,
    own: IndexVec<FileId, Names<'a>>,
    /// The names of the types that a column may have.
    types: Vec<&'a str>,
}

impl<'a> Scopes<'a> {
    pub fn of(built_in: &'a [Relation], files: &'a [RuleFile]) -> Result<Self, InputError> {
        let columns = built_in.iter().flat_map(|relation| &relation.columns);
        let mut types: Vec<_> = columns.map(|column| column.type_.name()).collect();
        types.extend([&Type::Integer, &Type::Bool, &Type::Text].map(Type::name));
        types.order();
        types.dedup();

        let names = built_in.iter().map(|relation| relation.name.as_str());
        let mut scopes = Self {
            relations: built_in.iter().cloned().collect(),
            homes: built_in.iter().map(|_| None).collect(),
            built_in: names.zip((0..).map(RelationId::new)).collect(),
            public: Names::default(),
            own: IndexVec::new(),
            types,
        };
        for file in files {
            let home = scopes.own.push(Names::default());
            for declaration in &file.declarations {
                scopes.declare(declaration, home).map_err(|error| error.in_file(&file.path))?;
            }
        }
        Ok(scopes)
    }

    pub fn resolve(&self, name: &Word, file: FileId) -> Result<RelationId, InputError> {
        let Word { text, span } = name;
        let visible = [&self.own[file], &self.public, &self.built_in];
        visible.iter().find_map(|names| names.get(text.as_str()).copied()).ok_or_else(|| {
            let error = InputError::at(*span, format!("unknown relation `{text}`"));
            if self.own.iter().any(|names| names.contains_key(text.as_str())) {
                return error.with_help("another file declares it; `pub struct` would share it");
            }
            error
                .with_help(format!("declare it with `struct {text}(…);`"))
                .suggesting(text, visible.iter().flat_map(|names| names.keys().copied()))
        })
    }

    fn declare(&mut self, declaration: &'a Declaration, home: FileId) -> Result<(), InputError> {
        let Word { text: name, span } = &declaration.name;
        let relation = Relation::from(declaration);
        self.check_columns(declaration, &relation)?;
        let id = match declaration.kind {
            RelationKind::Input => self.restated(&relation)?,
            _ if self.relations.len() == self.built_in.len() + MAX_RELATIONS => {
                let message = format!("rule files may declare at most {MAX_RELATIONS} relations");
                return Err(InputError::at(*span, message));
            }
            _ => {
                self.homes.push(Some(home));
                self.relations.push(relation)
            }
        };
        if self.own[home].insert(name, id).is_some() {
            return Err(InputError::at(*span, format!("`{name}` is declared twice")));
        }
        if declaration.public && self.public.insert(name, id).is_some_and(|other| other != id) {
            return Err(InputError::at(*span, format!("another file declares `pub {name}` too")));
        }
        Ok(())
    }

    fn check_columns(&self, written: &Declaration, relation: &Relation) -> Result<(), InputError> {
        for (position, (field, column)) in written.fields.iter().zip(&relation.columns).enumerate()
        {
            if !self.types.contains(&column.type_.name()) {
                let Word { text, span } = &field.type_name;
                return Err(InputError::at(*span, format!("unknown type `{text}`"))
                    .with_help(format!("the types are {}", self.types.join(", ")))
                    .suggesting(text, self.types.iter().copied()));
            }
            if let Some(Word { text, span }) = &field.name
                && relation.columns[..position].iter().any(|earlier| earlier.name == column.name)
            {
                return Err(InputError::at(*span, format!("two columns are named `{text}`")));
            }
        }
        Ok(())
    }

    /// The built-in relation that an `@input` declaration repeats.
    fn restated(&self, declared: &Relation) -> Result<RelationId, InputError> {
        let Relation { name, span, .. } = declared;
        let Some(&id) = self.built_in.get(name.as_str()) else {
            return Err(InputError::at(*span, format!("there is no input `{name}`"))
                .with_help("drop `@input`, and write its tuples as facts")
                .suggesting(name, self.built_in.keys().copied()));
        };
        let [ours, theirs] = [declared, &self.relations[id]]
            .map(|relation| relation.columns.iter().map(|column| &column.type_));
        if !ours.eq(theirs) {
            return Err(InputError::at(*span, format!("the input `{name}` has other columns"))
                .with_help(format!("it is `{}`, and needs no declaration", self.relations[id])));
        }
        Ok(id)
    }
}
