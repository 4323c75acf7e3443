//! Compiles and links the C, C++, Rust and IR of a run.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxHashMap, FxHashSet};

use super::project::{Project, Projects};
use super::walk::{self, Input, Kind};
use crate::cli::workers::Workers;
use crate::cli::{fault, files};
use crate::code::summary::UnitFacts;
use crate::report::Failure;
use crate::sorted::Sort;
use crate::source::Source;
use crate::toolchain::{self, Cache, Language, Linked, PerUnit, Settings};

/// What a C or C++ file that the user names is linked with. A Rust file always gets its crate.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    /// The other named files.
    Named,
    /// The files of its compilation database, or else of its repository that it has ties with.
    Related,
    /// Those of its database, or else all that a check of its repository would link it with.
    Repository,
}

/// The files to compile. It can be run again on edited sources.
#[derive(Clone)]
pub struct Build<'a> {
    planned: IndexMap<PathBuf, Planned>,
    /// Where more is compiled than was asked for: the files whose programs are wanted.
    focus: Option<FxHashSet<PathBuf>>,
    /// Those in focus that get a program of their own only if no other includes them.
    headers: IndexMap<PathBuf, Planned>,
    scope: Scope,
    projects: &'a Projects,
    pub workers: &'a Workers,
}

#[derive(Clone)]
struct Planned {
    project: Arc<Project>,
    named: bool,
    walked: bool,
}

/// A program, with the configuration of each of its files.
pub struct Compiled {
    /// It has at least one file.
    pub linked: Linked,
    pub projects: Vec<Arc<Project>>,
    /// The programs of one build share the facts of the units that they share.
    pub facts: Arc<PerUnit<UnitFacts>>,
}

impl<'a> Build<'a> {
    pub(super) fn new(
        inputs: &[Input],
        scope: Scope,
        projects: &'a Arc<Projects>,
        workers: &'a Workers,
    ) -> Self {
        let (planned, headers) = Default::default();
        let mut build = Self { planned, focus: None, headers, scope, projects, workers };
        inputs.iter().for_each(|input| build.add(input));
        if scope != Scope::Named {
            build.widen(projects);
        }
        build
    }

    fn add(&mut self, input: &Input) {
        if let (Kind::Compiled, Ok(project)) = (&input.kind, &input.project) {
            let Input { named, walked, .. } = *input;
            let planned = Planned { project: project.clone(), named, walked };
            self.planned.entry(input.path.clone()).or_insert(planned);
        }
    }

    fn widen(&mut self, projects: &Arc<Projects>) {
        let (mut databases, mut folders) = (IndexMap::new(), IndexSet::new());
        for (path, planned) in self.planned.iter().filter(|it| !it.1.walked && is_c_family(it.0)) {
            let settings = self.projects.args.input.toolchain(&planned.project.config);
            match toolchain::database_for(path, &settings) {
                Some(database) => drop(databases.insert(database, planned.clone())),
                None => drop(folders.insert(files::repository_of(path))),
            }
        }
        if databases.is_empty() && folders.is_empty() {
            return;
        }
        let asked = std::mem::take(&mut self.planned);
        self.focus = Some(asked.keys().map(|path| files::absolute(path)).collect());
        let mut spellings: FxHashMap<_, _> =
            asked.into_iter().map(|asked| (files::absolute(&asked.0), asked)).collect();
        self.planned.extend(databases);
        // The order of the walk decides which file stands for a library, whichever was named.
        let found = walk::inputs(&Vec::from_iter(folders), projects, true);
        for input in found.iter().filter(|input| is_c_family(&input.path)) {
            match spellings.remove(&files::absolute(&input.path)) {
                Some((path, planned)) => drop(self.planned.insert(path, planned)),
                None => self.add(input),
            }
        }
        let mut rest: Vec<_> = spellings.into_values().collect();
        rest.order_by(|a, b| a.0.cmp(&b.0));
        for (path, planned) in rest {
            let list = if is_header(&path) { &mut self.headers } else { &mut self.planned };
            list.insert(path, planned);
        }
    }

    pub fn cache(&self) -> &Cache {
        self.projects.args.input.cache()
    }

    pub fn is_empty(&self) -> bool {
        self.planned.is_empty() && self.headers.is_empty()
    }

    /// Whether the user asked for this very file.
    pub fn is_named(&self, path: &Path) -> bool {
        self.planned.get(path).or(self.headers.get(path)).is_some_and(|planned| planned.named)
    }

    /// Whether files are compiled that the user did not list one by one.
    pub fn is_open_ended(&self) -> bool {
        let stands_for_more = |(path, planned): (&PathBuf, &Planned)| {
            planned.walked || Language::of_path(path).is_none()
        };
        self.planned.iter().any(stands_for_more)
    }

    /// The same build with further sources, which wants the programs of `focus` too.
    pub fn extended(&self, sources: &[PathBuf], focus: impl Iterator<Item = PathBuf>) -> Self {
        let mut build = self.clone();
        for path in sources {
            if let Ok(project) = &self.projects.folder_of(path).project {
                let planned = Planned { project: project.clone(), named: false, walked: true };
                build.planned.entry(path.to_owned()).or_insert(planned);
            }
        }
        if let Some(wanted) = &mut build.focus {
            wanted.extend(focus.map(|path| files::absolute(&path)));
        }
        build
    }

    /// Compiles as if each of the `edits` had been saved at its path.
    pub fn compile(&self, edits: &[Source]) -> Result<Vec<Compiled>, Failure> {
        self.workers.begin("Compiling", 0);
        let mut programs = fault::catch(|| Ok(self.link(&self.planned, edits)))?;
        if let Some(focus) = &self.focus {
            let (mut resolved, mut included) = (FxHashMap::default(), FxHashSet::default());
            programs.retain(|linked| {
                let mut is_wanted = !is_c_family(&linked.path);
                for path in linked.files.iter().chain(&linked.sources) {
                    let path =
                        resolved.entry(path.clone()).or_insert_with(|| files::absolute(path));
                    if focus.contains(path) {
                        is_wanted = true;
                        included.extend(linked.units.is_ok().then(|| path.clone()));
                    }
                }
                is_wanted
            });
            let mut alone = self.headers.clone();
            alone.retain(|path, _| !included.contains(&files::absolute(path)));
            programs.extend(fault::catch(|| Ok(self.link(&alone, edits)))?);
        }
        // A header that a hook passes along need not compile on its own.
        let is_passed_along = |path: &Path| {
            let is_walked =
                self.planned.get(path).is_some_and(|it| it.walked) && self.focus.is_none();
            is_header(path) && !self.is_named(path) && !is_walked
        };
        programs.retain(|it| it.units.is_ok() || !is_passed_along(&it.path));
        let facts = Arc::new(PerUnit::new(self.cache(), UnitFacts::of));
        Ok(programs.into_iter().map(|linked| self.with_projects(linked, &facts)).collect())
    }

    fn link(&self, planned: &IndexMap<PathBuf, Planned>, edits: &[Source]) -> Vec<Linked> {
        let mut groups = IndexMap::<_, (Vec<PathBuf>, Settings)>::new();
        let repository_of = |path: &Path| self.projects.folder_of(path).repository.clone();
        let first = planned.keys().next().and_then(|path| repository_of(path));
        for (path, Planned { project, walked, .. }) in planned {
            // Files of different groups are linked only if they have ties.
            let apart = self.scope == Scope::Related && self.focus.is_some() && is_c_family(path);
            let repository = if is_c_family(path) { repository_of(path) } else { first.clone() };
            let key = (Arc::as_ptr(project), repository, apart.then_some(path));
            let (paths, settings) =
                groups.entry(key).or_insert_with(|| (Vec::new(), self.settings(project)));
            paths.push(path.clone());
            settings.walked.extend(walked.then(|| path.clone()));
        }
        let jobs = toolchain::plan_groups(&groups.into_values().collect::<Vec<_>>());
        self.workers.map(&jobs, |job| job.compile_edited(edits)).into_iter().flatten().collect()
    }

    fn settings(&self, project: &Project) -> Settings {
        let settings = self.projects.args.input.toolchain(&project.config);
        Settings { progress: self.workers.progress(), ..settings }
    }

    fn with_projects(&self, mut linked: Linked, facts: &Arc<PerUnit<UnitFacts>>) -> Compiled {
        if linked.files.is_empty() {
            linked.files.push(linked.path.clone());
        }
        let projects = linked.files.iter().map(|it| self.project_of(it)).collect();
        Compiled { projects, linked, facts: Arc::clone(facts) }
    }

    /// A file that a database or a manifest stands for has its configuration, or a nearer one.
    fn project_of(&self, file: &Path) -> Arc<Project> {
        let all = || self.planned.iter().chain(&self.headers);
        if let Some(planned) = self.planned.get(file).or(self.headers.get(file)) {
            return planned.project.clone();
        }
        let own = self.projects.folder_of(file).project.clone().ok();
        own.filter(|project| project.config.is_from_file()).unwrap_or_else(|| {
            let lists = all().filter(|(path, _)| Language::of_path(path).is_none());
            let shared = |path: &Path| path.iter().zip(file).take_while(|(a, b)| a == b).count();
            let (_, planned) = lists
                .max_by_key(|it| shared(it.0))
                .or(all().next())
                .expect("some file was planned");
            planned.project.clone()
        })
    }
}

fn is_c_family(path: &Path) -> bool {
    Language::of_path(path)
        .is_some_and(|language| !matches!(language, Language::Rust | Language::Ir))
}

fn is_header(path: &Path) -> bool {
    Language::of_path(path).is_some_and(Language::is_header)
}
