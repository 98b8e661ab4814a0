//! Reads what the generator needs of our own source: the methods marked `#[gl(..)]`, and lists of names.
//!
//! The bodies of commands are skipped as token trees, which takes a fraction of the time of parsing them.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::parse::{Parse, ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Attribute, Expr, ExprCall, ExprMatch, FnArg, Ident, Item, Lit, LitStr, MetaNameValue, Pat, ReturnType};
use syn::{Signature, Token, Type, Visibility, token};

/// One `#[gl("Name", ..)]`, with the method of `Context` that it stands on.
pub struct Method {
    pub name: String,
    pub parameters: Vec<(String, Type)>,
    pub result: Option<Type>,
    pub options: Options,
}

/// The arguments of the attribute.
#[derive(Default)]
pub struct Options {
    /// The commands that it names, with `gl`.
    pub commands: Vec<String>,
    pub inside: bool,
    pub fast: bool,
    pub unlisted: bool,
    pub proxy: bool,
    pub own_tokens: bool,
    pub unlisted_if: Option<ExprCall>,
    pub copy: Option<ExprCall>,
    pub failure: Option<Expr>,
    /// The parameters that take a constant instead of an argument.
    pub with: BTreeMap<String, Expr>,
    get: bool,
    rows_in: Vec<Ident>,
}

/// A method marked `#[gl(get)]`.
pub struct Getter {
    pub name: String,
    /// The first and the last token of each pattern, without `GL_`.
    pub rows: Vec<(String, String)>,
}

#[derive(Default)]
pub struct Marked {
    pub methods: Vec<Method>,
    pub getters: Vec<Getter>,
}

/// A function of any kind, marked or not.
struct Function {
    marks: Vec<Options>,
    signature: Signature,
    body: TokenStream,
}

pub fn scan(folder: &Path, marked: &mut Marked) {
    let entries = fs::read_dir(folder).expect("a source folder");
    let mut paths: Vec<_> = entries.map(|entry| entry.expect("a source file").path()).collect();
    paths.sort();
    for path in paths {
        if path.is_dir() {
            scan(&path, marked);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let text = fs::read_to_string(&path).expect("source text");
            let functions = functions.parse_str(&text).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
            collect(functions, marked);
        }
    }
}

/// The strings of the constant `name`, which is a reference to an array of them.
pub fn string_list(path: &str, name: &str) -> Vec<String> {
    let file = syn::parse_file(&fs::read_to_string(path).expect("source text")).expect("Rust source");
    let value = file.items.iter().find_map(|item| match item {
        Item::Const(constant) if constant.ident == name => Some(&*constant.expr),
        _ => None,
    });
    let Some(Expr::Reference(reference)) = value else { panic!("{path} has no `const {name}` that is a reference") };
    let Expr::Array(array) = &*reference.expr else { panic!("{name} is not an array") };
    let string = |element: &Expr| match element {
        Expr::Lit(syn::ExprLit { lit: Lit::Str(string), .. }) => string.value(),
        _ => panic!("{name} holds something other than a string"),
    };
    array.elems.iter().map(string).collect()
}

/// The functions of a file, and those of its `impl` blocks.
fn functions(input: ParseStream) -> syn::Result<Vec<Function>> {
    let mut found = Vec::new();
    let mut is_in_impl_header = false;
    while !input.is_empty() {
        if is_in_impl_header && input.peek(token::Brace) {
            let block;
            syn::braced!(block in input);
            found.extend(functions(&block)?);
            is_in_impl_header = false;
            continue;
        }
        let is_outer_attribute = input.peek(Token![#]) && input.peek2(token::Bracket);
        let attributes = if is_outer_attribute { Attribute::parse_outer(input)? } else { Vec::new() };
        let marks = attributes.iter().filter(|attribute| attribute.path().is_ident("gl"));
        let marks = marks.map(Attribute::parse_args).collect::<syn::Result<Vec<Options>>>()?;
        input.parse::<Visibility>()?;
        if !marks.is_empty() || (input.peek(Token![fn]) && input.peek2(Ident)) {
            let signature = input.parse()?;
            if let TokenTree::Group(body) = input.parse()? {
                found.push(Function { marks, signature, body: body.stream() });
            }
        } else {
            is_in_impl_header |= input.peek(Token![impl]);
            input.parse::<TokenTree>()?;
        }
    }
    Ok(found)
}

fn collect(mut functions: Vec<Function>, marked: &mut Marked) {
    for index in 0..functions.len() {
        for options in std::mem::take(&mut functions[index].marks) {
            let function = &functions[index];
            if options.get {
                marked.getters.push(getter(function, &options.rows_in, &functions));
            } else {
                marked.methods.push(method(&function.signature, options));
            }
        }
    }
}

fn method(signature: &Signature, options: Options) -> Method {
    let name = signature.ident.to_string();
    assert!(signature.receiver().is_some(), "{name} must take self");
    let parameters = signature.inputs.iter().filter_map(|input| {
        let FnArg::Typed(parameter) = input else { return None };
        let Pat::Ident(pattern) = &*parameter.pat else { panic!("each parameter of {name} must be a plain name") };
        Some((pattern.ident.to_string(), (*parameter.ty).clone()))
    });
    let parameters = parameters.collect();
    let result = match &signature.output {
        ReturnType::Default => None,
        ReturnType::Type(_, result) => Some((**result).clone()),
    };
    Method { name, parameters, result, options }
}

fn getter(function: &Function, helpers: &[Ident], file: &[Function]) -> Getter {
    let name = function.signature.ident.to_string();
    let mut rows = Vec::new();
    add_matched_tokens(function.body.clone(), &mut rows);
    for helper in helpers {
        let found = file.iter().find(|other| other.signature.ident == *helper);
        let found = found.unwrap_or_else(|| panic!("the file of {name} has no function {helper}"));
        add_matched_tokens(found.body.clone(), &mut rows);
    }
    assert!(!rows.is_empty(), "{name} has no `match pname` with tokens");
    Getter { name, rows }
}

/// Finds each `match pname` in some code, and adds the tokens of its patterns.
fn add_matched_tokens(code: TokenStream, rows: &mut Vec<(String, String)>) {
    let trees: Vec<_> = code.into_iter().collect();
    for (index, tree) in trees.iter().enumerate() {
        let TokenTree::Group(group) = tree else { continue };
        match &trees[..index] {
            [.., TokenTree::Ident(keyword), TokenTree::Ident(subject)]
                if keyword == "match" && subject == "pname" && group.delimiter() == Delimiter::Brace =>
            {
                let expression: ExprMatch =
                    syn::parse2(trees[index - 2..=index].iter().cloned().collect()).expect("a match expression");
                expression.arms.iter().for_each(|arm| add_pattern(&arm.pat, rows));
            }
            _ => add_matched_tokens(group.stream(), rows),
        }
    }
}

fn add_pattern(pattern: &Pat, rows: &mut Vec<(String, String)>) {
    let token = |path: &syn::Path| path.segments.last().expect("a path is not empty").ident.to_string();
    let bound = |bound: &Option<Box<Expr>>| match bound.as_deref() {
        Some(Expr::Path(bound)) => token(&bound.path),
        _ => panic!("a range of rows must run from one token to another"),
    };
    match pattern {
        Pat::Or(choices) => choices.cases.iter().for_each(|choice| add_pattern(choice, rows)),
        Pat::Path(row) => rows.push((token(&row.path), token(&row.path))),
        Pat::Range(range) => rows.push((bound(&range.start), bound(&range.end))),
        Pat::Wild(_) => {}
        _ => panic!("a row of the state table must be written `gl::TOKEN`"),
    }
}

impl Parse for Options {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let mut options = Self::default();
        while !input.is_empty() {
            if input.peek(LitStr) {
                let names = expand(&input.parse::<LitStr>()?.value());
                options.commands.extend(names.iter().map(|name| format!("gl{name}")));
            } else {
                options.parse_flag(input)?;
            }
            if !input.is_empty() {
                input.parse::<Token![,]>()?;
            }
        }
        if options.get != options.commands.is_empty() {
            return Err(input.error("`#[gl(..)]` takes either names of commands or `get`"));
        }
        Ok(options)
    }
}

impl Options {
    fn parse_flag(&mut self, input: ParseStream) -> syn::Result<()> {
        let flag: Ident = input.parse()?;
        match flag.to_string().as_str() {
            "inside" => self.inside = true,
            "fast" => self.fast = true,
            "unlisted" => self.unlisted = true,
            "proxy" => self.proxy = true,
            "own_tokens" => self.own_tokens = true,
            "get" => self.get = true,
            "unlisted_if" => self.unlisted_if = Some(assigned(input)?),
            "copy" => self.copy = Some(assigned(input)?),
            "failure" => self.failure = Some(assigned(input)?),
            "rows_in" => self.rows_in = list(input)?,
            "with" => {
                for constant in list::<MetaNameValue>(input)? {
                    self.with.insert(constant.path.require_ident()?.to_string(), constant.value);
                }
            }
            _ => return Err(input.error(format!("`#[gl(..)]` has no flag `{flag}`"))),
        }
        Ok(())
    }
}

/// Parses `= value`.
fn assigned<T: Parse>(input: ParseStream) -> syn::Result<T> {
    input.parse::<Token![=]>()?;
    input.parse()
}

/// Parses `(a, b)`.
fn list<T: Parse>(input: ParseStream) -> syn::Result<Vec<T>> {
    let items;
    syn::parenthesized!(items in input);
    Ok(Punctuated::<T, Token![,]>::parse_terminated(&items)?.into_iter().collect())
}

/// The names that a pattern such as `Color{3,4}f[v]` stands for.
fn expand(pattern: &str) -> Vec<String> {
    let Some(open) = pattern.find(['{', '[']) else { return vec![pattern.to_owned()] };
    let close = pattern.find(['}', ']']).unwrap_or_else(|| panic!("`{pattern}` is unbalanced"));
    let head = &pattern[..open];
    let tail = &pattern[close + 1..];
    let nothing = pattern[open..].starts_with('[').then_some("");
    let choices = nothing.into_iter().chain(pattern[open + 1..close].split(','));
    choices.flat_map(|choice| expand(&format!("{head}{choice}{tail}"))).collect()
}
