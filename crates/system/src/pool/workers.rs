//! The threads of the process. They start on first need, start afresh in a forked child, and are never waited for.

use std::sync::atomic::{AtomicBool, AtomicPtr, AtomicUsize, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use super::affinity::Affinity;
use super::thread;
use crate::FloatGuard;
use crate::fault::{self, Fault};

/// How long a thread looks out for news before it sleeps. The phases of a frame follow each other sooner than a sleeper
/// wakes. It yields meanwhile, so that any other runnable thread gets the core.
const PATIENCE: Duration = Duration::from_micros(60);

/// A loop in progress, on its caller's stack.
struct Job<'a> {
    work: &'a (dyn Fn(usize) + Sync),
    helpers: usize,
    /// The caller's. A worker would otherwise keep that of whichever thread happened to start it.
    affinity: Affinity,
    /// Workers that have joined and not yet left.
    active: AtomicUsize,
    /// The first panic on a worker.
    fault: OnceLock<Fault>,
}

/// A job that has room for more workers.
struct Offer {
    job: &'static Job<'static>,
    taken: usize,
}

/// The locks are the standard library's: `parking_lot` keeps a table for the process, which `fork` could catch locked.
#[derive(Default)]
struct Pool {
    board: Mutex<Vec<Offer>>,
    threads: AtomicUsize,
    offers_made: AtomicUsize,
    offered: Condvar,
    left: Condvar,
}

static POOL: AtomicPtr<Pool> = AtomicPtr::new(std::ptr::null_mut());

extern "C" fn forget_pool() {
    POOL.store(std::ptr::null_mut(), Ordering::Release);
}

fn pool() -> &'static Pool {
    static WATCHING_FORK: AtomicBool = AtomicBool::new(false);
    loop {
        // SAFETY: a pool is never freed.
        if let Some(pool) = unsafe { POOL.load(Ordering::Acquire).as_ref() } {
            return pool;
        }
        if !WATCHING_FORK.load(Ordering::Acquire) {
            // SAFETY: the handler only stores to an atomic, and the library is never unloaded.
            unsafe { libc::pthread_atfork(None, None, Some(forget_pool)) };
            WATCHING_FORK.store(true, Ordering::Release);
        }
        let fresh = Box::into_raw(Box::default());
        if POOL.compare_exchange(std::ptr::null_mut(), fresh, Ordering::AcqRel, Ordering::Acquire).is_err() {
            // SAFETY: no other thread has seen it.
            drop(unsafe { Box::from_raw(fresh) });
        }
    }
}

fn wait_briefly(done: impl Fn() -> bool) {
    let start = Instant::now();
    while !done() && start.elapsed() < PATIENCE {
        std::thread::yield_now();
    }
}

impl Pool {
    fn board(&self) -> MutexGuard<'_, Vec<Offer>> {
        self.board.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Starts workers until there are this many, or the system refuses one. The host may have replaced
    /// `pthread_create`, so the board is not locked meanwhile.
    fn grow(&'static self, workers: usize) {
        extern "C" fn start(pool: *mut libc::c_void) -> *mut libc::c_void {
            // SAFETY: the argument is the pool, which is never freed.
            unsafe { &*pool.cast::<Pool>() }.serve()
        }
        let one_more = |count| (count < workers).then_some(count + 1);
        while self.threads.fetch_update(Ordering::Relaxed, Ordering::Relaxed, one_more).is_ok() {
            if !thread::spawn(start, (&raw const *self).cast_mut().cast()) {
                self.threads.fetch_sub(1, Ordering::Relaxed);
                return;
            }
        }
    }

    /// Waits for an offer and joins its job, under a thread number from 1 up.
    fn join(&self) -> (&'static Job<'static>, usize) {
        let mut board = self.board();
        if board.is_empty() {
            let seen = self.offers_made.load(Ordering::Relaxed);
            drop(board);
            wait_briefly(|| self.offers_made.load(Ordering::Relaxed) != seen);
            let waiting = self.offered.wait_while(self.board(), |board| board.is_empty());
            board = waiting.unwrap_or_else(PoisonError::into_inner);
        }
        let offer = &mut board[0];
        offer.taken += 1;
        let (job, thread) = (offer.job, offer.taken);
        job.active.fetch_add(1, Ordering::Relaxed);
        if thread == job.helpers {
            board.remove(0);
        }
        (job, thread)
    }

    fn serve(&self) -> ! {
        thread::name_this_one();
        let _floats = FloatGuard::new();
        let mut affinity = Affinity::of_this_thread();
        loop {
            let (job, thread) = self.join();
            if affinity != job.affinity {
                affinity = job.affinity;
                affinity.adopt();
            }
            if let Err(fault) = fault::catch(|| (job.work)(thread)) {
                job.fault.get_or_init(|| fault);
            }
            // The job may be gone as soon as the count is zero.
            if job.active.fetch_sub(1, Ordering::Release) == 1 {
                drop(self.board());
                self.left.notify_all();
            }
        }
    }
}

/// Calls `work(0)` here, and `work(1)` to `work(helpers)` on whichever workers arrive before that returns.
pub fn run(helpers: usize, work: &(dyn Fn(usize) + Sync)) {
    let pool = pool();
    pool.grow(helpers);
    let affinity = Affinity::of_this_thread();
    let job = Job { work, helpers, affinity, active: AtomicUsize::new(0), fault: OnceLock::new() };
    // SAFETY: this function, even on a panic, withdraws the offer and waits for all who took it before the job ends.
    let offered = unsafe { std::mem::transmute::<&Job<'_>, &'static Job<'static>>(&job) };
    {
        let mut board = pool.board();
        if board.try_reserve(1).is_ok() {
            board.push(Offer { job: offered, taken: 0 });
        }
    }
    pool.offers_made.fetch_add(1, Ordering::Relaxed);
    (0..helpers).for_each(|_| pool.offered.notify_one());

    let result = fault::catch(|| work(0));

    pool.board().retain(|offer| !std::ptr::eq(offer.job, offered));
    let done = || job.active.load(Ordering::Acquire) == 0;
    wait_briefly(done);
    if !done() {
        drop(pool.left.wait_while(pool.board(), |_| !done()));
    }
    if let Some(fault) = result.err().or(job.fault.into_inner()) {
        fault.resume();
    }
}
