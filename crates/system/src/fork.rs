//! A lock for what all threads of the process share, which a forked child never finds locked.
//!
//! `fork` copies only the calling thread, so a lock that another held would stay locked for good. Every holder of a
//! [`ProcessMutex`] therefore passes one gate, and `fork` closes that gate and waits until all have come out.

use std::cell::Cell;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// A mutex for short work that waits for nothing else and calls none of the host's code.
#[derive(Default)]
pub struct ProcessMutex<T>(Mutex<T>);

impl<T> ProcessMutex<T> {
    pub const fn new(value: T) -> Self {
        Self(Mutex::new(value))
    }

    pub fn lock(&self) -> impl DerefMut<Target = T> + '_ {
        let pass = Pass::new();
        Guard { value: self.0.lock().unwrap_or_else(PoisonError::into_inner), _pass: pass }
    }
}

/// The fields are dropped in this order, so the lock is free before the thread leaves the gate.
struct Guard<'a, T> {
    value: MutexGuard<'a, T>,
    _pass: Pass,
}

impl<T> Deref for Guard<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T> DerefMut for Guard<'_, T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.value
    }
}

/// The number of threads inside, with [`CLOSED`] while one of them forks.
static GATE: AtomicUsize = AtomicUsize::new(0);
const CLOSED: usize = 1 << (usize::BITS - 1);

thread_local! {
    /// How many passes this thread holds. It counts once at the gate, however many they are.
    static PASSES: Cell<usize> = const { Cell::new(0) };
    /// How many of our handlers have prepared this thread's `fork`. Threads that race may each register them.
    static PREPARED: Cell<usize> = const { Cell::new(0) };
}

/// A thread's stay inside the gate.
struct Pass(PhantomData<*const ()>);

impl Pass {
    fn new() -> Self {
        watch_fork();
        enter(0);
        Self(PhantomData)
    }
}

impl Drop for Pass {
    fn drop(&mut self) {
        leave();
    }
}

/// Waits for the gate to be open and goes in, and at the same moment sets the bits of `mark`.
fn enter(mark: usize) {
    if PASSES.replace(PASSES.get() + 1) > 0 {
        GATE.fetch_or(mark, Ordering::Relaxed);
        return;
    }
    let admit = |gate: usize| (gate & CLOSED == 0).then_some((gate + 1) | mark);
    while GATE.fetch_update(Ordering::Acquire, Ordering::Relaxed, admit).is_err() {
        pause();
    }
}

fn leave() {
    if PASSES.replace(PASSES.get() - 1) == 1 {
        GATE.fetch_sub(1, Ordering::Release);
    }
}

/// Sleeps rather than yields, so that a thread of lower priority gets to finish too.
fn pause() {
    std::thread::sleep(std::time::Duration::from_micros(20));
}

fn watch_fork() {
    static WATCHING: AtomicBool = AtomicBool::new(false);
    if !WATCHING.load(Ordering::Acquire) {
        // SAFETY: the handlers touch only atomics and this thread's cells, and go away with the library.
        unsafe { libc::pthread_atfork(Some(before_fork), Some(after_fork), Some(after_fork)) };
        WATCHING.store(true, Ordering::Release);
    }
}

/// The forking thread stays inside, so the host's own handlers can still call the library.
extern "C" fn before_fork() {
    PREPARED.set(PREPARED.get() + 1);
    enter(CLOSED);
    while GATE.load(Ordering::Acquire) != CLOSED | 1 {
        pause();
    }
}

extern "C" fn after_fork() {
    if PREPARED.replace(PREPARED.get() - 1) == 1 {
        GATE.fetch_and(!CLOSED, Ordering::Release);
    }
    leave();
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_child_finds_the_lock_free_and_its_value_whole() {
        static PAIR: ProcessMutex<[u32; 2]> = ProcessMutex::new([0; 2]);
        let stop = AtomicBool::new(false);
        drop(PAIR.lock());
        let statuses: Vec<_> = std::thread::scope(|scope| {
            scope.spawn(|| {
                while !stop.load(Ordering::Relaxed) {
                    let mut pair = PAIR.lock();
                    pair[0] += 1;
                    std::thread::yield_now();
                    pair[1] += 1;
                }
            });
            // SAFETY: the child takes only our lock before it ends.
            let fork_and_look = |_| unsafe {
                let child = libc::fork();
                if child == 0 {
                    libc::alarm(60);
                    let [first, second] = *PAIR.lock();
                    libc::_exit((first != second).into());
                }
                let mut status = -1;
                libc::waitpid(child, &mut status, 0);
                status
            };
            let statuses = (0..20).map(fork_and_look).collect();
            stop.store(true, Ordering::Relaxed);
            statuses
        });
        assert_eq!(statuses, [0; 20]);
    }
}
