//! Rendering contexts (GLX 3.3.7), and what each is current on.

use std::ffi::c_int;
use std::sync::Arc;

use parking_lot::Mutex;
use x11_dl::glx::arb::{
    GLX_CONTEXT_FLAGS_ARB, GLX_CONTEXT_MAJOR_VERSION_ARB, GLX_CONTEXT_MINOR_VERSION_ARB, GLX_CONTEXT_PROFILE_MASK_ARB,
};
use x11_dl::glx::{GLX_COLOR_INDEX_TYPE, GLX_RENDER_TYPE, GLX_RGBA_TYPE, GLX_SCREEN};

use super::drawable::{Drawable, Kind};
use super::error::Error;
use crate::platform::config::Config;
use crate::platform::context::{self, Client, Context};
use crate::platform::handles::{Handles, handle_of};
use crate::platform::request::{self, Api, ContextRequest, Profile, Refusal};
use crate::platform::x11::{XDisplay, XID};
use crate::platform::{Attributes, environment_settings};
use crate::settings::{Settings, Version};

pub struct GlxContext {
    pub context: Context,
    display: Arc<XDisplay>,
    pub config: Config,
    api: Api,
    needs_drawable: bool,
    binding: Mutex<Option<Binding>>,
}

/// What a context is current on. It keeps a destroyed drawable alive.
#[derive(Clone)]
pub struct Binding {
    pub display: Arc<XDisplay>,
    /// The names that the program gave for the draw and the read drawable.
    pub ids: [XID; 2],
    /// The draw and the read drawable. Some contexts can do without.
    pub drawables: Option<[Arc<Drawable>; 2]>,
}

impl Binding {
    pub fn draw(&self) -> Option<&Arc<Drawable>> {
        self.drawables.as_ref().map(|[draw, _]| draw)
    }

    fn has_lost_its_window(&self) -> bool {
        self.draw().is_some_and(|draw| draw.is_gone())
    }
}

impl Client for GlxContext {
    fn context(&self) -> &Context {
        &self.context
    }

    fn is_of_window_system(&self) -> bool {
        true
    }

    fn released(&self) {
        let _ = self.context.with(|gl| gl.bind_surfaces(None, None));
        let _dropped_after_the_lock = self.binding.lock().take();
    }
}

pub type Handle = *mut GlxContext;

static CONTEXTS: Handles<GlxContext> = Handles::new();

/// A destroyed context keeps its handle while it is current.
pub fn find(handle: Handle) -> Result<Arc<GlxContext>, Error> {
    let current = || context::current().filter(|current| handle_of(current) == handle);
    CONTEXTS.get(handle).or_else(current).ok_or(Error::GlxBadContext)
}

pub fn destroy(handle: Handle) {
    CONTEXTS.remove(handle);
}

pub fn current_binding() -> Option<Binding> {
    context::current::<GlxContext>()?.binding.lock().clone()
}

/// Ends the contexts of a display that libglvnd has forgotten. It tells no vendor to release the current one.
pub fn forget_contexts(display: &XDisplay) {
    if current_binding().is_some_and(|binding| std::ptr::eq(&*binding.display, display)) {
        context::abandon();
    }
    CONTEXTS.remove_all(|known| std::ptr::eq(&*known.display, display));
}

fn parse(screen: usize, attributes: impl Attributes) -> Result<(ContextRequest, c_int), Refusal<Error>> {
    let mut request = ContextRequest::DEFAULT;
    let mut render_type = GLX_RGBA_TYPE;
    for (name, value) in attributes {
        match name {
            GLX_CONTEXT_MAJOR_VERSION_ARB => request.version.0 = value,
            GLX_CONTEXT_MINOR_VERSION_ARB => request.version.1 = value,
            GLX_CONTEXT_PROFILE_MASK_ARB => request.profile = Profile(value),
            GLX_CONTEXT_FLAGS_ARB if value & !ContextRequest::FLAGS == 0 => request.flags = value,
            GLX_RENDER_TYPE if matches!(value, GLX_RGBA_TYPE | GLX_COLOR_INDEX_TYPE) => render_type = value,
            GLX_SCREEN if value == screen as c_int => {}
            _ => return Err(Refusal::new(Error::BadValue, request::unknown_attribute(name, value))),
        }
    }
    if request.profile == Profile::ES {
        request.api = Api::OpenGlEs;
    }
    Ok((request, render_type))
}

/// GLX_EXT_create_context_es_profile knows its bit only with a version of OpenGL ES whose API we offer.
fn check_profile(request: &ContextRequest, settings: &Settings) -> Result<(), Refusal<()>> {
    if request.api == Api::OpenGl {
        return request.check_profile();
    }
    ContextRequest { flags: 0, ..*request }.check_existence(settings)?;
    match request::es_version(settings, request.version.0) {
        Some(_) => Ok(()),
        None => Err(Refusal::new((), request.not_offered(request, settings))),
    }
}

pub fn create(
    display: &Arc<XDisplay>,
    config: Config,
    share: Handle,
    attributes: impl Attributes,
) -> Result<Handle, Refusal<Error>> {
    let (request, render_type) = parse(config.screen, attributes)?;
    let share = (!share.is_null()).then(|| find(share)).transpose();
    let share = share.map_err(|error| Refusal::new(error, "the context to share with does not exist"))?;
    let settings = environment_settings();
    check_profile(&request, &settings).map_err(|refusal| refusal.with_error(Error::GlxBadProfile))?;
    if render_type != GLX_RGBA_TYPE {
        return Err(Refusal::new(Error::BadMatch, "colour indices were asked for, and softgl offers RGBA"));
    }
    if share.as_ref().is_some_and(|share| share.config.screen != config.screen) {
        return Err(Refusal::new(Error::BadMatch, "the context to share with is on another screen"));
    }
    request.check_existence(&settings).map_err(|refusal| refusal.with_error(Error::BadMatch))?;
    let mut settings = request.grant(settings).map_err(|refusal| refusal.with_error(Error::GlxBadFbConfig))?;
    settings.version = request.latest_stand_in(&settings);
    let context = Context::new(&settings, config.buffers(), request.is_debug(), share.as_deref().map(Client::context));
    Ok(CONTEXTS.insert(GlxContext {
        context,
        display: display.clone(),
        config,
        api: request.api,
        needs_drawable: match request.api {
            Api::OpenGl => settings.version < Version::V3_0,
            Api::OpenGlEs => request::es_needs_surface(&settings),
        },
        binding: Mutex::default(),
    }))
}

/// Makes a context current. `gone` is the error for a picture that its window is no longer there to show.
pub fn bind(glx: Arc<GlxContext>, binding: Binding, gone: fn(XID) -> Error) -> Result<(), Error> {
    let surfaces = match &binding.drawables {
        Some([draw, read]) => {
            let surface = draw.surface_for(glx.config, glx.api)?;
            Some([
                surface.clone(),
                if Arc::ptr_eq(draw, read) { surface } else { read.surface_for(glx.config, glx.api)? },
            ])
        }
        None if glx.needs_drawable => return Err(Error::BadMatch),
        None => None,
    };
    check_leaving(gone)?;
    context::switch(glx.clone(), surfaces.clone())?;
    // X may have drawn to a pixmap since it was last bound.
    for (drawable, surface) in binding.drawables.iter().flatten().zip(surfaces.iter().flatten()) {
        if drawable.kind == Kind::Pixmap {
            surface.reload();
        }
    }
    let _dropped_after_the_lock = glx.binding.lock().replace(binding);
    Ok(())
}

/// Whether the current context may stop being current. After a lost picture, a second try succeeds.
pub fn check_leaving(gone: fn(XID) -> Error) -> Result<(), Error> {
    let Some(binding) = current_binding() else { return Ok(()) };
    if context::with_current(|gl| gl.outside_primitive().is_err() || !gl.is_rendering()) == Some(true) {
        return Err(Error::GlxBadContextState);
    }
    if context::has_unshown_picture() && binding.has_lost_its_window() {
        context::flush();
        return Err(gone(binding.ids[0]));
    }
    Ok(())
}

/// Flushes the current context, and fails if its window is gone.
pub fn flush_current() -> Result<(), Error> {
    context::flush();
    match current_binding().filter(Binding::has_lost_its_window) {
        Some(binding) => Err(Error::GlxBadCurrentDrawable(binding.ids[0])),
        None => Ok(()),
    }
}
