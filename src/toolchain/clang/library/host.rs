//! A compiled unit as the context in which a header's functions are read and probed.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use super::arguments::{Binding, Goal};
use super::probes::{self, MARK};
use super::trial::{Attempts, Complaint, Fate, Probe, Trial};
use crate::source::{Digest, InputError};
use crate::toolchain::clang::code::{Code, StoredIr};
use crate::toolchain::clang::compile::{Attempt, Compiled, Compiler};
use crate::toolchain::clang::database::Input;
use crate::toolchain::clang::dependencies::Checkout;
use crate::toolchain::clang::invocation::Dialect;
use crate::toolchain::clang::outline::{self, Outline};
use crate::toolchain::process::CLANG;

pub struct Host<'a> {
    pub input: &'a Input,
    /// Resolved. The unit's own file comes first.
    pub files: &'a [PathBuf],
    pub compiled: &'a Compiled<'a>,
    compiler: &'a Compiler,
    outline: OnceLock<Result<Outline, InputError>>,
    /// The variants of a library often want the same probes.
    probed: Mutex<FxHashMap<Digest, Arc<Probed>>>,
}

pub struct Probed {
    /// The unit with its probes, if any compiled.
    pub code: Option<Code>,
    /// For each goal.
    pub fates: Vec<Fate>,
}

impl<'a> Host<'a> {
    pub fn new(attempt: &'a Attempt<'a>, compiler: &'a Compiler) -> Option<Self> {
        Some(Self {
            input: attempt.input,
            files: &attempt.own_files,
            compiled: attempt.result.as_ref().ok()?,
            compiler,
            outline: OnceLock::new(),
            probed: Mutex::default(),
        })
    }

    pub fn is_cpp(&self) -> bool {
        self.compiled.invocation.dialect == Dialect::Cpp
    }

    fn own_file(&self, path: &Path) -> Option<usize> {
        let path = self.compiler.disk.resolve(path);
        self.files.iter().position(|file| file.as_os_str() == path.as_os_str())
    }

    pub fn outline(&self) -> Result<&Outline, &InputError> {
        let read = || {
            let (cache, key) = (
                &self.input.settings.cache,
                self.compiled.key.map(|key| Digest::of(&("outline", key))),
            );
            if let Some(outline) = key.and_then(|key| cache.get(key)) {
                return Ok(outline);
            }
            let output = self.compiled.invocation.run(&["-E"])?.output;
            if !output.succeeded {
                return Err(CLANG.failure(&output.stderr));
            }
            let outline = outline::read(&output.stdout, |path| self.own_file(path));
            key.inspect(|&key| cache.put(key, &outline));
            Ok(outline)
        };
        self.outline.get_or_init(read).as_ref()
    }

    pub fn probe<'g>(
        &self,
        outline: &Outline,
        goals: impl Iterator<Item = &'g Goal>,
    ) -> Arc<Probed> {
        let wanted: Vec<_> =
            goals.enumerate().map(|(number, it)| self.attempts(outline, number, it)).collect();
        let key = Digest::of(&wanted);
        let mut known = self.probed.lock().unwrap_or_else(PoisonError::into_inner);
        let probed = || {
            Arc::new(self.compile(outline, &wanted, key).unwrap_or_else(|error| {
                let line = error.message.lines().next().unwrap_or_default();
                Probed { code: None, fates: vec![Err(Complaint(line.to_owned())); wanted.len()] }
            }))
        };
        Arc::clone(known.entry(key).or_insert_with(probed))
    }

    fn attempts(&self, outline: &Outline, number: usize, goal: &Goal) -> Attempts {
        let function = &outline.functions[goal.function];
        let unit = Digest::of(&self.input.path).to_string();
        let class = outline.nest(function.class).last();
        let probe = |(alternative, binding): (usize, &Binding)| {
            let name = format!("{MARK}_{unit:.8}_{number}_{alternative}");
            let text = if self.is_cpp() {
                probes::in_cpp(outline, function, binding, &name)
            } else {
                probes::in_c(function, &name)
            };
            let support = binding.iter().flatten().flat_map(|it| &it.support);
            let instance = Digest::of(&(class.ok_or(goal.function), &binding[0]));
            Probe { text, support: support.cloned().collect(), instance }
        };
        Attempts {
            function: goal.function,
            probes: goal.alternatives.iter().enumerate().map(probe).collect(),
        }
    }

    fn compile(
        &self,
        outline: &Outline,
        wanted: &[Attempts],
        key: Digest,
    ) -> Result<Probed, InputError> {
        let (cache, checkout) = (&self.input.settings.cache, Checkout::around(&self.input.file));
        let key = self.compiled.key.map(|unit| Digest::of(&("probes", unit, key)));
        let code = |ir: &StoredIr, text| self.compiler.code(self.input, ir, text, &checkout);
        match key.and_then(|key| cache.get::<(Option<StoredIr>, Vec<Fate>)>(key)) {
            Some((None, fates)) => return Ok(Probed { code: None, fates }),
            Some((Some(ir), fates)) => {
                if let Some(text) = ir.find(cache) {
                    return Ok(Probed { code: Some(code(&ir, text)), fates });
                }
            }
            None => {}
        }
        let own_file = |path: &Path| self.own_file(path);
        let (ir, fates) =
            Trial { invocation: &self.compiled.invocation, outline, wanted, own_file: &own_file }
                .run()?;
        let kept = ir.map(|ir| StoredIr::keep(&ir, self.input, &checkout)).transpose()?;
        key.inspect(|&key| cache.put(key, &(kept.as_ref().map(|it| &it.0), &fates)));
        Ok(Probed { code: kept.map(|(ir, text)| code(&ir, text)), fates })
    }
}
