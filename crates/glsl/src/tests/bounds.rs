//! Large shaders, below and past each limit, on a thread with 64 KiB of stack.

use ir::Stage;

use super::{build, fragment_color};
use crate::{Linked, Outcome};

/// `x` starts as 0.5 and `k` is 7.
fn build_on_small_stack(globals: &str, body: &str) -> Outcome<Linked> {
    let source = format!(
        "#version 120\nuniform int k = 7;\n{globals}\nvoid main() {{ float x = gl_FragCoord.x;\n{body}\ngl_FragColor.r = x; }}"
    );
    let thread = std::thread::Builder::new().stack_size(64 << 10);
    thread.spawn(move || build(&[(Stage::Fragment, source)], true)).unwrap().join().unwrap()
}

fn value(globals: &str, body: &str) -> f32 {
    let Outcome { log, result } = build_on_small_stack(globals, body);
    let linked = result.unwrap_or_else(|| panic!("{log}"));
    fragment_color(&linked, &linked.reflection.words).unwrap()[0]
}

#[track_caller]
fn assert_refused(globals: &str, body: &str, reason: &str) {
    let Outcome { log, result } = build_on_small_stack(globals, body);
    assert!(result.is_none() && log.contains(reason), "{log}");
    assert!(log.len() < 1 << 16, "the log has {} bytes", log.len());
}

fn numbered(count: usize, item: impl Fn(usize, usize) -> String) -> String {
    (0..count).map(|index| item(index, index + 1)).collect()
}

fn nested(open: &str, inside: &str, close: &str, depth: usize) -> String {
    open.repeat(depth) + inside + &close.repeat(depth)
}

#[test]
fn long_chains_do_not_nest() {
    assert_eq!(value("", &format!("x = x{};", " + x".repeat(19_999))), 10_000.0);
    assert_eq!(
        value("", &format!("{} x = 0.0;", numbered(10_000, |i, _| format!("if (k == {i}) x = {i}.25; else ")))),
        7.25
    );
    assert_eq!(value("", &format!("if (k > 0{}) x = 0.0;", " && x++ < 9.0".repeat(10_000))), 10.5);
    assert_eq!(
        value(&numbered(10_000, |i, next| format!("#define A{i} A{next}\n")), "float A10000 = 3.0; x = A0;"),
        3.0
    );
}

#[test]
fn every_depth_up_to_the_limit_compiles() {
    let calls = |depth| {
        "float f0(float a) { return a; }".to_owned()
            + &numbered(depth, |i, next| format!("float f{next}(float a) {{ return f{i}(a) + 1.0; }}"))
    };
    for depth in (1..80).step_by(3).chain([1500]) {
        let expected = depth as f32 + 0.5;
        assert_eq!(value("", &format!("x = {};", nested("1.0 + (", "x", ")", depth))), expected);
        assert_eq!(value("", &nested("if (k > 0) { x++;", "", "}", depth)), expected);
        assert_eq!(value("#define F(a) 1.0 + a", &format!("x = {};", nested("F(", "x", ")", depth))), expected);
        assert_eq!(value(&calls(depth), &format!("x = f{depth}(x);")), expected);
    }
}

#[test]
fn nesting_has_a_limit() {
    let reason = "limit of 4096 levels";
    for (open, close) in
        [("(", ")"), ("- ", ""), ("x = ", ""), ("abs(", ")"), ("k > 0 ? x : ", ""), ("", "++"), ("x[", "]")]
    {
        assert_refused("", &format!("x = {};", nested(open, "x", close, 5000)), reason);
    }
    assert_refused("", &nested("{", "", "}", 5000), reason);
    assert_refused(&nested("struct {", "int a;", "} a;", 5000), "", reason);
    assert_refused(&format!("#if {}\n#endif", nested("(", "1", ")", 5000)), "", reason);
    let structs =
        "struct S0 { int a; };".to_owned() + &numbered(64, |i, next| format!("struct S{next} {{ S{i} a; }};"));
    assert_refused(&structs, "", "limit of 64 levels");
    let calls = "void f0() {}".to_owned() + &numbered(9000, |i, next| format!("void f{next}() {{ f{i}(); }}"));
    assert_refused(&calls, "f9000();", "limit of 8192 levels");
    assert_refused("", &nested("for (int i = 0; i < k; i++) { x++;", "", "}", 2000), "stores times their nesting");
}

#[test]
fn source_and_macro_expansion_have_limits() {
    assert_refused(&" ".repeat(crate::MAX_SOURCE_BYTES), "", "source size is over the limit of 16777216 bytes");
    assert_refused("", &";".repeat(1 << 22), "limit of 4194304 tokens");
    let reason = "macro expansion passes the limit";
    assert_refused(
        &("#define A0\n".to_owned() + &numbered(60, |i, next| format!("#define A{next} A{i} A{i}\n"))),
        "A60",
        reason,
    );
    assert_refused("#define JOIN(a) a ## a\n#define F(a) JOIN(a)", &nested("F(", "x", ")", 60), reason);
}

#[test]
fn inlining_has_a_limit() {
    let calls = "void f0() {}".to_owned() + &numbered(100, |i, next| format!("void f{next}() {{ f{i}(); f{i}(); }}"));
    assert_refused(&calls, "f100();", "limit of 4194304 expressions in size after inlining");
    assert_refused(
        "",
        &numbered(20, |i, _| format!("float a{i}[1000000]; a{i}[999999] = x;")),
        "limit of 16777216 components",
    );
    assert_refused(&numbered(1025, |_, size| format!("void f(int a[{size}]);")), "", "limit of 1024 overloads");
}

#[test]
fn arrays_have_limits() {
    assert_refused("mat4 a[2000000000];", "", "limit of 1048576 components");
    assert_refused("float a[];", "a[2000000000] = x;", "limit of 1048576 components");
    let doubling =
        "struct S0 { int a; };".to_owned() + &numbered(40, |i, next| format!("struct S{next} {{ S{i} a, b; }};"));
    assert_refused(&doubling, "", "limit of 1048576 components");
    assert_refused("float a[65537];", "x = a[k];", "limit of 65536 components");
    assert_eq!(value("float a[65536];", "a[k] = 2.0; x = a[7];"), 2.0);
    assert_eq!(value("uniform float a[1000000];", "x += a[1];"), 0.5);
}

#[test]
fn a_log_has_a_limit() {
    assert_refused("", &"y;".repeat(100_000), "stopped at the limit of 100 errors");
    assert_refused("", &format!("{};", "y".repeat(1 << 20)), "is not declared");
}

#[test]
fn the_code_of_a_loop_does_not_follow_its_bound() {
    let length = |bound: u32| {
        let body = nested(&format!("for (int i = 0; i < {bound}; i++) {{"), "x = sin(x);", "}", 6);
        build_on_small_stack("", &body).result.unwrap().fragment.unwrap().code().len()
    };
    assert_eq!(length(100), length(1_000_000));
    assert!((1..=64).step_by(7).all(|bound| length(bound) < 10_000));
}
