//! The threads of the process. They start on first need, start afresh in a forked child, and are never waited for.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, AtomicPtr, AtomicUsize, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crate::FloatGuard;

/// How long a thread looks out for news before it sleeps. The phases of a frame follow each other sooner than a sleeper
/// wakes. It yields meanwhile, so that any other runnable thread gets the core.
const PATIENCE: Duration = Duration::from_micros(60);
const STACK_BYTES: usize = 1 << 20;

/// A loop in progress, on its caller's stack.
struct Job<'a> {
    work: &'a (dyn Fn(usize) + Sync),
    helpers: usize,
    /// Workers that have joined and not yet left.
    active: AtomicUsize,
    panicked: AtomicBool,
}

/// A job that has room for more workers.
struct Offer {
    job: &'static Job<'static>,
    taken: usize,
}

#[derive(Default)]
struct Board {
    offers: Vec<Offer>,
    threads: usize,
}

/// The locks are the standard library's: `parking_lot` keeps a table for the process, which `fork` could catch locked.
#[derive(Default)]
struct Pool {
    board: Mutex<Board>,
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
    fn board(&self) -> MutexGuard<'_, Board> {
        self.board.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Starts a worker with all signals blocked, so that it never takes one meant for the host. This is the C call,
    /// since a thread of the standard library allocates as it starts, and aborts if it cannot.
    fn spawn(&'static self) -> bool {
        extern "C" fn start(pool: *mut libc::c_void) -> *mut libc::c_void {
            // SAFETY: the argument is the pool, which is never freed; the name is a short C string.
            let pool = unsafe {
                libc::pthread_setname_np(libc::pthread_self(), c"softgl".as_ptr());
                &*pool.cast::<Pool>()
            };
            pool.serve()
        }
        // SAFETY: each structure is initialised before it is read, and the host's signal mask is put back.
        unsafe {
            let (mut all, mut host, mut attributes, mut thread) = std::mem::zeroed();
            libc::sigfillset(&mut all);
            libc::pthread_sigmask(libc::SIG_SETMASK, &all, &mut host);
            libc::pthread_attr_init(&mut attributes);
            libc::pthread_attr_setstacksize(&mut attributes, STACK_BYTES);
            libc::pthread_attr_setdetachstate(&mut attributes, libc::PTHREAD_CREATE_DETACHED);
            let status = libc::pthread_create(&mut thread, &attributes, start, (&raw const *self).cast_mut().cast());
            libc::pthread_attr_destroy(&mut attributes);
            libc::pthread_sigmask(libc::SIG_SETMASK, &host, std::ptr::null_mut());
            status == 0
        }
    }

    /// Waits for an offer and joins its job, under a thread number from 1 up.
    fn join(&self) -> (&'static Job<'static>, usize) {
        let mut board = self.board();
        if board.offers.is_empty() {
            let seen = self.offers_made.load(Ordering::Relaxed);
            drop(board);
            wait_briefly(|| self.offers_made.load(Ordering::Relaxed) != seen);
            let waiting = self.offered.wait_while(self.board(), |board| board.offers.is_empty());
            board = waiting.unwrap_or_else(PoisonError::into_inner);
        }
        let offer = &mut board.offers[0];
        offer.taken += 1;
        let (job, thread) = (offer.job, offer.taken);
        job.active.fetch_add(1, Ordering::Relaxed);
        if thread == job.helpers {
            board.offers.remove(0);
        }
        (job, thread)
    }

    fn serve(&self) -> ! {
        let _floats = FloatGuard::new();
        loop {
            let (job, thread) = self.join();
            if catch_unwind(AssertUnwindSafe(|| (job.work)(thread))).is_err() {
                job.panicked.store(true, Ordering::Relaxed);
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
    let job = Job { work, helpers, active: AtomicUsize::new(0), panicked: AtomicBool::new(false) };
    // SAFETY: this function, even on a panic, withdraws the offer and waits for all who took it before the job ends.
    let offered = unsafe { std::mem::transmute::<&Job<'_>, &'static Job<'static>>(&job) };
    {
        let mut board = pool.board();
        while board.threads < helpers && pool.spawn() {
            board.threads += 1;
        }
        if board.offers.try_reserve(1).is_ok() {
            board.offers.push(Offer { job: offered, taken: 0 });
        }
    }
    pool.offers_made.fetch_add(1, Ordering::Relaxed);
    (0..helpers).for_each(|_| pool.offered.notify_one());

    let result = catch_unwind(AssertUnwindSafe(|| work(0)));

    pool.board().offers.retain(|offer| !std::ptr::eq(offer.job, offered));
    let done = || job.active.load(Ordering::Acquire) == 0;
    wait_briefly(done);
    if !done() {
        drop(pool.left.wait_while(pool.board(), |_| !done()));
    }
    if let Err(panic) = result {
        resume_unwind(panic);
    }
    assert!(!job.panicked.load(Ordering::Relaxed), "a worker panicked");
}
