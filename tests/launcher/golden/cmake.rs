//! `softgl_add_golden_test`, and the project in `examples/golden`.

use std::fs;
use std::process::Command;

use super::Project;
use crate::{PREFIX, ROOT, outcome, succeed};

/// A project with a copy of the example in `source dir`, unless CMake is missing.
fn example(name: &str) -> Option<Project> {
    if Command::new("cmake").arg("--version").output().is_err() {
        // The test harness would hide what `eprintln!` prints.
        system::write_error(format!("{name}: skipped, since cmake is not installed\n").as_bytes());
        return None;
    }
    let project = Project::new(name);
    succeed(Command::new("cp").arg("-R").arg(format!("{ROOT}/examples/golden")).arg(project.0.join("source dir")));
    Some(project)
}

fn configure(project: &Project) -> Command {
    let mut command = project.shell("cmake -S 'source dir' -B build -DCMAKE_C_FLAGS='-Wall -Wextra -Werror'");
    command.env("CMAKE_PREFIX_PATH", &*PREFIX);
    command
}

#[test]
fn the_example_passes_fails_after_a_change_and_passes_after_an_update() {
    let Some(project) = example("cmake-example") else { return };
    succeed(&mut configure(&project));
    let build_and_test = "cmake --build build && cd build && ctest -j4 --output-on-failure >&2";
    project.expect(0, build_and_test, &["100% tests passed"]);

    let source = project.0.join("source dir/scenes.c");
    fs::write(&source, fs::read_to_string(&source).unwrap().replace("glColor3f(0, 1, 0)", "glColor3f(1, 1, 0)"))
        .unwrap();
    project.expect(8, build_and_test, &["3 tests failed out of 4", "frame-000000.read.png: "]);
    let reports = project.files("build/softgl-report");
    assert_eq!(reports.iter().filter(|file| file.ends_with("/index.html")).count(), 3);

    project.succeed("cd build && SOFTGL_UPDATE=1 ctest -j4 -L golden && ctest -j4");
    assert!(project.files("build/softgl-report").is_empty());
}

#[test]
fn the_cmake_function_passes_on_its_arguments_and_refuses_wrong_ones() {
    let Some(project) = example("cmake-arguments") else { return };
    let describe = |tests: &str| {
        let head = "cmake_minimum_required(VERSION 3.13)\nproject(p NONE)\nfind_package(softgl)\nenable_testing()";
        fs::write(project.0.join("source dir/CMakeLists.txt"), format!("{head}\n{tests}\n")).unwrap();
    };
    describe(
        r#"softgl_add_golden_test(NAME words COMMAND sh -c "test -z \"$1\" && painter \"$2\" frame=$(cat grey); true"
             name "" "test=a b" GOLDEN kept TOLERANCE 2 OUTLIERS 0 CAPTURE_NAME {program} OPTIONS --threads 1
             WORKING_DIRECTORY ${CMAKE_BINARY_DIR}/..)"#,
    );
    succeed(&mut configure(&project));
    project.succeed("echo 10 >grey; cd build && SOFTGL_UPDATE=1 ctest --output-on-failure");
    assert_eq!(project.files("source dir/kept"), ["painter-000000.png"]);
    project.succeed("echo 12 >grey; cd build && ctest");
    project.expect(8, "echo 13 >grey; cd build && ctest", &[]);

    let shared_folder = "foreach(n a b)\nsoftgl_add_golden_test(NAME ${n} COMMAND true GOLDEN kept)\nendforeach()";
    let wrong = [
        ("softgl_add_golden_test(NAME a)", "needs NAME and COMMAND"),
        ("softgl_add_golden_test(NAME a FUZZ 2 COMMAND true)", "does not know: FUZZ"),
        (shared_folder, "a and b would overwrite"),
    ];
    for (tests, phrase) in wrong {
        describe(tests);
        let (status, _, err) = outcome(&mut configure(&project));
        assert!(status == Some(1) && err.contains(phrase), "{err}");
    }
}
