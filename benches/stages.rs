//! The cost of each stage of the pipeline, on programs that need it.

use std::hint::black_box;

use criterion::{Criterion, criterion_group, criterion_main};
use fencelint::unstable::parse;

const PROGRAMS: [(&str, &str); 4] = [
    ("store_buffering.litmus", include_str!("../corpus/litmus/store_buffering.litmus")),
    ("peterson.txt", include_str!("../corpus/automata/peterson.txt")),
    ("locked_pair.tso", include_str!("../corpus/tso/locked_pair.tso")),
    ("split_array.tso", include_str!("../corpus/tso/split_array.tso")),
];

fn stages(criterion: &mut Criterion) {
    for (name, text) in PROGRAMS {
        let program = parse(name, text.as_bytes()).expect("the benchmark's programs parse");
        let facts = program.facts();
        let mut group = criterion.benchmark_group(name);
        group.bench_function("parse", |b| b.iter(|| parse(name, black_box(text.as_bytes()))));
        group.bench_function("facts", |b| b.iter(|| program.facts()));
        group.bench_function("rules", |b| b.iter(|| facts.rules()));
        group.bench_function("intervals", |b| b.iter(|| program.invariants(false)));
        group.bench_function("intervals and octagons", |b| b.iter(|| program.invariants(true)));
        group.bench_function("static tier", |b| b.iter(|| program.check(true)));
        group.bench_function("static tier and search", |b| b.iter(|| program.check(false)));
        group.finish();
    }
}

criterion_group!(benches, stages);
criterion_main!(benches);
