//! Borrowing a context, and the way of a fault to debug output.

use std::ffi::{CStr, c_char, c_void};
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Barrier};

use parking_lot::Mutex;

use super::context::{self, Client, Context};
use crate::capi;
use crate::gl::{self, Buffers, Surface, SurfaceConfig, Window};
use crate::settings::Settings;
use image::Workers;

impl Client for Context {
    fn context(&self) -> &Context {
        self
    }
}

/// A window that runs a test's code whenever it is shown.
struct Calling(fn());

impl Window for Calling {
    fn show(&self, _: Workers, _: &Buffers) {
        self.0();
    }
}

/// Makes a debug context current, with a picture that the next flush shows.
fn begin(on_show: fn()) -> Arc<Context> {
    capi::guard((), || ());
    let context = Arc::new(Context::new(&Settings::default(), SurfaceConfig::PLAIN, true, None));
    let surface = Surface::new(SurfaceConfig::PLAIN, [4, 4], Arc::new(Calling(on_show))).unwrap();
    assert!(context::make_current(context.clone(), Some([surface.clone(), surface])).is_ok());
    // SAFETY: the command takes no pointer.
    unsafe { capi::glClear(gl::COLOR_BUFFER_BIT) };
    context
}

fn is_dithering() -> bool {
    // SAFETY: the command takes no pointer.
    unsafe { capi::glIsEnabled(gl::DITHER) != 0 }
}

#[test]
fn a_borrowed_context_is_reached_in_no_other_way() {
    let context = begin(|| ());
    let inside = context.with(|_| (context.with(|_| ()).is_ok(), is_dithering()));
    assert!(matches!(inside, Ok((false, false))));
    assert!(is_dithering());
    assert!(std::thread::scope(|scope| scope.spawn(|| context.with(|_| ()).is_err()).join().unwrap()));
}

#[test]
fn a_context_may_be_released_from_inside_a_command() {
    let context = Arc::downgrade(&begin(context::release));
    // SAFETY: the command takes no pointer.
    unsafe { capi::glFlush() };
    assert!(context.upgrade().is_none() && !is_dithering());
}

#[test]
fn a_context_that_is_taken_over_has_one_owner() {
    let context = begin(|| ());
    let turn = Barrier::new(2);
    let while_borrowed_elsewhere = std::thread::scope(|scope| {
        scope.spawn(|| {
            // SAFETY: the threads take turns.
            assert!(unsafe { context.take_over() }.is_ok());
            assert!(context.with(|_| (turn.wait(), turn.wait())).is_ok());
        });
        turn.wait();
        let seen = (context.is_current_here(), is_dithering());
        turn.wait();
        seen
    });
    assert_eq!(while_borrowed_elsewhere, (false, false));
    assert!(is_dithering() && context.is_current_here());
}

static MESSAGES: Mutex<Vec<String>> = Mutex::new(Vec::new());

unsafe extern "C" fn note(_: u32, _: u32, _: u32, _: u32, _: i32, text: *const c_char, _: *const c_void) {
    // SAFETY: the library passes a C string.
    MESSAGES.lock().push(unsafe { CStr::from_ptr(text) }.to_string_lossy().into_owned());
}

fn break_here() {
    panic!("invariant {} is broken", 7);
}
const LINE_OF_THE_BREAK: u32 = line!() - 2;

/// Each of the two pieces waits for the other, so one of them is on a worker.
fn break_on_a_worker() {
    let both = Barrier::new(2);
    let caller = capi::this_thread();
    system::pool::for_each_piece(2, &mut [0; 2], 1, |_, _| {
        both.wait();
        if capi::this_thread() != caller {
            break_here();
        }
    });
}

/// Runs in a process of its own, as a Rust host with a panic hook and a thread without a name.
fn fault_in_each_place() {
    static HOSTS_PANICS: AtomicUsize = AtomicUsize::new(0);
    let default_hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |details| {
        if HOSTS_PANICS.fetch_add(1, Ordering::Relaxed) > 0 {
            default_hook(details);
        }
    }));
    let fault = format!("a fault in libsoftgl at {}:{LINE_OF_THE_BREAK}: invariant 7 is broken", file!());
    // SAFETY: the callback has the specified type, and the other commands take no pointer.
    let on_its_thread = || unsafe {
        assert_eq!(capi::attempt(break_here).unwrap_err().to_string(), fault);
        for on_show in [break_here, break_on_a_worker] {
            begin(on_show);
            capi::glDebugMessageCallback(Some(note), std::ptr::null());
            capi::glFlush();
            assert_eq!(capi::glGetError(), gl::OUT_OF_MEMORY);
        }
        capi::guard((), break_here);
        assert_eq!(HOSTS_PANICS.load(Ordering::Relaxed), 0);
        assert!(std::panic::catch_unwind(break_here).is_err());
        assert_eq!(HOSTS_PANICS.load(Ordering::Relaxed), 1);
    };
    std::thread::scope(|scope| _ = scope.spawn(on_its_thread));
    let expected = ["glFlush", "glFlush", "a platform call"].map(|call| format!("GL_OUT_OF_MEMORY in {call}: {fault}"));
    assert_eq!(*MESSAGES.lock(), expected);
}

#[test]
fn a_fault_reaches_debug_output_and_not_the_hosts_hook() {
    const IS_CHILD: &str = "FAULT_TEST_CHILD";
    if std::env::var_os(IS_CHILD).is_some() {
        return fault_in_each_place();
    }
    let errors_with = |debug| {
        let mut child = Command::new(std::env::current_exe().unwrap());
        child.args(["--nocapture", "a_fault_reaches_debug_output"]).env_remove("RUST_BACKTRACE");
        let output = child.env(IS_CHILD, "1").env("SOFTGL_DEBUG", debug).output().unwrap();
        let errors = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.success() && String::from_utf8_lossy(&output.stdout).contains("1 passed"), "{errors}");
        errors
    };
    assert_eq!(errors_with("off"), "");
    // The contexts do not follow the environment, so this is the one fault that came without a context.
    let errors = errors_with("errors");
    assert!(errors.starts_with("softgl: a fault in libsoftgl at src/") && errors.lines().count() == 1, "{errors}");
}
