//! The verdicts of `--golden` and `--compare`.

use super::{MISMATCH, NOTHING_DRAWN, Project};

/// A project whose goldens are a black frame and a grey one.
fn with_two_goldens(name: &str) -> Project {
    let project = Project::new(name);
    project.succeed("softgl-run --golden golden --update painter frame=0 frame=100");
    project
}

#[test]
fn the_same_frames_pass_and_leave_nothing_behind() {
    let project = with_two_goldens("same");
    let messages = project.succeed("softgl-run --golden golden painter frame=0 frame=100");
    assert_eq!(messages, "softgl-run: golden: 2 frames passed\n");
    assert_eq!(project.files(""), ["golden/frame-000000.png", "golden/frame-000001.png"]);
}

#[test]
fn a_different_missing_or_extra_frame_fails() {
    let project = with_two_goldens("faults");
    let fails = |frames: &str, phrase: &str| {
        project.expect(MISMATCH, &format!("softgl-run --golden golden painter {frames}"), &[phrase]);
    };
    fails("frame=0 frame=101", "frame-000001.png: 80 of 80 pixels");
    fails("frame=0", "frame-000001.png: missing");
    fails("frame=0 frame=100 frame=7", "frame-000002.png: extra");
    project.expect(MISMATCH, "softgl-run --golden absent painter frame=0", &["absent does not exist", "--update"]);
}

#[test]
fn drawing_nothing_fails_with_the_reason_even_in_an_update() {
    let project = with_two_goldens("nothing");
    let cases = [
        ("true", "made no context"),
        ("painter", "a context was made"),
        ("painter offscreen read", "add --capture-with reads\n"),
        ("painter offscreen read-depth", "add --capture-with reads,depth"),
        ("--update --prune painter", "no frame was captured"),
    ];
    for (command, reason) in cases {
        let messages = project.expect(NOTHING_DRAWN, &format!("softgl-run --golden golden {command}"), &[reason]);
        assert_eq!(messages.lines().count(), 1, "{messages}");
    }
    assert_eq!(project.files("golden").len(), 2);
}

#[test]
fn the_programs_own_failure_comes_first() {
    let project = with_two_goldens("own-failure");
    project.expect(3, "softgl-run --golden golden painter frame=0 frame=100 exit=3", &["ended with status 3"]);
    project.expect(3, "softgl-run --golden golden painter frame=1 exit=3", &["frame-000000.png: 80 of 80"]);
    project.expect(3, "softgl-run --golden golden painter exit=3", &[]);
    project.expect(128 + libc::SIGABRT, "softgl-run --golden golden painter frame=0 abort; exit $?", &["by signal 6"]);
    project.expect(127, "softgl-run --golden golden ./absent", &["./absent"]);
}

#[test]
fn a_frame_that_could_not_be_written_is_no_pass() {
    let project = with_two_goldens("lost");
    let script =
        "softgl-run --golden golden sh -c \"painter frame=0 frame=100; trap '' XFSZ; ulimit -f 0; painter frame=1\"";
    project.expect(125, script, &["some frames could not be written"]);
}

#[test]
fn tolerances_hold_exactly_at_their_bounds() {
    let project = Project::new("tolerance");
    project.succeed("softgl-run --golden golden --capture-with depth --update painter depth=0 frame=0");
    let run = |status: i32, options: &str, drawing: &str| {
        let painter = format!("painter depth=0 clear=0,0,0,255 {drawing} show");
        project.expect(status, &format!("softgl-run --golden golden --capture-with depth {options} {painter}"), &[]);
    };
    let dots = "dot=0,0,3 dot=1,0,200";
    run(0, "--tolerance 200", dots);
    run(MISMATCH, "--tolerance 199", dots);
    run(0, "--outliers 2", dots);
    run(MISMATCH, "--outliers 1", dots);
    run(0, "--outliers 2.5%", dots);
    run(MISMATCH, "--outliers 2.4%", dots);
    run(0, "--tolerance 3 --outliers 1", dots);
    run(MISMATCH, "--tolerance 2 --outliers 1", dots);
    // That is 66 levels of 65535.
    run(0, "--depth-tolerance 66", "depth=0.001");
    run(MISMATCH, "--depth-tolerance 65 --tolerance 255", "depth=0.001");
}

#[test]
fn alpha_counts_only_when_it_is_captured() {
    let project = Project::new("alpha");
    project.succeed("softgl-run --golden golden --capture-with alpha --update painter clear=1,2,3,4 show");
    project.succeed("softgl-run --golden golden painter clear=1,2,3,5 show");
    let script = "softgl-run --golden golden --capture-with alpha painter clear=1,2,3,5 show";
    project.expect(MISMATCH, script, &["[1, 2, 3, 5] instead of [1, 2, 3, 4]"]);
}

#[test]
fn one_file_is_compared_with_one_golden() {
    let project = Project::new("one-file");
    project.succeed("softgl-run --capture . painter frame=10 frame=12 && mv *0.png dark.png && mv *1.png light.png");
    project.expect(MISMATCH, "softgl-run --compare new/cube.png dark.png", &["cube.png: extra"]);
    project.expect(0, "softgl-run --compare new/cube.png dark.png --update", &["added cube.png"]);
    project.succeed("softgl-run --compare new/cube.png dark.png");
    let messages = project.expect(MISMATCH, "softgl-run --compare new/cube.png light.png", &["the most is 2 of 255"]);
    assert!(super::page_in(&messages).with_file_name("cube.diff.png").exists());
    project.succeed("softgl-run --tolerance 2 --compare new/cube.png light.png");
    project.succeed("SOFTGL_UPDATE=1 softgl-run --compare new/cube.png light.png && cmp new/cube.png light.png");
    assert_eq!(project.files("new"), ["cube.png"]);
    project.expect(125, "softgl-run --compare new/cube.png absent.png", &["cannot read absent.png"]);
    project.expect(125, "softgl-run --compare new dark.png", &["not one of each"]);
}

#[test]
fn folders_are_compared_whatever_their_pictures_are_called() {
    let project = with_two_goldens("folders");
    project.succeed("mv golden/*1.png golden/sky.png && cp -R golden actual && softgl-run --compare golden actual");
    project.succeed("mv actual/sky.png actual/sea.png");
    project.expect(MISMATCH, "softgl-run --compare golden actual", &["sky.png: missing", "sea.png: extra"]);
    project.expect(NOTHING_DRAWN, "softgl-run --compare golden tmp", &["holds no PNG file"]);
}

#[test]
fn wrong_options_are_refused_before_the_program_runs() {
    let project = Project::new("refused");
    let cases = [
        ("--update", "needs --golden"),
        ("--golden ''", "needs a folder"),
        ("--golden --update", "needs a folder"),
        ("--golden g --tolerance 0.5", "0 to 255"),
        ("--golden g --tolerance 256", "0 to 255"),
        ("--golden g --outliers 101%", "such as 0.5%"),
        ("--golden g --prune", "needs --update"),
        ("--golden g --capture out", "leave --capture out"),
        ("--golden g --capture-name ../up", "{program}"),
        ("--golden g --capture-with stencil", "reads, alpha and depth"),
    ];
    for (options, phrase) in cases {
        let messages = project.expect(125, &format!("softgl-run {options} touch ran"), &[phrase]);
        assert_eq!(messages.lines().count(), 1, "{messages}");
    }
    project.expect(125, "SOFTGL_UPDATE=maybe softgl-run --golden g touch ran", &["SOFTGL_UPDATE cannot be"]);
    assert!(project.files("").is_empty());
}
