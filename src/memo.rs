//! Remembers what a pure function returned, across threads.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

pub(crate) struct Memo<K, V> {
    known: Mutex<BTreeMap<K, Arc<V>>>,
}

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self {
            known: Mutex::default(),
        }
    }
}

impl<K: Ord + Clone, V> Memo<K, V> {
    /// Computes outside the lock; two threads may both do so, and get the same.
    pub fn get(&self, key: &K, compute: impl FnOnce() -> V) -> Arc<V> {
        if let Some(value) = self.lock().get(key) {
            return Arc::clone(value);
        }
        let value = Arc::new(compute());
        self.lock().insert(key.clone(), Arc::clone(&value));
        value
    }

    /// A panic elsewhere cannot leave the map half changed, so poison does no harm.
    fn lock(&self) -> MutexGuard<'_, BTreeMap<K, Arc<V>>> {
        self.known.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
