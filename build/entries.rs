//! Writes the exported functions. Each converts its arguments, then records or admits and calls its method.
//! Commands whose code would be the same, such as aliases, share one body.

use std::collections::BTreeMap;

use quote::ToTokens;

use crate::arguments::{self, Argument, Binding, Storage};
use crate::features::Availability;
use crate::registry::{Command, Registry};
use crate::source::Method;

pub struct Entry<'a> {
    pub command: &'a Command,
    method: &'a Method,
    /// The number of a `gl::Requirement`, where 0 is met by every context.
    requirement: usize,
}

/// The commands that methods name, and their aliases among our features.
pub fn resolve<'a>(
    registry: &'a Registry,
    availability: &mut Availability,
    methods: &'a [Method],
) -> BTreeMap<&'a str, Entry<'a>> {
    let mut found = BTreeMap::new();
    for method in methods {
        for name in &method.options.commands {
            assert!(registry.commands.contains_key(name), "{name} is not in the registry");
            let other = found.insert(name.as_str(), (method, availability.providers(name)));
            assert!(other.is_none(), "two methods implement {name}");
        }
    }
    for (name, command) in &registry.commands {
        let providers = availability.providers(name);
        let Some(original) = command.alias.as_deref().filter(|_| !providers.is_empty()) else { continue };
        let Some((method, original_providers)) = found.get_mut(original) else { continue };
        // A name from a later version than ours comes with the extension that it was promoted from.
        if availability.providers(original).is_empty() {
            original_providers.extend(&providers);
        }
        let method = *method;
        found.entry(name).or_insert((method, providers));
    }
    let entries = found.into_iter().map(|(name, (method, providers))| {
        (name, Entry { command: &registry.commands[name], method, requirement: availability.requirement(&providers) })
    });
    entries.collect()
}

pub fn source(entries: &BTreeMap<&str, Entry>) -> String {
    let mut text = String::new();
    let mut bodies = BTreeMap::new();
    for (number, (name, entry)) in entries.iter().enumerate() {
        let parameters = &entry.command.parameters;
        let result = match entry.command.result.rust().as_str() {
            "()" => String::new(),
            result => format!(" -> {result}"),
        };
        let numbered = parameters.iter().enumerate().map(|(index, p)| format!("c{index}: {}, ", p.c_type.rust()));
        let signature = format!("({}command: Command){result}", numbered.collect::<String>());
        let body = bodies.entry(format!("{signature} {}", entry.body(name))).or_insert_with_key(|code| {
            let inline = if entry.is_inlined() { "#[inline(always)]\n" } else { "" };
            text += &format!("{inline}unsafe fn run_{name}{code}\n");
            name
        });

        let declared: Vec<_> =
            parameters.iter().map(|p| format!("{}: {}", identifier(&p.name), p.c_type.rust())).collect();
        let passed: String = parameters.iter().map(|p| identifier(&p.name) + ", ").collect();
        text += &format!(
            "#[unsafe(no_mangle)]\npub unsafe extern \"C\" fn {name}({}){result} {{\n    \
             run_{body}({passed}Command {{ number: {number}, requirement: Requirement({}) }})\n}}\n\n",
            declared.join(", "),
            entry.requirement,
        );
    }
    let rows: String = entries.keys().map(|name| format!("    Address({name} as *const ()),\n")).collect();
    text + &format!("pub(super) static ADDRESSES: [Address; {}] = [\n{rows}];\n", entries.len())
}

/// The names of the commands in the order of their numbers. They are one string, which needs no relocations.
pub fn names(entries: &BTreeMap<&str, Entry>) -> String {
    let mut names = String::new();
    let mut ranges = Vec::new();
    let end_of = |names: &str| u16::try_from(names.len()).expect("the names fit in 64 KiB");
    for name in entries.keys() {
        let start = end_of(&names);
        names += name;
        ranges.push((start, end_of(&names)));
    }
    format!("const NAMES: &str = {names:?};\nstatic NAME_RANGES: [(u16, u16); {}] = {ranges:?};\n", ranges.len())
}

/// Avoids the keywords of Rust, and the macros `near` and `far` of some C headers.
fn identifier(name: &str) -> String {
    if matches!(name, "type" | "ref" | "in" | "near" | "far") { format!("{name}_") } else { name.to_owned() }
}

fn token_array(tokens: &[String]) -> String {
    if tokens.is_empty() { "[0u32; 0]".to_owned() } else { format!("[{}]", tokens.join(", ")) }
}

impl Entry<'_> {
    fn body(&self, name: &str) -> String {
        let mut binding = arguments::bind(name, self.command, self.method);
        if self.method.options.fast || self.method.options.own_tokens {
            binding.tokens.clear();
        }
        let admission = self.admission(&binding, false);
        let conversions = binding.arguments.iter().map(|argument| self.conversion(argument));
        let mut lines: Vec<_> = match self.is_listed() {
            true => conversions.chain([self.compilation(&binding), admission]).collect(),
            false => [admission].into_iter().chain(conversions).collect(),
        };
        lines.push(self.outcome(name, &binding));

        let failure = match (self.command.result.rust().as_str(), &self.method.options.failure) {
            ("()", _) => "()".to_owned(),
            (result, Some(failure)) => format!("({}) as {result}", failure.to_token_stream()),
            (result, None) => format!("0 as {result}"),
        };
        let closure = format!("move |context| {{\n        {}\n    }}", lines.join("\n        "));
        match self.is_inlined() {
            true => format!("{{\n    enter_fast(command, {failure}, #[inline(always)] {closure})\n}}"),
            false => format!("{{\n    enter(command, {failure}, Body::new(&{closure}))\n}}"),
        }
    }

    fn conversion(&self, Argument { name, expression, fallible, .. }: &Argument) -> String {
        match (fallible, self.is_listed()) {
            (false, _) => format!("let {name} = {expression};"),
            (true, false) => format!("let {name} = {expression}?;"),
            (true, true) => format!(
                "let {name} = match {expression} {{ \
                 Ok(value) => value, Err(error) => return context.fail_listed(command, error) }};"
            ),
        }
    }

    /// Calls the method, and returns or stores its result.
    fn outcome(&self, name: &str, binding: &Binding) -> String {
        let call = self.call(binding, false);
        match &binding.output {
            Some(output) if self.result_names().1.as_deref() == Some("Value") => {
                format!("client::store({output}, &{call}?, {}); Ok(())", arguments::is_pure_integer(name))
            }
            Some(output) => format!("client::store_address({output}, {call}?); Ok(())"),
            None if self.command.result.rust() == "()" => call,
            None => format!("Ok({call}? as {})", self.command.result.rust()),
        }
    }

    /// The name of the method's result type, and that of the type in its angle brackets.
    fn result_names(&self) -> (Option<String>, Option<String>) {
        let (outer, inner) = self.method.result.as_ref().and_then(arguments::type_name).unzip();
        (outer, inner.flatten().and_then(arguments::type_name).map(|(name, _)| name))
    }

    fn is_listed(&self) -> bool {
        let writes = self.command.parameters.iter().any(|parameter| parameter.c_type.is_output());
        !self.method.options.unlisted && !writes && self.command.result.rust() == "()"
    }

    /// Whether the command is `fast`, and converting its arguments takes no floating-point arithmetic.
    fn is_inlined(&self) -> bool {
        let is_copied = |parameter: &crate::registry::Parameter| {
            parameter.name == "index"
                || ["GLfloat", "GLubyte", "GLboolean", "GLenum"].contains(&parameter.c_type.base.as_str())
        };
        self.method.options.fast && self.command.parameters.iter().all(is_copied)
    }

    /// The checks that all commands share. `replayed` takes the arguments from a list's copies.
    fn admission(&self, binding: &Binding, replayed: bool) -> String {
        let mut checks = String::new();
        if !self.method.options.inside && !self.method.options.fast {
            checks += "context.outside_primitive()?; ";
        }
        if self.requirement != 0 {
            checks += "context.admit_command(command)?; ";
        }
        if let Some(texture) = &binding.named_texture {
            checks += &format!("context.make_named_texture({})?; ", if replayed { "*texture" } else { texture });
        }
        if !binding.tokens.is_empty() {
            let tokens = if replayed { "*tokens".to_owned() } else { token_array(&binding.tokens) };
            checks += &format!("context.admit_tokens({tokens})?;");
        }
        checks
    }

    /// The call of the method, as a `Result`. `replayed` takes the data from a list's copies.
    fn call(&self, binding: &Binding, replayed: bool) -> String {
        let passed = binding.arguments.iter().map(|Argument { name, storage, .. }| match (storage, replayed) {
            (Storage::Value, true) => format!("*{name}"),
            (Storage::InArray, true) => format!("{name}.borrow()"),
            (Storage::Payload, true) => format!("Payload::List({name}.as_deref())"),
            (Storage::Payload, false) => format!("Payload::Client({name})"),
            _ => name.clone(),
        });
        let call = format!("context.{}({})", self.method.name, passed.collect::<Vec<_>>().join(", "));
        if self.result_names().0.as_deref() == Some("Result") { call } else { format!("Result::<_>::Ok({call})") }
    }

    /// What happens while a display list is open.
    fn compilation(&self, binding: &Binding) -> String {
        let mut condition = "context.lists.is_compiling()".to_owned();
        if self.method.options.proxy {
            condition += &format!(" && !{}.is_proxy()", binding.arguments[0].name);
        }
        if let Some(call) = &self.method.options.unlisted_if {
            condition += &format!(" && !context.{}", call.to_token_stream());
        }
        let copies: String = binding.arguments.iter().map(|argument| self.copy(argument)).collect();
        let names: String = binding.arguments.iter().map(|argument| format!("{}, ", argument.name)).collect();
        let admission = self.admission(binding, true);
        let run = format!("|context, command, (tokens, {names})| {{ {admission} {} }}", self.call(binding, true));
        let record = format!("{copies}context.compile(command, ({}, {names}), {run})", token_array(&binding.tokens));
        let executes = format!("compiling(context, command, Body::new(&move |context| {{ {record} }}))");
        format!("if {condition} && !{executes} {{ return Ok(()); }}")
    }

    /// The statement that replaces an argument by the copy that a list keeps.
    fn copy(&self, Argument { name, storage, .. }: &Argument) -> String {
        match storage {
            Storage::Value => String::new(),
            Storage::Slice => format!("let {name} = gl::try_copy({name})?; "),
            Storage::InArray => format!("let {name} = {name}.copy()?; "),
            Storage::Payload => {
                let call = self.method.options.copy.as_ref();
                let call = call.unwrap_or_else(|| panic!("{} needs the flag `copy = method(..)`", self.method.name));
                let leading: String = call.args.iter().map(|value| format!("{}, ", value.to_token_stream())).collect();
                format!("let {name} = context.{}({leading}{name})?; ", call.func.to_token_stream())
            }
        }
    }
}
