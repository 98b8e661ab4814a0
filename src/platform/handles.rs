//! The objects that a program holds by handle. A handle is the object's address, as libglvnd requires, but it is
//! looked up and never followed, so a stale one gives an error and not a crash.

use std::collections::BTreeMap;
use std::sync::Arc;

use system::ProcessMutex;

pub struct Handles<T>(ProcessMutex<BTreeMap<usize, Arc<T>>>);

pub fn handle_of<T, H>(object: &Arc<T>) -> *mut H {
    Arc::as_ptr(object).cast_mut().cast()
}

impl<T> Handles<T> {
    pub const fn new() -> Self {
        Self(ProcessMutex::new(BTreeMap::new()))
    }

    pub fn insert<H>(&self, object: T) -> *mut H {
        let object = Arc::new(object);
        let handle: *mut H = handle_of(&object);
        self.0.lock().insert(handle.addr(), object);
        handle
    }

    pub fn get<H>(&self, handle: *mut H) -> Option<Arc<T>> {
        self.0.lock().get(&handle.addr()).cloned()
    }

    pub fn find(&self, wanted: impl Fn(&T) -> bool) -> Option<Arc<T>> {
        self.0.lock().values().find(|object| wanted(object)).cloned()
    }

    pub fn find_or_insert(&self, wanted: impl Fn(&T) -> bool, new: T) -> Arc<T> {
        // One that is not needed is dropped after the lock.
        let new = Arc::new(new);
        let mut objects = self.0.lock();
        objects.values().find(|object| wanted(object)).cloned().unwrap_or_else(|| {
            objects.insert(Arc::as_ptr(&new).addr(), new.clone());
            new.clone()
        })
    }

    pub fn remove<H>(&self, handle: *mut H) -> Option<Arc<T>> {
        self.0.lock().remove(&handle.addr())
    }

    /// Returns the objects so that they are dropped outside the lock.
    pub fn remove_all(&self, unwanted: impl Fn(&T) -> bool) -> Vec<Arc<T>> {
        let mut objects = self.0.lock();
        let removed = objects.values().filter(|object| unwanted(object)).cloned().collect();
        objects.retain(|_, object| !unwanted(object));
        removed
    }
}
