//! Runs the program as a child, for a launcher that has work to do after it.

use std::ffi::{OsString, c_int};
use std::os::unix::process::ExitStatusExt;
use std::process::ExitStatus;
use std::{io, mem, ptr};

use crate::library::Library;
use crate::{program, say};

/// The signals by which a user or a test runner ends a run.
const INTERRUPTS: [c_int; 4] = [libc::SIGHUP, libc::SIGINT, libc::SIGQUIT, libc::SIGTERM];

/// Holds back interrupts while it lives, so that the launcher can tidy up first. One that has come then ends the
/// process, as it would have at once.
pub struct HeldInterrupts {
    held: Vec<c_int>,
    old_mask: libc::sigset_t,
}

impl HeldInterrupts {
    pub fn new() -> Self {
        let held: Vec<_> = INTERRUPTS.into_iter().filter(|&signal| !is_ignored(signal)).collect();
        let mut old_mask = set_of([]);
        // `SIGPIPE` is held too, since the reader of our messages may have left.
        let blocked = set_of(held.iter().copied().chain([libc::SIGCHLD, libc::SIGPIPE]));
        // SAFETY: both sets are valid.
        unsafe { libc::sigprocmask(libc::SIG_BLOCK, &blocked, &mut old_mask) };
        Self { held, old_mask }
    }

    /// Fails once an interrupt has come.
    pub fn check(&self) -> Result<(), String> {
        let mut pending = set_of([]);
        // SAFETY: the set is valid.
        let has_come = unsafe {
            libc::sigpending(&mut pending);
            self.held.iter().any(|&signal| libc::sigismember(&pending, signal) == 1)
        };
        if has_come { Err("interrupted".to_owned()) } else { Ok(()) }
    }

    fn release(&self) {
        // SAFETY: the set is valid.
        unsafe { libc::sigprocmask(libc::SIG_SETMASK, &self.old_mask, ptr::null_mut()) };
    }

    /// Runs the program to its end. It inherits what it would if the launcher became it, and ends if the launcher is
    /// killed.
    pub fn run(&self, command: &[OsString], library: &Library) -> Result<ExitStatus, String> {
        // SAFETY: this process has one thread, so its child may do anything.
        unsafe {
            // While this signal is ignored, no child can be waited for.
            let on_child = libc::signal(libc::SIGCHLD, libc::SIG_DFL);
            match libc::fork() {
                -1 => Err(format!("cannot start a process: {}", io::Error::last_os_error())),
                0 => {
                    libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL);
                    libc::signal(libc::SIGCHLD, on_child);
                    self.release();
                    let failure = program::become_it(command, library);
                    say(&failure.line);
                    libc::_exit(failure.status)
                }
                child => self.wait_for(child),
            }
        }
    }

    /// Passes interrupts on to the child, and leaves the last one pending for the launcher.
    fn wait_for(&self, child: libc::pid_t) -> Result<ExitStatus, String> {
        let awaited = set_of(self.held.iter().copied().chain([libc::SIGCHLD]));
        let mut interrupt = None;
        let mut status = 0;
        // SAFETY: zeros are a valid `siginfo_t`, and the child's id is ours until it has been waited for.
        unsafe {
            loop {
                match libc::waitpid(child, &mut status, libc::WNOHANG) {
                    0 => {}
                    -1 => return Err(format!("cannot wait for the program: {}", io::Error::last_os_error())),
                    _ => break,
                }
                let mut about = mem::zeroed();
                let signal = libc::sigwaitinfo(&awaited, &mut about);
                if self.held.contains(&signal) {
                    interrupt = Some(signal);
                    // What is typed at a terminal has reached the child already.
                    if about.si_code != libc::SI_KERNEL || signal == libc::SIGHUP {
                        libc::kill(child, signal);
                    }
                }
            }
            if let Some(signal) = interrupt {
                libc::raise(signal);
            }
        }
        Ok(ExitStatus::from_raw(status))
    }
}

impl Drop for HeldInterrupts {
    fn drop(&mut self) {
        self.release();
    }
}

/// Returns the program's exit status, or ends the launcher by the signal that ended the program.
pub fn end_like(program: ExitStatus) -> c_int {
    let Some(signal) = program.signal() else { return program.code().unwrap_or_default() };
    // SAFETY: the calls have no preconditions.
    unsafe {
        // A core of the launcher would take the place of the program's.
        libc::prctl(libc::PR_SET_DUMPABLE, 0);
        libc::signal(signal, libc::SIG_DFL);
        libc::raise(signal);
    }
    // The first process of a container survives its own signals.
    128 + signal
}

fn is_ignored(signal: c_int) -> bool {
    // SAFETY: zeros are a valid `sigaction`.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        libc::sigaction(signal, ptr::null(), &mut action);
        action.sa_sigaction == libc::SIG_IGN
    }
}

fn set_of(signals: impl IntoIterator<Item = c_int>) -> libc::sigset_t {
    // SAFETY: the set is emptied before it is used.
    unsafe {
        let mut set = mem::zeroed();
        libc::sigemptyset(&mut set);
        signals.into_iter().for_each(|signal| _ = libc::sigaddset(&mut set, signal));
        set
    }
}
