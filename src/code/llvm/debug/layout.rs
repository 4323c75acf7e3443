//! The user's types, as far as they tell which field lies at an offset.

use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Node;
use crate::code::llvm::ir::{MAX_SIZE, Module, UnitId};
use crate::id::define_id;

define_id! {
    /// A type from debug information.
    LayoutId
}

const MAX_DEPTH: usize = 64;
/// How many members one query may visit, however unions nest.
const MAX_VISITS: usize = 512;

/// Standard types that only wrap a value. Code converts freely between them and what they hold.
const WRAPPERS: [&str; 13] = [
    "Atomic",
    "UnsafeCell<",
    "SyncUnsafeCell<",
    "Cell<",
    "MaybeUninit<",
    "ManuallyDrop<",
    "MaybeDangling<",
    "NonNull<",
    "Unique<",
    "atomic<",
    "atomic_flag",
    "__atomic_",
    "array<",
];

struct Layout<'m> {
    name: &'m str,
    /// The name to show, which need not be the same in every unit.
    title: &'m str,
    size: i64,
    sealed: bool,
    form: Form<'m>,
}

impl<'m> Layout<'m> {
    /// The name that all instances of a generic type share.
    fn family(&self) -> &'m str {
        self.name.split('<').next().unwrap_or(self.name)
    }
}

enum Form<'m> {
    Scalar,
    /// The pointee is looked up on demand, since types refer to each other without end.
    Pointer(Option<Node<'m>>),
    Array(LayoutId),
    /// A struct, union or enum. Members may overlap.
    Record(Vec<Member<'m>>),
}

#[derive(Clone, Copy)]
struct Member<'m> {
    /// Empty for a base class.
    name: &'m str,
    offset: i64,
    size: i64,
    layout: LayoutId,
}

/// A member of a record. Equal across units.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Segment<'m> {
    pub record: &'m str,
    pub member: &'m str,
    /// The record only pads or counts references to this member, so names leave it out.
    pub silent: bool,
    /// It is the state of one of Rust's own locks, which no other code can point at.
    pub sealed: bool,
}

/// A scalar inside a type.
#[derive(Clone)]
pub struct Field<'m> {
    /// The members that lead to it, outermost first.
    pub path: Vec<Segment<'m>>,
    /// Such as `.slots[2].epoch`.
    pub spelling: String,
    pub offset: i64,
    pub size: i64,
    pub layout: LayoutId,
    /// It is an element of an array of scalars.
    pub in_array: bool,
}

pub struct Layouts<'m> {
    module: &'m Module<'m>,
    layouts: IndexVec<LayoutId, Layout<'m>>,
    known: FxHashMap<(UnitId, u32), LayoutId>,
    /// The C structs of each unit, where the name is unique.
    by_name: FxHashMap<UnitId, FxHashMap<&'m str, Option<Node<'m>>>>,
}

/// A search for the scalars in a range of bytes.
struct Query<'q, 'm> {
    /// The scales of the indices that are not constant.
    strides: &'q [i64],
    found: Vec<Field<'m>>,
    visits: usize,
    indexed: bool,
}

impl<'m> Layouts<'m> {
    pub fn new(module: &'m Module<'m>) -> Self {
        Self {
            module,
            layouts: IndexVec::new(),
            known: FxHashMap::default(),
            by_name: FxHashMap::default(),
        }
    }

    pub fn size(&self, layout: LayoutId) -> i64 {
        self.layouts[layout].size
    }

    pub fn name(&self, layout: LayoutId) -> &'m str {
        self.layouts[layout].title
    }

    pub fn is_record(&self, layout: LayoutId) -> bool {
        matches!(self.layouts[layout].form, Form::Record(_))
    }

    pub fn of_variable(&mut self, variable: Node<'m>) -> Option<LayoutId> {
        self.of_type(variable.child("type")?, 0)
    }

    pub fn of_struct(&mut self, unit: UnitId, name: &str) -> Option<LayoutId> {
        let module = self.module;
        let structs = self.by_name.entry(unit).or_insert_with(|| {
            let mut structs = FxHashMap::default();
            let named = module.units[unit].metadata.iter().filter(|(_, text)| {
                text.contains("tag: DW_TAG_structure_type, name") && text.contains("size: ")
            });
            for node in named.filter_map(|(&id, _)| Node::new(module, unit, id)) {
                let entry = structs.entry(node.field("name").unwrap_or(""));
                entry.and_modify(|earlier| *earlier = None).or_insert(Some(node));
            }
            structs
        });
        let node = (*structs.get(name)?)?;
        self.of_type(node, 0)
    }

    /// What each pointer among `fields` points to. `None` if one of them does not say.
    pub fn pointees(&mut self, fields: &[Field]) -> Option<Vec<LayoutId>> {
        let is_pointer =
            |field: &&Field| matches!(self.layouts[field.layout].form, Form::Pointer(_));
        let pointers: Vec<_> = fields.iter().filter(is_pointer).collect();
        pointers.into_iter().map(|field| self.pointee(field.layout)).collect()
    }

    fn pointee(&mut self, pointer: LayoutId) -> Option<LayoutId> {
        match self.layouts[pointer].form {
            Form::Pointer(pointee) => self.of_type(pointee?, 0),
            _ => None,
        }
    }

    fn of_type(&mut self, node: Node<'m>, depth: usize) -> Option<LayoutId> {
        let key = (node.unit, node.id);
        if let Some(&layout) = self.known.get(&key) {
            return Some(layout);
        }
        if depth > MAX_DEPTH {
            return None;
        }
        let name = node.field("name").unwrap_or("");
        let mut size = bits(node, "size") / 8;
        let base = node.child("baseType");
        let form = match node.field("tag").unwrap_or("").trim_start_matches("DW_TAG_") {
            "typedef" | "const_type" | "volatile_type" | "atomic_type" | "restrict_type" => {
                let layout = self.of_type(base?, depth + 1)?;
                // An anonymous struct goes by the name of its typedef.
                if self.layouts[layout].title.is_empty() {
                    self.layouts[layout].title = name;
                }
                return Some(layout);
            }
            "pointer_type" | "reference_type" | "rvalue_reference_type" => {
                size = 8;
                Form::Pointer(base)
            }
            "array_type" => Form::Array(self.of_type(base?, depth + 1)?),
            "structure_type" | "class_type" | "union_type" | "variant_part" => {
                // Entered early, so that a type that claims to contain itself ends the descent.
                let (sealed, form) = (is_in_rust_sys(node), Form::Scalar);
                let layout = self.layouts.push(Layout { name, title: name, size, sealed, form });
                self.known.insert(key, layout);
                let members = node.list("elements").chain(node.child("discriminator"));
                let members = members.filter_map(|member| self.member(member, depth + 1)).collect();
                self.layouts[layout].form = Form::Record(members);
                return Some(layout);
            }
            _ => Form::Scalar,
        };
        let layout = self.layouts.push(Layout { name, title: name, size, sealed: false, form });
        self.known.insert(key, layout);
        Some(layout)
    }

    fn member(&mut self, node: Node<'m>, depth: usize) -> Option<Member<'m>> {
        let layout = match node.field("tag")? {
            _ if node.text.contains("DIFlagStaticMember") => return None,
            "DW_TAG_member" | "DW_TAG_inheritance" => {
                self.of_type(node.child("baseType")?, depth)?
            }
            "DW_TAG_variant_part" => self.of_type(node, depth)?,
            _ => return None,
        };
        let size = match self.layouts[layout] {
            Layout { size: 0, form: Form::Array(_), .. } if !node.text.contains("align") => {
                MAX_SIZE
            }
            Layout { size, .. } => size,
        };
        let offset = bits(node, "offset") / 8;
        Some(Member { name: node.field("name").unwrap_or(""), offset, size, layout })
    }

    /// The scalars that `size` bytes at `offset` overlap, when multiples of `strides` may be added.
    /// `None` if the type has nothing there, or no array that explains the strides.
    pub fn fields(
        &self,
        layout: LayoutId,
        offset: i64,
        size: i64,
        strides: &[i64],
    ) -> Option<Vec<Field<'m>>> {
        let mut query = Query { strides, found: Vec::new(), visits: 0, indexed: false };
        let whole = Field {
            path: Vec::new(),
            spelling: String::new(),
            offset: 0,
            size: 0,
            layout,
            in_array: false,
        };
        self.descend(whole, offset, offset + size, &mut query);
        let explained = strides.is_empty() || query.indexed;
        (explained && query.visits < MAX_VISITS && !query.found.is_empty()).then_some(query.found)
    }

    fn descend(&self, mut field: Field<'m>, start: i64, end: i64, query: &mut Query<'_, 'm>) {
        query.visits += 1;
        if query.visits >= MAX_VISITS {
            return;
        }
        let layout = &self.layouts[field.layout];
        match &layout.form {
            Form::Scalar | Form::Pointer(_) => {
                field.size = layout.size;
                query.found.extend(
                    (layout.size > 0 && start < field.offset + layout.size).then_some(field),
                );
            }
            &Form::Array(element) => {
                let size = self.size(element).max(1);
                let variable = query.strides.iter().any(|stride| stride % size == 0);
                query.indexed |= variable;
                let end = if layout.size > 0 { end.min(field.offset + layout.size) } else { end };
                let (first, last) =
                    ((start - field.offset).max(0) / size, (end - 1 - field.offset) / size);
                // The second element is whole, so later ones have no other members.
                for index in (first..=last).take(2) {
                    let shown = if variable { "…".to_owned() } else { index.to_string() };
                    let spelling = format!("{}[{shown}]", field.spelling);
                    let offset = field.offset + index * size;
                    self.descend(
                        Field {
                            spelling,
                            offset,
                            layout: element,
                            in_array: true,
                            ..field.clone()
                        },
                        start,
                        end,
                        query,
                    );
                }
            }
            Form::Record(members) => {
                let wrapper = WRAPPERS.iter().any(|wrapper| layout.name.starts_with(wrapper))
                    && (members.len() == 1 || !layout.name.starts_with("Atomic"));
                let is_alone = members.iter().filter(|member| member.size > 0).count() == 1;
                for member in members {
                    let offset = field.offset + member.offset;
                    if offset >= end || offset + member.size <= start {
                        continue;
                    }
                    let mut inner = Field { offset, layout: member.layout, ..field.clone() };
                    if !wrapper {
                        let silent = matches!(member.name, "value" | "data")
                            && layout.name.ends_with('>')
                            && (is_alone || layout.name.starts_with("ArcInner<"));
                        inner.in_array = false;
                        inner.path.push(Segment {
                            record: layout.family(),
                            member: member.name,
                            silent,
                            sealed: layout.sealed,
                        });
                        if !silent {
                            inner.spelling += &spell(member.name);
                        }
                    }
                    self.descend(inner, start, end, query);
                }
            }
        }
    }

    /// The names of the records that a value holds or, if `deep`, can reach through pointers.
    pub fn records_within(&mut self, layout: LayoutId, deep: bool) -> FxHashSet<&'m str> {
        let (mut pending, mut seen) = (vec![layout], FxHashSet::default());
        let mut names = FxHashSet::default();
        while let Some(layout) = pending.pop() {
            if !seen.insert(layout) {
                continue;
            }
            match &self.layouts[layout].form {
                Form::Record(members) => {
                    names.insert(self.layouts[layout].family());
                    pending.extend(members.iter().map(|member| member.layout));
                }
                Form::Array(element) => pending.push(*element),
                Form::Pointer(_) if deep => pending.extend(self.pointee(layout)),
                _ => {}
            }
        }
        names
    }
}

/// Whether a type is in `std::sys::sync`.
fn is_in_rust_sys(ty: Node) -> bool {
    let scopes: Vec<_> = ty.chain("scope").filter_map(|scope| scope.field("name")).collect();
    scopes.ends_with(&["sync", "sys", "std"])
}

fn bits(node: Node, field: &str) -> i64 {
    node.number::<i64>(field).unwrap_or(0).clamp(0, MAX_SIZE)
}

/// Members that the standard libraries reserve for themselves are left out.
fn spell(member: &str) -> String {
    match member.strip_prefix("__") {
        Some(index) if index.parse::<u32>().is_ok() => format!(".{index}"),
        _ if member.is_empty() || member.starts_with("_M_") || member.starts_with("__") => {
            String::new()
        }
        _ => format!(".{member}"),
    }
}
