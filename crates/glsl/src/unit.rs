//! A compiled shader: a tree in which every name is resolved, every conversion is explicit, and every constant
//! expression has been replaced by its value.

use ir::{InputPrimitive, Interpolation, OutputPrimitive};

use crate::Stage;
use crate::arena::{Arena, Id};
use crate::language::Language;
use crate::language::variables::BuiltInVariable;
use crate::names::{Names, Symbol};
use crate::operations::Operation;
use crate::syntax::tree::BinaryOperator;
use crate::types::{Length, Precision, Structs, Type};

/// A shader that has compiled, ready to be linked into any number of programs.
pub struct Unit {
    pub(crate) stage: Stage,
    pub(crate) language: Language,
    pub(crate) layout: StageLayout,
    pub(crate) names: Names,
    pub(crate) structs: Structs,
    pub(crate) variables: Arena<Variable>,
    pub(crate) blocks: Arena<InterfaceBlock>,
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
            language: *language,
            layout: StageLayout::default(),
            blocks: Arena::default(),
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

    pub(crate) fn is_color_output(&self, variable: &Variable) -> bool {
        let is_color = variable.built_in.is_none_or(|built_in| matches!(built_in.name, "gl_FragColor" | "gl_FragData"));
        self.stage == Stage::Fragment && variable.storage == Storage::Output && is_color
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

/// What the layout qualifiers of a shader say about its whole stage.
#[derive(Clone, Copy, Default)]
pub(crate) struct StageLayout {
    pub input: Option<InputPrimitive>,
    pub output: Option<OutputPrimitive>,
    pub max_vertices: Option<u32>,
    /// Set if `gl_FragCoord` is declared again.
    pub frag_coord: Option<FragCoordLayout>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct FragCoordLayout {
    pub origin_upper_left: bool,
    pub pixel_center_integer: bool,
}

/// A block of uniforms, inputs or outputs (section 4.3.7). Each member is a global variable of its own, which in an array
/// of blocks has a value for each instance.
pub(crate) struct InterfaceBlock {
    pub name: Symbol,
    pub storage: Storage,
    pub instance: Option<Symbol>,
    pub array: Option<Length>,
    /// For an array, one more than its highest constant index.
    pub elements: u32,
    pub members: Vec<Id<Variable>>,
    pub packing: Packing,
    /// Whether it is `gl_PerVertex`, which the shader uses but does not declare.
    pub is_implicit: bool,
    pub line: u32,
}

/// The layout of a uniform block.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Packing {
    #[default]
    Shared,
    /// Only such a block is inactive when nothing uses it.
    Packed,
    Std140,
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
    /// An attribute, or a varying from the stage before.
    Input,
    /// A varying for the next stage, or a result of a fragment shader.
    Output,
}

pub(crate) struct Variable {
    pub name: Symbol,
    pub ty: Type,
    pub storage: Storage,
    pub is_const: bool,
    pub interpolation: Interpolation,
    pub is_invariant: bool,
    /// Only GLSL ES keeps one.
    pub precision: Option<Precision>,
    /// The location of an attribute or a fragment output, and the index of the latter.
    pub location: Option<(u32, u32)>,
    pub block: Option<Id<InterfaceBlock>>,
    pub is_row_major: bool,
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
            interpolation: Interpolation::default(),
            precision: None,
            location: None,
            block: None,
            is_row_major: false,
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
    Switch(Id<Expression>, Vec<Case>),
    Break,
    Continue,
    Discard,
    Return(Option<Id<Expression>>),
}

/// The labels of a `switch` that stand together, and the statements up to the next label.
#[derive(Default)]
pub(crate) struct Case {
    pub values: Vec<u32>,
    pub is_default: bool,
    pub body: Block,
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
    /// Only the name of a variable has one, and others have 0.
    pub line: u32,
}

pub(crate) enum ExpressionKind {
    Constant(Constant),
    Variable(Id<Variable>),
    /// A member of one instance in an array of blocks.
    Member {
        variable: Id<Variable>,
        instance: Id<Expression>,
    },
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
    /// `modf`.
    Split {
        value: Id<Expression>,
        whole: Id<Expression>,
    },
    EmitVertex,
    EndPrimitive,
}

impl ExpressionKind {
    /// The variable, if this names one or an instance of one.
    pub fn variable(&self) -> Option<Id<Variable>> {
        match *self {
            Self::Variable(variable) | Self::Member { variable, .. } => Some(variable),
            _ => None,
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Assignment {
    pub target: Id<Expression>,
    pub operator: Option<BinaryOperator>,
    pub value: Id<Expression>,
    /// Set for the postfix `++` and `--`.
    pub gives_old_value: bool,
}
