//! Groups the relations that are defined through each other.

use index_vec::{IndexVec, index_vec};
use petgraph::graph::{DiGraph, NodeIndex};

use super::rule::{Atom, Rule};
use super::schema::RelationId;
use crate::id::define_id;

define_id! {
    /// A set of mutually recursive relations, or one relation that is in no such set.
    StratumId
}

#[derive(Debug, Default)]
pub struct Strata {
    pub members: IndexVec<StratumId, Vec<RelationId>>,
    pub of: IndexVec<RelationId, StratumId>,
}

impl Strata {
    pub fn new(relations: usize, rules: &[Rule]) -> Self {
        let mut reads = DiGraph::<(), ()>::new();
        let nodes: IndexVec<RelationId, NodeIndex> =
            (0..relations).map(|_| reads.add_node(())).collect();
        for rule in rules {
            for atom in rule.atoms.iter().chain(rule.negated_or_counted()) {
                reads.add_edge(nodes[rule.head], nodes[atom.relation], ());
            }
        }
        let members: IndexVec<StratumId, Vec<_>> = petgraph::algo::kosaraju_scc(&reads)
            .iter()
            .map(|component| component.iter().map(|node| RelationId::new(node.index())).collect())
            .collect();
        let mut of = index_vec![StratumId::new(0); relations];
        for (stratum, members) in members.iter_enumerated() {
            for &relation in members {
                of[relation] = stratum;
            }
        }
        Self { members, of }
    }

    /// Whether an atom of the rule's body depends on the rule's head.
    pub fn is_recursive(&self, rule: &Rule, atom: &Atom) -> bool {
        self.of[atom.relation] == self.of[rule.head]
    }
}
