//! Accepting new frames.

use std::fs;

use super::Project;

/// A project whose goldens are two frames of the greys 1 and 2.
fn with_goldens(name: &str) -> Project {
    let project = Project::new(name);
    project.expect(0, "softgl-run --golden golden --update painter frame=1 frame=2", &["2 goldens written"]);
    project
}

fn greys(project: &Project) -> Vec<u8> {
    let frames = project.files("golden").into_iter().filter(|file| file.starts_with("frame-"));
    frames.map(|file| project.picture(format!("golden/{file}")).bytes[0]).collect()
}

#[test]
fn an_update_replaces_adds_and_removes_frames_and_nothing_else() {
    let project = with_goldens("update");
    project.succeed("echo notes >golden/README; cp golden/frame-000000.png golden/logo.png");
    let phrases = ["replaced frame-000001.png: 80 of 80", "added frame-000002.png", "2 goldens written"];
    project.expect(0, "SOFTGL_UPDATE=1 softgl-run --golden golden painter frame=1 frame=5 frame=6", &phrases);
    assert_eq!(greys(&project), [1, 5, 6]);
    project.expect(0, "softgl-run --golden golden --update painter frame=1", &["0 goldens written, 2 removed"]);
    assert_eq!(project.files("golden"), ["README", "frame-000000.png", "logo.png"]);
}

#[test]
fn an_update_leaves_the_goldens_that_pass() {
    let project = with_goldens("within-tolerance");
    project.succeed("softgl-run --golden golden --update --tolerance 1 painter frame=2 frame=9");
    assert_eq!(greys(&project), [1, 9]);
}

#[test]
fn a_program_that_fails_updates_nothing() {
    let project = with_goldens("failed-update");
    project.expect(1, "softgl-run --golden golden --update painter frame=7 exit=1", &["nothing was updated"]);
    assert_eq!(greys(&project), [1, 2]);
}

#[test]
fn an_update_that_is_interrupted_while_the_program_runs_changes_nothing() {
    let project = with_goldens("interrupted");
    for signal in [libc::SIGTERM, libc::SIGKILL] {
        let program = format!("sh -c 'painter frame=7; kill -{signal} $PPID; exec sleep 60'");
        project.expect(128 + signal, &format!("softgl-run --golden golden --update {program}; exit $?"), &[]);
        assert_eq!(greys(&project), [1, 2]);
        assert!(signal == libc::SIGKILL || project.files("tmp").is_empty());
    }
}

/// A limit on the size of files lets the first new golden be written, and ends the launcher within the second.
#[test]
fn an_update_that_dies_while_it_writes_changes_nothing() {
    let project = with_goldens("died");
    project.succeed("softgl-run --capture actual painter frame=7 frame=8");
    let second = project.0.join("actual/frame-000001.png");
    fs::write(&second, [fs::read(&second).unwrap(), vec![0; 10_000]].concat()).unwrap();
    project.succeed("ulimit -f 2; ! softgl-run --update --compare golden actual");
    assert_eq!(greys(&project), [1, 2]);

    project.succeed("softgl-run --update --compare golden actual");
    assert_eq!(greys(&project), [7, 8]);
    assert_eq!(project.files("golden").len(), 2);
}

#[test]
fn an_update_does_not_overwrite_one_that_ran_meanwhile() {
    let project = with_goldens("two-updates");
    let update = "softgl-run --golden golden --update";
    let script = format!("{update} sh -c 'painter frame=3 frame=4; {update} painter frame=5 frame=6'");
    project.expect(125, &script, &["another process wrote golden/frame-000000.png"]);
    assert_eq!(greys(&project), [5, 6]);
}
