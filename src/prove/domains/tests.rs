//! The lattice laws, once for every domain, and each transfer function against concrete values.

use fastrand::Rng;

use super::{Assume, Growth, Intervals, Lattice, Numeric, Octagons, Term, Thresholds, Values, Var};
use crate::program::BinaryOp::{self, *};
use crate::program::{Expr, Value, Width};

const VARS: usize = 4;
const CASES: u64 = 600;
const OPERATORS: [BinaryOp; 18] =
    [Add, Sub, Mul, Div, Rem, BitAnd, BitOr, BitXor, Shl, Shr, Eq, Ne, Lt, Le, Gt, Ge, And, Or];

type Point = [Value; VARS];

fn any_value(rng: &mut Rng) -> Value {
    let edges =
        [Value::MIN, Value::MIN + 1, Value::MAX - 1, Value::MAX, i32::MAX.into(), 1 << 62, 255];
    match rng.u8(..20) {
        0 => edges[rng.usize(..edges.len())],
        1..4 => rng.i64(-40..40),
        _ => rng.i64(-3..5),
    }
}

fn any_var(rng: &mut Rng) -> Var {
    Var(rng.u32(..VARS as u32))
}

fn any_term(rng: &mut Rng, depth: u8) -> Term {
    let shape = if depth == 0 { rng.u8(..3) } else { rng.u8(..12) };
    let operator = OPERATORS[rng.usize(..if shape < 7 { 2 } else { OPERATORS.len() })];
    let width = Width { bits: [2, 8, 32, 64][rng.usize(..4)], signed: rng.bool() };
    let (constant, var) = (any_value(rng), any_var(rng));
    let mut operand = || Box::new(any_term(rng, depth - 1));
    match shape {
        0 => Expr::Const(constant),
        1 | 2 => Expr::Var(var),
        3..9 => Expr::Binary(operator, operand(), operand()),
        9 => Expr::Not(operand()),
        10 => Expr::Select(operand(), operand(), operand()),
        _ => Expr::Wrap(width, operand()),
    }
}

fn any_condition(rng: &mut Rng) -> Term {
    let operator = OPERATORS[rng.usize(10..OPERATORS.len())];
    Expr::Binary(operator, Box::new(any_term(rng, 2)), Box::new(any_term(rng, 1)))
}

fn value_at(term: &Term, point: &Point) -> Option<Value> {
    term.evaluate(&|var: Var| point[var.0 as usize])
}

fn exactly<D: Numeric>(point: &Point) -> D {
    let mut state = D::top();
    (0..).zip(point).for_each(|(var, &value)| state.restrict(Var(var), &Values::exactly(value)));
    state
}

/// A state, and some of the points that it must stand for.
fn any_state<D: Numeric>(rng: &mut Rng) -> (D, Vec<Point>) {
    let mut points: Vec<Point> =
        (0..rng.usize(1..12)).map(|_| [(); VARS].map(|()| any_value(rng))).collect();
    let hull = points.iter().fold(D::bottom(), |all, point| all.join(&exactly(point)));
    let mut state = if rng.u8(..4) == 0 { D::top() } else { hull };
    for _ in 0..rng.u8(..5) {
        match rng.u8(..7) {
            0..3 => {
                let (var, term) = (any_var(rng), any_term(rng, 2));
                state.assign(var, &term);
                points.retain_mut(|point| {
                    value_at(&term, point).map(|v| point[var.0 as usize] = v).is_some()
                });
            }
            3..6 => {
                let (condition, truth) = (any_condition(rng), rng.bool());
                state.assume(&condition, truth);
                points
                    .retain(|point| value_at(&condition, point).is_some_and(|v| (v != 0) == truth));
            }
            _ => {
                let var = any_var(rng);
                state.forget(var);
                points.iter_mut().for_each(|point| point[var.0 as usize] = any_value(rng));
            }
        }
    }
    (state, points)
}

fn admits<D: Numeric>(state: &D, point: &Point) -> bool {
    state.may_intersect(&exactly(point)) && !state.meet(&exactly(point)).is_bottom()
}

fn lattice_laws<L: Lattice>(sample: impl Fn(&mut Rng) -> L) {
    let same = |a: &L, b: &L| a.leq(b) && b.leq(a);
    let thresholds = Thresholds::new(vec![-1, 0, 1, 10]);
    for seed in 0..CASES {
        let rng = &mut Rng::with_seed(seed);
        let (a, b) = (sample(rng), sample(rng));
        let (joined, widened) = (a.join(&b), a.widen(&b, &thresholds));
        assert!(a.leq(&a) && L::bottom().leq(&a), "order, seed {seed}");
        assert!(same(&a.join(&a), &a) && same(&a.join(&L::bottom()), &a), "units, seed {seed}");
        assert!(a.meet(&L::bottom()).is_bottom(), "zero, seed {seed}");
        assert!(a.leq(&joined) && b.leq(&joined), "join is above, seed {seed}");
        assert!(same(&joined, &b.join(&a)), "join commutes, seed {seed}");
        assert!(a.meet(&b).leq(&a) && a.meet(&b).leq(&b), "meet is below, seed {seed}");
        assert!(a.join(&a.meet(&b)).leq(&a) && a.meet(&joined).leq(&a), "absorption, seed {seed}");
        assert!(a.leq(&widened) && b.leq(&widened), "widening is above, seed {seed}");
        assert!(widened.narrow(&joined).leq(&widened), "narrowing descends, seed {seed}");
    }
    let (rng, mut limit) = (&mut Rng::with_seed(0), L::bottom());
    let changes = (0..CASES).filter(|_| {
        let next = limit.widen(&sample(rng), &thresholds);
        let grew = !next.leq(&limit);
        limit = next;
        grew
    });
    assert!(changes.count() < 60, "widening settles");
}

fn transfers_keep_every_point<D: Numeric + std::fmt::Debug>() {
    for seed in 0..4 * CASES {
        let rng = &mut Rng::with_seed(seed);
        let ((a, in_a), (b, in_b)) = (any_state::<D>(rng), any_state::<D>(rng));
        let term = any_term(rng, 3);
        for point in &in_a {
            assert!(admits(&a, point), "seed {seed}: {point:?} in {a:?}");
            assert!(
                value_at(&term, point).is_none_or(|v| a.evaluate(&term).contains(v)),
                "seed {seed}"
            );
            assert!(admits(&a.meet(&b.join(&exactly(point))), point), "meet, seed {seed}");
            assert!(!a.leq(&b) || admits(&b, point), "order, seed {seed}");
        }
        let (joined, widened) = (a.join(&b), a.widen(&b, Thresholds::NONE));
        for point in in_a.iter().chain(&in_b) {
            assert!(admits(&joined, point) && admits(&widened, point), "join, seed {seed}");
        }
    }
}

fn weak_updates_keep_old_and_new_points<D: Numeric + std::fmt::Debug>() {
    let source = Var(VARS as u32);
    for seed in 0..4 * CASES {
        let rng = &mut Rng::with_seed(seed);
        let ((before, points), (mut guard, _)) = (any_state::<D>(rng), any_state::<D>(rng));
        let Some(enabled) = points.first() else { continue };
        let (target, stored) = (any_var(rng), any_term(rng, 1));
        let Some(value) = value_at(&stored, enabled) else { continue };
        guard = guard.join(&exactly(enabled));
        guard.assign(source, &stored);
        let mut written = *enabled;
        written[target.0 as usize] = value;
        for growth in [Growth::Join, Growth::Widen(Thresholds::NONE)] {
            let mut after = before.clone();
            let grew = after.weak_update(&guard, (target, source), growth);
            assert!(grew || after.leq(&before), "unreported growth, seed {seed}");
            for point in points.iter().chain([&written]) {
                assert!(admits(&after, point), "seed {seed}: {point:?} in {after:?}");
            }
        }
    }
}

#[test]
fn weak_updates_are_sound() {
    weak_updates_keep_old_and_new_points::<Intervals>();
    weak_updates_keep_old_and_new_points::<Octagons>();
}

#[test]
fn value_sets_form_a_lattice() {
    lattice_laws(|rng| (0..rng.u8(..9)).map(|_| any_value(rng)).collect::<Values>());
}

#[test]
fn intervals_form_a_lattice() {
    lattice_laws(|rng| any_state::<Intervals>(rng).0);
}

#[test]
fn octagons_form_a_lattice() {
    lattice_laws(|rng| any_state::<Octagons>(rng).0);
}

#[test]
fn interval_transfers_are_sound() {
    transfers_keep_every_point::<Intervals>();
}

#[test]
fn octagon_transfers_are_sound() {
    transfers_keep_every_point::<Octagons>();
}

#[test]
fn every_operator_covers_its_results() {
    let rng = &mut Rng::with_seed(0);
    for _ in 0..CASES {
        let [lefts, rights] =
            [(); 2].map(|()| Vec::from_iter((0..rng.u8(1..10)).map(|_| any_value(rng))));
        let (left, right) = (lefts.iter().copied().collect(), rights.iter().copied().collect());
        for op in OPERATORS {
            let results = Values::apply(op, &left, &right);
            for (&a, &b) in lefts.iter().flat_map(|a| rights.iter().map(move |b| (a, b))) {
                let (low, high) = results.bounds();
                let covered = match op.apply(a.into(), b.into()).map(|r| (r, Value::try_from(r))) {
                    Some((_, Ok(result))) => results.contains(result),
                    Some((wide, Err(_))) if wide < 0 => {
                        low == Value::MIN && results.members().is_none()
                    }
                    Some(_) => high == Value::MAX && results.members().is_none(),
                    None => true,
                };
                assert!(covered, "{a} {op:?} {b} in {results:?}");
            }
        }
    }
}

#[test]
fn octagons_chain_relations_and_round_to_integers() {
    let [x, y, z] = [0, 1, 2].map(|n| Expr::Var(Var(n)));
    let mut chain = Octagons::top();
    chain.compare(Lt, &x, &y);
    chain.compare(Lt, &y, &z);
    assert!(!chain.is_bottom());
    chain.compare(Le, &z, &Expr::binary(Add, x.clone(), Expr::Const(1)));
    assert!(chain.is_bottom());

    let mut half = Octagons::top();
    half.compare(Eq, &x, &y);
    half.compare(Eq, &Expr::binary(Add, x, y), &Expr::Const(1));
    assert!(half.is_bottom());
}
