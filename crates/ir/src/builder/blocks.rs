//! Branches, scopes and loops. When a block closes, the builder forgets its values and what it stored to.

use super::Builder;
use super::known::{Checkpoint, Stored};
use crate::op::TRUE;
use crate::shader::{Instruction, Label, Place, Value};

/// An open scope or loop, for [`Builder::leave`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exit {
    depth: usize,
}

pub(super) struct Block {
    role: Role,
    /// What was known where the block opened.
    known: Checkpoint,
    /// The length of [`Builder::shared_in_blocks`] there.
    shared: usize,
    /// How many of the blocks up to and including this one may end elsewhere than at their `End`, or not run at all.
    branches: usize,
}

enum Role {
    /// A block that nothing reaches. It has no markers.
    Unreachable,
    /// An `If` whose condition is a constant. It has no markers.
    Decided {
        condition: bool,
        else_is_open: bool,
        then_reaches_end: bool,
    },
    Then,
    Else {
        then_reaches_end: bool,
        then_stored: Stored,
    },
    Scope {
        label: Label,
        is_left: bool,
        ends_early: bool,
    },
    Loop {
        label: Label,
        is_left: bool,
    },
}

impl Builder {
    /// Opens a block that runs where the `Bool` holds. [`Self::end`] closes it, with or without an `Else`.
    pub fn begin_if(&mut self, condition: Value) {
        if !self.is_reachable {
            self.open(Role::Unreachable);
        } else if let Some(word) = self.foldable(condition) {
            self.is_reachable = word == TRUE;
            self.open(Role::Decided { condition: word == TRUE, else_is_open: false, then_reaches_end: false });
        } else {
            self.push(Instruction::If(condition));
            self.open(Role::Then);
        }
    }

    pub fn begin_else(&mut self) {
        let mut block = self.blocks.pop().expect("an `If` is open");
        let then_reaches_end = self.is_reachable;
        match block.role {
            Role::Unreachable => {}
            Role::Decided { condition, .. } => {
                self.is_reachable = !condition;
                block.role = Role::Decided { condition, else_is_open: true, then_reaches_end };
            }
            Role::Then => {
                let mut then_stored = Stored::default();
                self.forget_values_of(block.known, block.shared, &mut then_stored);
                self.push(Instruction::Else);
                self.is_reachable = true;
                block.role = Role::Else { then_reaches_end, then_stored };
            }
            Role::Else { .. } | Role::Scope { .. } | Role::Loop { .. } => panic!("`Else` follows an `If`"),
        }
        self.blocks.push(block);
    }

    /// Opens a block that [`Self::leave`] can end early, such as an inlined function or one round of a loop.
    ///
    /// It costs nothing unless it is left from inside a branch.
    pub fn begin_scope(&mut self) -> Exit {
        if !self.is_reachable {
            return self.open(Role::Unreachable);
        }
        let label = Label(self.push(Instruction::Scope).0);
        self.open(Role::Scope { label, is_left: false, ends_early: false })
    }

    /// Opens a block that repeats until it is left. Inside it, nothing is known of the variables at first.
    pub fn begin_loop(&mut self) -> Exit {
        let exit = self.begin_loop_storing_to([]);
        if self.is_reachable {
            self.known.forget_all();
        }
        exit
    }

    /// [`Self::begin_loop`] for a loop whose stores are known in advance.
    pub(crate) fn begin_loop_storing_to(&mut self, places: impl IntoIterator<Item = Place>) -> Exit {
        if !self.is_reachable {
            return self.open(Role::Unreachable);
        }
        let label = Label(self.push(Instruction::Loop).0);
        let exit = self.open(Role::Loop { label, is_left: false });
        for place in places {
            self.known.forget_place(place);
        }
        exit
    }

    /// Goes on after the end of an open scope or loop.
    pub fn leave(&mut self, exit: Exit) {
        if !self.is_reachable {
            return;
        }
        self.is_reachable = false;
        let is_outside_branches =
            self.blocks.last().map(|block| block.branches) == Some(self.blocks[exit.depth].branches);
        let label = match &mut self.blocks[exit.depth].role {
            // Nothing more is emitted in this scope, so running into its end is the same as leaving it.
            Role::Scope { ends_early, .. } if is_outside_branches => {
                *ends_early = true;
                return;
            }
            Role::Scope { label, is_left, .. } | Role::Loop { label, is_left } => {
                *is_left = true;
                *label
            }
            _ => panic!("an exit is used only while its block is open"),
        };
        self.push(Instruction::Leave(label));
    }

    /// Whether some invocations may have left an open scope from inside a branch.
    pub fn may_have_left(&self, exit: Exit) -> bool {
        matches!(self.blocks[exit.depth].role, Role::Scope { is_left: true, .. })
    }

    /// Closes the innermost block.
    pub fn end(&mut self) {
        let block = self.blocks.pop().expect("a block is open");
        let mut stored = Stored::default();
        match block.role {
            Role::Unreachable => return,
            Role::Decided { condition, else_is_open, then_reaches_end } => {
                self.is_reachable |= if else_is_open { then_reaches_end } else { !condition };
                return;
            }
            Role::Scope { label, is_left: false, ends_early } => {
                self.is_reachable |= ends_early;
                self.unused_scopes.push(label.position());
                return;
            }
            Role::Then | Role::Scope { .. } => self.is_reachable = true,
            Role::Else { then_reaches_end, then_stored } => {
                self.is_reachable |= then_reaches_end;
                stored = then_stored;
            }
            Role::Loop { is_left, .. } => self.is_reachable = is_left,
        }
        self.forget_values_of(block.known, block.shared, &mut stored);
        self.known.forget(stored);
        self.push(Instruction::End);
    }

    fn open(&mut self, role: Role) -> Exit {
        let is_branch = !matches!(role, Role::Decided { .. });
        let branches = self.blocks.last().map_or(0, |block| block.branches) + usize::from(is_branch);
        self.blocks.push(Block { role, known: self.known.checkpoint(), shared: self.shared_in_blocks.len(), branches });
        Exit { depth: self.blocks.len() - 1 }
    }

    /// Puts the values of a block out of reach, and adds what it stored to to `stored`.
    fn forget_values_of(&mut self, known: Checkpoint, shared: usize, stored: &mut Stored) {
        self.known.roll_back(known, stored);
        for value in self.shared_in_blocks.drain(shared..) {
            self.shared.remove(&self.shader.code[value.position()]);
        }
    }
}
