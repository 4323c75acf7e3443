//! Compiles probes until rustc accepts them all. One that it refuses gives way to the next best.

use std::collections::VecDeque;

use indexmap::{IndexMap, IndexSet};
use serde::{Deserialize, Serialize};

use super::probes::Probe;
use crate::sorted::VecSet;
use crate::source::{Digest, InputError};

const PRELUDE: &str = include_str!("prelude.txt");
/// After so many runs of rustc, the probes that are not known to be sound are given up.
const MAX_RUNS: usize = 60;

/// An error of rustc's.
pub struct Complaint {
    /// The lines of the harness that it points to.
    pub lines: Vec<usize>,
    pub message: String,
    /// Whether it depends on signatures alone, and not on the bodies of functions.
    pub is_about_types: bool,
}

/// How far rustc is to go.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    Types,
    Code,
}

pub type Compile<'a> =
    dyn FnMut(&str, Stage) -> Result<Result<(), Vec<Complaint>>, InputError> + 'a;

/// Why rustc refused each probe. It holds as long as the signatures do.
#[derive(Default, Serialize, Deserialize)]
pub struct Refusals(Vec<(Digest, String)>);

pub struct Rounds<'a> {
    compile: &'a mut Compile<'a>,
    /// For each probe that was refused: the message, and whether it is about types.
    refused: IndexMap<Digest, (String, bool)>,
    runs: usize,
}

impl<'a> Rounds<'a> {
    pub fn new(compile: &'a mut Compile<'a>, known: Refusals) -> Self {
        let refused = known.0.into_iter().map(|(probe, why)| (probe, (why, true))).collect();
        Self { compile, refused, runs: 0 }
    }

    /// Ends with a run that writes the code for the first probe of each list, of those left.
    pub fn settle(&mut self, lists: &mut [VecDeque<Probe>]) -> Result<(), InputError> {
        let mut typed = IndexSet::new();
        loop {
            for list in lists.iter_mut() {
                while list.front().is_some_and(|it| self.refused.contains_key(&Digest::of(it))) {
                    list.pop_front();
                }
            }
            let chosen: IndexSet<_> = lists.iter().filter_map(VecDeque::front).collect();
            let new: Vec<_> = chosen.iter().copied().filter(|&it| !typed.contains(it)).collect();
            // The first run is likely to be the last, and later ones to fail again.
            if self.runs > 0 && !new.is_empty() && new.len() < chosen.len() {
                self.try_all(&new, Stage::Types)?;
            } else if self.try_all(&Vec::from_iter(chosen.iter().copied()), Stage::Code)? {
                return Ok(());
            }
            typed.extend(new.into_iter().cloned());
        }
    }

    /// Whether all compile. If not, at least one is refused.
    fn try_all(&mut self, probes: &[&Probe], stage: Stage) -> Result<bool, InputError> {
        let definitions: IndexSet<_> = probes.iter().flat_map(|it| &it.definitions).collect();
        let mut text = PRELUDE.to_owned();
        for (number, probe) in probes.iter().enumerate() {
            text += &format!("pub unsafe fn probe{number}() {{ {} }}\n", probe.code);
        }
        definitions.iter().for_each(|line| text.extend([line, "\n"]));
        self.runs += 1;
        let Err(complaints) = (self.compile)(&text, stage)? else { return Ok(true) };

        let mut is_blamed = false;
        for Complaint { lines, message, is_about_types } in &complaints {
            let start = PRELUDE.lines().count() + 1;
            for at in lines.iter().filter_map(|line| line.checked_sub(start)) {
                let definition =
                    at.checked_sub(probes.len()).and_then(|it| definitions.get_index(it));
                let blamed: VecSet<_> = match definition {
                    Some(line) => (0..probes.len())
                        .filter(|&it| probes[it].definitions.contains(line))
                        .collect(),
                    None => (at < probes.len()).then_some(at).into_iter().collect(),
                };
                is_blamed |= !blamed.is_empty();
                blamed.into_iter().for_each(|it| self.refuse(probes[it], message, *is_about_types));
            }
        }
        let message = complaints.first().map_or("rustc failed", |it| &it.message);
        if probes.is_empty() {
            return Err(InputError::new(format!(
                "rustc cannot use the crate from another: {message}"
            )));
        } else if self.runs >= MAX_RUNS || !is_blamed && probes.len() == 1 {
            probes.iter().for_each(|probe| self.refuse(probe, message, false));
        } else if !is_blamed {
            // A constant that fails deep inside an instance names no probe.
            let (left, right) = probes.split_at(probes.len() / 2);
            if self.try_all(left, stage)? && self.try_all(right, stage)? {
                right.iter().for_each(|probe| self.refuse(probe, message, false));
            }
        }
        Ok(false)
    }

    fn refuse(&mut self, probe: &Probe, message: &str, is_about_types: bool) {
        self.refused.entry(Digest::of(probe)).or_insert((message.to_owned(), is_about_types));
    }

    pub fn complaint(&self, probe: Digest) -> Option<&str> {
        self.refused.get(&probe).map(|(message, _)| message.as_str())
    }

    pub fn into_refusals(self) -> Refusals {
        let lasting = self.refused.into_iter().filter(|(_, (_, is_about_types))| *is_about_types);
        Refusals(lasting.map(|(probe, (message, _))| (probe, message)).collect())
    }
}
