//! The status flags, and the conditions that test them.

/// The tests from which every supported condition is made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flag {
    Zero,
    Sign,
    /// Sign differs from overflow.
    Less,
    Carry,
}

impl Flag {
    pub const ALL: [Self; 4] = [Self::Zero, Self::Sign, Self::Less, Self::Carry];

    pub fn name(self) -> &'static str {
        ["ZF", "SF", "less", "CF"][self as usize]
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Flags(pub(super) u8);

impl Flags {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self(0b1111);

    pub fn of(flags: &[Flag]) -> Self {
        Self(flags.iter().fold(0, |bits, &flag| bits | 1 << flag as u8))
    }

    pub fn contains(self, flag: Flag) -> bool {
        self.0 & 1 << flag as u8 != 0
    }

    pub fn iter(self) -> impl Iterator<Item = Flag> {
        Flag::ALL.into_iter().filter(move |&flag| self.contains(flag))
    }
}

/// Holds when one of the flags is set, or if `negated` when none is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Condition {
    pub any_of: Flags,
    pub negated: bool,
}

impl Condition {
    /// The condition of a suffix such as the `ne` of `jne`.
    pub fn named(suffix: &[u8]) -> Option<Self> {
        let positive = suffix.strip_prefix(b"n").unwrap_or(suffix);
        let (flags, negated): (&[_], _) = match positive {
            b"e" | b"z" => (&[Flag::Zero], false),
            b"s" => (&[Flag::Sign], false),
            b"l" | b"lt" => (&[Flag::Less], false),
            b"ge" => (&[Flag::Less], true),
            b"le" => (&[Flag::Less, Flag::Zero], false),
            b"g" | b"gt" => (&[Flag::Less, Flag::Zero], true),
            b"b" | b"c" => (&[Flag::Carry], false),
            b"ae" => (&[Flag::Carry], true),
            b"be" => (&[Flag::Carry, Flag::Zero], false),
            b"a" => (&[Flag::Carry, Flag::Zero], true),
            _ => return None,
        };
        Some(Self { any_of: Flags::of(flags), negated: negated != (positive != suffix) })
    }
}
