//! The syntax tree: what the source says, before any name is looked up.

use crate::arena::{Arena, Id};
use crate::language::keywords::Qualifier;
use crate::names::{Set, Symbol};
use crate::source::Position;
use crate::types::{Element, Precision};

#[derive(Default)]
pub(crate) struct Tree {
    /// The global declarations and functions.
    pub items: Vec<Id<Statement>>,
    pub statements: Arena<Statement>,
    pub expressions: Arena<Expression>,
    pub structs: Arena<StructSpecifier>,
    /// The identifiers in text that could not be parsed, which may have declared them.
    pub unparsed_names: Set<Symbol>,
}

#[derive(Clone, Copy)]
pub(crate) struct Name {
    pub symbol: Symbol,
    pub position: Position,
}

pub(crate) struct Expression {
    pub kind: ExpressionKind,
    /// That of the operator, if there is one.
    pub position: Position,
}

pub(crate) enum ExpressionKind {
    Name(Symbol),
    Int(i32),
    Uint(u32),
    Float(f32),
    Bool(bool),
    Unary(UnaryOperator, Id<Expression>),
    /// `++` with [`BinaryOperator::Add`], and `--` with [`BinaryOperator::Subtract`].
    Step {
        operator: BinaryOperator,
        is_postfix: bool,
        target: Id<Expression>,
    },
    Binary(BinaryOperator, Id<Expression>, Id<Expression>),
    Assign {
        operator: Option<BinaryOperator>,
        target: Id<Expression>,
        value: Id<Expression>,
    },
    Conditional {
        condition: Id<Expression>,
        then: Id<Expression>,
        otherwise: Id<Expression>,
    },
    Index(Id<Expression>, Id<Expression>),
    /// A field or a swizzle.
    Select(Id<Expression>, Symbol),
    /// A method with no arguments.
    Method(Id<Expression>, Symbol),
    /// A function or a constructor: a function's name is parsed as the name of a type.
    Call(Box<Call>),
}

pub(crate) struct Call {
    pub callee: TypeSpecifier,
    pub arguments: Vec<Id<Expression>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum UnaryOperator {
    Plus,
    Minus,
    Not,
    Complement,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum BinaryOperator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    ShiftLeft,
    ShiftRight,
    BitAnd,
    BitXor,
    BitOr,
    Less,
    Greater,
    LessEqual,
    GreaterEqual,
    Equal,
    NotEqual,
    And,
    Xor,
    Or,
    Sequence,
}

#[derive(Clone, Copy)]
pub(crate) struct TypeSpecifier {
    pub name: TypeName,
    pub array: Option<Brackets>,
    pub position: Position,
}

#[derive(Clone, Copy)]
pub(crate) enum TypeName {
    Keyword(Element),
    Identifier(Symbol),
    Struct(Id<StructSpecifier>),
}

#[derive(Clone, Copy)]
pub(crate) struct Brackets {
    pub size: Option<Id<Expression>>,
    pub position: Position,
}

pub(crate) struct StructSpecifier {
    pub name: Option<Name>,
    pub members: Vec<Declaration>,
}

#[derive(Default)]
pub(crate) struct Qualifiers {
    /// In the order written.
    pub words: Vec<(Qualifier, Position)>,
    /// What stands in the parentheses after `layout`.
    pub layout: Vec<LayoutItem>,
}

#[derive(Clone, Copy)]
pub(crate) struct LayoutItem {
    pub name: Name,
    pub value: Option<u32>,
}

pub(crate) struct InterfaceBlock {
    pub qualifiers: Qualifiers,
    pub name: Name,
    pub members: Vec<Declaration>,
    pub instance: Option<Name>,
    pub array: Option<Brackets>,
}

pub(crate) struct QualifiedType {
    pub qualifiers: Qualifiers,
    pub specifier: TypeSpecifier,
}

pub(crate) struct Declaration {
    pub ty: QualifiedType,
    pub declarators: Vec<Declarator>,
}

pub(crate) struct Declarator {
    pub name: Name,
    pub array: Option<Brackets>,
    pub initializer: Option<Id<Expression>>,
}

pub(crate) struct Function {
    pub result: QualifiedType,
    pub name: Name,
    pub parameters: Vec<Parameter>,
    /// A prototype has none.
    pub body: Option<Vec<Id<Statement>>>,
}

pub(crate) struct Parameter {
    pub ty: QualifiedType,
    pub name: Option<Name>,
    pub array: Option<Brackets>,
}

pub(crate) struct Statement {
    pub kind: StatementKind,
    pub position: Position,
}

pub(crate) enum StatementKind {
    /// Text that could not be parsed, and has been reported.
    Error,
    Block(Vec<Id<Statement>>),
    Expression(Id<Expression>),
    Declaration(Box<Declaration>),
    /// `invariant a, b;`
    Invariant(Vec<Name>),
    /// Such as `layout(points) in;`
    Defaults(Box<Qualifiers>),
    /// Such as `precision highp float;`
    Precision(Precision, TypeSpecifier),
    InterfaceBlock(Box<InterfaceBlock>),
    Function(Box<Function>),
    Switch(Id<Expression>, Vec<Id<Statement>>),
    /// `case`, or with no value `default`.
    Label(Option<Id<Expression>>),
    /// An `if` with all its `else if`s.
    If {
        branches: Vec<(Id<Expression>, Id<Statement>)>,
        otherwise: Option<Id<Statement>>,
    },
    /// `for` and `while`.
    For(Box<For>),
    Do {
        body: Id<Statement>,
        condition: Id<Expression>,
    },
    Break,
    Continue,
    Discard,
    Return(Option<Id<Expression>>),
}

pub(crate) struct For {
    pub start: Option<Id<Statement>>,
    pub condition: Option<Condition>,
    pub step: Option<Id<Expression>>,
    pub body: Id<Statement>,
}

pub(crate) enum Condition {
    Expression(Id<Expression>),
    /// Of one variable, with an initializer.
    Declaration(Declaration),
}
