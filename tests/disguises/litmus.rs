//! Small programs, and their verdicts by enumeration of all runs.

use std::collections::{BTreeSet, VecDeque};

use fastrand::Rng;

pub const CELLS: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    /// Each store of a program has a value of its own.
    Store {
        cell: usize,
        value: usize,
    },
    Load {
        cell: usize,
    },
    Drain,
}

#[derive(Debug)]
pub struct Litmus {
    pub threads: Vec<Vec<Op>>,
    /// All of every thread runs under one mutex.
    pub serialised: bool,
    pub robust: bool,
}

impl Litmus {
    /// A ring of threads that each store a cell and load the next, with a few changes.
    pub fn generate(random: &mut Rng) -> Self {
        loop {
            let count = if random.u8(..4) == 0 { 3 } else { 2 };
            let mut threads: Vec<_> = (0..count).map(|own| ring(random, own, count)).collect();
            let stores = threads.iter_mut().flatten().filter_map(|op| match op {
                Op::Store { value, .. } => Some(value),
                _ => None,
            });
            stores.zip(1..).for_each(|(value, number)| *value = number);
            let serialised = random.u8(..12) == 0;
            if let Some(robust) = if serialised { Some(true) } else { is_robust(&threads) } {
                return Self { threads, serialised, robust };
            }
        }
    }

    /// Whether it stays robust with any number of copies of each thread, on any objects.
    pub fn is_fully_fenced(&self) -> bool {
        self.threads.iter().flat_map(|ops| ops.split(|&op| op == Op::Drain)).all(|ops| {
            let mut after_store = ops.iter().skip_while(|op| !matches!(op, Op::Store { .. }));
            !after_store.any(|op| matches!(op, Op::Load { .. }))
        })
    }
}

fn ring(random: &mut Rng, own: usize, count: usize) -> Vec<Op> {
    let mut ops = vec![Op::Store { cell: own, value: 0 }, Op::Load { cell: (own + 1) % count }];
    match random.u8(..10) {
        0 => ops.reverse(),
        1..=5 => ops.insert(1, Op::Drain),
        _ => {}
    }
    let cell = random.usize(..CELLS);
    let extra = [Op::Store { cell, value: 0 }, Op::Load { cell }, Op::Drain];
    if let Some(&op) = extra.get(random.usize(..8)) {
        ops.insert(random.usize(..=ops.len()), op);
    }
    ops
}

/// `None` if it depends on the notion of robustness.
fn is_robust(threads: &[Vec<Op>]) -> Option<bool> {
    let [sc, tso] = [false, true].map(|buffers| traces(threads, buffers));
    let loaded = |traces: &BTreeSet<Machine>| -> BTreeSet<_> {
        traces.iter().map(|end| end.loaded.clone()).collect()
    };
    (sc == tso || loaded(&sc) != loaded(&tso)).then(|| sc == tso)
}

#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Machine {
    next: [usize; CELLS],
    buffers: [VecDeque<(usize, usize)>; CELLS],
    loaded: [Vec<usize>; CELLS],
    /// For each cell, the values that have reached it.
    memory: [Vec<usize>; CELLS],
}

impl Machine {
    fn flush(mut self, thread: usize) -> Option<Self> {
        let (cell, value) = self.buffers[thread].pop_front()?;
        self.memory[cell].push(value);
        Some(self)
    }

    fn step(mut self, thread: usize, ops: &[Op], buffers: bool) -> Option<Self> {
        match *ops.get(self.next[thread])? {
            Op::Store { cell, value } if buffers => self.buffers[thread].push_back((cell, value)),
            Op::Store { cell, value } => self.memory[cell].push(value),
            Op::Load { cell } => {
                let own = self.buffers[thread].iter().rfind(|it| it.0 == cell).map(|it| it.1);
                self.loaded[thread].push(own.or(self.memory[cell].last().copied()).unwrap_or(0));
            }
            Op::Drain => self.buffers[thread].is_empty().then_some(())?,
        }
        self.next[thread] += 1;
        Some(self)
    }
}

/// The final states.
fn traces(threads: &[Vec<Op>], buffers: bool) -> BTreeSet<Machine> {
    let (mut pending, mut seen, mut ends) =
        (vec![Machine::default()], BTreeSet::new(), BTreeSet::new());
    while let Some(machine) = pending.pop() {
        let moves = threads.iter().enumerate().flat_map(|(thread, ops)| {
            [machine.clone().flush(thread), machine.clone().step(thread, ops, buffers)]
        });
        let moves: Vec<_> = moves.flatten().collect();
        ends.extend(moves.is_empty().then_some(machine));
        pending.extend(moves.into_iter().filter(|next| seen.insert(next.clone())));
    }
    ends
}

#[test]
fn the_oracle_knows_store_buffering_and_message_passing() {
    let (store, load) = (|cell| Op::Store { cell, value: 1 }, |cell| Op::Load { cell });
    let fenced = |own: usize| vec![store(own), Op::Drain, load(1 - own)];
    assert_eq!(is_robust(&[fenced(0), fenced(1)]), Some(true));
    assert_eq!(is_robust(&[fenced(0), vec![store(1), load(0)]]), Some(false));
    assert_eq!(is_robust(&[vec![store(0), store(1)], vec![load(1), load(0)]]), Some(true));
}
