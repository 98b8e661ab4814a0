//! Finds the library that belongs to this `softgl-run`. libglvnd turns to Mesa in silence when a vendor does not load,
//! so we load it first.

use std::ffi::{CStr, CString, OsStr, c_char, c_void};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::{env, io, ptr};

use softgl::gl;
use softgl::platform::native::{SoftglConfig, SoftglContext};

use crate::gl_libraries::{self, STANDALONE, SUPPLEMENT};
use crate::set_variable;

const SONAME: &str = "libsoftgl.so.0";
/// Not `egl.json`, whose relative path libglvnd before 1.3.4 would follow from the working directory.
const EGL_MANIFEST: &str = "egl-on-path.json";

pub struct Library {
    pub path: PathBuf,
    /// Holds a link, or a small library, for each name under which the library is looked for.
    links: PathBuf,
    handle: *mut c_void,
}

impl Library {
    pub fn find() -> Result<Self, String> {
        let program = own_path().map_err(|error| format!("cannot find my own path: {error}"))?;
        let beside = program.parent().unwrap_or(&program);
        // A build tree, then a prefix.
        let places = [beside.to_owned(), beside.with_file_name("lib")];
        let place = places.iter().find(|place| place.join(SONAME).exists());
        let place = place.ok_or_else(|| format!("cannot find {SONAME} in {:?} or {:?}", places[0], places[1]))?;

        let (path, links) = (place.join(SONAME), place.join("softgl"));
        let needed = ["libGLX_softgl.so.0", "libEGL_softgl.so.0", "libOSMesa.so", "libOSMesa.so.8", EGL_MANIFEST];
        if let Some(missing) = needed.iter().map(|name| links.join(name)).find(|file| !file.exists()) {
            return Err(format!("{missing:?} is missing; install softgl again"));
        }
        if links.as_os_str().as_bytes().iter().any(|byte| b":;$".contains(byte)) {
            return Err(format!("{links:?} cannot go on the library path, since it has one of : ; $ in it"));
        }
        let library = Self { handle: open(&path)?, path, links };
        [c"__glx_Main", c"__egl_Main", c"OSMesaMakeCurrent"]
            .into_iter()
            .try_for_each(|name| library.symbol(name).map(drop))?;
        Ok(library)
    }

    fn symbol(&self, name: &CStr) -> Result<*mut c_void, String> {
        // SAFETY: the handle is open.
        let address = unsafe { libc::dlsym(self.handle, name.as_ptr()) };
        if address.is_null() {
            Err(format!("{:?} is not libsoftgl: it lacks {name:?}", self.path))
        } else {
            Ok(address)
        }
    }

    /// Whether the file is this library, under any of its names, or one of the small ones that lead to it.
    pub fn is(&self, file: &Path) -> bool {
        let own = [&self.path, &self.links].into_iter().flat_map(|own| own.canonicalize());
        file.canonicalize().is_ok_and(|file| own.into_iter().any(|own| file.starts_with(own)))
    }

    /// Sets the variables that make the loader and libglvnd choose the library.
    pub fn select(&self) -> Result<(), String> {
        let mut folders = vec![self.links.clone()];
        if let Some(name) = gl_libraries::choose()? {
            let folder = self.links.join(name);
            if !folder.is_dir() {
                return Err(format!("{folder:?} is missing; install softgl again"));
            }
            folders.push(folder);
        }
        // What an outer launcher has chosen gives way.
        let own = [self.links.clone(), self.links.join(STANDALONE), self.links.join(SUPPLEMENT)];
        let rest = env::var_os("LD_LIBRARY_PATH").filter(|rest| !rest.is_empty());
        folders.extend(rest.iter().flat_map(env::split_paths).filter(|folder| !own.contains(folder)));
        set_variable("LD_LIBRARY_PATH", env::join_paths(folders).map_err(|error| error.to_string())?);
        set_variable("__EGL_VENDOR_LIBRARY_FILENAMES", self.links.join(EGL_MANIFEST));
        // A vendor that is forced for one screen would win over the general choice.
        let forced = env::vars_os().filter_map(|(name, _)| name.into_string().ok());
        let forced = forced.filter(|name| name.starts_with("__GLX_FORCE_VENDOR_LIBRARY_"));
        forced.chain(["__GLX_VENDOR_LIBRARY_NAME".to_owned()]).for_each(|name| set_variable(&name, "softgl"));
        Ok(())
    }

    /// The renderer, version and extensions of a new context.
    pub fn strings(&self) -> Result<[String; 3], String> {
        use std::mem::transmute;
        type Address = *mut c_void;
        // SAFETY: these are the types that softgl.h declares, and zeros are the configuration's defaults.
        unsafe {
            let create = transmute::<Address, extern "C" fn(&SoftglConfig) -> *mut SoftglContext>(
                self.symbol(c"softglCreateContext")?,
            );
            let make_current =
                transmute::<Address, extern "C" fn(*mut SoftglContext) -> bool>(self.symbol(c"softglMakeCurrent")?);
            let get_string = transmute::<Address, extern "C" fn(u32) -> *const c_char>(self.symbol(c"glGetString")?);
            let context =
                create(&SoftglConfig { size: size_of::<SoftglConfig>(), width: 1, height: 1, ..std::mem::zeroed() });
            if context.is_null() || !make_current(context) {
                return Err(format!("{:?} cannot create a context", self.path));
            }
            let names = [gl::RENDERER, gl::VERSION, gl::EXTENSIONS];
            Ok(names.map(|name| CStr::from_ptr(get_string(name)).to_string_lossy().into_owned()))
        }
    }
}

/// A bare root has no `/proc`, and there the path by which we were started serves.
fn own_path() -> io::Result<PathBuf> {
    env::current_exe().or_else(|error| {
        // SAFETY: the entry is null, or a C string that lasts as long as the process.
        let started_as = unsafe {
            let name = ptr::with_exposed_provenance::<c_char>(libc::getauxval(libc::AT_EXECFN) as usize);
            (!name.is_null()).then(|| CStr::from_ptr(name))
        };
        Path::new(OsStr::from_bytes(started_as.ok_or(error)?.to_bytes())).canonicalize()
    })
}

fn open(path: &Path) -> Result<*mut c_void, String> {
    let name = CString::new(path.as_os_str().as_bytes()).map_err(|error| error.to_string())?;
    // SAFETY: the file is the one that the program would load, and a failure leaves a message.
    unsafe {
        let handle = libc::dlopen(name.as_ptr(), libc::RTLD_NOW);
        if handle.is_null() {
            return Err(format!("cannot load the library: {}", CStr::from_ptr(libc::dlerror()).to_string_lossy()));
        }
        Ok(handle)
    }
}
