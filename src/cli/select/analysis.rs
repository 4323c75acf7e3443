//! Checks a linked program under its configuration, or takes the result from the cache.

use std::sync::Arc;

use indexmap::IndexMap;

use super::build::Compiled;
use super::project::Project;
use crate::check::{Code, Settings};
use crate::cli::{fault, load};
use crate::code;
use crate::lints::built_in::{across_calls, needless_fence};
use crate::lints::examine::{Examined, Request};
use crate::program::{Notion, Program};
use crate::report::Failure;
use crate::source::{Digest, InputError};
use crate::toolchain::Cache;

impl Compiled {
    /// A program whose files lie under several configurations gets the strictest settings.
    pub fn settings(&self) -> Settings {
        let all = self.projects.iter().map(|project| project.settings);
        let strictest = all.reduce(|a, b| Settings {
            notion: if b.notion == Notion::Trace { b.notion } else { a.notion },
            budget: a.budget.max(b.budget),
            ..a
        });
        strictest.unwrap_or_default()
    }

    /// All that any of its configurations says about the code.
    pub fn options(&self) -> code::Options {
        let mut all = code::Options::default();
        for Project { options, .. } in self.distinct_projects() {
            all.plain_races |= options.plain_races;
            add_new(&mut all.one_thread, &options.one_thread);
            add_new(&mut all.contracts.fences, &options.contracts.fences);
            add_new(&mut all.contracts.foreign, &options.contracts.foreign);
        }
        all
    }

    pub fn whole_program(&self) -> Result<Program, Failure> {
        load::lower(&self.linked, &self.options())
    }

    /// Runs `work` on the program's units and their facts, and quotes the line of any error.
    pub fn with_code<T>(
        &self,
        work: impl FnOnce(Code) -> Result<T, InputError>,
    ) -> Result<T, Failure> {
        load::with_units(&self.linked, |units| {
            let (facts, options) = (self.facts.of_all(units)?, self.options());
            work(Code {
                units,
                facts: &facts,
                omissions: &self.linked.omissions,
                options: &options,
            })
        })
    }

    /// Waivers, levels and baselines come later, so the cache need not know of them.
    pub fn examine(&self, cache: &Cache) -> Result<Examined, Failure> {
        let (projects, options) = (self.distinct_projects(), self.options());
        let wants = |rule| projects.iter().any(|project| project.policy.wants(rule));
        let request = Request {
            settings: self.settings(),
            across_calls: wants(across_calls::RULE.id),
            needless_fences: wants(needless_fence::RULE.id),
            rules: projects.iter().map(|project| &project.rules.set).collect(),
        };
        let key = self.linked.digest().map(|program| {
            let Request { settings, across_calls, needless_fences, rules: _ } = request;
            let Settings { notion, static_only, budget } = settings;
            let rules: Vec<_> = projects.iter().map(|project| project.rules.digest).collect();
            let asked = (notion, static_only, budget.0, across_calls, needless_fences, rules);
            Digest::of(&("examined", program, &options, asked))
        });
        if let Some(known) = key.and_then(|key| cache.get(key)) {
            return Ok(known);
        }
        let examined = fault::catch(|| self.with_code(|code| Examined::of_code(code, &request)));
        let examined = examined.map_err(|failure| failure.in_file(&self.linked.path))?;
        key.into_iter().for_each(|key| cache.put(key, &examined));
        Ok(examined)
    }

    pub fn distinct_projects(&self) -> Vec<&Project> {
        let projects = self.projects.iter().map(|project| (Arc::as_ptr(project), &**project));
        projects.collect::<IndexMap<_, _>>().into_values().collect()
    }
}

fn add_new<T: Clone + PartialEq>(all: &mut Vec<T>, more: &[T]) {
    for item in more {
        if !all.contains(item) {
            all.push(item.clone());
        }
    }
}
