//! What is captured, and in which format.

use super::Project;
use crate::outcome;

#[test]
fn a_plain_capture_has_colours_only() {
    let project = Project::new("plain");
    let messages = project.succeed("softgl-run --capture out painter clear=1,2,3,4 show offscreen read read-depth");
    assert_eq!(messages, "");
    assert_eq!(project.files("out"), ["frame-000000.png"]);
    assert_eq!(project.picture("out/frame-000000.png").at(0, 0), [1, 2, 3]);
}

#[test]
fn alpha_and_depth_are_captured_on_request() {
    let project = Project::new("alpha-depth");
    project.succeed("softgl-run --capture out --capture-with alpha,depth painter clear=1,2,3,4 depth=0.25 show");
    assert_eq!(project.files("out"), ["frame-000000.depth.png", "frame-000000.png"]);
    assert_eq!(project.picture("out/frame-000000.png").at(9, 7), [1, 2, 3, 4]);
    assert_eq!(project.picture("out/frame-000000.depth.png").at(9, 7), 16384_u16.to_be_bytes());
}

#[test]
fn what_is_read_from_a_framebuffer_object_is_captured_on_request() {
    let project = Project::new("reads");
    project.succeed(
        "softgl-run --capture out --capture-with reads,depth painter offscreen clear=1,2,3,4 dot=3,2,99 depth=0.75 \
         read read-depth read-corner dot=0,0,77 read-texture read-integer=300",
    );
    assert_eq!(project.files("out").len(), 5);
    let read = |number: usize| project.picture(format!("out/frame-{number:06}.read.png"));
    assert_eq!(read(0).size, [4, 3]);
    assert_eq!([read(0).at(3, 0), read(0).at(3, 2)], [[99, 0, 0], [1, 2, 3]]);
    // Only what lies within the framebuffer was read.
    assert_eq!((read(1).size, read(1).bytes), ([2, 1], vec![1, 2, 3, 99, 0, 0]));
    assert_eq!(read(2).at(0, 2), [77, 0, 0]);
    assert_eq!(read(3).at(0, 0)[..2], 300_u16.to_be_bytes());
    assert_eq!(project.picture("out/frame-000000.read-depth.png").at(0, 0), 49151_u16.to_be_bytes());
}

#[test]
fn reading_a_frame_that_is_shown_captures_it_once() {
    let project = Project::new("read-shown");
    project.succeed("softgl-run --capture out --capture-with reads painter ramp read read");
    assert_eq!(project.files("out"), ["frame-000000.png"]);
}

#[test]
fn a_process_that_captures_nothing_says_why() {
    let project = Project::new("silent");
    let script = "softgl-run --capture out painter offscreen read";
    assert_eq!(project.expect(0, script, &["no frame was captured", "--capture-with reads"]).lines().count(), 1);
}

#[test]
fn one_black_frame_does_not_hide_that_reads_were_left_out() {
    let project = Project::new("black");
    for options in ["--capture out", "--golden golden --update", "--golden golden"] {
        let script = format!("softgl-run {options} painter frame=0 offscreen read");
        project.expect(0, &script, &["all frames are black", "--capture-with reads"]);
    }
    assert_eq!(project.succeed("softgl-run --capture other painter frame=0"), "");
}

/// A limit on the size of files ends the writer in the middle of its first one.
#[test]
fn a_frame_appears_whole_or_not_at_all() {
    let project = Project::new("whole");
    project.succeed("softgl-run --capture out painter frame=5");
    outcome(&mut project.shell("ulimit -f 0; softgl-run --capture out painter frame=6"));
    assert_eq!(project.picture("out/frame-000000.png").at(0, 0), [5; 3]);

    project.expect(0, "trap '' XFSZ; ulimit -f 0; softgl-run --capture full painter frame=6", &["cannot write frames"]);
    assert!(project.files("full").is_empty());
}
