//! Random text from a small grammar.
//!
//! In a template, `«a¦b»` is one of its alternatives and `$name` is one of that rule's, drawn
//! afresh each time. `@name` is drawn once, and is then the same throughout the program.

use fastrand::Rng;
use rustc_hash::FxHashMap;

/// Rules nested deeper than this take their first alternative, which must not recurse.
const MAX_DEPTH: usize = 8;

/// A name and its alternatives. One that is listed twice is twice as likely.
pub type Rule = (&'static str, &'static [&'static str]);

pub struct Grammar<'a> {
    rng: &'a mut Rng,
    rules: FxHashMap<&'static str, Vec<&'static str>>,
    drawn_once: FxHashMap<&'static str, String>,
}

impl<'a> Grammar<'a> {
    pub fn new(rng: &'a mut Rng, rules: impl IntoIterator<Item = &'static Rule>) -> Self {
        let rules = rules.into_iter().map(|&(name, options)| (name, options.to_vec())).collect();
        Self { rng, rules, drawn_once: FxHashMap::default() }
    }

    /// Keeps `count` of a rule's alternatives: few constructs meet more often.
    pub fn thin_out(&mut self, name: &str, count: usize) {
        let options = self.rules.get_mut(name).expect("the rule exists");
        self.rng.shuffle(&mut options[1..]);
        options.truncate(count);
    }

    pub fn expand(&mut self, template: &'static str) -> String {
        self.expand_at(template, 0)
    }

    fn expand_at(&mut self, template: &'static str, depth: usize) -> String {
        let Some(start) = template.find(['$', '@', '«']) else { return template.to_owned() };
        let (before, marked) = template.split_at(start);
        let (drawn, rest) = if let Some(choice) = marked.strip_prefix('«') {
            let (options, rest) = choice.split_once('»').expect("the choice is closed");
            let option = super::pick(self.rng, &options.split('¦').collect::<Vec<_>>());
            (self.expand_at(option, depth), rest)
        } else {
            let named = &marked[1..];
            let end = named.find(|c: char| !c.is_ascii_lowercase() && c != '_');
            let (name, rest) = named.split_at(end.unwrap_or(named.len()));
            (self.draw(name, marked.starts_with('@'), depth), rest)
        };
        format!("{before}{drawn}{}", self.expand_at(rest, depth))
    }

    fn draw(&mut self, name: &'static str, once: bool, depth: usize) -> String {
        if once && let Some(text) = self.drawn_once.get(name) {
            return text.clone();
        }
        let options = &self.rules[name];
        let option = if depth > MAX_DEPTH { options[0] } else { super::pick(self.rng, options) };
        let text = self.expand_at(option, depth + 1);
        if once {
            self.drawn_once.insert(name, text.clone());
        }
        text
    }
}
