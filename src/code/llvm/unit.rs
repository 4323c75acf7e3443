//! One module of IR, as data that is cheap to clone: its text is in memory only while it is read.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError, Weak};
use std::{fmt, fs};

use crate::sorted::{VecMap, VecSet};
use crate::source::{Digest, InputError};

#[derive(Clone, Debug)]
pub struct Unit {
    /// The file that the user named.
    pub path: PathBuf,
    pub text: IrText,
    /// A dependency's functions can be called, but are no entry points.
    pub dependency: bool,
    /// The names under which reports show source files, by `DIFile` node.
    pub files: Arc<VecMap<u32, PathBuf>>,
    /// The symbols of functions that callers outside can reach, whatever their linkage.
    pub offered: Arc<VecSet<String>>,
    /// The symbols of functions that they cannot.
    pub withheld: Arc<VecSet<String>>,
    /// The types of a Rust crate that are not `Sync`, such as `deque::inner::Worker`.
    pub not_sync: Vec<String>,
}

/// A unit with its text in memory.
pub struct LoadedUnit<'a> {
    pub unit: &'a Unit,
    pub text: Arc<String>,
}

impl Unit {
    pub fn new(path: impl Into<PathBuf>, text: IrText) -> Self {
        Self {
            path: path.into(),
            text,
            dependency: false,
            files: Arc::default(),
            offered: Arc::default(),
            withheld: Arc::default(),
            not_sync: Vec::new(),
        }
    }

    /// Two units with one digest read alike.
    pub fn digest(&self) -> Digest {
        let Self { path, text, dependency, files, offered, withheld, not_sync } = self;
        Digest::of(&(path, text.digest(), dependency, files, offered, withheld, not_sync))
    }

    pub fn load(&self) -> Result<LoadedUnit<'_>, InputError> {
        Ok(LoadedUnit { unit: self, text: self.text.load()? })
    }

    pub fn load_all(units: &[Self]) -> Result<Vec<LoadedUnit<'_>>, InputError> {
        units.iter().map(Self::load).collect()
    }
}

/// Textual IR. Those who read it at the same time share one copy.
#[derive(Clone)]
pub struct IrText(Arc<Stored>);

struct Stored {
    digest: Digest,
    place: Place,
}

enum Place {
    Memory(Arc<String>),
    File { path: Box<dyn AsRef<Path> + Send + Sync>, loaded: Mutex<Weak<String>> },
}

impl IrText {
    pub fn in_memory(text: String) -> Self {
        let digest = Digest::of_bytes(text.as_bytes());
        Self(Arc::new(Stored { digest, place: Place::Memory(Arc::new(text)) }))
    }

    /// `path` is dropped with the last clone, so it may own a temporary file. `digest` is that of
    /// the file's bytes.
    pub fn in_file(path: impl AsRef<Path> + Send + Sync + 'static, digest: Digest) -> Self {
        let place = Place::File { path: Box::new(path), loaded: Mutex::default() };
        Self(Arc::new(Stored { digest, place }))
    }

    pub fn digest(&self) -> Digest {
        self.0.digest
    }

    pub fn load(&self) -> Result<Arc<String>, InputError> {
        let (path, loaded) = match &self.0.place {
            Place::Memory(text) => return Ok(Arc::clone(text)),
            Place::File { path, loaded } => ((**path).as_ref(), loaded),
        };
        let mut loaded = loaded.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(text) = loaded.upgrade() {
            return Ok(text);
        }
        let text = Arc::new(fs::read_to_string(path).map_err(|error| {
            InputError::new(format!("cannot read the IR in {}: {error}", path.display()))
        })?);
        *loaded = Arc::downgrade(&text);
        Ok(text)
    }
}

impl fmt::Debug for IrText {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "IrText({})", self.0.digest)
    }
}
