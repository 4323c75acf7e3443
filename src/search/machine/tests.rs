use super::*;
use crate::formats::Format;
use crate::program::{Flow, Notion, Op, Program, StepId, ThreadId};

/// Replays a script in which each word is a thread's digit and a letter: `t` takes its next step
/// that is not local, `d` delays that, and `f` flushes. The threads must be free of branches.
fn replay(text: &str, script: &str) -> Result<Replay, Fault> {
    let program = Format::Tso.program(text);
    let flow = Flow::of(&program);
    let mut pending: Vec<_> =
        program.threads.indices().map(|thread| named_steps(&program, &flow, thread)).collect();
    let turn = |word: &str| {
        let thread = word[..1].parse().unwrap();
        let steps: &mut Vec<_> = &mut pending[thread];
        let command = match &word[1..] {
            "t" => Command::Take { step: steps.remove(0), choice: 0 },
            "d" => Command::Delay(steps.remove(0)),
            _ => Command::Flush,
        };
        (Actor { thread: ThreadId::new(thread), tid: 0 }, command)
    };
    let turns = script.split(' ').map(turn).collect();
    Replay::of(&program, &flow, &Schedule { initial: Vec::new(), turns })
}

fn named_steps(program: &Program, flow: &Flow, thread: ThreadId) -> Vec<StepId> {
    let first = |point| flow.outgoing(point).first().copied();
    let is_local = |op: &Op| matches!(op, Op::Skip | Op::Assign { .. } | Op::Assume(_));
    std::iter::successors(first(program.threads[thread].entry), |&at| first(program.steps[at].to))
        .filter(|&step| !is_local(&program.steps[step].op))
        .collect()
}

fn cycle(text: &str, script: &str, notion: Notion) -> Result<Vec<Edge>, Fault> {
    let witness = replay(text, script)?.into_witness(notion)?;
    Ok(witness.cycle.iter().map(|&(_, edge)| edge).collect())
}

/// The first thread stores `x` and loads `y`; the second runs `body`.
fn against(body: &str) -> String {
    format!("var x, y; thread a {{ local r; x := 1; r := y; }} thread b {{ local r; {body} }}")
}

#[test]
fn a_load_sees_its_own_buffer_but_no_other() {
    let text = "var x; thread a { local r; x := 7; r := x; } thread b { local r; r := x; r := x; }";
    let run = replay(text, "0d 0t 1t 0f 1t").unwrap().run;
    let loads = run.events.iter().filter_map(|event| match event.action {
        Action::Read { value, from_buffer, .. } => Some((value, from_buffer)),
        _ => None,
    });
    assert_eq!(loads.collect::<Vec<_>>(), [(7, true), (0, false), (7, false)]);
}

#[test]
fn impossible_schedules_are_refused() {
    let refusal = |body, script| replay(&against(body), script).err();
    assert_eq!(refusal("y := 1; fence;", "1d 1t"), Some(Fault::BufferNotEmpty));
    assert_eq!(refusal("y := 1; y := 2;", "1d 1t"), Some(Fault::BufferNotEmpty));
    assert_eq!(refusal("y := 1;", "1t 1f"), Some(Fault::BufferEmpty));
    assert_eq!(refusal("r := x; assume r == 1; y := 1;", "1t 1t"), Some(Fault::NotEnabled));
    assert_eq!(refusal("havoc(r, r > x);", "1t"), Some(Fault::NotEnabled));
    assert_eq!(refusal("r := xchg(y, 1);", "1t 0t"), Some(Fault::BlockInterrupted));
    assert_eq!(refusal("r := xchg(y, 1);", "1t 1t"), Some(Fault::BlockInterrupted));
}

#[test]
fn store_buffering_has_a_cycle_only_while_the_store_waits() {
    use Edge::{FromRead, ProgramOrder};
    let text = against("y := 1; r := x;");
    let edges = vec![ProgramOrder, FromRead, ProgramOrder, FromRead];
    assert_eq!(cycle(&text, "0d 0t 1t 1t", Notion::Value), Ok(edges));
    assert_eq!(cycle(&text, "0d 0t 0f 1t 1t", Notion::Trace), Err(Fault::NoCycle));
}

#[test]
fn stores_of_the_same_value_are_ordered_only_under_the_trace_notion() {
    for body in ["y := 0; r := x;", "y := 1; x := 1;"] {
        assert!(cycle(&against(body), "0d 0t 1t 1t", Notion::Trace).is_ok());
        assert_eq!(cycle(&against(body), "0d 0t 1t 1t", Notion::Value), Err(Fault::NoCycle));
    }
    let restored = against("y := 1; x := 2; x := 1;");
    assert!(cycle(&restored, "0d 0t 1t 1t 1t", Notion::Value).is_ok());
}

#[test]
fn a_havoc_conflicts_only_with_a_store_that_breaks_it() {
    let of = |body| cycle(&against(body), "0d 0t 1t 1t", Notion::Trace);
    assert_eq!(of("y := 1; havoc(r, r <= x);"), Err(Fault::NoCycle));
    assert!(of("y := 1; havoc(r, r >= x);").is_ok());
}
