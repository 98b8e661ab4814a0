//! The host owns the floating-point control register, and may have unmasked exceptions, another rounding mode or
//! flushing to zero. Our arithmetic runs under the IEEE default, and the exception flags that it raises are taken back.

/// Sets the default floating-point state, and restores the host's when dropped.
pub struct FloatGuard(register::Value);

impl FloatGuard {
    #[inline]
    #[must_use]
    pub fn new() -> Self {
        let host = register::get();
        if !register::is_default(host) {
            register::set(register::DEFAULT);
        }
        Self(host)
    }
}

impl Default for FloatGuard {
    fn default() -> Self {
        Self::new()
    }
}

impl Drop for FloatGuard {
    #[inline]
    fn drop(&mut self) {
        // Writing the register costs more than reading it, and most commands raise no flag that the host has not.
        if register::get() != self.0 {
            register::set(self.0);
        }
    }
}

#[cfg(target_arch = "x86_64")]
mod register {
    use std::arch::asm;

    pub type Value = u32;
    pub const DEFAULT: Value = 0x1F80;
    const STICKY_FLAGS: Value = 0x3F;

    #[inline]
    pub fn is_default(value: Value) -> bool {
        value & !STICKY_FLAGS == DEFAULT
    }

    #[inline]
    pub fn get() -> Value {
        let mut value = std::mem::MaybeUninit::<Value>::uninit();
        // SAFETY: the instruction fills the four bytes that it is given.
        unsafe {
            asm!("stmxcsr [{}]", in(reg) value.as_mut_ptr(), options(nostack, preserves_flags));
            value.assume_init()
        }
    }

    #[inline]
    pub fn set(value: Value) {
        // SAFETY: the value is the default, which compiled code assumes, or the host's own on the way back to it.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &value, options(nostack)) }
    }
}

#[cfg(target_arch = "aarch64")]
mod register {
    use std::arch::asm;

    #[derive(Clone, Copy, PartialEq, Eq)]
    pub struct Value {
        control: u64,
        flags: u64,
    }

    pub const DEFAULT: Value = Value { control: 0, flags: 0 };

    #[inline]
    pub fn is_default(value: Value) -> bool {
        value.control == DEFAULT.control
    }

    #[inline]
    pub fn get() -> Value {
        let mut value = DEFAULT;
        // SAFETY: reading the registers has no effect.
        unsafe {
            asm!("mrs {}, fpcr", out(reg) value.control, options(nostack, preserves_flags));
            asm!("mrs {}, fpsr", out(reg) value.flags, options(nostack, preserves_flags));
        }
        value
    }

    #[inline]
    pub fn set(value: Value) {
        // SAFETY: the value is the default, which compiled code assumes, or the host's own on the way back to it.
        unsafe { asm!("msr fpcr, {}", "msr fpsr, {}", in(reg) value.control, in(reg) value.flags, options(nostack)) }
    }
}
