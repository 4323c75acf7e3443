//! Turns the debug information of one unit into types and positions that outlive its text.

use index_vec::IndexVec;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::text::{At, Language, Line, Position, PositionId, TextId};
use super::types::{Form, Member, PointerKind, Record, RecordOrigin, Type, TypeId, Types};
use crate::code::llvm::debug::{Node, is_standard_file};
use crate::code::llvm::ir::{self, MAX_SIZE, Module, SymbolId, UnitId, unescape_text};
use crate::code::llvm::names::is_standard_name;
use crate::sorted::Sort;

const UNIT: UnitId = UnitId::from_raw(0);
const QUALIFIERS: [&str; 4] = ["typedef", "const_type", "volatile_type", "restrict_type"];

pub struct DebugReader<'m> {
    module: &'m Module<'m>,
    pub language: Language,
    texts: IndexSet<String, FxBuildHasher>,
    pub types: Types,
    positions: IndexVec<PositionId, Position>,
    raw_pointees: IndexSet<TypeId, FxBuildHasher>,
    /// The types that have an id, but no form yet, each with the name of its typedef.
    unread: Vec<(TypeId, Node<'m>, &'m str)>,
    known_types: FxHashMap<u32, Option<TypeId>>,
    known_positions: FxHashMap<u32, Option<PositionId>>,
    /// `None` for a file of a standard library.
    files: FxHashMap<u32, Option<TextId>>,
    /// The file and function of each scope.
    scopes: FxHashMap<u32, Option<(TextId, TextId)>>,
    /// The records by their bare names, once a cast has asked for one.
    records: Option<FxHashMap<&'m str, Vec<Node<'m>>>>,
}

fn tag(node: Node<'_>) -> &str {
    node.field("tag").unwrap_or("").trim_start_matches("DW_TAG_")
}

fn bytes(node: Node, field: &str) -> i64 {
    node.number::<i64>(field).unwrap_or(0).clamp(0, MAX_SIZE) / 8
}

fn bare_name(node: Node<'_>) -> &str {
    node.field("name").unwrap_or("").split('<').next().unwrap_or("")
}

fn unqualified(node: Node<'_>) -> Option<Node<'_>> {
    node.chain("baseType").find(|&inner| !QUALIFIERS.contains(&tag(inner)))
}

impl<'m> DebugReader<'m> {
    pub fn new(module: &'m Module<'m>) -> Self {
        let is_mangled = |symbol: &ir::Symbol| symbol.name.starts_with("_Z");
        let language = match module.units[UNIT].rust_crate() {
            Some(_) => Language::Rust,
            None if module.symbols.iter().any(is_mangled) => Language::Cpp,
            None => Language::C,
        };
        Self {
            module,
            language,
            texts: IndexSet::default(),
            types: Types::default(),
            positions: IndexVec::new(),
            raw_pointees: IndexSet::default(),
            unread: Vec::new(),
            known_types: FxHashMap::default(),
            known_positions: FxHashMap::default(),
            files: FxHashMap::default(),
            scopes: FxHashMap::default(),
            records: None,
        }
    }

    pub fn finish<T>(
        self,
        build: impl FnOnce(
            Language,
            IndexVec<TextId, String>,
            Types,
            IndexVec<PositionId, Position>,
            Vec<TypeId>,
        ) -> T,
    ) -> T {
        let (texts, pointees) = (self.texts.into_iter(), self.raw_pointees.into_iter());
        build(self.language, texts.collect(), self.types, self.positions, pointees.collect())
    }

    pub fn node(&self, id: u32) -> Option<Node<'m>> {
        Node::new(self.module, UNIT, id)
    }

    fn text(&mut self, text: &str) -> TextId {
        let known = self.texts.get_index_of(text);
        TextId::new(known.unwrap_or_else(|| self.texts.insert_full(text.to_owned()).0))
    }

    fn file(&mut self, node: Node<'m>) -> Option<TextId> {
        let file = node.chain("scope").find_map(|scope| scope.child("file"))?;
        if let Some(&known) = self.files.get(&file.id()) {
            return known;
        }
        let path = file.path().filter(|path| !is_standard_file(path));
        let text = path.map(|path| self.text(&path.to_string_lossy()));
        self.files.insert(file.id(), text);
        text
    }

    pub fn is_standard(&mut self, node: Node<'m>) -> bool {
        self.file(node).is_none()
    }

    pub fn is_of_another_crate(&self, node: Node<'m>) -> bool {
        let Some(krate) = self.module.units[UNIT].rust_crate() else { return false };
        let outermost = node.chain("scope").filter(|scope| scope.is("DINamespace")).last();
        outermost.is_some_and(|root| root.field("name") != Some(krate))
    }

    pub fn position_of_symbol(&mut self, id: SymbolId) -> Option<PositionId> {
        let symbol = &self.module.symbols[id];
        let Some(node) = Node::of_symbol(self.module, id) else {
            return self.position_in_ir(id, symbol.line);
        };
        let line = Line { file: self.file(node)?, number: node.number("line").unwrap_or(0) };
        let function = self.text(&linker_name(node)?);
        Some(self.positions.push(Position { line, column: 0, function, caller: None }))
    }

    /// Without debug information, the IR is the source. Generated code has none either.
    fn position_in_ir(&mut self, function: SymbolId, number: u32) -> Option<PositionId> {
        let (unit, name) = (&self.module.units[UNIT], self.module.symbols[function].name);
        if unit.has_debug_information {
            return None;
        }
        let line = Line { file: self.text(&unit.path.to_string_lossy()), number };
        let function = self.text(name);
        Some(self.positions.push(Position { line, column: 0, function, caller: None }))
    }

    pub fn at(&mut self, function: SymbolId, position: ir::Position) -> At {
        let location = position.debug.and_then(|id| self.node(id));
        let place = match location.or_else(|| Node::of_symbol(self.module, function)) {
            Some(location) => self.position(location),
            None => self.position_in_ir(function, position.line),
        };
        At { position: place, ir_line: position.line }
    }

    fn position(&mut self, location: Node<'m>) -> Option<PositionId> {
        let (mut unread, mut caller) = (Vec::new(), None);
        for frame in location.chain("inlinedAt") {
            if let Some(&known) = self.known_positions.get(&frame.id()) {
                caller = known;
                break;
            }
            unread.push(frame);
        }
        for frame in unread.into_iter().rev() {
            if let Some((file, function)) = self.scope(frame) {
                let number = frame.number("line").filter(|&line| line > 0);
                let number = number.or_else(|| frame.subprogram()?.number("line")).unwrap_or(0);
                let (line, column) = (Line { file, number }, frame.number("column").unwrap_or(0));
                caller = Some(self.positions.push(Position { line, column, function, caller }));
            }
            self.known_positions.insert(frame.id(), caller);
        }
        caller
    }

    fn scope(&mut self, location: Node<'m>) -> Option<(TextId, TextId)> {
        let scope = if location.is("DILocation") { location.child("scope")? } else { location };
        if let Some(&known) = self.scopes.get(&scope.id()) {
            return known;
        }
        let file = self.file(scope);
        let found =
            file.and_then(|file| Some((file, self.text(&linker_name(scope.subprogram()?)?))));
        self.scopes.insert(scope.id(), found);
        found
    }

    pub fn type_of_variable(&mut self, variable: Node<'m>, standard: bool) -> Option<TypeId> {
        let ty = self.read_type(variable.child("type")?)?;
        if !standard && self.language == Language::Rust && !self.is_standard(variable) {
            self.note_raw_pointees(ty);
        }
        Some(ty)
    }

    pub fn result_type(&mut self, function: SymbolId) -> Option<TypeId> {
        let signature = Node::of_symbol(self.module, function)?.child("type")?;
        self.read_type(signature.first_of_list("types")?)
    }

    /// The user's record that the IR calls `name`, as in `ns::Queue.12`.
    pub fn record_named(&mut self, name: &str, size: i64) -> Option<TypeId> {
        if self.language == Language::Rust || is_standard_name(name) {
            return None;
        }
        let module = self.module;
        let records = self.records.get_or_insert_with(|| records_by_name(module));
        let named = records.get(name.rsplit("::").next()?.split(['.', '<']).next()?)?;
        let has_size =
            |&&node: &&Node| unqualified(node).is_some_and(|it| bytes(it, "size") == size);
        let node = *named.iter().find(has_size).or(named.first())?;
        self.read_type(node)
    }

    fn note_raw_pointees(&mut self, ty: TypeId) {
        let (types, pointees) = (&self.types, &mut self.raw_pointees);
        types.walk(ty, 0, types.size(ty), &mut |part| {
            // The pointer inside an `Arc` or a `Vec` is an owner, and is kept nowhere else.
            let owns = |name: TextId| self.texts[name.index()].starts_with("alloc::");
            if let Form::Pointer(Some(pointee), PointerKind::Raw) = *types.form(part.ty)
                && !part.members.iter().any(|(record, _)| owns(record.name))
            {
                pointees.insert(pointee);
            }
        });
    }

    fn read_type(&mut self, node: Node<'m>) -> Option<TypeId> {
        let ty = self.type_id(node);
        while let Some((id, node, alias)) = self.unread.pop() {
            self.types.0[id].form = self.form(node, alias);
        }
        ty
    }

    /// Types refer to each other without end, so the form is read later.
    fn type_id(&mut self, named: Node<'m>) -> Option<TypeId> {
        if let Some(&known) = self.known_types.get(&named.id()) {
            return known;
        }
        let id = unqualified(named).and_then(|node| {
            if let Some(&known) = self.known_types.get(&node.id()) {
                return known;
            }
            let size = match tag(node) {
                "pointer_type" | "reference_type" | "rvalue_reference_type" => 8,
                "atomic_type" => bytes(unqualified(node.child("baseType")?)?, "size"),
                _ => bytes(node, "size"),
            };
            let id = self.types.0.push(Type { size, form: Form::Scalar });
            let alias =
                named.chain("baseType").find(|&it| tag(it) == "typedef" || it.id() == node.id());
            self.unread.push((id, node, alias.map_or("", bare_name)));
            self.known_types.insert(node.id(), Some(id));
            Some(id)
        });
        self.known_types.insert(named.id(), id);
        id
    }

    fn form(&mut self, node: Node<'m>, alias: &str) -> Form {
        let mut base = || self.type_id(node.child("baseType")?);
        match tag(node) {
            "pointer_type" | "reference_type" | "rvalue_reference_type" => {
                let kind = match node.field("name").unwrap_or("*") {
                    name if name.starts_with("&mut ") => PointerKind::Exclusive,
                    name if name.starts_with('*') => PointerKind::Raw,
                    _ => PointerKind::Safe,
                };
                Form::Pointer(base(), kind)
            }
            "atomic_type" => base().map_or(Form::Scalar, Form::Atomic),
            "array_type" => base().map_or(Form::Scalar, Form::Array),
            "structure_type" | "class_type" | "union_type" => {
                Form::Record(self.record(node, alias))
            }
            _ => Form::Scalar,
        }
    }

    fn record(&mut self, node: Node<'m>, alias: &str) -> Record {
        let is_scope = |it: &Node| it.is("DINamespace") || it.is("DICompositeType");
        let mut path: Vec<_> = node.chain("scope").filter(is_scope).map(bare_name).collect();
        path.reverse();
        let own = bare_name(node);
        let name = match self.language {
            // Units agree on where an anonymous struct is written, but not on its typedef.
            _ if own.is_empty() => {
                let file = node.child("file").and_then(|file| file.field("filename"));
                let file = file.unwrap_or("").rsplit('/').next().unwrap_or("");
                format!("{}{file}:{}", path.join("::"), node.field("line").unwrap_or(""))
            }
            // C has one scope for tags, and C++ units see a C header's structs nested.
            Language::C => own.to_owned(),
            _ => path.join("::"),
        };
        let is_built_in = self.language == Language::Rust && path.len() < 2;
        let origin = match own {
            _ if !is_built_in && !is_standard_name(&name) => RecordOrigin::User,
            "Mutex" | "RwLock" if !name.contains("::sys::") => RecordOrigin::StandardLock,
            _ if ["Atomic", "atomic", "__atomic_"].iter().any(|start| own.starts_with(start)) => {
                RecordOrigin::StandardAtomic
            }
            _ => RecordOrigin::Standard,
        };
        let variants = node.list("elements").filter(|&it| tag(it) == "variant_part");
        let members = node.list("elements").chain(variants.flat_map(|it| it.list("elements")));
        Record {
            members: members.filter_map(|member| self.member(member, origin)).collect(),
            name: self.text(&name),
            title: self.text(if own.is_empty() { alias } else { own }),
            origin,
        }
    }

    fn member(&mut self, node: Node<'m>, origin: RecordOrigin) -> Option<Member> {
        if !node.is("DIDerivedType") || !matches!(tag(node), "member" | "inheritance") {
            return None;
        }
        let flags = node.field("flags").unwrap_or("");
        // A virtual base has no fixed offset.
        if flags.contains("DIFlagStaticMember") || flags.contains("DIFlagVirtual") {
            return None;
        }
        let number = node.number("line").filter(|_| origin == RecordOrigin::User);
        let is_private = flags.contains("DIFlagPrivate") || flags.contains("DIFlagProtected");
        Some(Member {
            name: self.text(node.field("name").unwrap_or("")),
            offset: bytes(node, "offset"),
            ty: self.type_id(node.child("baseType")?)?,
            public: self.language != Language::Rust || !is_private,
            declaration: number.and_then(|number| Some(Line { file: self.file(node)?, number })),
        })
    }
}

fn linker_name(node: Node) -> Option<String> {
    node.field("linkageName").or_else(|| node.field("name")).map(unescape_text)
}

/// The complete records, and the typedefs of anonymous ones, in the order of the text.
fn records_by_name<'m>(module: &'m Module<'m>) -> FxHashMap<&'m str, Vec<Node<'m>>> {
    let is_record = |node: Node| {
        matches!(tag(node), "structure_type" | "class_type" | "union_type")
            && node.field("elements").is_some()
    };
    let names_record = |&node: &Node| {
        let is_anonymous = |base: Node| is_record(base) && base.field("name").is_none();
        (node.is("DICompositeType") && is_record(node))
            || (node.is("DIDerivedType")
                && tag(node) == "typedef"
                && node.child("baseType").is_some_and(is_anonymous))
    };
    let ids = module.units[UNIT].metadata.keys();
    let mut nodes: Vec<_> =
        ids.filter_map(|&id| Node::new(module, UNIT, id)).filter(names_record).collect();
    nodes.order_by_key(|node| node.id());
    let mut records = FxHashMap::<_, Vec<_>>::default();
    nodes.into_iter().for_each(|node| records.entry(bare_name(node)).or_default().push(node));
    records
}
