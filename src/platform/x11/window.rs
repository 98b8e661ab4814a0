//! Shows frames in an X window or pixmap, through shared memory where the server can attach it.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use super::connection::{Connection, Drawable, DrawableKind};
use super::protocol;
use super::segment::Segment;
use super::setup::Visual;
use super::xcb::{Link, REPLY_HEADER};
use crate::gl::{Buffers, Load, Window};
use image::{Bookmark, Image, Layout, Rect, Transfer, Workers};
use system::ProcessMutex;

pub struct XWindow {
    connection: Arc<Connection>,
    id: u32,
    kind: DrawableKind,
    visual: Visual,
    /// Taken out while it is in use, so that no lock is held across a request.
    frame: ProcessMutex<Option<Frame>>,
}

impl XWindow {
    /// `None` if we cannot draw to the drawable.
    pub fn new(connection: Arc<Connection>, drawable: Drawable) -> Option<Self> {
        let Drawable { id, kind, visual, .. } = drawable;
        Some(Self { connection, id: id.try_into().ok()?, kind, visual: visual?, frame: Default::default() })
    }

    /// Calls `work` with a frame of this size, unless the drawable or the connection has gone.
    fn with_frame<R>(&self, size: [usize; 2], work: impl FnOnce(&Link, &mut Frame) -> Option<R>) -> Option<R> {
        let link = self.connection.link()?;
        let kept = self.frame.lock().take();
        let mut frame = match kept.filter(|frame| frame.size == size && frame.process == std::process::id()) {
            Some(frame) => frame,
            None => Frame::new(self, &link, size)?,
        };
        let result = work(&link, &mut frame);
        let _of_another_thread = self.frame.lock().replace(frame);
        result
    }

    /// Sends the rows of a frame that a rectangle is in, and waits until the server has finished with them.
    fn put(&self, link: &Link, frame: &Frame, area: Rect) -> Option<()> {
        let depth = self.visual.depth;
        let [width, height] = frame.size;
        // X counts rows from the top.
        let rows = height - area.y1 as usize..height - area.y0 as usize;
        let words = match &frame.memory {
            &Memory::Shared { opcode, id, .. } => {
                return link.run(protocol::shm_put_image(opcode, id, self.id, frame.gc, depth, frame.size, rows));
            }
            Memory::Private(words) => words,
        };
        let row_bytes = self.visual.row_bytes(width);
        let rows_at_once = (link.most_request_bytes().saturating_sub(protocol::PUT_IMAGE_HEADER) / row_bytes).max(1);
        let bytes = &bytemuck::cast_slice::<u32, u8>(words)[rows.start * row_bytes..rows.end * row_bytes];
        bytes.chunks(rows_at_once * row_bytes).zip(rows.step_by(rows_at_once)).try_for_each(|(rows, top)| {
            link.run(protocol::put_image(self.id, frame.gc, depth, [width, rows.len() / row_bytes], top, rows))
        })
    }

    /// Brings the drawable's pixels into the frame, and says whether any differ from those that it had. One that does
    /// not keeps its alpha, which the server may have dropped.
    fn get(&self, link: &Link, frame: &mut Frame) -> Option<bool> {
        let reply = link.ask(protocol::get_image(self.id, frame.size))?;
        let (fetched, _) = reply[REPLY_HEADER..].as_chunks::<4>();
        let is_first = !std::mem::replace(&mut frame.is_filled, true);
        let kept_bits = self.visual.kept_bits();
        let mut differs = is_first;
        for (ours, &theirs) in frame.memory.words().iter_mut().zip(fetched) {
            let theirs = u32::from_ne_bytes(theirs);
            if is_first || (*ours ^ theirs) & kept_bits != 0 {
                *ours = theirs;
                differs = true;
            }
        }
        Some(differs)
    }
}

impl Window for XWindow {
    fn is_resizable(&self) -> bool {
        self.kind == DrawableKind::Window
    }

    fn size(&self) -> Option<[usize; 2]> {
        self.is_resizable().then(|| self.connection.size(self.id.into())).flatten()
    }

    fn load(&self, workers: Workers, front: &Image, reason: Load) -> bool {
        // What a new window holds depends on what covers it, so ours start black.
        if self.kind == DrawableKind::Window && reason == Load::FirstUse {
            return false;
        }
        let loaded = self.with_frame([front.width, front.height], |link, frame| {
            self.get(link, frame)?.then(|| {
                let bytes = bytemuck::cast_slice(frame.memory.words());
                image::unpack(
                    workers,
                    &frame.layout,
                    &bytes[..frame.layout.byte_len()],
                    &Transfer::NONE,
                    front.at([0; 3]),
                );
            })
        });
        loaded.is_some()
    }

    fn show(&self, workers: Workers, buffers: &Buffers) {
        self.with_frame(buffers.size(), |link, frame| {
            let bytes = &mut bytemuck::cast_slice_mut(frame.memory.words())[..frame.layout.byte_len()];
            let areas = buffers.front.changed_areas(&mut frame.bookmark);
            let packed = areas.inspect(|&area| image::pack_area(workers, &buffers.front, area, &frame.layout, bytes));
            let changed = packed.reduce(Rect::union)?;
            frame.is_filled = true;
            self.put(link, frame, changed)
        });
        self.connection.report_loss();
    }
}

/// A frame in the server's pixel format, with what it takes to send it.
struct Frame {
    connection: Arc<Connection>,
    /// The process that made it. A forked child neither uses nor frees what the server holds for its parent.
    process: u32,
    size: [usize; 2],
    layout: Layout,
    gc: u32,
    memory: Memory,
    /// Whether the memory holds what the drawable had when we last wrote or read it.
    is_filled: bool,
    /// How far the memory has followed the front buffer.
    bookmark: Bookmark,
}

enum Memory {
    /// With the opcode of MIT-SHM, and the server's name for the segment.
    Shared {
        segment: Segment,
        opcode: u8,
        id: u32,
    },
    Private(Vec<u32>),
}

impl Memory {
    fn new(connection: &Connection, link: &Link, words: usize) -> Option<Self> {
        Self::shared(connection, link, words).or_else(|| bytemuck::try_zeroed_vec(words).ok().map(Self::Private))
    }

    fn shared(connection: &Connection, link: &Link, words: usize) -> Option<Self> {
        if connection.lacks_shared_memory.load(Ordering::Relaxed) {
            return None;
        }
        let segment = Segment::new(words)?;
        let id = link.new_id()?;
        let opcode = connection.extension("MIT-SHM").map(|extension| extension.opcode);
        let opcode = opcode.filter(|&opcode| link.run(protocol::shm_attach(opcode, id, segment.system_id)).is_some());
        connection.lacks_shared_memory.store(opcode.is_none(), Ordering::Relaxed);
        Some(Self::Shared { segment, opcode: opcode?, id })
    }

    fn words(&mut self) -> &mut [u32] {
        match self {
            Self::Shared { segment, .. } => segment.words(),
            Self::Private(words) => words,
        }
    }
}

impl Frame {
    fn new(window: &XWindow, link: &Link, size @ [width, height]: [usize; 2]) -> Option<Self> {
        let connection = window.connection.clone();
        let layout = window.visual.layout(size)?;
        let gc = link.new_id()?;
        let memory = Memory::new(&connection, link, window.visual.row_bytes(width) / 4 * height)?;
        let frame = Self {
            connection,
            process: std::process::id(),
            size,
            layout,
            gc,
            memory,
            is_filled: false,
            bookmark: Bookmark::default(),
        };
        link.run(protocol::create_gc(gc, window.id)).map(|()| frame)
    }
}

impl Drop for Frame {
    fn drop(&mut self) {
        let Some(link) = (self.process == std::process::id()).then(|| self.connection.link()).flatten() else { return };
        if let Memory::Shared { opcode, id, .. } = self.memory {
            link.post(protocol::shm_detach(opcode, id));
        }
        link.run(protocol::free_gc(self.gc));
    }
}
