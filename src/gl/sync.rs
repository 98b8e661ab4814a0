//! Sync objects (ARB_sync).
//!
//! A thread that waits could not run another context's queue. So where contexts share objects, a fence finishes the
//! commands before it, and is signaled from the start. A context that is alone finishes them when the program asks.

use std::sync::atomic::Ordering;

use super::prelude::{
    Context, Error, GLbitfield, GLenum, GLint, GLuint, GLuint64, OutArray, Result, Value, bail, ensure, gl,
};

/// Added to a name to make its handle, so that a small number that is cast to `GLsync` is not one by chance.
const FIRST_HANDLE: usize = 0x5000_0000;

pub(crate) struct Sync {
    label: Vec<u8>,
    /// The flushes of its context before it was made, if commands before it were left in the queue.
    queued_after: Option<u64>,
}

fn name_of(handle: usize) -> GLuint {
    GLuint::try_from(handle.wrapping_sub(FIRST_HANDLE)).unwrap_or(0)
}

impl Context {
    /// Fails unless the handle is that of a sync object. Its label is all that can change.
    pub(crate) fn with_sync_label<R>(&self, handle: usize, action: impl FnOnce(&mut Vec<u8>) -> R) -> Result<R> {
        match self.shared.syncs.lock().get_mut(name_of(handle)) {
            Some(sync) => Ok(action(&mut sync.label)),
            None => bail!(INVALID_VALUE, "{handle:#x} is not a sync object"),
        }
    }

    fn check_sync(&self, handle: usize) -> Result {
        self.with_sync_label(handle, |_| ())
    }

    /// Runs the commands before a fence, if they are still queued. Another context's are there only if it has not
    /// flushed since it was alone, and then the specification does not promise that they will ever run (5.3.2 of 3.3).
    fn complete_fence(&mut self, handle: usize) {
        let queued_after = self.shared.syncs.lock().get(name_of(handle)).and_then(|sync| sync.queued_after);
        if queued_after == Some(self.renderer.flushes()) {
            self.renderer.flush();
        }
    }

    #[gl("FenceSync")]
    pub(crate) fn fence_sync(&mut self, condition: GLenum, flags: GLbitfield) -> Result<usize> {
        if condition != gl::SYNC_GPU_COMMANDS_COMPLETE {
            return Err(Error::bad_enum("condition", condition));
        }
        ensure!(flags == 0, INVALID_VALUE, "flags is {flags:#x}, but must be 0");
        let is_alone = !self.shared.has_several_contexts.load(Ordering::Relaxed);
        if !is_alone {
            self.renderer.flush();
        }
        let sync = Sync { label: Vec::new(), queued_after: is_alone.then(|| self.renderer.flushes()) };
        let mut syncs = self.shared.syncs.lock();
        let name = syncs.generate_range(1)?;
        syncs.insert(name, sync)?;
        Ok(FIRST_HANDLE + name as usize)
    }

    #[gl("IsSync")]
    pub(crate) fn is_sync(&self, sync: usize) -> bool {
        self.shared.syncs.lock().get(name_of(sync)).is_some()
    }

    #[gl("DeleteSync", unlisted)]
    pub(crate) fn delete_sync(&mut self, sync: usize) -> Result {
        if sync != 0 {
            self.check_sync(sync)?;
            self.shared.syncs.lock().remove(name_of(sync));
        }
        Ok(())
    }

    #[gl("ClientWaitSync", failure = gl::WAIT_FAILED)]
    pub(crate) fn client_wait_sync(&mut self, sync: usize, flags: GLbitfield, _timeout: GLuint64) -> Result<GLenum> {
        self.check_sync(sync)?;
        let unknown = flags & !gl::SYNC_FLUSH_COMMANDS_BIT;
        ensure!(unknown == 0, INVALID_VALUE, "flags is {flags:#x}, but its only bit is GL_SYNC_FLUSH_COMMANDS_BIT");
        self.complete_fence(sync);
        Ok(gl::ALREADY_SIGNALED)
    }

    #[gl("WaitSync")]
    pub(crate) fn wait_sync(&self, sync: usize, flags: GLbitfield, timeout: GLuint64) -> Result {
        self.check_sync(sync)?;
        ensure!(flags == 0, INVALID_VALUE, "flags is {flags:#x}, but must be 0");
        ensure!(timeout == gl::TIMEOUT_IGNORED, INVALID_VALUE, "timeout is {timeout}, not GL_TIMEOUT_IGNORED");
        Ok(())
    }

    #[gl("GetSynciv")]
    pub(crate) fn get_sync(&mut self, sync: usize, pname: GLenum, values: OutArray<GLint>) -> Result {
        self.check_sync(sync)?;
        let value = match pname {
            gl::OBJECT_TYPE => gl::SYNC_FENCE,
            gl::SYNC_STATUS => {
                self.complete_fence(sync);
                gl::SIGNALED
            }
            gl::SYNC_CONDITION => gl::SYNC_GPU_COMMANDS_COMPLETE,
            gl::SYNC_FLAGS => 0,
            _ => return Err(Error::bad_enum("pname", pname)),
        };
        values.write(&[value as GLint])
    }

    #[gl(get)]
    pub(crate) fn sync_rows(&self, pname: GLenum) -> Option<Value> {
        match pname {
            // No wait lasts, so any time is true. Programs expect one above zero, and this is a second.
            gl::MAX_SERVER_WAIT_TIMEOUT => Some(Value::int(1_000_000_000)),
            _ => None,
        }
    }
}
