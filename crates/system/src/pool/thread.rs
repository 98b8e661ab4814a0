//! Starts a thread that the host does not trip over. This uses the C calls, since a thread of the standard library
//! allocates as it starts, and aborts if it cannot.

use std::ffi::c_void;

const STACK_BYTES: usize = 1 << 20;

/// Signals that a thread causes itself. Blocked, they end the process whatever handler the host has installed, and a
/// host may track writes to its frame by their faults.
const FAULTS: [libc::c_int; 6] = [libc::SIGSEGV, libc::SIGBUS, libc::SIGFPE, libc::SIGILL, libc::SIGTRAP, libc::SIGSYS];

/// Starts a detached thread that takes no signal meant for the host, and says whether the system allowed it.
pub fn spawn(start: extern "C" fn(*mut c_void) -> *mut c_void, argument: *mut c_void) -> bool {
    // SAFETY: each structure is initialised before it is read, and the host's signal mask is put back.
    unsafe {
        let (mut blocked, mut host, mut attributes, mut thread) = std::mem::zeroed();
        libc::pthread_attr_init(&mut attributes);
        libc::pthread_attr_setstacksize(&mut attributes, STACK_BYTES + reserved_bytes(&attributes));
        libc::pthread_attr_setdetachstate(&mut attributes, libc::PTHREAD_CREATE_DETACHED);
        libc::sigfillset(&mut blocked);
        for signal in FAULTS {
            libc::sigdelset(&mut blocked, signal);
        }
        libc::pthread_sigmask(libc::SIG_SETMASK, &blocked, &mut host);
        let status = libc::pthread_create(&mut thread, &attributes, start, argument);
        libc::pthread_sigmask(libc::SIG_SETMASK, &host, std::ptr::null_mut());
        libc::pthread_attr_destroy(&mut attributes);
        status == 0
    }
}

/// What glibc takes out of a thread's stack, most of it for the host's thread-local data.
fn reserved_bytes(attributes: &libc::pthread_attr_t) -> usize {
    type LeastStack = unsafe extern "C" fn(*const libc::pthread_attr_t) -> usize;
    // SAFETY: where the function exists it has this type. A failure's message is taken so that the host does not.
    unsafe {
        let found = libc::dlsym(libc::RTLD_DEFAULT, c"__pthread_get_minstack".as_ptr());
        if found.is_null() {
            libc::dlerror();
            return 0;
        }
        std::mem::transmute::<*mut c_void, LeastStack>(found)(attributes)
    }
}

pub fn name_this_one() {
    // SAFETY: the name is a short C string.
    unsafe { libc::pthread_setname_np(libc::pthread_self(), c"softgl".as_ptr()) };
}
