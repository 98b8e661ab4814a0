//! The passes over a finished shader. None of them changes a result, but for `checks`, which is there to.

mod checks;
mod fuse;
mod hoist;
mod prune;
mod rebuild;

pub use checks::with_checks;
pub use fuse::fuse;
pub use hoist::hoist;

use crate::shader::{Instruction, Shader};

/// Drops what no output needs, and folds what the builder could not know while the shader was incomplete.
pub fn optimize(mut shader: Shader) -> Shader {
    prune::prune(&mut shader);
    // Without a loop, the builder has seen all that a second one would.
    if shader.code.contains(&Instruction::Loop) {
        shader = rebuild::rebuild(&shader);
        prune::prune(&mut shader);
    }
    shader
}
