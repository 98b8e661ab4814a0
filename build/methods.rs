//! Finds the methods whose documentation is marked `@gl` or `@get`.
//!
//! Only marks and the signatures under them are read, which takes a fraction of the time of parsing the files.

use std::fs;
use std::path::Path;

/// A method of `Context` that implements commands.
#[derive(Default)]
pub struct Method {
    pub name: String,
    /// The commands that it names, with `gl`.
    pub commands: Vec<String>,
    /// Names and types, without white space.
    pub parameters: Vec<(String, String)>,
    /// Empty for `()`.
    pub result: String,
    flags: Vec<String>,
}

const FLAGS: [&str; 7] = ["inside", "fast", "unlisted", "unlisted_if", "proxy", "copy", "failure"];

impl Method {
    pub fn has(&self, flag: &str) -> bool {
        self.flags.iter().any(|given| given == flag)
    }

    /// The value of a flag of the form `key = value`.
    pub fn setting(&self, key: &str) -> Option<&str> {
        self.flags.iter().filter_map(|flag| flag.split_once('=')).find(|pair| pair.0 == key).map(|pair| pair.1)
    }

    fn read_signature(&mut self, signature: &str) {
        let after_fn = signature.split_once("fn ").expect("a mark stands above a method").1;
        self.name = after_fn.split(['<', '(']).next().unwrap_or_default().to_owned();
        let receiver = after_fn.split_once("self").unwrap_or_else(|| panic!("{} must take self", self.name)).1;
        let receiver = receiver.split(" where ").next().unwrap_or(receiver);
        let (parameters, result) = receiver.split_once("->").unwrap_or((receiver, ""));
        let parameters = parameters.rsplit_once(')').expect("a parameter list ends").0;
        for parameter in split_list(&parameters.replace(" mut ", " ")) {
            let (name, kind) = parameter.split_once(':').expect("a parameter has a type");
            self.parameters.push((name.to_owned(), kind.to_owned()));
        }
        self.result = result.split_whitespace().collect();
        for flag in &self.flags {
            let key = flag.split('=').next().unwrap_or_default();
            assert!(FLAGS.contains(&key), "{}: the flag `{flag}` is none of {FLAGS:?}", self.name);
        }
    }
}

#[derive(Default)]
pub struct Marked {
    pub commands: Vec<Method>,
    /// The names of the methods that hold rows of the state table.
    pub getters: Vec<String>,
}

pub fn scan(folder: &Path) -> Marked {
    let mut marked = Marked::default();
    scan_into(folder, &mut marked);
    marked
}

fn scan_into(folder: &Path, marked: &mut Marked) {
    let entries = fs::read_dir(folder).expect("a source folder");
    let mut paths: Vec<_> = entries.map(|entry| entry.expect("a source file").path()).collect();
    paths.sort();
    for path in paths {
        if path.is_dir() {
            scan_into(&path, marked);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            scan_file(&fs::read_to_string(&path).expect("source text"), marked);
        }
    }
}

fn scan_file(text: &str, marked: &mut Marked) {
    let mut lines = text.lines().map(str::trim);
    let mut method = Method::default();
    let mut is_getter = false;
    while let Some(line) = lines.next() {
        if let Some(patterns) = line.strip_prefix("/// @gl ") {
            method.commands.extend(patterns.split_whitespace().flat_map(expand).map(|name| format!("gl{name}")));
        } else if let Some(flags) = line.strip_prefix("/// @flags ") {
            method.flags.extend(split_list(flags));
        } else if line == "/// @get" {
            is_getter = true;
        } else if (is_getter || !method.commands.is_empty()) && !line.starts_with(['/', '#']) {
            let mut signature = line.to_owned();
            while !signature.contains('{') {
                signature = format!("{signature} {}", lines.next().expect("a method has a body"));
            }
            method.read_signature(signature.split('{').next().unwrap_or_default());
            let method = std::mem::take(&mut method);
            if std::mem::take(&mut is_getter) {
                marked.getters.push(method.name);
            } else {
                marked.commands.push(method);
            }
        }
    }
}

/// The names that a pattern such as `Color{3,4}f[v]` stands for.
fn expand(pattern: &str) -> Vec<String> {
    let Some(open) = pattern.find(['{', '[']) else { return vec![pattern.to_owned()] };
    let close = pattern.find(['}', ']']).unwrap_or_else(|| panic!("`{pattern}` is unbalanced"));
    let (head, choices, tail) = (&pattern[..open], &pattern[open + 1..close], &pattern[close + 1..]);
    let optional = pattern[open..].starts_with('[').then_some("");
    optional.into_iter().chain(choices.split(',')).flat_map(|choice| expand(&format!("{head}{choice}{tail}"))).collect()
}

/// Splits at the commas outside brackets, and drops white space.
fn split_list(text: &str) -> Vec<String> {
    let mut depth = 0;
    let items = text.split(|character| {
        depth += i32::from("([<".contains(character)) - i32::from(")]>".contains(character));
        character == ',' && depth == 0
    });
    items.map(|item| item.split_whitespace().collect::<String>()).filter(|item| !item.is_empty()).collect()
}
