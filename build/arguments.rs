//! Matches a method's parameters to a command's C arguments. The type of a parameter says what it consumes.

use std::collections::VecDeque;

use quote::ToTokens;
use syn::{Expr, GenericArgument, Lit, PathArguments, Type, TypeArray};

use crate::registry::{CType, Command, Parameter};
use crate::source::Method;

/// The longest array whose length a method may leave open: a matrix.
const LONGEST_ARRAY: usize = 16;

/// How one parameter of the method is made.
pub struct Argument {
    pub name: String,
    pub expression: String,
    /// Whether the expression is a `Result`.
    pub fallible: bool,
    pub storage: Storage,
}

/// What a display list has to keep of an argument.
#[derive(Clone, Copy, PartialEq)]
pub enum Storage {
    Value,
    Slice,
    InArray,
    Payload,
}

pub struct Binding {
    pub arguments: Vec<Argument>,
    /// Expressions for the tokens that a context may lack.
    pub tokens: Vec<String>,
    /// The expression for a texture that direct state access names.
    pub named_texture: Option<String>,
    /// The pointer that receives the method's result.
    pub output: Option<String>,
}

/// Why a method does not fit a command.
type Mismatch = &'static str;

/// The C arguments that are still to be consumed. Generated code calls them `c0`, `c1` and so on.
struct Cursor<'a> {
    name: &'a str,
    parameters: &'a [Parameter],
    remaining: VecDeque<usize>,
    /// The value of the method's const parameter.
    open_length: usize,
    /// The count of the last slice.
    count: String,
    tokens: Vec<String>,
}

/// Where a method leaves the length of its arrays open, it is the one with which all arguments are consumed.
pub fn bind(name: &str, command: &Command, method: &Method) -> Binding {
    let attempt = |open_length| {
        let parameters = &command.parameters;
        let remaining = (0..parameters.len()).collect();
        Cursor { name, parameters, remaining, open_length, count: String::new(), tokens: Vec::new() }.bind(method)
    };
    attempt(1)
        .or_else(|mismatch| (2..=LONGEST_ARRAY).find_map(|length| attempt(length).ok()).ok_or(mismatch))
        .unwrap_or_else(|mismatch| panic!("{name} does not fit {}: {mismatch}", method.name))
}

/// Whether the command is one of the `I{i,ui}v` family, whose integers are never scaled.
pub fn is_pure_integer(name: &str) -> bool {
    name.contains("Iiv") || name.contains("Iuiv")
}

/// The name of a type without its path, and the type in its angle brackets.
pub fn type_name(rust_type: &Type) -> Option<(String, Option<&Type>)> {
    let Type::Path(path) = rust_type else { return None };
    let last = path.path.segments.last()?;
    let inner = match &last.arguments {
        PathArguments::AngleBracketed(brackets) => brackets.args.iter().find_map(|argument| match argument {
            GenericArgument::Type(inner) => Some(inner),
            _ => None,
        }),
        _ => None,
    };
    Some((last.ident.to_string(), inner))
}

impl<'a> Cursor<'a> {
    fn bind(mut self, method: &Method) -> Result<Binding, Mismatch> {
        let mut arguments = Vec::new();
        for (name, rust_type) in &method.parameters {
            let (expression, storage) = match method.options.with.get(name) {
                Some(constant) => (constant.to_token_stream().to_string(), Storage::Value),
                None => self.argument(method, name, rust_type)?,
            };
            let fallible = expression.ends_with('?');
            let expression = expression.trim_end_matches('?').to_owned();
            arguments.push(Argument { name: name.clone(), expression, fallible, storage });
        }
        let has_output = self.peek().is_ok_and(|last| last.c_type.is_output());
        let as_fixed = if self.peek().is_ok_and(|last| last.c_type.is_fixed()) { ".cast::<gl::Fixed>()" } else { "" };
        let output = has_output.then(|| self.take().map(|pointer| pointer + as_fixed)).transpose()?;
        if !self.remaining.is_empty() {
            return Err("the command has more arguments");
        }
        let named_texture = arguments.iter().find(|argument| argument.expression.starts_with("TextureRef::Named"));
        let named_texture = named_texture.map(|argument| argument.expression.clone());
        Ok(Binding { arguments, tokens: self.tokens, named_texture, output })
    }

    fn peek(&self) -> Result<&'a Parameter, Mismatch> {
        self.remaining.front().map(|&index| &self.parameters[index]).ok_or("the command has fewer arguments")
    }

    fn take(&mut self) -> Result<String, Mismatch> {
        let parameter = self.peek()?;
        let variable = format!("c{}", self.remaining[0]);
        self.remaining.pop_front();
        match (parameter.c_type.rust().as_str(), parameter.name.as_str()) {
            // The units after 31 have the values of unrelated tokens.
            ("GLenum", "texture" | "texunit") => self.tokens.push(format!("{variable}.min(gl::TEXTURE31)")),
            ("GLenum", _) => self.tokens.push(variable.clone()),
            _ => {}
        }
        Ok(variable)
    }

    fn take_scalar(&mut self) -> Result<String, Mismatch> {
        let c_type = &self.peek()?.c_type;
        if c_type.is_pointer() {
            return Err("a pointer stands where a scalar is needed");
        }
        Ok(number(self.take()?, c_type))
    }

    /// The next pointer, even if scalars come before it, and the width of its elements.
    fn take_pointer(&mut self) -> Result<(String, usize), Mismatch> {
        let position = self.remaining.iter().position(|&index| self.parameters[index].c_type.is_pointer());
        let index = position.and_then(|position| self.remaining.remove(position)).ok_or("a pointer is missing")?;
        let parameter = &self.parameters[index];
        let holds_bytes = matches!(parameter.c_type.base.as_str(), "void" | "GLchar");
        let cast = if holds_bytes && parameter.c_type.pointers.len() == 1 { ".cast::<u8>()" } else { "" };
        Ok((format!("c{index}{cast}"), parameter.width()))
    }

    /// The expression, which ends with `?` if it can fail.
    fn argument(&mut self, method: &Method, name: &str, rust_type: &Type) -> Result<(String, Storage), Mismatch> {
        let (type_name, inner) = match rust_type {
            Type::Array(array) => return Ok((self.array(array)?, Storage::Value)),
            Type::Reference(slice) => return Ok((self.slice(slice)?, Storage::Slice)),
            _ => type_name(rust_type).ok_or("a parameter has a type that the generator does not know")?,
        };
        let expression = match type_name.as_str() {
            "Params" => self.params(method)?,
            "Scalar" => self.element()?,
            "TextureRef" => self.texture()?,
            "ArrayPointer" => self.array_pointer()?,
            "ObjectRef" if self.peek()?.name == "target" => format!("ObjectRef::Bound({})", self.take()?),
            "ObjectRef" => format!("ObjectRef::Named({})", self.take()?),
            "ClientPtr" | "Payload" => format!("ClientPtr::new({})", self.take()?),
            "InArray" | "InText" | "InTexts" | "OutValue" | "OutBytes" | "OutArray" | "OutText" => {
                format!("gl::{type_name}::new({})", self.bounded(&type_name)?.join(", "))
            }
            "Option" => self.optional_of(name, inner)?,
            _ => cast(&self.take_scalar()?, rust_type),
        };
        let storage = match type_name.as_str() {
            "Payload" => Storage::Payload,
            "InArray" => Storage::InArray,
            _ => Storage::Value,
        };
        Ok((expression, storage))
    }

    /// The arguments for the constructor of one of the types in `gl/client/bounded.rs`.
    fn bounded(&mut self, type_name: &str) -> Result<Vec<String>, Mismatch> {
        if type_name == "OutValue" {
            let is_array = self.peek()?.fixed_length().is_some_and(|length| length > 1);
            return Ok(vec![self.take_pointer()?.0 + if is_array { ".cast()" } else { "" }]);
        }
        let mut arguments = vec![format!("{} as isize", self.take_scalar()?)];
        let (pointer, width) = self.take_pointer()?;
        arguments.push(pointer);
        match type_name {
            "InArray" => arguments.push(width.to_string()),
            "InTexts" if !self.peek().is_ok_and(|next| next.name == "length") => {
                arguments.push("std::ptr::null()".into())
            }
            "InTexts" | "OutArray" => arguments.push(self.take_pointer()?.0),
            "OutText" => arguments.push(format!("c{}", self.remaining.pop_back().ok_or("a pointer is missing")?)),
            _ => {}
        }
        Ok(arguments)
    }

    fn optional_of(&mut self, name: &str, inner: Option<&Type>) -> Result<String, Mismatch> {
        match inner {
            Some(Type::Reference(_)) => Ok(format!("client::c_string({})", self.take()?)),
            _ if self.peek().is_ok_and(|next| next.c_type.base == "GLDEBUGPROC") => self.take(),
            _ => self.optional(name),
        }
    }

    /// The next argument, if it has this name.
    fn optional(&mut self, name: &str) -> Result<String, Mismatch> {
        let is_next = self.peek().is_ok_and(|next| next.name == name);
        Ok(if is_next { format!("Some({})", self.take()?) } else { "None".to_owned() })
    }

    fn array_pointer(&mut self) -> Result<String, Mismatch> {
        let mut fields = String::new();
        for name in ["vaobj", "buffer", "texunit", "index", "size", "type", "normalized", "stride", "count"] {
            let field = if name == "type" { "kind" } else { name };
            fields += &format!("{field}: {}, ", self.optional(name)?);
        }
        Ok(format!("ArrayPointer {{ {fields}pointer: ClientPtr::new({} as *const c_void).keep() }}", self.take()?))
    }

    fn params(&mut self, method: &Method) -> Result<String, Mismatch> {
        let c_type = &self.peek()?.c_type;
        let kind = match (c_type.base.as_str(), is_pure_integer(self.name)) {
            ("GLfloat" | "GLdouble", _) => "Float",
            ("GLfixed", _) => "Fixed",
            ("GLuint", true) => "PureUint",
            (_, true) => "PureInt",
            (_, false) => "Int",
        };
        let pname = self.remaining[0] - 1;
        let count = format!("gl::parameter_count::{}(c{pname})", method.name);
        Ok(match c_type.is_pointer() {
            true => format!("client::params(ParamKind::{kind}, {count}, {})?", self.take()?),
            false => format!("Params::scalar(ParamKind::{kind}, {}.into())", self.take()?),
        })
    }

    fn element(&self) -> Result<String, Mismatch> {
        let pointer = self.parameters.iter().rfind(|parameter| parameter.c_type.is_pointer());
        let scalar = match pointer.ok_or("a pointer is missing")?.c_type.base.as_str() {
            "GLbyte" => "I8",
            "GLubyte" => "U8",
            "GLshort" => "I16",
            "GLushort" => "U16",
            "GLint" => "I32",
            "GLuint" => "U32",
            "GLfloat" => "F32",
            "GLdouble" => "F64",
            _ => return Err("the last pointer does not lead to a Scalar"),
        };
        Ok(format!("Scalar::{scalar}"))
    }

    fn texture(&mut self) -> Result<String, Mismatch> {
        Ok(match self.peek()?.name.as_str() {
            "texunit" => format!("TextureRef::Unit({}, {})", self.take()?, self.take()?),
            "texture" => format!("TextureRef::Named({}, {})", self.take()?, self.take()?),
            _ => format!("TextureRef::Bound({})", self.take()?),
        })
    }

    fn slice(&mut self, reference: &syn::TypeReference) -> Result<String, Mismatch> {
        let Type::Slice(slice) = &*reference.elem else { return Err("a reference must be to a slice") };
        if !self.peek()?.c_type.is_pointer() {
            self.count = self.take()?;
        }
        let (mut pointer, width) = self.take_pointer()?;
        match &*slice.elem {
            Type::Array(array) if self.length(array) == width => pointer += &format!(".cast::<[_; {width}]>()"),
            Type::Path(_) if width == 1 => {}
            _ => return Err("the elements of a slice differ from the registry's"),
        }
        let function = if reference.mutability.is_some() { "slice_mut" } else { "slice" };
        Ok(format!("client::{function}({pointer}, {} as isize)?", self.count))
    }

    fn length(&self, array: &TypeArray) -> usize {
        match &array.len {
            Expr::Lit(syn::ExprLit { lit: Lit::Int(length), .. }) => length.base10_parse().expect("a length"),
            _ => self.open_length,
        }
    }

    fn array(&mut self, array: &TypeArray) -> Result<String, Mismatch> {
        let length = self.length(array);
        let next = self.peek()?;
        if !next.c_type.is_pointer() {
            let scalars = (0..length).map(|_| Ok(cast(&self.take_scalar()?, &array.elem)));
            return Ok(format!("[{}]", scalars.collect::<Result<Vec<_>, Mismatch>>()?.join(", ")));
        }
        let is_stated = matches!(array.len, Expr::Lit(_));
        if next.fixed_length().map_or(!is_stated, |registered| registered != length) {
            return Err("the length of an array differs from the registry's");
        }
        let element = cast(&number("value".to_owned(), &next.c_type), &array.elem);
        Ok(format!("client::array::<_, _, {length}>({}, |value| {element})?", self.take()?))
    }
}

/// The number that a scalar of a C type stands for.
fn number(value: String, c_type: &CType) -> String {
    if c_type.is_fixed() { format!("gl::Fixed({value}).value()") } else { value }
}

/// Converts a scalar. A type of one letter is a type parameter, which takes the scalar as it is.
fn cast(value: &str, rust_type: &Type) -> String {
    match rust_type.to_token_stream().to_string().as_str() {
        "bool" => format!("{value} != 0"),
        parameter if parameter.len() == 1 => value.to_owned(),
        number => format!("{value} as {number}"),
    }
}
