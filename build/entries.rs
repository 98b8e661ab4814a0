//! Writes the exported functions. Each converts its arguments, then records or admits and calls its method.
//! Commands whose code would be the same, such as aliases, share one body.

use std::collections::BTreeMap;

use crate::arguments::{self, Binding, Storage};
use crate::methods::Method;
use crate::registry::{ALWAYS, Command, Registry};

pub struct Entry<'a> {
    pub command: &'a Command,
    method: &'a Method,
    features: u128,
}

/// The commands that methods name, and their aliases among our features.
pub fn resolve<'a>(registry: &'a Registry, methods: &'a [Method]) -> BTreeMap<&'a str, Entry<'a>> {
    let mut entries = BTreeMap::new();
    for method in methods {
        for name in &method.commands {
            let command = registry.commands.get(name).unwrap_or_else(|| panic!("{name} is not in the registry"));
            let entry = Entry { command, method, features: command.features };
            assert!(entries.insert(name.as_str(), entry).is_none(), "two methods implement {name}");
        }
    }
    for (name, command) in registry.commands.iter().filter(|(_, command)| command.features != 0) {
        let Some(original) = command.alias.as_deref().and_then(|alias| entries.get_mut(alias)) else { continue };
        // A name from a later version than ours comes with the extension that it was promoted from.
        if original.command.features == 0 {
            original.features |= command.features;
        }
        let method = original.method;
        entries.entry(name).or_insert(Entry { command, method, features: command.features });
    }
    entries.values_mut().filter(|entry| entry.features == 0).for_each(|entry| entry.features = ALWAYS);
    entries
}

pub fn source(entries: &BTreeMap<&str, Entry>) -> String {
    let mut text = String::new();
    let mut bodies = BTreeMap::new();
    for (name, entry) in entries {
        let parameters = &entry.command.parameters;
        let result = match entry.command.result.rust().as_str() {
            "()" => String::new(),
            result => format!(" -> {result}"),
        };
        let numbered = parameters.iter().enumerate().map(|(index, p)| format!("c{index}: {}, ", p.kind.rust()));
        let signature = format!("({}command: &'static Command){result}", numbered.collect::<String>());
        let body = bodies.entry(format!("{signature} {}", entry.body(name))).or_insert_with_key(|code| {
            let inline = if entry.is_inlined() { "#[inline(always)]\n" } else { "" };
            text += &format!("{inline}unsafe fn run_{name}{code}\n");
            name
        });

        let declared: Vec<_> =
            parameters.iter().map(|p| format!("{}: {}", identifier(&p.name), p.kind.rust())).collect();
        let passed: String = parameters.iter().map(|p| identifier(&p.name) + ", ").collect();
        text += &format!(
            "#[unsafe(no_mangle)]\npub unsafe extern \"C\" fn {name}({}){result} {{\n    \
             run_{body}({passed}&Command {{ name: \"{name}\", features: Feature({:#x}) }})\n}}\n\n",
            declared.join(", "),
            entry.features,
        );
    }
    let rows: String =
        entries.keys().map(|name| format!("    (\"{name}\", Address({name} as *const ())),\n")).collect();
    text + &format!("pub(super) static ADDRESSES: [(&str, Address); {}] = [\n{rows}];\n", entries.len())
}

/// Avoids the keywords of Rust, and the macros `near` and `far` of some C headers.
fn identifier(name: &str) -> String {
    if matches!(name, "type" | "ref" | "in" | "near" | "far") { format!("{name}_") } else { name.to_owned() }
}

impl Entry<'_> {
    fn body(&self, name: &str) -> String {
        let binding = arguments::bind(name, self.command, self.method);
        let listed = self.is_listed();
        let admission = self.admission(&binding, &binding.token_array());
        let mut lines = Vec::new();
        if !listed {
            lines.push(admission.clone());
        }
        for argument in &binding.arguments {
            let (name, expression) = (&argument.name, &argument.expression);
            lines.push(match (argument.fallible, listed) {
                (false, _) => format!("let {name} = {expression};"),
                (true, false) => format!("let {name} = {expression}?;"),
                (true, true) => format!(
                    "let {name} = match {expression} {{ Ok(value) => value, Err(error) => return context.fail_listed(command, error) }};"
                ),
            });
        }
        if listed {
            lines.push(self.compilation(&binding));
            lines.push(admission);
        }
        let call = self.call(&binding, false);
        lines.push(match &binding.output {
            Some(output) if self.method.result.contains("Value") => {
                format!("client::store({output}, &{call}?, {}); Ok(())", arguments::is_pure_integer(name))
            }
            Some(output) => format!("client::store_address({output}, {call}?); Ok(())"),
            None if self.command.result.rust() == "()" => call,
            None => format!("Ok({call}? as {})", self.command.result.rust()),
        });

        let failure = match self.command.result.rust().as_str() {
            "()" => "()".to_owned(),
            result => format!("{} as {result}", self.method.setting("failure").unwrap_or("0")),
        };
        let (enter, closure) =
            if self.is_inlined() { ("enter_fast", "#[inline(always)] move") } else { ("enter", "&move") };
        let lines = lines.join("\n        ");
        format!("{{\n    {enter}(command, {failure}, {closure} |context| {{\n        {lines}\n    }})\n}}")
    }

    fn is_listed(&self) -> bool {
        let writes = self.command.parameters.iter().any(|parameter| parameter.kind.is_output());
        !self.method.has("unlisted") && !writes && self.command.result.rust() == "()"
    }

    /// Whether the command is `fast`, and converting its arguments takes no floating-point arithmetic.
    fn is_inlined(&self) -> bool {
        let is_copied = |base| ["GLfloat", "GLubyte", "GLboolean", "GLenum"].contains(&base);
        self.method.has("fast")
            && self.command.parameters.iter().all(|parameter| is_copied(parameter.kind.base.as_str()))
    }

    /// The checks that all commands share.
    fn admission(&self, binding: &Binding, tokens: &str) -> String {
        let mut checks = String::new();
        if !self.method.has("inside") && !self.method.has("fast") {
            checks += "context.outside_primitive()?; ";
        }
        if self.features & ALWAYS == 0 || !binding.tokens.is_empty() {
            checks += &format!("context.admit(command, {tokens})?;");
        }
        checks
    }

    /// The call of the method, as a `Result`. `replayed` takes the data from a list's copies.
    fn call(&self, binding: &Binding, replayed: bool) -> String {
        let passed = binding.arguments.iter().map(|argument| match (&argument.storage, replayed) {
            (Storage::Value, true) => format!("*{}", argument.name),
            (Storage::Source, true) => format!("Source::List({}.as_deref())", argument.name),
            (Storage::Source, false) => format!("Source::Client({})", argument.name),
            _ => argument.name.clone(),
        });
        let call = format!("context.{}({})", self.method.name, passed.collect::<Vec<_>>().join(", "));
        if self.method.result.starts_with("Result") { call } else { format!("Result::<_>::Ok({call})") }
    }

    /// What happens while a display list is open.
    fn compilation(&self, binding: &Binding) -> String {
        let mut condition = "context.lists.is_compiling()".to_owned();
        if self.method.has("proxy") {
            condition += &format!(" && !{}.is_proxy()", binding.arguments[0].name);
        }
        if let Some(call) = self.method.setting("unlisted_if") {
            condition += &format!(" && !context.{call}");
        }
        let copies: String =
            binding.arguments.iter().map(|argument| self.copy(&argument.name, &argument.storage)).collect();
        let names: String = binding.arguments.iter().map(|argument| format!("{}, ", argument.name)).collect();
        let (admission, call) = (self.admission(binding, "*tokens"), self.call(binding, true));
        let run = format!("|context, command, (tokens, {names})| {{ {admission} {call} }}");
        let record = format!("{copies}context.compile(command, ({}, {names}), {run})", binding.token_array());
        format!("if {condition} && !context.compiling(command, &move |context| {{ {record} }}) {{ return Ok(()); }}")
    }

    /// The statement that replaces an argument by the copy that a list keeps.
    fn copy(&self, name: &str, storage: &Storage) -> String {
        match storage {
            Storage::Value => String::new(),
            Storage::Slice => format!("let {name} = gl::try_copy({name})?; "),
            Storage::Source => {
                let call = self.method.setting("copy").and_then(|call| call.strip_suffix(')'));
                let call = call.unwrap_or_else(|| panic!("{} needs the flag `copy = method(..)`", self.method.name));
                format!("let {name} = context.{call}{}{name})?; ", if call.ends_with('(') { "" } else { ", " })
            }
        }
    }
}
