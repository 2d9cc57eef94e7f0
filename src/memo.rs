//! Remembers what a pure function returned, across threads.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

pub(crate) struct Memo<K, V>(Mutex<BTreeMap<K, Arc<V>>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: Ord + Clone, V> Memo<K, V> {
    /// Computes outside the lock; two threads may both do so, and get the same.
    pub fn get(&self, key: &K, compute: impl FnOnce() -> V) -> Arc<V> {
        let lock = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let known = lock().get(key).cloned();
        known.unwrap_or_else(|| {
            let value = Arc::new(compute());
            lock().insert(key.clone(), Arc::clone(&value));
            value
        })
    }
}
