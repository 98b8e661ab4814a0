//! A connection to a server, ours or the program's, and the questions that GLX and EGL have for it.
//!
//! A request on the program's connection can run the program's handler for a lost connection, which may exit and so
//! call us again. No lock is held across one.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use x11_dl::xlib::{InputOutput, XID};

use super::protocol;
use super::setup::{Setup, Visual};
use super::xcb::{Link, field};
use render::pipeline::MAX_SIZE;
use system::ProcessMutex;

pub struct Connection {
    /// `None` once the program has closed its connection, which it may do while our surfaces still refer to it.
    link: ProcessMutex<Option<Arc<Link>>>,
    pub setup: Setup,
    pub default_screen: usize,
    /// Set once the server has failed to attach our memory, as a remote one does.
    pub(super) lacks_shared_memory: AtomicBool,
    /// Tells the program that its connection is lost.
    pub(super) on_loss: ProcessMutex<Option<Box<dyn FnOnce() + Send>>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum DrawableKind {
    Window,
    Pixmap,
}

/// A window or pixmap, as the server has just described it.
#[derive(Clone, Copy)]
pub struct Drawable {
    pub id: XID,
    pub kind: DrawableKind,
    pub screen: usize,
    pub size: [usize; 2],
    /// `None` if we cannot draw to it.
    pub visual: Option<Visual>,
}

pub struct Extension {
    pub opcode: u8,
    pub first_event: u8,
    pub first_error: u8,
}

impl Connection {
    pub(super) fn new(link: Link, default_screen: usize) -> Option<Arc<Self>> {
        let setup = Setup::parse(link.setup()?)?;
        let link = ProcessMutex::new(Some(Arc::new(link)));
        Some(Arc::new(Self {
            link,
            setup,
            default_screen,
            lacks_shared_memory: false.into(),
            on_loss: Default::default(),
        }))
    }

    /// Connects to the server that `DISPLAY` names.
    pub fn open() -> Option<Arc<Self>> {
        Link::open().and_then(|(link, screen)| Self::new(link, screen))
    }

    /// `None` if the connection is closed or lost. A forked child gets a link of its own in place of one of ours.
    pub(super) fn link(&self) -> Option<Arc<Link>> {
        let mut link = self.link.lock().clone()?;
        if link.is_inherited() {
            let fresh = Arc::new(Link::open()?.0);
            let mut place = self.link.lock();
            link = place.clone().filter(|other| !other.is_inherited()).unwrap_or_else(|| fresh.clone());
            *place = Some(link.clone());
        }
        Some(link).filter(|link| !link.is_broken())
    }

    pub(super) fn close(&self) {
        self.link.lock().take();
    }

    pub fn is_closed(&self) -> bool {
        self.link.lock().is_none()
    }

    /// Whether the server has gone, or has thrown the program out.
    pub fn is_lost(&self) -> bool {
        self.link.lock().as_ref().is_some_and(|link| link.is_broken())
    }

    /// If the connection is lost, tells the program once, so that one that only draws ends too. Its handler does not
    /// usually return.
    pub(super) fn report_loss(&self) {
        let tell = self.is_lost().then(|| self.on_loss.lock().take());
        tell.flatten().into_iter().for_each(|tell| tell());
    }

    /// Whether the server says that there is no such window. One that cannot be asked says nothing.
    pub fn lacks(&self, window: XID) -> bool {
        self.size(window).is_none() && !self.is_lost()
    }

    /// Waits until the server has done all that was asked of it on this connection.
    pub fn sync(&self) {
        self.link().and_then(|link| link.ask(protocol::get_input_focus()));
    }

    pub fn extension(&self, name: &str) -> Option<Extension> {
        let reply = self.link()?.ask(protocol::query_extension(name))?;
        let [is_present, opcode, first_event, first_error] = field::<[u8; 4]>(&reply, 8)?;
        (is_present != 0).then_some(Extension { opcode, first_event, first_error })
    }

    /// The size of a window or pixmap, cut to the largest that we draw. `None` if there is no such drawable.
    pub fn size(&self, id: XID) -> Option<[usize; 2]> {
        Some(self.geometry(id)?.size)
    }

    fn geometry(&self, id: XID) -> Option<Geometry> {
        let reply = self.link()?.ask(protocol::get_geometry(id.try_into().ok()?))?;
        let size = field::<[u16; 2]>(&reply, 16)?.map(|side| usize::from(side).min(MAX_SIZE));
        Some(Geometry { depth: field(&reply, 1)?, screen: self.setup.screen_of_root(field(&reply, 8)?)?, size })
    }

    /// `None` if there is no such drawable of this kind.
    pub fn drawable(&self, id: XID, kind: DrawableKind) -> Option<Drawable> {
        let Geometry { depth, screen, size } = self.geometry(id)?;
        let attributes = self.link()?.ask(protocol::get_window_attributes(id as u32));
        let visual = match (kind, attributes) {
            (DrawableKind::Window, Some(attributes)) => {
                let has_pixels = i32::from(field::<u16>(&attributes, 12)?) == InputOutput;
                self.setup.screens[screen].visual(field(&attributes, 8)?).filter(|_| has_pixels)
            }
            (DrawableKind::Pixmap, None) => self.setup.screens[screen].visual_of_depth(depth),
            _ => return None,
        };
        Some(Drawable { id, kind, screen, size, visual })
    }
}

struct Geometry {
    depth: u8,
    screen: usize,
    size: [usize; 2],
}

/// An identifier that the server gives to nothing else, since it is that of a tiny pixmap.
pub struct ReservedId {
    connection: Arc<Connection>,
    id: u32,
    process: u32,
}

impl ReservedId {
    pub fn new(connection: &Arc<Connection>) -> Option<Self> {
        let link = connection.link()?;
        let id = link.new_id()?;
        link.run(protocol::create_pixmap(id, connection.setup.screens.first()?.root, 1, [1, 1]))?;
        Some(Self { connection: connection.clone(), id, process: std::process::id() })
    }

    pub fn id(&self) -> XID {
        self.id.into()
    }
}

impl Drop for ReservedId {
    fn drop(&mut self) {
        // A forked child that tidies up must not speak on its parent's connection.
        if self.process == std::process::id() {
            self.connection.link().and_then(|link| link.run(protocol::free_pixmap(self.id)));
        }
    }
}
