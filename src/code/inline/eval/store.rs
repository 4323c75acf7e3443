//! The objects that one thread has made: a persistent map, so that paths share what they agree on.

use std::rc::Rc;

use crate::code::inline::contents::Contents;
use crate::code::inline::term::ObjectId;

const FAN_OUT_BITS: u32 = 3;
const FAN_OUT: usize = 1 << FAN_OUT_BITS;
const LEVELS: u32 = 8;
/// Object ids must stay below this.
pub const CAPACITY: usize = 1 << (FAN_OUT_BITS * LEVELS);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Slot {
    /// No other thread can reach it, and each access so far had a known offset.
    Private(Contents),
    Shared,
}

type Link = Option<Rc<Node>>;

#[derive(Clone)]
enum Node {
    Inner([Link; FAN_OUT]),
    Leaf(Slot),
}

/// An object without a slot is shared, or does not exist on this path.
#[derive(Clone, Default)]
pub struct Store {
    root: Link,
}

fn digits(object: ObjectId) -> impl Iterator<Item = usize> {
    (0..LEVELS).rev().map(move |level| object.index() >> (level * FAN_OUT_BITS) & (FAN_OUT - 1))
}

fn child(link: &Link, digit: usize) -> &Link {
    match link.as_deref() {
        Some(Node::Inner(children)) => &children[digit],
        _ => &None,
    }
}

fn slot(link: &Link) -> Option<&Slot> {
    match link.as_deref() {
        Some(Node::Leaf(slot)) => Some(slot),
        _ => None,
    }
}

impl Store {
    pub fn get(&self, object: ObjectId) -> Option<&Slot> {
        slot(digits(object).fold(&self.root, child))
    }

    pub fn private(&self, object: ObjectId) -> Option<&Contents> {
        match self.get(object)? {
            Slot::Private(contents) => Some(contents),
            Slot::Shared => None,
        }
    }

    pub fn private_mut(&mut self, object: ObjectId) -> Option<&mut Contents> {
        self.private(object)?;
        match Rc::make_mut(self.link_mut(object).as_mut()?) {
            Node::Leaf(Slot::Private(contents)) => Some(contents),
            _ => None,
        }
    }

    pub fn set(&mut self, object: ObjectId, slot: Option<Slot>) {
        *self.link_mut(object) = slot.map(|slot| Rc::new(Node::Leaf(slot)));
    }

    fn link_mut(&mut self, object: ObjectId) -> &mut Link {
        digits(object).fold(&mut self.root, |link, digit| {
            match Rc::make_mut(link.get_or_insert_with(|| Rc::new(Node::Inner(Default::default()))))
            {
                Node::Inner(children) => &mut children[digit],
                Node::Leaf(_) => unreachable!("leaves are on the last level only"),
            }
        })
    }

    /// The objects whose slots differ, in order.
    pub fn differences(&self, other: &Self) -> Vec<ObjectId> {
        let mut found = Vec::new();
        compare(&self.root, &other.root, 0, LEVELS, &mut found);
        found
    }
}

fn compare(a: &Link, b: &Link, prefix: usize, levels: u32, found: &mut Vec<ObjectId>) {
    if a.as_ref().map(Rc::as_ptr) == b.as_ref().map(Rc::as_ptr) {
        return;
    }
    if levels == 0 {
        found.extend((slot(a) != slot(b)).then(|| ObjectId::new(prefix)));
        return;
    }
    for digit in 0..FAN_OUT {
        compare(child(a, digit), child(b, digit), prefix * FAN_OUT + digit, levels - 1, found);
    }
}
