//! Matches a method's parameters to a command's C arguments. The type of a parameter says what it consumes.

use crate::methods::Method;
use crate::registry::{Command, Parameter};

/// How one parameter of the method is made.
pub struct Argument {
    pub name: String,
    pub expression: String,
    /// Whether the expression is a `Result`.
    pub fallible: bool,
    pub storage: Storage,
}

/// What a display list has to keep of an argument.
#[derive(PartialEq)]
pub enum Storage {
    Value,
    Slice,
    Source,
}

pub struct Binding {
    pub arguments: Vec<Argument>,
    /// Expressions for the tokens that a context may lack.
    pub tokens: Vec<String>,
    /// The pointer that receives the method's result.
    pub output: Option<String>,
}

impl Binding {
    pub fn token_array(&self) -> String {
        if self.tokens.is_empty() { "[0u32; 0]".to_owned() } else { format!("[{}]", self.tokens.join(", ")) }
    }
}

/// The C arguments that are still to be consumed. Generated code calls them `c0`, `c1` and so on.
struct Cursor<'a> {
    name: &'a str,
    parameters: &'a [Parameter],
    next: usize,
    /// The count of the last slice.
    count: String,
    tokens: Vec<String>,
}

pub fn bind(name: &str, command: &Command, method: &Method) -> Binding {
    let mut cursor = Cursor { name, parameters: &command.parameters, next: 0, count: String::new(), tokens: vec![] };
    let arguments = method.parameters.iter().map(|(name, kind)| cursor.argument(name, kind)).collect();
    let output = cursor.parameters.get(cursor.next).is_some_and(|last| last.kind.is_output()).then(|| cursor.take());
    assert!(cursor.next == command.parameters.len(), "{name} has more arguments than {} takes", method.name);
    Binding { arguments, tokens: cursor.tokens, output }
}

/// Whether the command is one of the `I{i,ui}v` family, whose integers are never scaled.
pub fn is_pure_integer(name: &str) -> bool {
    name.contains("Iiv") || name.contains("Iuiv")
}

impl Cursor<'_> {
    fn peek(&self) -> &Parameter {
        self.parameters.get(self.next).unwrap_or_else(|| panic!("{} has fewer arguments than its method", self.name))
    }

    fn take(&mut self) -> String {
        let variable = format!("c{}", self.next);
        if self.peek().kind.rust() == "GLenum" {
            self.tokens.push(variable.clone());
        }
        self.next += 1;
        variable
    }

    fn argument(&mut self, name: &str, kind: &str) -> Argument {
        let kind = kind.rsplit("::").next().unwrap_or(kind);
        let mut storage = Storage::Value;
        let expression = match kind {
            "Params" => self.params(),
            "Scalar" => self.element(),
            "TextureRef" => self.texture(),
            "ArrayPointer" => self.array_pointer(),
            "ObjectRef" if self.peek().name == "target" => format!("ObjectRef::Bound({})", self.take()),
            "ObjectRef" => format!("ObjectRef::Named({})", self.take()),
            "Option<DebugProc>" => self.take(),
            "ClientPtr" | "Source" | "Source<'_>" => {
                storage = if kind == "ClientPtr" { Storage::Value } else { Storage::Source };
                format!("client::pointer({})", self.take())
            }
            _ if kind.starts_with("Option<") => self.optional(name),
            _ if kind.starts_with('&') => {
                storage = Storage::Slice;
                self.slice(kind.starts_with("&mut"))
            }
            _ if kind.starts_with('[') => self.array(kind),
            _ => cast(&self.take(), kind),
        };
        let fallible = expression.ends_with('?');
        Argument { name: name.to_owned(), expression: expression.trim_end_matches('?').to_owned(), fallible, storage }
    }

    /// The next argument, if it has this name.
    fn optional(&mut self, name: &str) -> String {
        match self.parameters.get(self.next) {
            Some(next) if next.name == name => format!("Some({})", self.take()),
            _ => "None".to_owned(),
        }
    }

    fn array_pointer(&mut self) -> String {
        let names = ["vaobj", "buffer", "texunit", "size", "type", "stride", "count"];
        let fields = names.map(|name| format!("{}: {}, ", name.replace("type", "kind"), self.optional(name))).concat();
        format!("ArrayPointer {{ {fields}pointer: client::pointer({} as *const c_void) }}", self.take())
    }

    fn params(&mut self) -> String {
        let kind = match (self.peek().kind.base.as_str(), is_pure_integer(self.name)) {
            ("GLfloat" | "GLdouble", _) => "Float",
            ("GLuint", true) => "PureUint",
            (_, true) => "PureInt",
            (_, false) => "Int",
        };
        let pname = self.next - 1;
        match self.peek().kind.is_pointer() {
            true => format!("client::params(ParamKind::{kind}, c{pname}, {})?", self.take()),
            false => format!("Params::scalar(ParamKind::{kind}, {}.into())", self.take()),
        }
    }

    fn element(&self) -> String {
        let pointer = self.parameters.iter().rfind(|parameter| parameter.kind.is_pointer()).expect("a pointer");
        let scalar = match pointer.kind.base.as_str() {
            "GLbyte" => "I8",
            "GLubyte" => "U8",
            "GLshort" => "I16",
            "GLushort" => "U16",
            "GLint" => "I32",
            "GLuint" => "U32",
            "GLfloat" => "F32",
            "GLdouble" => "F64",
            other => panic!("{}: {other} is no Scalar", self.name),
        };
        format!("Scalar::{scalar}")
    }

    fn texture(&mut self) -> String {
        match self.peek().name.as_str() {
            "texunit" => format!("TextureRef::Unit({}, {})", self.take(), self.take()),
            "texture" => format!("TextureRef::Named({}, {})", self.take(), self.take()),
            _ => format!("TextureRef::Bound({})", self.take()),
        }
    }

    fn slice(&mut self, mutable: bool) -> String {
        if !self.peek().kind.is_pointer() {
            self.count = self.take();
        }
        let bytes = if matches!(self.peek().kind.base.as_str(), "void" | "GLchar") { ".cast::<u8>()" } else { "" };
        let function = if mutable { "slice_mut" } else { "slice" };
        format!("client::{function}({}{bytes}, {} as isize)?", self.take(), self.count)
    }

    fn array(&mut self, kind: &str) -> String {
        let (element, length) = kind.trim_matches(['[', ']']).split_once(';').expect("an array has a length");
        let digit = self.name.chars().find_map(|character| character.to_digit(10));
        let length = length.parse().unwrap_or(digit.unwrap_or(1));
        if self.peek().kind.is_pointer() {
            let pointer = self.take();
            format!("client::array::<_, _, {length}>({pointer}, |value| {})?", cast("value", element))
        } else {
            format!("[{}]", (0..length).map(|_| cast(&self.take(), element)).collect::<Vec<_>>().join(", "))
        }
    }
}

fn cast(value: &str, kind: &str) -> String {
    match kind {
        "bool" => format!("{value} != 0"),
        _ if kind.len() == 1 => value.to_owned(),
        _ => format!("{value} as {kind}"),
    }
}
