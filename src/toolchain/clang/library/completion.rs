//! Gives one library the code of its headers.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::arguments::{self, Goal};
use super::exposure::{self, Exposure, is_source};
use super::host::Host;
use super::probes::MARK;
use super::subject::Subject;
use super::trial::{Complaint, Fate};
use crate::code::{Omission, OmissionKind, Unit};
use crate::parallel;
use crate::sorted::{Sort, VecMap, VecSet};
use crate::toolchain::clang::code::{Code, Definition};
use crate::toolchain::clang::compile::Compiler;
use crate::toolchain::clang::conditionals;
use crate::toolchain::clang::outline::{Outline, split_instance};
use crate::toolchain::link::{Additions, ObjectId};

pub struct Library<'a> {
    compiler: &'a Compiler,
    hosts: &'a IndexMap<ObjectId, Host<'a>>,
    members: &'a [ObjectId],
    files: IndexMap<&'a Path, Exposure>,
    /// The names of the functions that the members export.
    exported: FxHashSet<&'a str>,
    /// The members and any tests that serve as hosts, with their probes.
    units: IndexMap<ObjectId, Code>,
    subjects: IndexMap<Identity<'a>, State<'a>>,
    /// For each configured instance of a template that was seen, whether some of it compiled.
    configured: VecMap<String, (Identity<'a>, Fate)>,
    omissions: Vec<Omission>,
}

type Identity<'a> = (&'a Path, u32, &'a str, &'a [String]);

struct State<'a> {
    subject: Subject<'a>,
    /// Whether the library itself has code for it.
    is_used: bool,
    complaint: Option<Complaint>,
}

impl<'a> Library<'a> {
    pub fn new(
        compiler: &'a Compiler,
        hosts: &'a IndexMap<ObjectId, Host<'a>>,
        members: &'a [ObjectId],
    ) -> Self {
        let mut files = IndexMap::new();
        for host in members.iter().map(|member| &hosts[member]) {
            files.extend(host.files.iter().map(|file| (&**file, Exposure::Private)));
        }
        for host in members.iter().map(|member| &hosts[member]) {
            let file = &*host.input.file;
            if !is_source(file) {
                let is_walked = host.input.settings.walked.contains(&host.input.path);
                files.insert(file, if is_walked { Exposure::Internal } else { Exposure::Named });
            } else if host.compiled.code.exported_functions().next().is_none() {
                files.insert(file, Exposure::Internal);
            }
        }
        exposure::of_all(&mut files, &compiler.disk);
        let units =
            members.iter().map(|member| (*member, hosts[member].compiled.code.clone())).collect();
        let exported =
            members.iter().flat_map(|it| hosts[it].compiled.code.exported_functions()).collect();
        let (subjects, configured, omissions) = Default::default();
        Self { compiler, hosts, members, files, exported, units, subjects, configured, omissions }
    }

    /// `tests` are the programs that show how the library is used.
    pub fn complete(mut self, tests: &[ObjectId]) -> Additions {
        let is_suspect = |(file, exposure): (&&Path, &Exposure)| {
            *exposure == Exposure::Named || self.compiler.disk.is_suspect(file)
        };
        if !self.files.iter().any(is_suspect) {
            return Additions::default();
        }
        let hosts = self.covering_hosts();
        self.probe_in(&hosts);
        self.note_what_is_turned_off(&hosts);
        for &other in self.members.iter().chain(tests) {
            let is_test = !self.members.contains(&other);
            if !hosts.contains(&other)
                && (self.may_know_configured(other) || is_test && self.may_help(other))
            {
                self.probe_in(&[other]);
            }
        }
        self.additions()
    }

    /// A few members that between them have every file that may offer something.
    fn covering_hosts(&self) -> Vec<ObjectId> {
        let is_wanted = |file: &Path, exposure| match exposure {
            _ if !is_source(file) => true,
            Exposure::Private => false,
            // C has no code that is public and yet unseen by the linker.
            Exposure::Source if file.extension().is_some_and(|it| it == "c") => false,
            _ => self.compiler.disk.is_suspect(file),
        };
        let mut left: FxHashSet<_> =
            self.files.iter().filter(|it| is_wanted(it.0, *it.1)).map(|it| *it.0).collect();
        let mut chosen = Vec::new();
        while !left.is_empty() {
            // A header on its own is the cheapest, and is what its users see.
            let merit = |member: &&ObjectId| {
                let host = &self.hosts[*member];
                let is_header = !is_source(&host.input.file) && left.contains(&*host.input.file);
                (is_header, host.files.iter().filter(|file| left.contains(&***file)).count())
            };
            let Some(&best) = self.members.iter().rev().max_by_key(merit) else { break };
            for file in self.hosts[&best].files {
                left.remove(&**file);
            }
            chosen.push(best);
        }
        chosen
    }

    fn note_what_is_turned_off(&mut self, hosts: &[ObjectId]) {
        let disk = &self.compiler.disk;
        for file in self.files.keys().filter(|it| !is_source(it) && disk.is_suspect(it)) {
            let has_text = |host: &Host, lines: &_| {
                let number = host.files.iter().position(|it| it == file);
                number
                    .zip(host.outline().ok())
                    .is_some_and(|(number, it)| it.has_text(number, lines))
            };
            let is_compiled = |lines| hosts.iter().any(|host| has_text(&self.hosts[host], &lines));
            let path = self.compiler.spellings.of_resolved(file);
            self.omissions.extend(conditionals::turned_off(&path, &disk.text(file), is_compiled));
        }
    }

    /// Whether the unit has a template that still lacks an instance.
    fn may_help(&self, host: ObjectId) -> bool {
        let files = self.hosts[&host].files;
        let index = self.index();
        self.subjects.values().any(|State { subject, .. }| {
            subject.is_callable
                && subject.may_hold_pair
                && files.iter().any(|file| file == subject.file)
                && instances(&index, subject).next().is_none()
        })
    }

    /// Whether the unit may declare the arguments of a configured instance that did not compile.
    fn may_know_configured(&self, host: ObjectId) -> bool {
        let files = self.hosts[&host].files;
        let failed = self.configured.iter().filter(|(_, (identity, fate))| {
            fate.is_err() && files.iter().any(|it| it == identity.0)
        });
        failed.filter_map(|(instance, _)| split_instance(instance)).any(|(_, arguments)| {
            let texts: Vec<_> = files.iter().map(|file| self.compiler.disk.text(file)).collect();
            let list = arguments.join(" ");
            let mut words = list
                .split(|it: char| !it.is_alphanumeric() && it != '_')
                .filter(|it| it.contains(char::is_alphabetic));
            words.all(|word| texts.iter().any(|text| text.contains(word)))
        })
    }

    fn probe_in(&mut self, hosts: &[ObjectId]) {
        let all = self.hosts;
        let outlines = parallel::map(hosts, |host| all[host].outline());
        let mut work = Vec::new();
        let (units, mut asked) = (self.units.clone(), FxHashSet::default());
        let index = index(&units);
        for (&id, outline) in hosts.iter().zip(outlines) {
            match outline {
                Ok(outline) => {
                    work.push((id, outline, self.goals(id, outline, &index, &mut asked)))
                }
                Err(error) => self.omissions.push(Omission {
                    kind: OmissionKind::NotCompiled,
                    path: all[&id].input.path.clone(),
                    line: 0,
                    reason: format!(
                        "the inline functions of its headers could not be read: {}",
                        error.message
                    ),
                }),
            }
        }
        work.retain(|it| !it.2.is_empty());
        let probe = |(id, outline, goals): &(ObjectId, &Outline, Vec<(Identity, Goal)>)| {
            all[id].probe(outline, goals.iter().map(|it| &it.1))
        };
        let results = parallel::map(&work, probe);
        for ((id, _, goals), probed) in work.into_iter().zip(results) {
            self.units.extend(probed.code.clone().map(|code| (id, code)));
            for ((identity, goal), fate) in goals.into_iter().zip(&probed.fates) {
                let complaint = &mut self.subjects[&identity].complaint;
                *complaint = complaint.take().or(fate.clone().err());
                if let Some(instance) = goal.configured {
                    let known =
                        &mut self.configured.entry(instance).or_insert((identity, fate.clone())).1;
                    *known = known.clone().or(fate.clone());
                }
            }
        }
    }

    /// What to probe in one host. `asked` has the functions that other hosts are about to probe.
    fn goals(
        &mut self,
        id: ObjectId,
        outline: &'a Outline,
        index: &Index,
        asked: &mut FxHashSet<Identity<'a>>,
    ) -> Vec<(Identity<'a>, Goal)> {
        let host = &self.hosts[&id];
        let exposure = |file: &PathBuf| self.files.get(&**file).copied();
        let exposures: Vec<_> =
            host.files.iter().map(|it| exposure(it).unwrap_or(Exposure::Private)).collect();
        let mut unmet = host.input.settings.instances.clone();
        unmet.retain(|it| self.configured.get(it).is_none_or(|known| known.1.is_err()));
        let (mut goals, mut is_worth_it) = (Vec::new(), false);
        for subject in Subject::all(host, outline, &exposures, &self.exported) {
            let (identity, function) = (subject.identity(), subject.function);
            if !self.files.contains_key(subject.file) || !asked.insert(identity) {
                continue;
            }
            let has_code = instances(index, &subject).next().is_some();
            let mut own = Vec::new();
            if subject.can_be_probed() {
                own = arguments::configured(outline, subject.id, &unmet);
                let is_missing = !has_code || function.body.is_conditional;
                is_worth_it |= !own.is_empty() || is_missing && subject.is_wanted;
                if is_missing && (subject.is_wanted || subject.is_relevant && !subject.is_generic())
                {
                    own.extend(arguments::inferred(outline, subject.id));
                }
            }
            goals.extend(own.into_iter().map(|goal| (identity, goal)));
            self.subjects.entry(identity).or_insert(State {
                subject,
                is_used: has_code,
                complaint: None,
            });
        }
        goals.retain(|_| is_worth_it);
        goals
    }

    fn index(&self) -> Index<'_> {
        index(&self.units)
    }

    fn additions(&self) -> Additions {
        let (index, mut omissions) = (self.index(), self.omissions.clone());
        let spell = |file: &Path| self.compiler.spellings.of_resolved(file);
        let mut offered = FxHashMap::<ObjectId, VecSet<String>>::default();
        for State { subject, is_used, complaint } in self.subjects.values() {
            let found: Vec<_> = instances(&index, subject).collect();
            let is_offered =
                subject.exposure >= Exposure::Public || !is_used || self.is_configured(subject);
            if subject.is_callable
                && subject.is_relevant
                && is_offered
                && !subject.function.name.is_empty()
            {
                // Each unit has its own copy of a `static` function, and one stands for all.
                let mut seen = FxHashSet::default();
                for (unit, definition) in found.iter().filter(|it| seen.insert(&it.1.symbol)) {
                    offered.entry(*unit).or_default().insert(definition.symbol.clone());
                }
            }
            let path = spell(subject.file);
            if found.is_empty() {
                omissions.extend(subject.omission(&path, None, complaint.as_ref()));
            } else if subject.function.body.is_conditional && subject.is_callable {
                let has_code = |line| {
                    found.iter().any(|it| {
                        self.compiler.has_code(&self.units[&it.0].unit, &path, line..=line)
                    })
                };
                let missing = subject.function.body.accesses.iter().find(|&&line| !has_code(line));
                omissions.extend(
                    missing
                        .and_then(|&line| subject.omission(&path, Some(line), complaint.as_ref())),
                );
            }
        }
        for (instance, ((file, line, ..), fate)) in &self.configured {
            omissions.extend(fate.as_ref().err().map(|Complaint(why)| Omission {
                kind: OmissionKind::NoInstance,
                path: spell(file),
                line: *line,
                reason: format!(
                    "`{instance}` in `[contracts] instances` does not compile (clang: {why})"
                ),
            }));
        }
        let mut additions = Additions { omissions, ..Additions::default() };
        for (id, code) in &self.units {
            let is_test = !self.members.contains(id);
            let exported =
                code.symbols.strong.iter().chain(&code.symbols.weak).chain(&code.symbols.inline);
            let is_own = |name: &&String| is_test && !code.symbols.inline.contains(name);
            let withheld =
                exported.filter(|name| name.contains(MARK) || is_own(name)).cloned().collect();
            let offered = Arc::new(offered.remove(id).unwrap_or_default());
            let unit = Unit { offered, withheld: Arc::new(withheld), ..code.unit.clone() };
            additions.units.push((*id, unit, Arc::clone(&code.symbols)));
        }
        additions
    }

    fn is_configured(&self, subject: &Subject) -> bool {
        let instances: Vec<_> = self.configured.keys().cloned().collect();
        !instances.is_empty()
            && !arguments::configured(subject.outline, subject.id, &instances).is_empty()
    }
}

/// The definitions in each file, by line.
type Index<'a> = FxHashMap<&'a Path, Vec<(ObjectId, &'a Definition)>>;

fn index(units: &IndexMap<ObjectId, Code>) -> Index<'_> {
    let mut index = Index::default();
    for (&id, code) in units {
        for (file, definitions) in code.definitions.iter() {
            index.entry(file).or_default().extend(definitions.iter().map(|it| (id, it)));
        }
    }
    index.values_mut().for_each(|definitions| definitions.order_by_key(|it| it.1.line));
    index
}

fn instances<'a>(
    index: &'a Index,
    subject: &'a Subject,
) -> impl Iterator<Item = (ObjectId, &'a Definition)> {
    let all = index.get(subject.file).map_or(&[][..], Vec::as_slice);
    let from_its_start =
        all[all.partition_point(|it| it.1.line < subject.function.first_line)..].iter().copied();
    from_its_start
        .take_while(|it| it.1.line <= subject.function.last_line)
        .filter(|it| subject.is(it.1))
}
