//! Drops the queued work that a clear is about to hide.

use super::queue::{Command, Queue, Work};
use super::state::{Clear, ColorMasks, Framebuffer, StencilFace};

/// Takes pieces off the end of the queue for as long as the clear of this number overwrites all that they do.
pub fn drop_pieces_under(queue: &mut Queue, framebuffer: &Framebuffer, clear: u16) {
    while let Some(last) = queue.pieces.last().map(|piece| piece.command)
        && hides(queue, framebuffer, queue.command(clear), queue.command(last))
    {
        while queue.pieces.pop_if(|piece| piece.command == last).is_some() {}
    }
}

fn hides(queue: &Queue, framebuffer: &Framebuffer, clear: &Command, earlier: &Command) -> bool {
    let Work::Clear(state) = &clear.work else { unreachable!("only a clear hides commands") };
    if earlier.bounds.intersect(clear.bounds) != earlier.bounds {
        return false;
    }
    let written = match &earlier.work {
        Work::Clear(earlier) => Written::by_clear(earlier),
        _ if is_counted(queue, earlier) => return false,
        _ => Written::by_fragments(queue, earlier),
    };
    written.lies_within(&Written::by_clear(state), framebuffer)
}

/// Whether a draw has an effect other than on the framebuffer: on a query, on the statistics or by the loop limit.
fn is_counted(queue: &Queue, command: &Command) -> bool {
    let state = &command.state;
    let vertex = state.vertex_shader.map(|version| queue.vertex_shader.get(version));
    let fragment = state.fragment_shader.map(|version| queue.fragment_shader.get(version));
    queue.counts_fragments
        || queue.counter[state.counter].is_some()
        || state.geometry_shader.is_some()
        || [vertex, fragment].iter().flatten().any(|shader| shader.executable.has_loops())
}

/// The parts of each pixel that a command may write.
struct Written {
    colors: ColorMasks,
    depth: bool,
    stencil_bits: u8,
}

impl Written {
    fn by_clear(clear: &Clear) -> Self {
        let stencil_bits = clear.stencil.map_or(0, |(_, mask)| mask);
        Self { colors: clear.color_masks, depth: clear.depth.is_some(), stencil_bits }
    }

    fn by_fragments(queue: &Queue, command: &Command) -> Self {
        let state = &queue.fragment[command.state.fragment];
        let faces = state.stencil.iter().flatten().filter(|face| StencilFace::writes(face));
        Self {
            colors: state.color_masks,
            depth: state.depth.is_some_and(|test| test.write),
            stencil_bits: faces.fold(0, |bits, face| bits | face.write_mask),
        }
    }

    /// Parts that the framebuffer lacks do not count.
    fn lies_within(&self, other: &Self, framebuffer: &Framebuffer) -> bool {
        let attached = framebuffer.colors.iter().zip(framebuffer.outputs).filter(|(color, _)| color.is_some());
        let mut masks = attached.map(|(_, output)| [self, other].map(|written| written.colors[usize::from(output)]));
        masks.all(|[own, others]| (0..4).all(|i| !own[i] || others[i]))
            && (!self.depth || other.depth || framebuffer.depth.is_none())
            && (self.stencil_bits & !other.stencil_bits == 0 || framebuffer.stencil.is_none())
    }
}
