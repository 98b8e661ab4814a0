//! The current context of each thread.

use crate::gl::Context;

/// Null if the thread has none.
#[inline(always)]
pub fn current() -> *mut Context {
    // SAFETY: the slot is this thread's own, and starts as null.
    unsafe { *slot() }
}

/// # Safety
/// `context` is null, or stays alive and unused by other threads until this thread sets another.
pub unsafe fn set_current(context: *mut Context) {
    super::panic::silence();
    // SAFETY: the slot is this thread's own.
    unsafe { *slot() = context }
}

/// Rust reaches a shared library's thread-locals through `__tls_get_addr`, which costs as much as the rest of
/// `glVertex`. A TLS descriptor is two instructions, and unlike the initial-exec model it cannot make `dlopen` fail.
#[cfg(all(target_arch = "x86_64", target_os = "linux"))]
#[inline(always)]
fn slot() -> *mut *mut Context {
    // The macro defines the variable once for the crate, however often `slot` is inlined.
    mod variable {
        std::arch::global_asm!(
            ".pushsection .tbss.softgl_current_context, \"awT\", @nobits",
            ".globl softgl_current_context",
            ".hidden softgl_current_context",
            ".balign 8",
            "softgl_current_context: .zero 8",
            ".popsection",
        );
    }
    let address;
    // SAFETY: this is the access sequence of the ABI. Its resolver should keep every register but rax, yet glibc before
    // 2.40 loses vector registers on a thread's first access, so all that a C function may change are given up.
    unsafe {
        std::arch::asm!(
            "lea rax, [rip + softgl_current_context@TLSDESC]",
            "call [rax + softgl_current_context@TLSCALL]",
            "add rax, fs:[0]",
            out("rax") address,
            clobber_abi("C"),
        );
    }
    address
}

#[cfg(not(all(target_arch = "x86_64", target_os = "linux")))]
#[inline(always)]
fn slot() -> *mut *mut Context {
    use std::cell::Cell;
    thread_local!(static CURRENT: Cell<*mut Context> = const { Cell::new(std::ptr::null_mut()) });
    CURRENT.with(Cell::as_ptr)
}
