//! Properties of fence sites, in every format.

use super::generate::texts;
use super::traces::Traces;
use crate::program::{FenceKind, Flow, Op, Program};
use crate::source::{Source, Span};

fn sites(program: &Program) -> Vec<Span> {
    program.points.iter().filter_map(|point| point.fence_site).collect()
}

/// What `insert_fences` promises, done on the graph.
fn with_fences(program: &Program, sites: &[Span]) -> Program {
    let mut fenced = program.clone();
    for (id, point) in program.points.iter_enumerated() {
        // A state of an automaton that also occurs inside a block is fenced there too.
        let twin = program.points.iter().find(|other| {
            point.in_block && !other.in_block && point.name.is_some() && other.name == point.name
        });
        if let Some(site) = twin.unwrap_or(point).fence_site.filter(|site| sites.contains(site)) {
            let after = fenced.add_point(point.thread, point.in_block);
            fenced
                .steps
                .iter_mut()
                .filter(|step| step.from == id)
                .for_each(|step| step.from = after);
            fenced.add_step(id, after, Op::Fence(FenceKind::Written), site.into());
        }
    }
    fenced
}

#[test]
fn the_edited_text_has_fences_at_exactly_the_chosen_sites() {
    let mut random = fastrand::Rng::with_seed(0);
    let label = |op: &Op| Some(format!("{op:?}"));
    for (format, text) in texts(400) {
        let program = format.program(&text);
        let chosen: Vec<_> = sites(&program).into_iter().filter(|_| random.bool()).collect();
        let edited = format.insert_fences(&Source::from_text("test", &*text), &chosen);
        let (expected, actual) = (with_fences(&program, &chosen), format.program(&edited));
        assert!(
            Traces::new(&expected, &label).equal(&Traces::new(&actual, &label)),
            "{text}\n{edited}"
        );
        assert_eq!(edited.matches("note").count(), text.matches("note").count());
        let line_ends =
            |text: &str| (text.contains("\r\n"), text.replace("\r\n", "").contains('\n'));
        assert_eq!(line_ends(&edited), line_ends(&text));
    }
}

#[test]
fn a_site_lies_on_every_path_from_a_store_to_a_load() {
    for (format, text) in texts(400) {
        let program = format.program(&text);
        let fenced = with_fences(&program, &sites(&program));
        let flow = Flow::of(&fenced);
        let stores = fenced
            .steps
            .indices()
            .filter(|&s| fenced.steps[s].op.is_write() && !fenced.in_block(s));
        let mut reached: Vec<_> = stores.map(|store| fenced.steps[store].to).collect();
        for next in 0.. {
            let Some(&point) = reached.get(next) else { break };
            for step in flow.outgoing(point).iter().map(|&step| &fenced.steps[step]) {
                assert!(!step.op.is_read(), "line {} of\n{text}", step.origin.span.line);
                if !step.op.drains() && !reached.contains(&step.to) {
                    reached.push(step.to);
                }
            }
        }
    }
}

#[test]
fn only_begin_and_end_cross_the_border_of_a_block() {
    for (format, text) in texts(400) {
        let program = format.program(&text);
        for step in &program.steps {
            let (from, to) = (&program.points[step.from], &program.points[step.to]);
            let sides = match step.op {
                Op::BeginAtomic => (false, true),
                Op::EndAtomic => (true, false),
                _ => (from.in_block, from.in_block),
            };
            assert_eq!(((from.in_block, to.in_block), from.thread), (sides, to.thread), "{text}");
        }
        assert!(program.threads.iter().all(|thread| !program.points[thread.entry].in_block));
        assert!(program.points.iter().all(|point| !point.in_block || point.fence_site.is_none()));
    }
}
