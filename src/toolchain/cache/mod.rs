//! Keeps IR, facts and results from one run to the next.
//!
//! An entry is one file that is named after its key, and renamed into place when it is whole. So
//! runs need no lock, and a kill leaves no half entry. One that fails its checksum is ignored.

mod eviction;
mod stamp;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::{env, fs, io};

use serde::Serialize;
use serde::de::DeserializeOwned;

pub use stamp::Stamp;

use super::{paths, process};
use crate::code::llvm::IrText;
use crate::source::{Digest, InputError};

const VARIABLE: &str = "FENCELINT_CACHE_DIR";
/// The only folder in which anything is ever removed.
const ENTRIES: &str = "entries";
/// Tells backup tools to pass the folder over: <https://bford.info/cachedir/>.
const TAG: &str = "Signature: 8a477f597d28d172789f06886806bc55\n";

/// The default is a cache that keeps nothing.
#[derive(Clone, Debug, Default)]
pub struct Cache(Option<Arc<Store>>);

/// It keeps to its size limit when it is dropped.
#[derive(Debug)]
struct Store {
    /// The folder of the entries.
    folder: PathBuf,
    /// Stands for this build of fencelint, and is part of every key.
    build: Digest,
    has_grown: AtomicBool,
}

impl Cache {
    /// The cache in `FENCELINT_CACHE_DIR`, or else in the platform's usual place.
    pub fn from_environment() -> Self {
        let named = env::var_os(VARIABLE).filter(|folder| !folder.is_empty()).map(PathBuf::from);
        named.or_else(usual_folder).map_or_else(Self::default, |folder| Self::in_folder(&folder))
    }

    /// It keeps nothing if the folder cannot be made.
    pub fn in_folder(folder: &Path) -> Self {
        Self(Store::open(paths::absolute(folder).join(ENTRIES)).ok().map(Arc::new))
    }

    pub fn is_on(&self) -> bool {
        self.0.is_some()
    }

    /// Values are stored without their fields' names, so a key must say what kind it is for, and
    /// the type may use none of serde's `flatten`, `untagged`, `tag` and `skip_serializing_if`.
    pub fn get<T: DeserializeOwned>(&self, key: Digest) -> Option<T> {
        self.0.as_ref()?.get(key)
    }

    /// A value that cannot be stored is left out.
    pub fn put<T: Serialize>(&self, key: Digest, value: &T) {
        if let Some(store) = &self.0 {
            store.put(key, value);
        }
    }

    /// For fuzzing: reads the bytes as an entry, and as the value in one whose checksum holds.
    pub fn accepts_as<T: DeserializeOwned>(bytes: &[u8]) -> bool {
        let key = Digest::of(&());
        let whole = [&checksum(key, bytes), bytes].concat();
        decode::<T>(key, bytes).or_else(|| decode(key, &whole)).is_some()
    }

    /// Stands for the contents of a compiler, which is read only when its file has changed.
    pub fn digest_of_program(&self, program: &Path) -> Option<Digest> {
        self.0.as_ref()?.digest_of_program(program).ok()
    }

    /// Moves IR out of memory: into the cache if it can, and else into a temporary file.
    pub fn keep_ir(&self, text: &str) -> Result<IrText, InputError> {
        let digest = Digest::of_bytes(text.as_bytes());
        if let Some(store) = &self.0 {
            let path = store.path_of_ir(digest);
            if store.write(&path, &[text.as_bytes()]).is_ok() {
                return Ok(IrText::in_file(path, digest));
            }
        }
        let mut file = process::scratch_file()?;
        file.write_all(text.as_bytes()).map_err(process::scratch_error)?;
        Ok(IrText::in_file(file.into_temp_path(), digest))
    }

    /// The IR that [`Self::keep_ir`] was given, by its [`IrText::digest`].
    pub fn find_ir(&self, digest: Digest) -> Option<IrText> {
        let path = self.0.as_ref()?.path_of_ir(digest);
        let found = Digest::of_file(&path).ok()?;
        eviction::mark_used(&path);
        (found == digest).then(|| IrText::in_file(path, digest))
    }
}

impl Store {
    fn open(folder: PathBuf) -> io::Result<Self> {
        if !folder.is_dir() {
            fs::create_dir_all(&folder)?;
            fs::write(folder.join("CACHEDIR.TAG"), TAG)?;
            fs::write(folder.join(".gitignore"), "*\n")?;
        }
        let mut store = Self { folder, build: Digest::of(&()), has_grown: false.into() };
        store.build = store.digest_of_program(&env::current_exe()?)?;
        Ok(store)
    }

    fn digest_of_program(&self, program: &Path) -> io::Result<Digest> {
        let key = Digest::of(&("program", program, Stamp::of(program)));
        let hash = || Digest::of_file(program).inspect(|digest| self.put(key, digest));
        self.get(key).map_or_else(hash, Ok)
    }

    fn path_of(&self, key: Digest) -> PathBuf {
        self.folder.join(Digest::of(&(self.build, key)).to_string())
    }

    fn path_of_ir(&self, digest: Digest) -> PathBuf {
        self.folder.join(format!("{digest}.ir"))
    }

    fn get<T: DeserializeOwned>(&self, key: Digest) -> Option<T> {
        let path = self.path_of(key);
        let bytes = paths::read_bytes(&path).ok()?;
        eviction::mark_used(&path);
        decode(key, &bytes)
    }

    fn put<T: Serialize>(&self, key: Digest, value: &T) {
        if let Ok(bytes) = postcard::to_stdvec(value) {
            // A full disk costs the next run its time, and nothing else.
            let _ = self.write(&self.path_of(key), &[&checksum(key, &bytes), &bytes]);
        }
    }

    fn write(&self, path: &Path, parts: &[&[u8]]) -> io::Result<()> {
        let mut file = process::temporary_file_in(&self.folder)?;
        parts.iter().try_for_each(|part| file.write_all(part))?;
        file.persist(path)?;
        self.has_grown.store(true, Relaxed);
        Ok(())
    }
}

impl Drop for Store {
    fn drop(&mut self) {
        if *self.has_grown.get_mut() {
            eviction::trim(&self.folder, eviction::size_limit());
        }
    }
}

/// It covers the key, so that an entry under another's name is damaged too.
fn checksum(key: Digest, value: &[u8]) -> [u8; 16] {
    Digest::of(&(key, Digest::of_bytes(value))).to_bytes()
}

fn decode<T: DeserializeOwned>(key: Digest, entry: &[u8]) -> Option<T> {
    let (sum, value) = entry.split_first_chunk()?;
    (*sum == checksum(key, value)).then(|| postcard::from_bytes(value).ok())?
}

fn usual_folder() -> Option<PathBuf> {
    let variable = |name| env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    let caches = if cfg!(windows) {
        variable("LOCALAPPDATA")
    } else if cfg!(target_os = "macos") {
        Some(variable("HOME")?.join("Library/Caches"))
    } else {
        variable("XDG_CACHE_HOME").or_else(|| Some(variable("HOME")?.join(".cache")))
    };
    Some(caches?.join("fencelint"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::FileId;

    #[test]
    fn a_damaged_entry_is_ignored() {
        let folder = process::scratch_folder().unwrap();
        let (cache, key) = (Cache::in_folder(folder.path()), Digest::of("key"));
        cache.put(key, &vec!["value"; 3]);
        let ir = cache.keep_ir("; a module").unwrap().digest();
        assert_eq!(cache.get::<Vec<String>>(key).unwrap(), ["value"; 3]);
        assert_eq!(*cache.find_ir(ir).unwrap().load().unwrap(), "; a module");

        let store = cache.0.as_ref().unwrap();
        for path in [store.path_of(key), store.path_of_ir(ir)] {
            let whole = fs::read(&path).unwrap();
            for at in 0..whole.len() {
                let mut flipped = whole.clone();
                flipped[at] ^= 1;
                for damaged in [&flipped, &whole[..at]] {
                    fs::write(&path, damaged).unwrap();
                    assert!(cache.get::<Vec<String>>(key).is_none() || cache.find_ir(ir).is_none());
                }
            }
            fs::write(&path, whole).unwrap();
        }
    }

    #[test]
    fn an_entry_with_an_id_that_is_too_large_is_ignored() {
        let accepts = |id: u64| Cache::accepts_as::<FileId>(&postcard::to_stdvec(&id).unwrap());
        assert!(accepts(u32::MAX.into()));
        assert!(!accepts(1 << 32));
    }

    #[test]
    fn without_a_cache_ir_lies_in_a_temporary_file() {
        let text = Cache::default().keep_ir("; a module").unwrap();
        assert_eq!(*text.load().unwrap(), "; a module");
        assert!(Cache::default().find_ir(text.digest()).is_none());
    }
}
