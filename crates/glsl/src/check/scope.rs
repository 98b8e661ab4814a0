//! Which declaration a name refers to (section 4.2).

use crate::arena::Id;
use crate::names::{Map, Symbol};
use crate::types::{Element, Precision, Struct};
use crate::unit::{InterfaceBlock, Variable};

#[derive(Clone, Copy)]
pub(super) enum Entity {
    Variable(Id<Variable>),
    Struct(Id<Struct>),
    /// All the shader's functions of this name.
    Functions,
    /// The name of an interface block, which the shader can use for nothing.
    BlockName,
    Instance(Id<InterfaceBlock>),
}

/// GLSL 1.10 keeps functions apart from variables. A structure is both, since it is also its constructor.
#[derive(Clone, Copy)]
pub(super) enum Namespace {
    Values,
    Callables,
}

#[derive(Clone, Copy)]
struct Binding {
    entity: Entity,
    depth: usize,
}

struct Hidden {
    name: Symbol,
    namespace: Namespace,
    binding: Option<Binding>,
}

#[derive(Default)]
pub(super) struct Scopes {
    has_two_namespaces: bool,
    /// By symbol and namespace.
    visible: Vec<[Option<Binding>; 2]>,
    /// What each declaration replaced, to be put back when its scope closes.
    hidden: Vec<Hidden>,
    /// For each open scope but the global one, the length of `hidden` where it began.
    starts: Vec<usize>,
    default_precisions: Map<Element, Precision>,
    /// What each `precision` statement replaced, with the depth of its scope.
    hidden_precisions: Vec<(usize, Element, Option<Precision>)>,
}

impl Scopes {
    pub fn new(has_two_namespaces: bool) -> Self {
        Self { has_two_namespaces, ..Self::default() }
    }

    pub fn is_global(&self) -> bool {
        self.starts.is_empty()
    }

    pub fn open(&mut self) {
        self.starts.push(self.hidden.len());
    }

    pub fn close(&mut self) {
        let start = self.starts.pop().expect("a scope is open");
        for Hidden { name, namespace, binding } in self.hidden.drain(start..).rev() {
            self.visible[name.index()][namespace as usize] = binding;
        }
        while let Some((_, element, hidden)) = self.hidden_precisions.pop_if(|(depth, ..)| *depth > self.starts.len()) {
            match hidden {
                Some(precision) => self.default_precisions.insert(element, precision),
                None => self.default_precisions.remove(&element),
            };
        }
    }

    pub fn default_precision(&self, element: Element) -> Option<Precision> {
        self.default_precisions.get(&element).copied()
    }

    pub fn set_default_precision(&mut self, element: Element, precision: Precision) {
        let hidden = self.default_precisions.insert(element, precision);
        self.hidden_precisions.push((self.starts.len(), element, hidden));
    }

    fn binding(&self, name: Symbol, namespace: Namespace) -> Option<Binding> {
        self.visible.get(name.index())?[namespace as usize]
    }

    pub fn find(&self, name: Symbol, namespace: Namespace) -> Option<Entity> {
        self.binding(name, namespace).map(|binding| binding.entity)
    }

    /// What the innermost scope itself declares.
    pub fn find_here(&self, name: Symbol, namespace: Namespace) -> Option<Entity> {
        self.binding(name, namespace).filter(|binding| binding.depth == self.starts.len()).map(|binding| binding.entity)
    }

    /// Declares a name, and says whether the innermost scope had it free.
    pub fn declare(&mut self, name: Symbol, entity: Entity) -> bool {
        let namespaces: &[Namespace] = match entity {
            Entity::Variable(_) if self.has_two_namespaces => &[Namespace::Values],
            Entity::Functions if self.has_two_namespaces => &[Namespace::Callables],
            _ => &[Namespace::Values, Namespace::Callables],
        };
        if namespaces.iter().any(|&namespace| self.find_here(name, namespace).is_some()) {
            return false;
        }
        if self.visible.len() <= name.index() {
            self.visible.resize(name.index() + 1, [None; 2]);
        }
        for &namespace in namespaces {
            let binding =
                self.visible[name.index()][namespace as usize].replace(Binding { entity, depth: self.starts.len() });
            self.hidden.push(Hidden { name, namespace, binding });
        }
        true
    }
}
