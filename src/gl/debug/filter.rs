//! What identifies a debug message, and which messages are enabled (KHR_debug 5.5.1, 5.5.4).

use crate::gl::prelude::{GLuint, Result, Token, gl, tokens};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum MessageSource {
    Api,
    WindowSystem,
    ShaderCompiler,
    ThirdParty,
    Application,
    Other,
}

tokens!(MessageSource {
    DEBUG_SOURCE_API => Api, DEBUG_SOURCE_WINDOW_SYSTEM => WindowSystem,
    DEBUG_SOURCE_SHADER_COMPILER => ShaderCompiler, DEBUG_SOURCE_THIRD_PARTY => ThirdParty,
    DEBUG_SOURCE_APPLICATION => Application, DEBUG_SOURCE_OTHER => Other,
});

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum MessageType {
    Error,
    Deprecated,
    Undefined,
    Portability,
    Performance,
    Other,
    Marker,
    PushGroup,
    PopGroup,
}

tokens!(MessageType {
    DEBUG_TYPE_ERROR => Error, DEBUG_TYPE_DEPRECATED_BEHAVIOR => Deprecated, DEBUG_TYPE_UNDEFINED_BEHAVIOR => Undefined,
    DEBUG_TYPE_PORTABILITY => Portability, DEBUG_TYPE_PERFORMANCE => Performance, DEBUG_TYPE_OTHER => Other,
    DEBUG_TYPE_MARKER => Marker, DEBUG_TYPE_PUSH_GROUP => PushGroup, DEBUG_TYPE_POP_GROUP => PopGroup,
});

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Severity {
    High,
    Medium,
    Low,
    Notification,
}

tokens!(Severity {
    DEBUG_SEVERITY_HIGH => High, DEBUG_SEVERITY_MEDIUM => Medium, DEBUG_SEVERITY_LOW => Low,
    DEBUG_SEVERITY_NOTIFICATION => Notification,
});

/// A message's source, type and id.
pub(super) type Key = (MessageSource, MessageType, GLuint);

/// Whether a message is enabled, for each [`Severity`] that it might have.
type Volume = [bool; Severity::TOKENS.len()];

pub(super) struct Filter {
    volumes: [[Volume; MessageType::TOKENS.len()]; MessageSource::TOKENS.len()],
    /// The messages that were controlled by their ids, in the order of their keys.
    exceptions: Vec<(Key, Volume)>,
}

impl Default for Filter {
    fn default() -> Self {
        let volume = std::array::from_fn(|severity| severity != Severity::Low as usize);
        Self { volumes: [[volume; MessageType::TOKENS.len()]; MessageSource::TOKENS.len()], exceptions: Vec::new() }
    }
}

impl Filter {
    pub(super) fn try_clone(&self) -> Result<Self> {
        Ok(Self { volumes: self.volumes, exceptions: gl::try_copy(&self.exceptions)? })
    }

    fn find(&self, key: Key) -> std::result::Result<usize, usize> {
        self.exceptions.binary_search_by_key(&key, |&(key, _)| key)
    }

    pub(super) fn passes(&self, key: Key, severity: Severity) -> bool {
        let general = self.volumes[key.0 as usize][key.1 as usize];
        self.find(key).map_or(general, |index| self.exceptions[index].1)[severity as usize]
    }

    pub(super) fn set_ids(
        &mut self,
        origin: MessageSource,
        kind: MessageType,
        ids: &[GLuint],
        enabled: bool,
    ) -> Result {
        self.exceptions.try_reserve(ids.len())?;
        for &id in ids {
            let exception = ((origin, kind, id), [enabled; Severity::TOKENS.len()]);
            match self.find(exception.0) {
                Ok(index) => self.exceptions[index] = exception,
                Err(index) => self.exceptions.insert(index, exception),
            }
        }
        Ok(())
    }

    /// `None` is `DONT_CARE`.
    pub(super) fn set_all(
        &mut self,
        origin: Option<MessageSource>,
        kind: Option<MessageType>,
        severity: Option<Severity>,
        enabled: bool,
    ) {
        let set = |of_origin: usize, of_kind: usize, volume: &mut Volume| {
            if origin.is_none_or(|origin| origin as usize == of_origin)
                && kind.is_none_or(|kind| kind as usize == of_kind)
            {
                match severity {
                    Some(severity) => volume[severity as usize] = enabled,
                    None => volume.fill(enabled),
                }
            }
        };
        for (origin, volumes) in self.volumes.iter_mut().enumerate() {
            volumes.iter_mut().enumerate().for_each(|(kind, volume)| set(origin, kind, volume));
        }
        for ((origin, kind, _), volume) in &mut self.exceptions {
            set(*origin as usize, *kind as usize, volume);
        }
    }
}
