//! What a failure prints and leaves.

use std::fs;

use base64::Engine as _;

use super::{MISMATCH, Project, page_in};

const TWO_DOTS: &str = "painter clear=0,0,0,255 dot=2,1,9 dot=5,6,40 show";

#[test]
fn a_failure_says_how_many_pixels_differ_by_how_much_and_where() {
    let project = Project::new("message");
    project.succeed("softgl-run --golden golden --update painter frame=0");
    let line = "softgl-run: frame-000000.png: 2 of 80 pixels (2.50%) differ, from 2,1 to 5,6; \
        the most is 40 of 255 at 5,1, which is [40, 0, 0] instead of [0, 0, 0]\n";
    project.expect(MISMATCH, &format!("softgl-run --golden golden {TWO_DOTS}"), &[line]);
}

#[test]
fn another_size_and_a_picture_upside_down_are_named() {
    let project = Project::new("hints");
    project.succeed(
        "softgl-run --capture . --capture-with reads painter dot=0,0,9 show dot=0,0,0 dot=0,7,9 show offscreen read",
    );
    project.expect(MISMATCH, "softgl-run --compare frame-000000.png frame-000001.png", &["would pass upside down"]);
    let script = "softgl-run --compare frame-000000.png frame-000000.read.png";
    project.expect(MISMATCH, script, &["it is 4x3, but the golden is 10x8"]);
}

#[test]
fn a_failure_leaves_the_picture_the_difference_and_a_page_until_it_passes() {
    let project = Project::new("page");
    project.succeed("softgl-run --golden golden --update painter frame=0");
    let script = format!("softgl-run --golden golden --tolerance 10 --report 'my reports' {TWO_DOTS}");
    let page = page_in(&project.expect(MISMATCH, &script, &[]));
    assert!(page.starts_with(project.0.canonicalize().unwrap().join("my reports")));
    assert_eq!(project.files("my reports").len(), 3);
    assert_eq!(project.picture(page.with_file_name("frame-000000.actual.png")).at(5, 1), [40, 0, 0]);
    let difference = project.picture(page.with_file_name("frame-000000.diff.png"));
    assert_eq!(difference.at(5, 1), [255, 0, 0, 255]);
    assert_eq!(difference.at(2, 6), [255, 200, 0, 255]);
    assert_eq!(difference.at(0, 0), [180, 180, 180, 255]);

    let html = fs::read_to_string(&page).unwrap();
    assert!(["href", "<script", "url("].iter().all(|reference| !html.contains(reference)));
    let pixel_of_source = |source: &str| {
        let data = source.strip_prefix("data:image/png;base64,").unwrap().split('"').next().unwrap();
        fs::write(project.0.join("shown.png"), base64::engine::general_purpose::STANDARD.decode(data).unwrap())
            .unwrap();
        project.picture("shown.png").at(5, 1).to_vec()
    };
    let shown: Vec<_> = html.split("src=\"").skip(1).map(pixel_of_source).collect();
    assert_eq!(shown, [[0, 0, 0, 255], [40, 0, 0, 255], [255, 0, 0, 255]]);

    project.succeed(&format!("SOFTGL_UPDATE=1 {script}"));
    assert!(project.files("my reports").is_empty());
}

#[test]
fn names_stay_text() {
    let project = Project::new("markup");
    project.succeed("softgl-run --capture . painter frame=0 && mkdir actual");
    fs::rename(project.0.join("frame-000000.png"), project.0.join("actual/<b x=\"1\">&\x1b[2J.png")).unwrap();
    let messages = project.expect(MISMATCH, "softgl-run --compare '<i>' actual", &["<b x=\"1\">&\\u{1b}[2J.png"]);
    let html = fs::read_to_string(page_in(&messages)).unwrap();
    assert!(html.contains("&lt;b x=&quot;1&quot;&gt;&amp;") && html.contains("&lt;i&gt;"), "{html}");
    assert!(!html.contains("<b ") && !html.contains("<i>"));

    let messages = project.expect(MISMATCH, "softgl-run --golden golden painter 'test=<u>' frame=0", &[]);
    assert!(fs::read_to_string(page_in(&messages)).unwrap().contains("painter test=&lt;u&gt; frame=0"));
}

#[test]
fn tests_that_fail_side_by_side_keep_their_own_reports() {
    let project = Project::new("side-by-side");
    project.succeed("for test in a b c; do softgl-run --golden $test/golden painter frame=0 & done; wait");
    assert_eq!(project.files("softgl-report").iter().filter(|file| file.ends_with("/index.html")).count(), 3);
}

#[test]
fn the_verdict_stands_when_the_report_has_to_go_elsewhere() {
    let project = Project::new("no-room");
    let script = "touch file; softgl-run --golden golden --report file/reports painter frame=0";
    assert!(page_in(&project.expect(MISMATCH, script, &["cannot write a report in file/reports"])).exists());
}
