//! Computes something of each unit once, however many programs it is in, and caches it.

use std::any::type_name;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::Cache;
use crate::code::llvm::Unit;
use crate::code::llvm::ir::Module;
use crate::parallel;
use crate::source::{Digest, InputError};

type Slot<T> = Arc<OnceLock<Result<Arc<T>, InputError>>>;

/// The values of a pure function of one unit. The cache tells functions apart by their type `T`.
pub struct PerUnit<T> {
    cache: Cache,
    derive: fn(&Module) -> Result<T, InputError>,
    slots: Mutex<FxHashMap<Digest, Slot<T>>>,
}

impl<T: Serialize + DeserializeOwned + Send + Sync> PerUnit<T> {
    /// `derive` must not use the thread pool, whose threads may be waiting for its result.
    pub fn new(cache: &Cache, derive: fn(&Module) -> Result<T, InputError>) -> Self {
        Self { cache: cache.clone(), derive, slots: Mutex::default() }
    }

    /// Works in parallel, with the text of one unit in memory for each thread.
    pub fn of_all(&self, units: &[Unit]) -> Result<Vec<Arc<T>>, InputError> {
        parallel::map(units, |unit| self.of(unit)).into_iter().collect()
    }

    pub fn of(&self, unit: &Unit) -> Result<Arc<T>, InputError> {
        let key = Digest::of(&(type_name::<T>(), unit.digest()));
        let mut slots = self.slots.lock().unwrap_or_else(PoisonError::into_inner);
        let slot = Arc::clone(slots.entry(key).or_default());
        drop(slots);
        let derive = || {
            let value = unit.read(self.derive).and_then(|value| value);
            let value = value.map_err(|error| error.in_file(&unit.path))?;
            self.cache.put(key, &value);
            Ok(value)
        };
        slot.get_or_init(|| self.cache.get(key).map_or_else(derive, Ok).map(Arc::new)).clone()
    }
}
