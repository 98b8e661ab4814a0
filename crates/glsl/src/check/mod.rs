//! The type checker (chapters 4 to 6): a syntax tree to a [`Unit`].
//!
//! A function that returns `None` has reported an error, or has met something that was reported before. Checking goes
//! on with the next operand or statement, and the unit is thrown away at the end.

mod block;
mod built_in;
mod call;
mod constant;
mod constructor;
mod expression;
mod function;
mod interface;
mod layout;
mod lookup;
mod operator;
mod precision;
mod qualifier;
mod scope;
mod specifier;
mod statement;
mod switch;
mod variable;

use crate::arena::Id;
use crate::bounds::MAX_NESTING;
use crate::language::{Availability, Language, feature};
use crate::log::{Log, error, warning};
use crate::names::{Map, Names, Set, Symbol};
use crate::source::{Position, Source};
use crate::stack::{Level, Stack};
use crate::syntax::tree::{self as syntax, Name, Tree};
use crate::types::{Field, Precision, Struct, Type};
use crate::unit::{Body, Expression, ExpressionKind, Function, InterfaceBlock, Statement, Storage, Unit, Variable};
use constant::Folder;
use layout::Layout;
use scope::{Entity, Scopes};

/// GLSL ES 3.00, section 3.8.
const MAX_ES_NAME_LENGTH: usize = 1024;

struct Checker<'a> {
    tree: &'a Tree,
    source: &'a Source,
    language: &'a Language,
    log: &'a mut Log,
    stack: &'a Stack,
    unit: Unit,

    scopes: Scopes,
    overloads: Map<Symbol, Vec<Id<Function>>>,
    fields: Map<(Id<Struct>, Symbol), Field>,
    members: Map<(Id<InterfaceBlock>, Symbol), Id<Variable>>,
    /// The built-in variables and structures that the shader has mentioned.
    built_ins: Map<Symbol, Entity>,
    /// Where each function is defined.
    definitions: Map<Id<Function>, Position>,
    /// The functions that have been declared without a body.
    prototypes: Set<Id<Function>>,
    /// Only where precisions matter.
    result_precisions: Map<Id<Function>, Precision>,
    folder: Folder,
    /// The interface blocks that have been declared.
    block_names: Set<(Storage, Symbol)>,
    /// The layout of uniform blocks that say nothing else.
    block_defaults: Layout,
    /// The length of a geometry shader's inputs, once a declaration has given one.
    input_length: Option<u32>,
    /// Whether the shader has declared its outputs in `gl_PerVertex`, which removes the others.
    has_own_per_vertex: bool,
    /// The first colour that a fragment shader writes to.
    color_output: Option<Id<Variable>>,

    /// The function being checked, or else the initializers of the globals.
    current: Current,
    /// How many `,` operators have been seen.
    sequences: usize,
}

struct Current {
    body: Body,
    result: Type,
    may_return: bool,
    open_loops: usize,
    open_switches: usize,
}

impl Current {
    fn new(result: Type) -> Self {
        Self { body: Body::default(), result, may_return: false, open_loops: 0, open_switches: 0 }
    }
}

pub(crate) fn check(
    tree: &Tree,
    source: &Source,
    language: &Language,
    names: Names,
    log: &mut Log,
    stack: &Stack,
) -> Unit {
    let mut checker = Checker {
        tree,
        source,
        language,
        log,
        stack,
        unit: Unit::new(language, names),
        scopes: Scopes::new(language.has(feature::FUNCTION_NAMESPACE)),
        overloads: Map::default(),
        fields: Map::default(),
        members: Map::default(),
        built_ins: Map::default(),
        definitions: Map::default(),
        prototypes: Set::default(),
        result_precisions: Map::default(),
        folder: Folder::new(language.stage),
        block_names: Set::default(),
        block_defaults: Layout::default(),
        input_length: None,
        has_own_per_vertex: false,
        color_output: None,
        current: Current::new(Type::VOID),
        sequences: 0,
    };
    checker.check_stage();
    checker.set_initial_precisions();
    let statements = checker.statements(&tree.items);
    checker.note_implicit_per_vertex();
    checker.check_recursion();
    Unit { initializers: Body { statements, ..checker.current.body }, ..checker.unit }
}

impl<'a> Checker<'a> {
    fn enter(&mut self, position: Position) -> Option<Level<'a>> {
        let level = self.stack.enter(MAX_NESTING);
        if level.is_none() {
            self.log.too_deep(position);
        }
        level.filter(|_| !self.log.is_closed())
    }

    fn check_stage(&mut self) {
        if self.language.stage == ir::Stage::Geometry {
            self.require(feature::GEOMETRY_SHADERS, "a geometry shader", Position(0));
        }
    }

    fn line(&self, position: Position) -> u32 {
        self.source.line_number(position).line
    }

    fn name(&self, symbol: Symbol) -> &str {
        &self.unit.names[symbol]
    }

    fn position(&self, expression: Id<syntax::Expression>) -> Position {
        self.tree.expressions[expression].position
    }

    fn type_of(&self, expression: Id<Expression>) -> Type {
        self.unit.expressions[expression].ty
    }

    /// Reports an error unless the language has `what`.
    fn require(&mut self, availability: Availability, what: &str, position: Position) -> Option<()> {
        self.language.require(availability, what, position, self.log).then_some(())
    }

    /// Reports an error. The text is made by a closure so that it may borrow the checker.
    #[cold]
    #[inline(never)]
    fn fail<T>(&mut self, position: Position, text: impl FnOnce(&Self) -> String) -> Option<T> {
        if !self.log.is_closed() {
            let text = text(self);
            error!(self.log, position, "{text}");
        }
        None
    }

    fn add_expression(&mut self, kind: ExpressionKind, ty: Type) -> Id<Expression> {
        let is_plain = |id: &Id<Expression>| self.unit.expressions[*id].is_plain;
        let is_plain = match &kind {
            ExpressionKind::Constant(_) | ExpressionKind::Variable(_) => true,
            ExpressionKind::Member { instance, .. } => is_plain(instance),
            ExpressionKind::Part { base, .. } | ExpressionKind::Swizzle { base, .. } => is_plain(base),
            ExpressionKind::Index { base, index, .. } => is_plain(base) && is_plain(index),
            ExpressionKind::Operation(operation, operands) => operation.is_foldable() && operands.iter().all(is_plain),
            ExpressionKind::Conditional { condition, then, otherwise } => {
                [condition, then, otherwise].into_iter().all(is_plain)
            }
            ExpressionKind::Assign(_)
            | ExpressionKind::Call(..)
            | ExpressionKind::Split { .. }
            | ExpressionKind::EmitVertex
            | ExpressionKind::EndPrimitive => false,
        };
        self.current.body.size += usize::from(!matches!(kind, ExpressionKind::Constant(_)));
        self.unit.expressions.add(Expression { kind, ty, is_plain, line: 0 })
    }

    fn add_statement(&mut self, statement: Statement) -> Id<Statement> {
        self.current.body.size += 1;
        self.unit.statements.add(statement)
    }

    /// Checks that a shader may use this name for something of its own (sections 3.6 and 3.7).
    fn check_name(&mut self, name: Name) {
        let text = &self.unit.names[name.symbol];
        if text.starts_with("gl_") {
            error!(self.log, name.position, "`{text}` cannot be declared: names that begin with `gl_` are reserved");
        } else if text.len() > MAX_ES_NAME_LENGTH && !self.language.has(feature::LONG_NAMES) {
            error!(self.log, name.position, "a name can have at most {MAX_ES_NAME_LENGTH} characters");
        } else if text.contains("__") {
            warning!(self.log, name.position, "names that contain `__` are reserved");
        }
    }

    fn declare(&mut self, name: Name, entity: Entity) {
        self.check_name(name);
        if !self.scopes.declare(name.symbol, entity) {
            error!(self.log, name.position, "`{}` is already declared in this scope", &self.unit.names[name.symbol]);
        }
    }

    fn declare_variable(&mut self, name: Name, variable: Variable) -> Id<Variable> {
        let id = self.unit.variables.add(variable);
        self.declare(name, Entity::Variable(id));
        id
    }
}
