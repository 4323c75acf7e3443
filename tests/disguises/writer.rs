//! Writes a small program as source code, from the templates of one language.
//!
//! A template starts with a line `== KIND NAME FLAG…`. In its text, `$` stands for its own number,
//! and `@0`, `@1`, … for those of its inputs; `@` is `@0`. What follows a line `-- other` goes to a
//! second file. Lines that start with `#include` move to the top.
//!
//! | Flag | Meaning |
//! |---|---|
//! | `hides` | The analysis need not see through it, so the verdict may be `unknown`. |
//! | `allocates` | It may drain, which hides a bug if it stands between two accesses. |
//! | `drains` | It must not stand between two accesses. |

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::litmus::{CELLS, Litmus, Op};

pub struct Language {
    pub extension: &'static str,
    /// Those of a later text add to those of an earlier one.
    pub templates: &'static [&'static str],
}

#[derive(Clone, Copy)]
struct Template {
    header: &'static str,
    text: &'static str,
}

impl Template {
    fn kind(self) -> &'static str {
        self.header.split(' ').next().unwrap()
    }

    fn has(self, flag: &str) -> bool {
        self.header.split(' ').skip(2).any(|word| word == flag)
    }
}

#[derive(Default)]
pub struct Disguise {
    pub main: String,
    pub other: String,
    pub is_library: bool,
    pub hides: bool,
    /// The headers of the templates that were used.
    pub parts: BTreeSet<&'static str>,
}

struct Writer<'a> {
    random: &'a mut Rng,
    templates: Vec<Template>,
    may_hide: bool,
    /// Finding each cell from the root takes a lock.
    locked: [bool; CELLS],
    numbers: usize,
    disguise: Disguise,
}

pub fn disguise(random: &mut Rng, language: &Language, litmus: &Litmus) -> Disguise {
    let sections = language.templates.iter().flat_map(|text| text.split("\n== ").skip(1));
    let templates = sections.map(|section| {
        let (header, text) = section.split_once('\n').unwrap_or((section, ""));
        Template { header, text }
    });
    let mut writer = Writer {
        templates: templates.collect(),
        may_hide: random.bool(),
        locked: [false; CELLS],
        numbers: 0,
        disguise: Disguise { is_library: random.u8(..3) == 0, ..Disguise::default() },
        random,
    };
    writer.program(litmus);
    let is_include = |line: &&str| line.starts_with("#include");
    let includes: BTreeSet<_> = writer.disguise.main.lines().filter(is_include).collect();
    let rest = writer.disguise.main.lines().filter(|line| !is_include(line));
    let main = includes.into_iter().chain(rest).flat_map(|line| [line, "\n"]).collect();
    Disguise { main, ..writer.disguise }
}

impl Writer<'_> {
    fn program(&mut self, litmus: &Litmus) {
        self.write("prelude", &[]);
        let cell = self.write("cell", &[]);
        let holders: Vec<_> = (0..CELLS).map(|index| self.holder(index, cell)).collect();
        self.write("world", &holders);
        let mut rest = self.write("last", &[]);
        for ops in &litmus.threads {
            let mut step = self.steps(ops);
            for _ in 0..self.random.usize(..3) {
                let kind = if self.random.bool() { "around" } else { "call" };
                step = self.write(kind, &[step]);
            }
            if litmus.serialised {
                step = self.write("serialised", &[step]);
            }
            let thread = self.write("thread", &[step]);
            rest = self
                .write(if self.disguise.is_library { "entry" } else { "spawn" }, &[thread, rest]);
        }
        self.write(if self.disguise.is_library { "library" } else { "main" }, &[rest]);
    }

    fn holder(&mut self, index: usize, mut inner: usize) -> usize {
        for _ in 0..self.random.usize(..4) {
            let template = self.choose("holder", |_| true);
            self.locked[index] |= template.has("drains");
            inner = self.expand(template, &[inner]);
        }
        inner
    }

    fn steps(&mut self, ops: &[Op]) -> usize {
        let mut step = match *ops {
            [Op::Store { cell, value }] => self.access("store", cell, value),
            [Op::Load { cell }] => self.access("load", cell, 0),
            [Op::Drain] => self.write("drain", &[]),
            _ => {
                let (first, second) = ops.split_at(self.random.usize(1..ops.len()));
                let inputs = [self.steps(first), self.steps(second)];
                self.write("sequence", &inputs)
            }
        };
        if self.random.u8(..5) == 0 {
            let unrelated = self.write("unrelated", &[]);
            step = self.write("sequence", &[step, unrelated]);
        }
        while self.random.u8(..4) == 0 {
            let may_hide = self.may_hide;
            let template = self.choose("call", |it| may_hide || !it.has("allocates"));
            self.disguise.hides |= template.has("allocates");
            step = self.expand(template, &[step]);
        }
        step
    }

    fn access(&mut self, kind: &str, cell: usize, value: usize) -> usize {
        let locked = self.locked[cell];
        let template = self.choose("place", |it| !(locked && it.has("drains")));
        let place = self.expand(template, &[cell]);
        self.write(kind, &[place, value])
    }

    fn write(&mut self, kind: &str, inputs: &[usize]) -> usize {
        let template = self.choose(kind, |_| true);
        self.expand(template, inputs)
    }

    fn choose(&mut self, kind: &str, fits: impl Fn(Template) -> bool) -> Template {
        let is_allowed = |it: &&Template| it.kind() == kind && (self.may_hide || !it.has("hides"));
        let allowed: Vec<_> =
            self.templates.iter().filter(is_allowed).filter(|it| fits(**it)).collect();
        *self.random.choice(allowed).unwrap_or_else(|| panic!("no template of kind `{kind}`"))
    }

    /// Returns the number that it got.
    fn expand(&mut self, template: Template, inputs: &[usize]) -> usize {
        self.numbers += 1;
        let mut text = template.text.replace('$', &self.numbers.to_string());
        for (index, input) in inputs.iter().enumerate() {
            text = text.replace(&format!("@{index}"), &input.to_string());
        }
        let text = text.replace('@', &inputs.first().unwrap_or(&0).to_string());
        let (main, other) = text.split_once("-- other\n").unwrap_or((&text, ""));
        self.disguise.main += &format!("// {}\n{main}\n", template.header);
        self.disguise.other += other;
        self.disguise.hides |= template.has("hides");
        self.disguise.parts.insert(template.header);
        self.numbers
    }
}
