//! What inline assembly may do to memory. Unlike the inliner's interpreter, it needs no values, so
//! it has an answer for any text.

use crate::code::llvm::ir::{Assembly, unescape_text};
use crate::program::Ordering;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Address {
    /// The argument of the call that holds it.
    Argument(usize),
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    Load(Address),
    Store {
        address: Address,
        non_temporal: bool,
    },
    /// `exchanges`: it stores a register, and gives the old value.
    Locked {
        address: Address,
        exchanges: bool,
    },
    Fence(Ordering),
    /// With the argument that holds the number.
    Syscall(Option<usize>),
    /// It calls or names something, and so may do anything.
    Unseen,
}

const ONLY_LOAD: [&str; 5] = ["cmp", "test", "push", "ldmxcsr", "fld"];
const NO_ACCESS: [&str; 6] = ["lea", "nop", "prefetch", "clflush", "clwb", "."];
const STRINGS: [&str; 5] = ["movs", "stos", "lods", "scas", "cmps"];
const ONLY_STORE: [&str; 7] = ["mov", "vmov", "set", "stmxcsr", "fnst", "fst", "pop"];

/// One of the numbered operands of the template.
struct Constraint<'a> {
    text: &'a str,
    argument: Option<usize>,
}

pub fn effects(assembly: &Assembly) -> Vec<Effect> {
    let constraints = constraints(&assembly.constraints);
    let template = assembly.template.to_ascii_lowercase();
    let statements = template.lines().filter_map(|line| line.split('#').next());
    let (mut effects, mut locked, mut may_be_skipped) = (Vec::new(), false, false);
    for statement in statements.flat_map(|line: &str| line.split(';')) {
        let mut statement = without_label(statement.trim());
        for prefix in ["lock", "repne", "repe", "rep", "xacquire", "xrelease"] {
            if let Some(rest) = statement.strip_prefix(prefix) {
                (statement, locked) = (rest.trim_start(), locked || prefix == "lock");
            }
        }
        if statement.is_empty() {
            continue;
        }
        let (mnemonic, operands) = statement.split_once([' ', '\t']).unwrap_or((statement, ""));
        let is_locked = std::mem::take(&mut locked);
        let mut found = instruction(mnemonic, operands, is_locked, assembly.intel, &constraints);
        if may_be_skipped {
            found = found.into_iter().flat_map(without_drain).collect();
        }
        effects.extend(found);
        may_be_skipped |= ["j", ".if", ".section", ".pushsection", ".subsection", ".macro"]
            .iter()
            .any(|start| mnemonic.starts_with(start));
    }
    if effects.is_empty() && assembly.constraints.contains("~{memory}") {
        effects.push(Effect::Fence(Ordering::CompilerOnly));
    }
    effects
}

/// Whether lines of assembly outside any function make enough accesses for a pair.
pub fn may_hold_a_pair(lines: &[&str]) -> bool {
    let template = unescape_text(&lines.join("\n"));
    let intel = template.contains(".intel_syntax");
    let effects = effects(&Assembly { template, constraints: String::new(), intel });
    let is_access =
        |it: &&Effect| matches!(it, Effect::Load(_) | Effect::Store { .. } | Effect::Unseen);
    effects.iter().filter(is_access).count() >= 2
}

fn without_label(statement: &str) -> &str {
    let is_label = |label: &str| !label.contains([' ', '\t']) && !label.ends_with('{');
    let labelled = statement.split_once(':').filter(|(label, _)| is_label(label));
    labelled.map_or(statement, |(_, rest)| rest.trim_start())
}

fn without_drain(effect: Effect) -> Vec<Effect> {
    match effect {
        Effect::Locked { address, .. } => {
            vec![Effect::Load(address), Effect::Store { address, non_temporal: false }]
        }
        Effect::Fence(_) => vec![Effect::Fence(Ordering::CompilerOnly)],
        Effect::Syscall(_) => vec![Effect::Syscall(None)],
        effect => vec![effect],
    }
}

fn constraints(text: &str) -> Vec<Constraint<'_>> {
    let mut arguments = 0..;
    let operands = text.split(',').filter(|text| !text.is_empty() && !text.starts_with(['~', '!']));
    let mut all: Vec<_> = operands
        .map(|text| {
            let is_passed = !text.starts_with('=') || text.contains('*');
            Constraint { text, argument: is_passed.then(|| arguments.next()).flatten() }
        })
        .collect();
    for input in 0..all.len() {
        let argument = all[input].argument;
        if let Some(tied) = all[input].text.parse().ok().and_then(|tied: usize| all.get_mut(tied)) {
            tied.argument = argument;
        }
    }
    all
}

fn instruction(
    mnemonic: &str,
    operands: &str,
    locked: bool,
    intel: bool,
    constraints: &[Constraint],
) -> Vec<Effect> {
    let is_one_of = |starts: &[&str]| starts.iter().any(|start| mnemonic.starts_with(start));
    match mnemonic {
        "mfence" | "cpuid" => return vec![Effect::Fence(Ordering::SeqCst)],
        "lfence" => return vec![Effect::Fence(Ordering::Acquire)],
        "sfence" => return vec![Effect::Fence(Ordering::Release)],
        "syscall" => {
            let mut in_rax = constraints.iter().filter(|it| it.text.contains("ax}"));
            return vec![Effect::Syscall(in_rax.find_map(|it| it.argument))];
        }
        _ if mnemonic.starts_with("call") => return vec![Effect::Unseen],
        // These find their addresses in registers that the text does not name.
        _ if is_one_of(&STRINGS) && operands.trim().is_empty()
            || mnemonic.contains("maskmovdq") =>
        {
            return vec![Effect::Unseen];
        }
        _ if mnemonic.starts_with('j') || is_one_of(&NO_ACCESS) => return Vec::new(),
        _ => {}
    }
    let mut operands = split_operands(operands);
    if intel {
        operands.reverse();
    }
    let locked = locked || mnemonic.starts_with("xchg");
    let mut effects = Vec::new();
    for (index, operand) in operands.iter().enumerate() {
        let address = match memory_operand(operand, intel, constraints) {
            None => continue,
            Some(Target::Symbol) => {
                effects.push(Effect::Unseen);
                continue;
            }
            Some(Target::Private) => {
                effects.extend(locked.then_some(Effect::Fence(Ordering::SeqCst)));
                continue;
            }
            Some(Target::Shared(address)) => address,
        };
        let only_loads = is_one_of(&ONLY_LOAD) && !mnemonic.starts_with("cmpxchg");
        let stores = index + 1 == operands.len() && !only_loads;
        if locked {
            effects.push(Effect::Locked { address, exchanges: mnemonic.starts_with("xchg") });
            continue;
        }
        effects.extend((!stores || !is_one_of(&ONLY_STORE)).then_some(Effect::Load(address)));
        let non_temporal = mnemonic.contains("movnt");
        effects.extend(stores.then_some(Effect::Store { address, non_temporal }));
    }
    effects
}

fn split_operands(text: &str) -> Vec<&str> {
    let mut depth = 0;
    let is_separator = |character| {
        depth +=
            i32::from(matches!(character, '(' | '[')) - i32::from(matches!(character, ')' | ']'));
        character == ',' && depth == 0
    };
    text.split(is_separator).map(str::trim).filter(|operand| !operand.is_empty()).collect()
}

enum Target {
    /// The stack, or the thread's own segment.
    Private,
    Shared(Address),
    Symbol,
}

fn memory_operand(operand: &str, intel: bool, constraints: &[Constraint]) -> Option<Target> {
    let numbered = |text: &str| {
        let digits = text.trim().strip_prefix('$')?.trim_start_matches('{');
        constraints.get(digits.split([':', '}']).next()?.parse::<usize>().ok()?)
    };
    let shared = |constraint: Option<&Constraint>| {
        Target::Shared(
            constraint.and_then(|it| it.argument).map_or(Address::Unknown, Address::Argument),
        )
    };
    // A fixed offset in the segment leads to the thread's own header, and any other to a variable.
    if let Some((_, offset)) = operand.split_once("fs:").or_else(|| operand.split_once("gs:")) {
        let is_fixed = offset.trim_start_matches('[').starts_with(|it: char| it.is_ascii_digit());
        return Some(if is_fixed { Target::Private } else { Target::Shared(Address::Unknown) });
    }
    let Some((before, inside)) = operand.split_once(['(', '[']) else {
        let is_name = !intel && operand.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_');
        let in_memory = numbered(operand.rsplit(' ').next()?).filter(|it| it.text.contains('*'));
        return if is_name { Some(Target::Symbol) } else { in_memory.map(|it| shared(Some(it))) };
    };
    let inside = inside.trim_end_matches([')', ']']);
    Some(match before {
        _ if before.starts_with("$$") => return None,
        _ if inside.contains("rip") => Target::Symbol,
        _ if inside.contains("rsp") || inside.contains("esp") => Target::Private,
        _ if !inside.contains([',', '+', '-']) && (intel || matches!(before, "" | "0")) => {
            shared(numbered(inside))
        }
        _ => Target::Shared(Address::Unknown),
    })
}

#[cfg(test)]
mod tests {
    use super::Address::Argument;
    use super::*;

    fn of(template: &str, constraints: &str) -> Vec<Effect> {
        let (template, constraints) = (template.to_owned(), constraints.to_owned());
        effects(&Assembly { template, constraints, intel: false })
    }

    #[test]
    fn the_last_operand_of_a_move_is_stored() {
        let store = Effect::Store { address: Argument(0), non_temporal: false };
        assert_eq!(of("movl $1, $0", "=*m,r,~{memory}"), [store]);
        assert_eq!(of("movl $1, $0", "=r,*m"), [Effect::Load(Argument(0))]);
        assert_eq!(
            of("movq ${0:q}, ($1)", "r,r")[..],
            [Effect::Store { address: Argument(1), non_temporal: false }]
        );
    }

    #[test]
    fn only_a_locked_instruction_that_always_runs_drains() {
        assert_eq!(of("lock ; orl $$0,(%rsp)", ""), [Effect::Fence(Ordering::SeqCst)]);
        assert_eq!(of("xchg %eax, %ebx", ""), []);
        assert_eq!(of("jz 1f; mfence; 1:", ""), [Effect::Fence(Ordering::CompilerOnly)]);
        assert_eq!(
            of("lock\n\tincl $0", "=*m,*m"),
            [Effect::Locked { address: Argument(0), exchanges: false }]
        );
    }

    #[test]
    fn a_fence_in_another_section_does_not_run() {
        let patched = ".pushsection .altinstr; mfence; .popsection";
        assert_eq!(of(patched, ""), [Effect::Fence(Ordering::CompilerOnly)]);
    }

    #[test]
    fn addresses_need_not_be_operands() {
        assert_eq!(of("rep stosb", "{di},{ax},{cx}"), [Effect::Unseen]);
        let store = Effect::Store { address: Address::Unknown, non_temporal: false };
        assert_eq!(of("movl $$1, %fs:($0)", "r"), [store]);
        assert_eq!(of("mov %fs:0, $0", "=r"), []);
    }

    #[test]
    fn directives_and_a_lone_access_hold_no_pair() {
        assert!(!may_hold_a_pair(&[".symver a, a@V1", ".globl f", "f: movl (%rdi), %eax", "ret"]));
        assert!(may_hold_a_pair(&["f:\\09movl $1, (%rdi)", "movl (%rsi), %eax"]));
        assert!(may_hold_a_pair(&[".intel_syntax", "mov dword ptr [rdi], 1", "mov eax, [rsi]"]));
    }

    #[test]
    fn a_named_symbol_may_be_anything() {
        assert_eq!(of("movl $$1, flag(%rip)", ""), [Effect::Unseen]);
    }
}
