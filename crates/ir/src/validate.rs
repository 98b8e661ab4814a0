//! Checks the invariants of a shader. The builder and every pass call it in debug builds.

use crate::interface::{Output, Stage};
use crate::lookup::{Lod, Lookup, Query};
use crate::shader::{Instruction, Place, Shader, Type, Value};

/// Says what is wrong with the shader, if anything.
pub fn validate(shader: &Shader) -> Result<(), String> {
    let mut validator = Validator {
        shader,
        emitted: shader.emitted().collect(),
        open: Vec::new(),
        blocks: Vec::new(),
        is_closed: vec![false; shader.code.len()],
    };
    for (position, instruction) in shader.code.iter().enumerate() {
        validator.check(position, instruction).map_err(|fault| format!("%{position} {instruction:?}: {fault}"))?;
    }
    require(validator.open.is_empty(), "a block is not closed")?;
    for &(output, value) in &shader.outputs {
        validator.type_of(value).map_err(|fault| format!("{output:?}: {fault}"))?;
    }
    Ok(())
}

type Checked<T = ()> = Result<T, &'static str>;

fn require(condition: bool, fault: &'static str) -> Checked {
    if condition { Ok(()) } else { Err(fault) }
}

struct Validator<'a> {
    shader: &'a Shader,
    emitted: Vec<Output>,
    /// The positions of the markers of the open blocks, where an `Else` opens one of its own.
    open: Vec<usize>,
    /// The block of each instruction so far.
    blocks: Vec<Option<usize>>,
    /// For each marker, whether its block has ended.
    is_closed: Vec<bool>,
}

impl Validator<'_> {
    fn check(&mut self, position: usize, instruction: &Instruction) -> Checked {
        let is_fragment = self.shader.stage == Stage::Fragment;
        match *instruction {
            Instruction::Constant(ty, word) => require(ty != Type::Bool || word == 0 || word == !0, "not a Bool")?,
            Instruction::Input(..) | Instruction::Scope | Instruction::Loop => {}
            Instruction::Read { ty, index, .. } => {
                require(ty != Type::Bool, "memory holds no Bool")?;
                self.check_index(index)?;
            }
            Instruction::Op(op, ref operands) => {
                require(operands.len() == op.operands().len(), "the number of operands is wrong")?;
                operands.iter().zip(op.operands()).try_for_each(|(&value, &ty)| self.check_type(value, ty))?;
            }
            Instruction::Derivative(_, value) => {
                require(is_fragment, "only a fragment has derivatives")?;
                self.check_type(value, Type::Float)?;
            }
            Instruction::Lookup(ref lookup) => {
                require(is_fragment || !lookup.takes_derivatives(), "only a fragment has derivatives")?;
                self.check_lookup(instruction, lookup)?;
            }
            Instruction::Component(ty, texel, component) => {
                let is_texel = matches!(self.visible(texel)?, Instruction::Lookup(lookup) if lookup.result == ty);
                require(is_texel, "the operand is not a texel of this type")?;
                require(component < 4, "a texel has four components")?;
            }
            Instruction::Load(_, place) => self.check_place(place)?,
            Instruction::Store(place, value) => {
                self.check_place(place)?;
                self.type_of(value)?;
            }
            Instruction::If(condition) => self.check_type(condition, Type::Bool)?,
            Instruction::Else => require(matches!(self.close()?, Instruction::If(_)), "no If is open")?,
            Instruction::End => drop(self.close()?),
            Instruction::Leave(label) => {
                let target = self.shader.code[..position].get(label.position());
                require(matches!(target, Some(Instruction::Scope | Instruction::Loop)), "not a scope or a loop")?;
                require(!self.is_closed[label.position()], "the block has ended")?;
            }
            Instruction::Discard => require(is_fragment, "only a fragment can be discarded")?,
            Instruction::Emit(ref outputs) => {
                require(self.shader.stage == Stage::Geometry, "only a geometry shader emits")?;
                require(outputs.iter().map(|(output, _)| output).eq(&self.emitted), "the outputs are not the first's")?;
                outputs.iter().try_for_each(|&(_, value)| self.type_of(value).map(drop))?;
            }
            Instruction::EndPrimitive => require(self.shader.stage == Stage::Geometry, "only a geometry shader emits")?,
        }
        let is_constant = matches!(instruction, Instruction::Constant(..));
        self.blocks.push(self.open.last().copied().filter(|_| !is_constant));
        if instruction.opens_block() || *instruction == Instruction::Else {
            self.open.push(position);
        }
        Ok(())
    }

    /// Ends the innermost block, and returns its marker.
    fn close(&mut self) -> Checked<&Instruction> {
        let marker = self.open.pop().ok_or("no block is open")?;
        self.is_closed[marker] = true;
        Ok(&self.shader.code[marker])
    }

    fn visible(&self, value: Value) -> Checked<&Instruction> {
        let block = self.blocks.get(value.position()).ok_or("a value is used before it is made")?;
        require(block.is_none_or(|marker| !self.is_closed[marker]), "a value is used outside its block")?;
        Ok(&self.shader.code[value.position()])
    }

    fn type_of(&self, value: Value) -> Checked<Type> {
        self.visible(value)?.result().ok_or("an operand is not a scalar")
    }

    fn check_type(&self, value: Value, ty: Type) -> Checked {
        require(self.type_of(value)? == ty, "an operand has the wrong type")
    }

    fn check_index(&self, index: Option<Value>) -> Checked {
        index.map_or(Ok(()), |index| self.check_type(index, Type::Int))
    }

    fn check_place(&self, place: Place) -> Checked {
        require(place.variable.slots().end <= self.shader.slot_count(), "the variable is another shader's")?;
        self.check_index(place.index)
    }

    fn check_lookup(&self, instruction: &Instruction, lookup: &Lookup) -> Checked {
        let (count, operand_type) = match lookup.query {
            Query::Filtered => (lookup.shape.coordinates(), Type::Float),
            Query::Texel => (lookup.shape.coordinates(), Type::Int),
            Query::Size => (0, Type::Int),
            Query::Lod => (lookup.shape.axes(), Type::Float),
        };
        require(lookup.coordinates.len() == count, "the number of coordinates is wrong")?;
        require(operand_type == Type::Float || matches!(lookup.lod, Lod::Level(_)), "the query needs a level")?;
        if let Lod::Gradients { x, y } = &lookup.lod {
            require([x.len(), y.len()] == [lookup.shape.axes(); 2], "the size of a gradient is wrong")?;
        }
        let mut checked = Ok(());
        instruction.for_each_operand(|operand| checked = checked.and(self.check_type(operand, operand_type)));
        checked
    }
}
