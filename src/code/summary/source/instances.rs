//! Finds the values of each function. A small callee is followed once for each set of arguments.

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::super::expansion::{Arguments, BUDGET, FLAGS};
use super::super::facts::{Body, Call, Callee};
use super::super::graph::InstanceId;
use super::super::link::{Behaviour, SymbolId, UnitId};
use super::super::pointer::{Pointer, Value};
use super::super::values::{Calls, Target, Targets, Values};
use super::super::world::{Instance, World};
use super::effects::{Context, Reader, SMALL_OPS};
use super::emit::{self, Output};
use crate::code::source_facts::{EventId, Function, SourceFacts};

/// A deeper callee counts as not in view at that call.
const MAX_DEPTH: usize = 100;

pub struct Instances<'w, 'c, 'u> {
    world: &'w mut World<'c, 'u>,
    context: Context<'u>,
    output: Output<'u>,
    known: FxHashMap<(SymbolId, Arguments), InstanceId>,
    spent: IndexVec<SymbolId, usize>,
    depth: usize,
}

impl<'w, 'c, 'u> Instances<'w, 'c, 'u> {
    pub fn new(world: &'w mut World<'c, 'u>) -> Self {
        let spent = index_vec![0; world.code.symbol_count()];
        let (context, output, known) = Default::default();
        Self { world, context, output, known, spent, depth: 0 }
    }

    pub fn into_facts(mut self) -> SourceFacts {
        let (code, reach) = (self.world.code, self.world.reach);
        let is_written = |&id: &SymbolId| {
            code.is_own(id) && code.body(id).is_some() && code.symbol(id).position.is_some()
        };
        let own: Vec<_> = code.symbols().filter(is_written).collect();
        for &id in &own {
            let function = Function {
                name: self.output.name(code, id),
                public: code.symbol(id).public || reach.main == Some(id),
                address_taken: reach.taken.contains_key(&id),
                entry: EventId::new(0),
                exit: EventId::new(0),
            };
            self.context.functions.insert(id, self.output.facts.functions.push(function));
        }
        for id in own {
            self.instance(id, code.body(id).expect("it has a body"), Arguments::new());
        }
        SourceFacts { locations: self.context.locations.names, ..self.output.facts }
    }

    /// A function of the code base gets its events from the instance that is told nothing.
    fn instance(&mut self, function: SymbolId, body: &'u Body, arguments: Arguments) -> InstanceId {
        let key = (function, arguments);
        if let Some(&known) = self.known.get(&key) {
            return known;
        }
        let id =
            self.world.instances.push(Instance { function: Some(function), ..Instance::default() });
        self.known.insert(key.clone(), id);
        self.spent[function] += 8 + body.ops.len();
        self.depth += 1;
        let values = Values::of(self, function, body, &key.1);
        self.depth -= 1;
        self.world.instances[id].summary = Some(values.summary(self.world));
        let own = self.context.functions.get(&function).copied().filter(|_| key.1.is_empty());
        let mut reader = Reader::new(self.world, &values, &mut self.context);
        own.into_iter().for_each(|own| emit::function(&mut reader, &mut self.output, own));
        let summary = reader.summary();
        self.context.summaries.insert(id, summary);
        id
    }

    /// What an instance is told of its arguments. `Unset` stands for nothing.
    fn kept(&self, function: SymbolId, body: &Body, given: &[Value]) -> Arguments {
        let is_small = body.ops.len() <= SMALL_OPS && self.spent[function] < BUDGET;
        let is_own = self.context.functions.contains_key(&function);
        let takes_flags = self.world.to_synchronisation[function] <= 3 && (is_small || !is_own);
        // Only the pointer that a function returns needs its arguments: accesses get their
        // locations from the caller.
        let takes_pointers = is_small && body.signature.results.contains(&64);
        let kept = |value: &Value| match value {
            Value::Integer(flag) if takes_flags && FLAGS.contains(flag) => value.clone(),
            Value::Pointers(pointers) if takes_pointers && *value != Value::any() => {
                pointers.iter().map(|&pointer| Pointer { origin: None, ..pointer }).collect()
            }
            _ => Value::Unset,
        };
        let mut kept: Arguments = given.iter().take(body.parameters.len()).map(kept).collect();
        kept.truncate(kept.iter().rposition(|it| *it != Value::Unset).map_or(0, |last| last + 1));
        kept
    }
}

impl<'c, 'u> Calls<'c, 'u> for Instances<'_, 'c, 'u> {
    fn world(&mut self) -> &mut World<'c, 'u> {
        self.world
    }

    fn targets(&mut self, unit: UnitId, call: &Call, _: &Value, arguments: &[Value]) -> Targets {
        let code = self.world.code;
        let mut target = Target::Unseen;
        if let Callee::Direct(callee) = call.callee {
            let callee = code.resolve(unit, callee);
            target = match code.behaviour(callee) {
                Behaviour::Body(body) if self.depth < MAX_DEPTH => {
                    let id = self.instance(callee, body, self.kept(callee, body, arguments));
                    Target::Instance { id, is_sure: true }
                }
                Behaviour::Known(model) => Target::Known(model, callee),
                Behaviour::Fence => Target::Fence,
                Behaviour::Body(_) | Behaviour::Unseen => Target::Unseen,
            };
        }
        Targets { choices: smallvec![target], callbacks: SmallVec::new() }
    }
}
