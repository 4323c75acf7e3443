//! IR types, reduced to their x86-64 layout.

use std::rc::Rc;

use smallvec::SmallVec;

/// The scalars of a value past this many are not followed.
const MAX_LEAVES: usize = 256;
/// Sizes are capped, so that sums of offsets cannot overflow.
pub const MAX_SIZE: i64 = 1 << 40;

#[derive(Clone, Debug)]
pub enum Type {
    /// Also labels, metadata and functions.
    Void,
    Integer(u32),
    Pointer,
    /// Its size in bytes.
    Float(i64),
    /// An array or a vector.
    Array(Rc<Array>),
    Struct(Rc<Struct>),
}

#[derive(Debug)]
pub struct Array {
    pub element: Type,
    pub length: i64,
    size: i64,
    align: i64,
}

#[derive(Debug)]
pub struct Struct {
    pub fields: Vec<(i64, Type)>,
    size: i64,
    align: i64,
}

/// One scalar of a value. Scalars wider than 64 bits count as several.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Leaf {
    pub offset: i64,
    pub bits: u8,
}

impl Leaf {
    pub fn size(self) -> i64 {
        self.bits.div_ceil(8).into()
    }
}

pub type Shape = SmallVec<[Leaf; 1]>;

fn round_up(offset: i64, align: i64) -> i64 {
    ((offset + align - 1) / align * align).min(MAX_SIZE)
}

impl Type {
    pub fn array(element: Self, length: i64, vector: bool) -> Self {
        let length = length.max(0);
        let size = element.size().saturating_mul(length).min(MAX_SIZE);
        let align = if vector { (size as u64).next_power_of_two() as i64 } else { element.align() };
        Self::Array(Rc::new(Array { element, length, size: round_up(size, align), align }))
    }

    pub fn structure(members: Vec<Self>, packed: bool) -> Self {
        let (mut size, mut align) = (0, 1);
        let mut fields = Vec::with_capacity(members.len());
        for member in members {
            let member_align = if packed { 1 } else { member.align() };
            let offset = round_up(size, member_align);
            size = offset + member.size();
            align = align.max(member_align);
            fields.push((offset, member));
        }
        Self::Struct(Rc::new(Struct { fields, size: round_up(size, align), align }))
    }

    pub fn size(&self) -> i64 {
        match self {
            Self::Void => 0,
            Self::Integer(bits) => bits.div_ceil(8).next_power_of_two().into(),
            Self::Pointer => 8,
            Self::Float(size) => *size,
            Self::Array(array) => array.size,
            Self::Struct(structure) => structure.size,
        }
    }

    fn align(&self) -> i64 {
        match self {
            Self::Array(array) => array.align,
            Self::Struct(structure) => structure.align,
            _ => self.size().clamp(1, 16),
        }
    }

    /// The width of an integer or pointer that fits a register.
    pub fn bits(&self) -> Option<u8> {
        match *self {
            Self::Integer(bits @ 1..=64) => Some(bits as u8),
            Self::Pointer => Some(64),
            _ => None,
        }
    }

    /// The offset and type of a field or element.
    pub fn member(&self, index: i64) -> Option<(i64, &Self)> {
        match self {
            Self::Array(array) => Some((index.wrapping_mul(array.element.size()), &array.element)),
            Self::Struct(structure) => {
                let (offset, field) = structure.fields.get(usize::try_from(index).ok()?)?;
                Some((*offset, field))
            }
            _ => None,
        }
    }

    pub fn shape(&self) -> Shape {
        let mut shape = Shape::new();
        self.push_leaves(0, &mut shape);
        shape.truncate(MAX_LEAVES);
        shape
    }

    /// Whether its shape may leave some of it out.
    pub fn is_too_wide(&self) -> bool {
        self.size() >= MAX_LEAVES as i64 && self.shape().len() == MAX_LEAVES
    }

    fn push_leaves(&self, offset: i64, shape: &mut Shape) {
        let size = self.size();
        if size == 0 || shape.len() > MAX_LEAVES {
            return;
        }
        match self {
            Self::Array(array) => {
                for index in 0..array.length.min(MAX_LEAVES as i64 + 1) {
                    array.element.push_leaves(offset + index * array.element.size(), shape);
                }
            }
            Self::Struct(structure) => {
                structure
                    .fields
                    .iter()
                    .for_each(|(at, field)| field.push_leaves(offset + at, shape));
            }
            _ => {
                let bits = self.bits().unwrap_or((size.min(8) * 8) as u8);
                let words = (0..size).step_by(8).take(MAX_LEAVES + 1);
                shape.extend(words.map(|at| Leaf { offset: offset + at, bits }));
            }
        }
    }
}
