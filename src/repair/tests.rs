use super::*;
use crate::check::{Verdict, check};
use crate::formats::Format;
use crate::judge::{Evidence, Family, for_random_programs};
use crate::program::Notion;

/// Brute force tries every set of up to this many places.
const MAX_TRIED: usize = 2;

/// The line of each fence, and how many are shown necessary.
fn fence_lines(text: &str, settings: Settings) -> (Vec<u32>, usize) {
    let Repair { sites, lower_bound } = repair(&Format::Tso.program(text), settings);
    (sites.iter().map(|site| site.line).collect(), lower_bound)
}

/// The sorted sets of `size` sites out of the first `count`.
fn subsets(count: usize, size: usize) -> Vec<Vec<SiteId>> {
    let Some(smaller) = size.checked_sub(1) else { return vec![Vec::new()] };
    let ending_in = |last: usize| {
        subsets(last, smaller).into_iter().map(move |set| [set, vec![SiteId::new(last)]].concat())
    };
    (0..count).flat_map(ending_in).collect()
}

#[test]
fn no_smaller_set_of_fences_repairs_a_random_program() {
    for_random_programs(Family::Any, 60, |program| {
        Evidence::of_all([Notion::Trace, Notion::Value].map(|notion| {
            let settings = Settings { notion, budget: Budget(5_000), ..Settings::default() };
            let Repair { sites: spans, lower_bound } = repair(program, settings);
            let sites = Sites::of(program, &Flow::of(program));
            let verdict = |chosen: &[SiteId]| check(&sites.fenced(chosen), settings).verdict;
            let all = sites.costs().indices();
            let chosen: Vec<_> = all.filter(|&site| spans.contains(&sites.span(site))).collect();
            if verdict(&chosen) != Verdict::Robust {
                return Evidence::Broken(format!("{spans:?} are not enough under {notion:?}"));
            }
            // More fences never hurt, so it is enough to try the sets with one fewer.
            let Some(fewer @ ..=MAX_TRIED) = lower_bound.checked_sub(1) else {
                return Evidence::Vacuous;
            };
            let smaller = subsets(sites.costs().len(), fewer);
            match smaller.iter().find(|set| verdict(set) == Verdict::Robust) {
                Some(set) => Evidence::Broken(format!("{set:?} is enough under {notion:?}")),
                None if lower_bound == chosen.len() => Evidence::Holds,
                None => Evidence::Vacuous,
            }
        }))
    });
}

#[test]
fn one_fence_serves_several_pairs() {
    let text = "var x, y, z, w; thread a { local r;
                  x := 1;
                  z := 1;
                  r := y;
                  r := w; }
                thread b { local r; y := 1; w := 1; fence; r := x; r := z; }";
    assert_eq!(fence_lines(text, Settings::default()), (vec![4], 1));
}

#[test]
fn a_tie_goes_to_the_place_outside_the_loop() {
    let text = "var x, y; thread a { local i, r;
                  while (i < 2) {
                    x := 1;
                    i := i + 1;
                  }
                  r := y; }
                thread b { local r; y := 1; fence; r := x; }";
    assert_eq!(fence_lines(text, Settings::default()), (vec![6], 1));
}

#[test]
fn without_the_search_the_fences_suffice_but_are_not_shown_necessary() {
    let text =
        "var x, y; thread a { local r; x := 1;\nr := y; } thread b { local r; y := 1;\nr := x; }";
    let settings = Settings { static_only: true, ..Settings::default() };
    assert_eq!(fence_lines(text, settings), (vec![2, 3], 0));
}

#[test]
fn fences_after_all_stores_repair_any_program() {
    for_random_programs(Family::Any, 100, |program| {
        let flow = Flow::of(program);
        let sites = Sites::of(program, &flow);
        let fenced = sites.fenced(&sites.after_stores(&flow));
        let settings = Settings { notion: Notion::Trace, static_only: true, ..Settings::default() };
        match check(&fenced, settings).verdict {
            Verdict::Robust => Evidence::Holds,
            verdict => Evidence::Broken(format!("{verdict:?}")),
        }
    });
}

#[test]
fn of_two_fences_that_stand_in_for_each_other_only_one_is_needless() {
    let text = "var x, y; thread a { local r; x := 1;
                  fence;
                  fence;
                  r := y;
                  fence; }
                thread b { local r; y := 1; fence; r := x; }";
    let lines = |text: &str| {
        let program = Format::Tso.program(text);
        let needless = needless_fences(&program, Settings::default());
        needless.iter().map(|&step| program.steps[step].origin.span.line).collect::<Vec<_>>()
    };
    assert_eq!(lines(text), [2, 5]);
    assert_eq!(lines(&text.replace("y := 1; fence;", "y := 1;")), [0; 0]);
}
