//! What one body of MIR does: its calls, its racing accesses and its branches on parameters.

use rustc_hash::FxHashMap;

use super::syntax::{Callee, split_call, words};
use crate::sorted::Sort;

/// Arguments for generic code that may take it down another branch.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Variant {
    /// Types of so many bytes, and constants of this value.
    Size(u64),
    NeedsDrop,
    /// A type that a parameter is compared with.
    Type(String),
    /// A type that brings its own code for each default method.
    Overriding,
}

impl Variant {
    const WORD: u64 = 8;
    pub const USUAL: Self = Self::Size(Self::WORD);
    /// For a threshold that is not known.
    const EXTREMES: [Self; 2] = [Self::Size(0), Self::Size(1 << 16)];
}

#[derive(Default)]
pub struct Effects<'a> {
    pub races: bool,
    pub callees: Vec<Callee<'a>>,
    /// Types whose destructors and standard traits may run without a call that names them.
    pub mentioned: Vec<&'a str>,
    /// For its branches.
    pub variants: Vec<Variant>,
    /// The callees whose results it branches on.
    pub deciders: Vec<Callee<'a>>,
    /// For the branches of those who decide on its result.
    pub result_variants: Vec<Variant>,
}

/// What a value depends on.
#[derive(Clone, Default)]
struct Origin<'a> {
    /// A size, or a constant parameter, that has not been compared yet.
    is_number: bool,
    variants: Vec<Variant>,
    callee: Option<Callee<'a>>,
}

impl<'a> Effects<'a> {
    pub fn add(&mut self, body: &'a str) {
        let (mut types, mut origins) = (FxHashMap::default(), FxHashMap::<_, Origin>::default());
        let (header, statements) = body.split_once('\n').unwrap_or_default();
        types.extend(
            header.split(['(', ' ']).filter_map(|it| Some((it.strip_suffix(':')?, header))),
        );
        for line in statements.lines().map(str::trim_start) {
            if let Some((local, ty)) = line.strip_prefix("let ").and_then(|it| it.split_once(": "))
            {
                types.insert(local.trim_start_matches("mut "), ty);
            } else if let Some(place) = line.strip_prefix("drop(") {
                let dropped = words(place).next().and_then(|local| types.get(local));
                self.mention(dropped.unwrap_or(&""));
            } else if let Some(operand) = line.strip_prefix("switchInt(") {
                let origin = origin(operand.split(") ->").next().unwrap_or(operand), &origins);
                self.variants.extend(origin.variants);
                let cases = operand
                    .split(['[', ','])
                    .filter_map(|it| it.split_once(':')?.0.trim().parse().ok());
                self.variants.extend(
                    cases.filter(|&case| origin.is_number && case < 1 << 20).map(Variant::Size),
                );
                self.variants
                    .extend(origin.is_number.then_some(Variant::EXTREMES).into_iter().flatten());
                self.deciders.extend(origin.callee);
            } else if let Some((place, value)) =
                line.split_once(" = ").filter(|_| !line.starts_with("debug "))
            {
                let mut origin = origin(value, &origins);
                self.races |= value.starts_with("const {alloc") && value.contains(": *mut ");
                if let Some((path, _)) =
                    split_call(value).filter(|(_, rest)| rest.contains(") -> "))
                {
                    origin = self.call(path, origin);
                } else if value.contains("ReifyFnPointer") {
                    self.callees.extend(value.split(" as ").next().map(Callee::of));
                }
                let known = origins.entry(place).or_default();
                known.is_number |= origin.is_number;
                known.variants.extend(origin.variants);
                known.variants.order();
                known.variants.dedup();
                known.callee = origin.callee.or(known.callee);
            }
            self.races |= line.starts_with("asm!(");
        }
        let result = origins.remove("_0").unwrap_or_default();
        self.result_variants.extend(result.variants);
        self.result_variants
            .extend(result.is_number.then_some(Variant::EXTREMES).into_iter().flatten());
    }

    fn mention(&mut self, text: &'a str) {
        self.mentioned.extend(words(text).filter(|word| word.starts_with(char::is_uppercase)));
    }

    /// Gives the origin of the result.
    fn call(&mut self, path: &'a str, arguments: Origin<'a>) -> Origin<'a> {
        let callee @ Callee { owner, name, .. } = Callee::of(path);
        self.races |= name.contains("volatile")
            || name == "fence"
            || owner.starts_with("Atomic") && is_atomic_method(name);
        self.callees.push(callee);
        let generic = path.split_once('<').map_or("", |(_, arguments)| arguments);
        self.mention(generic);
        // The type of a function is its signature, and then its path in braces.
        let passed = generic.split(" {").skip(1).filter_map(|it| Some(it.split_once('}')?.0));
        self.callees.extend(passed.filter(|it| !it.contains('@')).map(Callee::of));

        let is_open = generic.starts_with(char::is_uppercase) || generic.starts_with("impl ");
        let variants = match (owner, name) {
            ("", "size_of" | "align_of" | "size_of_val") if is_open => {
                return Origin { is_number: true, ..Origin::default() };
            }
            ("", "needs_drop") => vec![Variant::NeedsDrop],
            ("TypeId", "of") => {
                let ty = generic.trim_end_matches('>');
                let is_known = ty == "String" || ty.starts_with(|it: char| !it.is_uppercase());
                Vec::from_iter(is_known.then(|| Variant::Type(ty.to_owned())))
            }
            (_, "eq" | "ne") => arguments.variants,
            _ => return Origin { callee: Some(callee), ..Origin::default() },
        };
        Origin { variants, ..Origin::default() }
    }
}

pub fn is_atomic_method(name: &str) -> bool {
    matches!(name, "load" | "store" | "swap" | "update" | "try_update")
        || name.starts_with("fetch_")
        || name.starts_with("compare_")
}

fn origin<'a>(value: &'a str, known: &FxHashMap<&str, Origin<'a>>) -> Origin<'a> {
    let mut origin = Origin::default();
    for used in words(value).filter(|it| it.starts_with('_')).filter_map(|local| known.get(local)) {
        origin.is_number |= used.is_number;
        origin.variants.extend(used.variants.iter().cloned());
        origin.callee = origin.callee.or(used.callee);
    }
    let constants = value.split("const ").skip(1).filter(|_| !value.contains("*const "));
    let mut literal = None;
    for constant in constants {
        let name = constant.split([',', ')', ';']).next().unwrap_or(constant);
        // A parameter has no path, and an associated constant starts with its type.
        let is_parameter = name.starts_with(char::is_uppercase) && words(name).next() == Some(name);
        origin.is_number |= is_parameter
            || name.strip_prefix('<').is_some_and(|it| it.starts_with(char::is_uppercase))
                && !name.contains("promoted[");
        literal = name.split('_').next().and_then(|digits| digits.parse::<u64>().ok()).or(literal);
    }
    let operator = value.split('(').next().unwrap_or_default();
    if origin.is_number && matches!(operator, "Eq" | "Ne" | "Lt" | "Le" | "Gt" | "Ge") {
        origin.is_number = false;
        match literal.filter(|&literal| literal < 1 << 20) {
            Some(literal) => origin.variants.extend(other_side(operator, value, literal)),
            None => origin.variants.extend(Variant::EXTREMES),
        }
    }
    origin
}

/// A size for which a comparison with the literal goes the other way than it usually does.
fn other_side(operator: &str, comparison: &str, literal: u64) -> Option<Variant> {
    let first = comparison.split("(const ").nth(1);
    let is_reversed = first.is_some_and(|it| it.starts_with(|it: char| it.is_ascii_digit()));
    let outcome = |size: u64| {
        let (left, right) = if is_reversed { (literal, size) } else { (size, literal) };
        match operator {
            "Eq" | "Ne" => left == right,
            "Lt" | "Ge" => left < right,
            _ => left <= right,
        }
    };
    let sizes = [literal, literal + 1, literal.saturating_sub(1)];
    sizes.into_iter().find(|&size| outcome(size) != outcome(Variant::WORD)).map(Variant::Size)
}
