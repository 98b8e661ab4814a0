//! A compiled shader: a tree in which every name is resolved, every conversion is explicit, and every constant
//! expression has been replaced by its value.

use crate::Stage;
use crate::arena::{Arena, Id};
use crate::language::Language;
use crate::language::variables::BuiltInVariable;
use crate::names::{Names, Symbol};
use crate::operations::Operation;
use crate::syntax::tree::BinaryOperator;
use crate::types::{Length, Structs, Type};

/// A shader that has compiled, ready to be linked into any number of programs.
pub struct Unit {
    pub(crate) stage: Stage,
    /// Whether a pragma makes every output invariant, so that it matches an input with or without the qualifier.
    pub(crate) is_all_invariant: bool,
    pub(crate) names: Names,
    pub(crate) structs: Structs,
    pub(crate) variables: Arena<Variable>,
    pub(crate) functions: Arena<Function>,
    pub(crate) statements: Arena<Statement>,
    pub(crate) expressions: Arena<Expression>,
    /// The components of all constants, as words of the IR.
    pub(crate) constants: Vec<u32>,
    /// Declares the global variables whose initializers are not constant. It runs before `main`.
    pub(crate) initializers: Body,
}

impl Unit {
    pub(crate) fn new(language: &Language, names: Names) -> Self {
        Self {
            stage: language.stage,
            is_all_invariant: language.is_all_invariant,
            names,
            structs: Arena::default(),
            variables: Arena::default(),
            functions: Arena::default(),
            statements: Arena::default(),
            expressions: Arena::default(),
            constants: Vec::new(),
            initializers: Body::default(),
        }
    }

    pub(crate) fn words(&self, constant: Constant, ty: Type) -> &[u32] {
        &self.constants[constant.0 as usize..][..ty.components(&self.structs) as usize]
    }

    pub(crate) fn type_name(&self, ty: Type) -> String {
        ty.display(&self.structs, &self.names).to_string()
    }

    /// Such as `f(vec2, int)`.
    pub(crate) fn signature(&self, name: Symbol, types: impl Iterator<Item = Type>) -> String {
        let types: Vec<String> = types.take(32).map(|ty| self.type_name(ty)).collect();
        format!("{}({})", &self.names[name], types.join(", "))
    }

    pub(crate) fn function_signature(&self, function: &Function) -> String {
        self.signature(function.name, function.parameters.iter().map(|parameter| parameter.ty))
    }
}

impl std::fmt::Debug for Unit {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Unit").field("stage", &self.stage).finish_non_exhaustive()
    }
}

/// The index of a constant's first component in [`Unit::constants`].
#[derive(Clone, Copy)]
pub(crate) struct Constant(pub u32);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Storage {
    /// A variable or parameter of a function, or a constant declared there.
    Local,
    Global,
    /// A global constant.
    Constant,
    Uniform,
    /// An attribute, or a fragment shader's varying.
    Input,
    /// A vertex shader's varying, or a result of a fragment shader.
    Output,
}

pub(crate) struct Variable {
    pub name: Symbol,
    pub ty: Type,
    pub storage: Storage,
    pub is_const: bool,
    pub is_centroid: bool,
    pub is_invariant: bool,
    pub built_in: Option<&'static BuiltInVariable>,
    pub initializer: Option<Initializer>,
    pub usage: Usage,
    /// Where it is declared, for the linker's messages.
    pub line: u32,
}

impl Variable {
    /// A local variable with no qualifier.
    pub fn new(name: Symbol, ty: Type) -> Self {
        Self {
            name,
            ty,
            storage: Storage::Local,
            is_const: false,
            is_centroid: false,
            is_invariant: false,
            built_in: None,
            initializer: None,
            usage: Usage::default(),
            line: 0,
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Initializer {
    Constant(Constant),
    /// It is in a [`Statement::Declare`], which for a global is in [`Unit::initializers`].
    Computed,
}

/// What the source does with a variable, whether or not that code runs.
#[derive(Clone, Copy, Default)]
pub(crate) struct Usage {
    pub is_used: bool,
    /// Other than by its initializer.
    pub is_written: bool,
    /// Whether it, or a part of it, has an index that is not a constant expression.
    pub is_indexed: bool,
    /// For an array, one more than its highest constant index.
    pub elements: u32,
    /// For an array, how often it is used other than with a constant index.
    pub whole_uses: u32,
}

impl Usage {
    pub fn merge(&mut self, other: Self) {
        self.is_used |= other.is_used;
        self.is_written |= other.is_written;
        self.is_indexed |= other.is_indexed;
        self.elements = self.elements.max(other.elements);
        self.whole_uses = self.whole_uses.saturating_add(other.whole_uses);
    }

    /// `ty` without the elements that nothing can reach.
    pub fn stored_type(&self, ty: Type) -> Type {
        match ty.array {
            None => ty,
            Some(Length::Explicit(_)) if self.whole_uses > 0 => ty,
            Some(_) => ty.with_length(self.elements.max(1)),
        }
    }
}

pub(crate) struct Function {
    pub name: Symbol,
    pub result: Type,
    pub parameters: Vec<Parameter>,
    /// Another shader may hold it instead.
    pub body: Option<Body>,
    pub line: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Parameter {
    pub ty: Type,
    pub direction: Direction,
    pub is_const: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Direction {
    In,
    Out,
    InOut,
}

#[derive(Default)]
pub(crate) struct Body {
    pub parameters: Vec<Id<Variable>>,
    pub statements: Block,
    /// One for each call.
    pub calls: Vec<Id<Function>>,
    /// The number of its expressions and statements.
    pub size: usize,
}

pub(crate) type Block = Vec<Id<Statement>>;

pub(crate) enum Statement {
    Expression(Id<Expression>),
    Declare(Id<Variable>, Option<Id<Expression>>),
    /// An `if` with all its `else if`s.
    If {
        branches: Vec<(Id<Expression>, Block)>,
        otherwise: Block,
    },
    Loop(Box<Loop>),
    Break,
    Continue,
    Discard,
    Return(Option<Id<Expression>>),
}

#[derive(Default)]
pub(crate) struct Loop {
    /// Declares the variable of a condition such as `bool b = f()`.
    pub before_test: Block,
    /// The condition of `for` and `while`.
    pub test: Option<Id<Expression>>,
    pub body: Block,
    pub step: Option<Id<Expression>>,
    /// The condition of `do`.
    pub final_test: Option<Id<Expression>>,
    /// For `for` and `while`, the number of expressions and statements in one round.
    pub size: usize,
}

pub(crate) struct Expression {
    pub kind: ExpressionKind,
    pub ty: Type,
    /// Whether it has no assignment, call or lookup, and so may be evaluated where its value is not needed.
    pub is_plain: bool,
}

pub(crate) enum ExpressionKind {
    Constant(Constant),
    Variable(Id<Variable>),
    /// A field, or what a constant index selects: the components of `base` from `offset` on.
    Part {
        base: Id<Expression>,
        offset: u32,
    },
    /// One of the `count` elements, columns or components of `base`.
    Index {
        base: Id<Expression>,
        index: Id<Expression>,
        count: u32,
    },
    Swizzle {
        base: Id<Expression>,
        components: [u8; 4],
    },
    Operation(Operation, Box<[Id<Expression>]>),
    Conditional {
        condition: Id<Expression>,
        then: Id<Expression>,
        otherwise: Id<Expression>,
    },
    Assign(Assignment),
    /// An output argument has its own type, to which the parameter's converts.
    Call(Id<Function>, Box<[Id<Expression>]>),
}

#[derive(Clone, Copy)]
pub(crate) struct Assignment {
    pub target: Id<Expression>,
    pub operator: Option<BinaryOperator>,
    pub value: Id<Expression>,
    /// Set for the postfix `++` and `--`.
    pub gives_old_value: bool,
}
