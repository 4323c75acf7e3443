//! Turns states into points, of which each lies either inside or outside `lock` … `unlock`.

use std::path::PathBuf;

use index_vec::{IndexVec, index_vec};
use smallvec::SmallVec;

use super::syntax::{Automaton, MEMORY, StateId, Transition};
use crate::program::{Op, PointId, Program, Region};
use crate::source::LineIndex;

pub fn lower(path: PathBuf, automata: Vec<Automaton<'_>>, lines: &LineIndex) -> Program {
    let mut program = Program::new(path);
    let name = program.intern("mem");
    program.regions.insert(MEMORY, Region::array(name));
    for automaton in automata {
        add_thread(&mut program, automaton, lines);
    }
    program
}

fn add_thread(program: &mut Program, automaton: Automaton<'_>, lines: &LineIndex) {
    let name = program.intern(automaton.name.text);
    let thread = program.add_thread(name, automaton.copies, lines.span(automaton.name.bytes()));
    for register in &automaton.registers {
        let name = program.intern(register);
        program.add_register(thread, Some(name));
    }

    let mut points: IndexVec<StateId, [Option<PointId>; 2]> = IndexVec::new();
    for (state, sides) in sides_of_states(&automaton).into_iter_enumerated() {
        let name = program.intern(automaton.states[state.index()]);
        points.push([false, true].map(|in_block| {
            sides[usize::from(in_block)].then(|| {
                let point = if state == automaton.initial && !in_block {
                    program.threads[thread].entry
                } else {
                    program.add_point(thread, in_block)
                };
                program.points[point].name = Some(name);
                point
            })
        }));
    }

    for Transition { from_word, from, to, op, instruction, .. } in automaton.transitions {
        if let [Some(outside), _] = points[from] {
            program.points[outside].fence_site.get_or_insert_with(|| lines.span(from_word.bytes()));
        }
        let ends = |in_block| {
            let after = in_block_after(&op, in_block)?;
            points[from][usize::from(in_block)].zip(points[to][usize::from(after)])
        };
        let (outside, inside) = (ends(false), ends(true));
        let origin = lines.span(instruction).into();
        if let (Some((from, to)), Some(_)) = (outside, inside) {
            program.add_step(from, to, op.clone(), origin);
        }
        if let Some((from, to)) = inside.or(outside) {
            program.add_step(from, to, op, origin);
        }
    }
}

/// `None` when the instruction is never enabled on that side.
fn in_block_after(op: &Op, in_block: bool) -> Option<bool> {
    match op {
        Op::BeginAtomic => (!in_block).then_some(true),
        Op::EndAtomic => in_block.then_some(false),
        _ => Some(in_block),
    }
}

/// For each state, whether it occurs outside a block, and whether inside.
fn sides_of_states(automaton: &Automaton<'_>) -> IndexVec<StateId, [bool; 2]> {
    let mut outgoing: IndexVec<StateId, SmallVec<[&Transition<'_>; 2]>> =
        index_vec![SmallVec::new(); automaton.states.len()];
    for transition in &automaton.transitions {
        outgoing[transition.from].push(transition);
    }
    // Unreachable transitions are kept, so that they can be reported.
    let sources = automaton.transitions.iter().map(|t| (t.from, t.op == Op::EndAtomic));
    let mut sides = index_vec![[false; 2]; automaton.states.len()];
    let mut pending = Vec::new();
    for (root, in_block) in std::iter::once((automaton.initial, false)).chain(sources) {
        if sides[root] == [false; 2] {
            pending.push((root, in_block));
        }
        while let Some((state, in_block)) = pending.pop() {
            if !std::mem::replace(&mut sides[state][usize::from(in_block)], true) {
                let next = |t: &&Transition<'_>| Some((t.to, in_block_after(&t.op, in_block)?));
                pending.extend(outgoing[state].iter().filter_map(next));
            }
        }
    }
    sides
}
