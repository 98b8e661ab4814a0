//! Passes on where the library's build script has put the generated calls.

fn main() {
    let folder = std::env::var("DEP_SOFTGL_GENERATED").expect("softgl's build script names the folder");
    println!("cargo::rustc-env=SOFTGL_GENERATED={folder}");
}
