//! The names of frames, when several tests draw.

use super::{MISMATCH, Project};

#[test]
fn names_are_the_same_for_parallel_and_reordered_tests() {
    let project = Project::new("parallel");
    let launcher = "softgl-run --golden golden --capture-name '{program}/{args}'";
    project.succeed(&format!("{launcher} --update sh -c 'for n in 1 2 3; do painter frame=$n & done; wait'"));
    let expected = [1, 2, 3].map(|number| format!("painter/frame={number}-000000.png"));
    assert_eq!(project.files("golden"), expected);
    let reordered = format!("{launcher} sh -c 'for n in 3 1 2; do painter frame=$n; done'");
    project.expect(0, &reordered, &["3 frames passed"]);
    // A launcher around one test answers only for that test's goldens.
    project.expect(0, &format!("{launcher} painter frame=2"), &["1 frame passed"]);
}

#[test]
fn a_harness_names_its_tests_by_a_variable_or_by_their_thread() {
    for (pattern, word) in [("{env:TEST}", "test"), ("{thread}", "thread")] {
        let project = Project::new(word);
        let launcher = format!("softgl-run --golden golden --capture-name '{pattern}'");
        project.succeed(&format!("{launcher} --update painter {word}=sky frame=1 frame=2 {word}=sea frame=3"));
        assert_eq!(project.files("golden"), ["sea-000000.png", "sky-000000.png", "sky-000001.png"]);
        project.succeed(&format!("{launcher} painter {word}=sea frame=3 {word}=sky frame=1 frame=2"));
    }
}

#[test]
fn a_test_that_did_not_draw_fails_unless_the_run_is_partial() {
    let project = Project::new("partial");
    let launcher = "softgl-run --golden golden --capture-name '{env:TEST}/'";
    project.succeed(&format!("{launcher} --update painter test=sky frame=1 frame=2 test=sea frame=3"));
    let only_sky = "painter test=sky frame=1 frame=2";
    project.expect(MISMATCH, &format!("{launcher} {only_sky}"), &["sea/frame-000000.png: missing", "--partial"]);
    project.expect(0, &format!("{launcher} --partial {only_sky}"), &["2 frames passed"]);
    project.expect(MISMATCH, &format!("{launcher} --partial painter test=sky frame=1"), &["000001.png: missing"]);

    project.expect(0, &format!("{launcher} --update {only_sky}"), &["kept 1 golden"]);
    assert_eq!(project.files("golden").len(), 3);
    project.succeed(&format!("{launcher} --update --prune {only_sky}"));
    assert!(!project.0.join("golden/sea").exists());
}

#[test]
fn a_name_from_the_harness_cannot_leave_the_folder() {
    let project = Project::new("odd-name");
    project.succeed("softgl-run --capture in/out --capture-name '{env:TEST}' painter test=../up frame=1");
    let [file] = &project.files("")[..] else { panic!() };
    assert!(file.starts_with("in/out/_up_"), "{file}");
}

#[test]
fn processes_that_capture_under_one_name_are_told_and_keep_their_frames() {
    let project = Project::new("clash");
    let script = "softgl-run --capture out sh -c 'for n in 1 2 3 4; do painter frame=$n & done; wait'";
    project.expect(0, script, &["another process has written", "--capture-name"]);
    let mut greys: Vec<_> =
        project.files("out").iter().map(|file| project.picture(format!("out/{file}")).bytes[0]).collect();
    greys.sort();
    assert_eq!(greys, [1, 2, 3, 4]);
}

#[test]
fn running_a_command_again_replaces_its_frames_in_silence() {
    let project = Project::new("again");
    let messages = project.succeed("for n in 1 2; do softgl-run --capture out painter frame=1; done");
    assert_eq!(messages, "");
    assert_eq!(project.files("out"), ["frame-000000.png"]);
}

#[test]
fn a_clash_fails_a_comparison_and_stops_an_update() {
    let project = Project::new("golden-clash");
    let script = "softgl-run --golden golden --update sh -c 'painter frame=1; painter frame=2'";
    project.expect(MISMATCH, script, &["frame-000000.png: 2 processes wrote", "--capture-name"]);
    assert!(!project.0.join("golden").exists());
}
