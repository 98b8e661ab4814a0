//! Adds a small draw to the one before it, where the two share all state. Together they fill the vectors of every stage,
//! and pay once for what each draw costs.
//!
//! Only separate primitives are joined, and only if nothing tells from which draw a vertex or a primitive came.

use super::{PADDING, Piece, Queue, QueuedDraw, StateVersions, Stored, Work};
use crate::pipeline::input::{Array, Data, Draw, Indices, Scalar, Topology};
use crate::pipeline::memory::try_push;
use image::OutOfMemory;

/// The most vertices of a draw that is worth joining.
const SMALL: usize = 96;
/// The most vertices of a joined draw, so that there are still pieces for all threads.
const MOST_JOINED: usize = 3072;

impl Queue {
    /// Adds the draw to the last command, if that can be done. Returns its vertices, as a piece of that command.
    #[inline]
    pub fn join(&mut self, draw: &Draw, state: &StateVersions, batch_key: u32) -> Result<Option<Piece>, OutOfMemory> {
        let Some(earlier) = self.joinable_piece(draw, state, batch_key) else { return Ok(None) };
        let count = draw.topology.whole(draw.count);
        let is_joined = if self.has_same_arrays(draw) {
            self.continues_range(draw, earlier.count) || self.append_indices(draw, earlier.count, count)?
        } else {
            self.append_vertices(draw, earlier.count)?
        };
        if !is_joined {
            return Ok(None);
        }
        let total = earlier.count + count;
        let last = self.pieces.last_mut().expect("the earlier draw has a piece");
        *last = Piece { count: total, run_count: total, ..earlier };
        Ok(Some(Piece { first: earlier.count, count, ..*last }))
    }

    /// The last command's only piece, if the draw differs from that command in nothing but its vertices.
    #[inline]
    fn joinable_piece(&self, draw: &Draw, state: &StateVersions, batch_key: u32) -> Option<Piece> {
        let command = self.commands.last().filter(|command| command.batch_key == batch_key)?;
        let Work::Draw(earlier) = &command.work else { return None };
        let piece = *self.pieces.last()?;
        let is_only_piece = usize::from(piece.command) + 1 == self.commands.len()
            && (piece.instance, piece.run_start, piece.first) == (0, 0, 0);
        let is_separate =
            matches!(draw.topology, Topology::Points | Topology::Lines | Topology::Triangles | Topology::Quads);
        let is_small = draw.count <= SMALL && draw.instances == 1 && piece.count + draw.count <= MOST_JOINED;
        let is_alike = earlier.topology == draw.topology && earlier.arrays.len() == draw.arrays.len();
        if !(is_only_piece && is_separate && is_small && is_alike && draw.restart.is_none() && command.state == *state)
        {
            return None;
        }
        // The loop limit ends one draw, and the numbers of primitives start anew with each.
        let loops = state.vertex_shader.is_some_and(|version| self.vertex_shader.get(version).executable.has_loops());
        (!loops && state.geometry_shader.is_none() && command.layout.ids.is_none()).then_some(piece)
    }

    fn last_draw(&self) -> &QueuedDraw {
        let Some(Work::Draw(draw)) = self.commands.last().map(|command| &command.work) else {
            unreachable!("only a draw is joined")
        };
        draw
    }

    /// Each array of the last draw, with the one in its place in another.
    fn array_pairs<'a>(&'a self, draw: &Draw<'a>) -> impl Iterator<Item = (&'a Array, &'a Array)> {
        self.arrays[self.last_draw().arrays.clone()].iter().zip(draw.arrays)
    }

    /// Whether the draw reads the same places in the same buffers as the last.
    fn has_same_arrays(&self, draw: &Draw) -> bool {
        self.array_pairs(draw).all(|(earlier, array)| match (&self.data[earlier.data], draw.data[array.data]) {
            (Stored::Shared(held), Data::Shared(buffer)) => {
                std::ptr::eq(self.buffers.get(*held), &**buffer) && *earlier == Array { data: earlier.data, ..*array }
            }
            _ => false,
        })
    }

    /// Whether both draws take consecutive vertices, and this one starts where the last ends.
    fn continues_range(&self, draw: &Draw, earlier_count: usize) -> bool {
        let earlier = self.last_draw();
        let (Indices::From(start), Indices::From(first)) = (earlier.indices, draw.indices) else { return false };
        earlier.base_vertex == draw.base_vertex && start.wrapping_add(earlier_count as u32) == first
    }

    /// The length of data that can grow, since nothing has been copied after it.
    fn growable_len(&self, data: usize) -> Option<usize> {
        match &self.data[data] {
            Stored::Copied(range) if range.end == self.copied.len() => Some(range.len() - PADDING.len()),
            _ => None,
        }
    }

    /// Adds `gap` zeros and then `bytes` to data that can grow.
    fn grow_data(&mut self, data: usize, gap: usize, bytes: &[u8]) -> Result<(), OutOfMemory> {
        self.copied.try_reserve(gap + bytes.len())?;
        self.copied.resize(self.copied.len() - PADDING.len() + gap, 0);
        self.copied.extend_from_slice(bytes);
        self.copied.extend_from_slice(&PADDING);
        self.bytes += gap + bytes.len();
        let Stored::Copied(range) = &mut self.data[data] else { unreachable!("only copied data grows") };
        range.end = self.copied.len();
        Ok(())
    }

    /// Joins draws that have the same arrays, by one list of indices. Returns whether it has.
    fn append_indices(&mut self, draw: &Draw, earlier_count: usize, count: usize) -> Result<bool, OutOfMemory> {
        let earlier = self.last_draw();
        let list = match earlier.indices {
            Indices::List { data, offset: 0, scalar: Scalar::U32 }
                if earlier.base_vertex == 0 && self.growable_len(data) == Some(earlier_count * size_of::<u32>()) =>
            {
                data
            }
            _ if earlier_count <= SMALL => self.list_indices_of_last_draw(earlier_count)?,
            _ => return Ok(false),
        };
        let indices = &mut [0; SMALL][..count];
        draw.indices.read(|data| draw.data[data].bytes(), 0, draw.base_vertex, indices);
        self.grow_data(list, 0, bytemuck::cast_slice(indices))?;
        Ok(true)
    }

    /// Gives the last draw a list of words for its indices, which can grow. Returns the number of that data.
    fn list_indices_of_last_draw(&mut self, count: usize) -> Result<usize, OutOfMemory> {
        let earlier = self.last_draw();
        let indices = &mut [0; SMALL][..count];
        earlier.indices.read(|data| self.data(data), 0, earlier.base_vertex, indices);
        let list = Stored::Copied(self.copy(bytemuck::cast_slice(indices))?);
        try_push(&mut self.data, list)?;
        let data = self.data.len() - 1;
        let Some(Work::Draw(earlier)) = self.commands.last_mut().map(|command| &mut command.work) else {
            unreachable!("only a draw is joined")
        };
        earlier.indices = Indices::List { data, offset: 0, scalar: Scalar::U32 };
        earlier.base_vertex = 0;
        Ok(data)
    }

    /// Joins draws of consecutive vertices that are copied, and are laid out alike. Returns whether it has.
    fn append_vertices(&mut self, draw: &Draw, earlier_count: usize) -> Result<bool, OutOfMemory> {
        let [Data::Borrowed(bytes)] = *draw.data else { return Ok(false) };
        let Some((data, gap)) = self.place_for_vertices(draw, earlier_count) else { return Ok(false) };
        self.grow_data(data, gap, bytes)?;
        Ok(true)
    }

    /// The data of the last draw, and the gap after which this draw's data would continue all of its arrays.
    fn place_for_vertices(&self, draw: &Draw, earlier_count: usize) -> Option<(usize, usize)> {
        let earlier = self.last_draw();
        let (Indices::From(start), Indices::From(first)) = (earlier.indices, draw.indices) else { return None };
        let reads_vertex_id = self.vertex_shader.current().is_some_and(|(_, interface)| interface.reads_vertex_id);
        if reads_vertex_id || earlier.base_vertex != 0 || draw.base_vertex != 0 {
            return None;
        }
        let next = i128::from(start) + earlier_count as i128;
        let offset = |array: &Array, index: i128| i128::from(array.offset) + index * array.stride as i128;
        let place = |earlier: &Array, array: &Array| offset(earlier, next) - offset(array, first.into());
        let (leading, array) = self.array_pairs(draw).next()?;
        let common_place = place(leading, array);
        let continues = self.array_pairs(draw).all(|(earlier, array)| {
            let is_alike = *earlier == Array { data: leading.data, offset: earlier.offset, ..*array };
            is_alike && array.divisor == 0 && offset(array, first.into()) >= 0 && place(earlier, array) == common_place
        });
        let gap = usize::try_from(common_place - self.growable_len(leading.data)? as i128).ok()?;
        (continues && gap < leading.stride).then_some((leading.data, gap))
    }
}
