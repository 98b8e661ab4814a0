//! Builds a small vector from its parts without a trip through memory.

/// The same four values, gathered in one register so that they are stored in one piece.
#[inline(always)]
pub fn in_register(values: [f32; 4]) -> [f32; 4] {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 has SSE, and only registers are touched. With intrinsics the compiler loads pairs of
    // values that were stored singly, which is the stall that this avoids.
    unsafe {
        let whole: std::arch::x86_64::__m128;
        std::arch::asm!(
            "movaps {whole}, {x}",
            "unpcklps {whole}, {y}",
            "unpcklps {z}, {w}",
            "movlhps {whole}, {z}",
            whole = out(xmm_reg) whole,
            x = in(xmm_reg) values[0],
            y = in(xmm_reg) values[1],
            z = inout(xmm_reg) values[2] => _,
            w = in(xmm_reg) values[3],
            options(pure, nomem, nostack, preserves_flags),
        );
        bytemuck::cast(whole)
    }
    #[cfg(not(target_arch = "x86_64"))]
    values
}

/// Makes the compiler align the caller's frame to a cache line, so that no vector that it spills straddles two.
/// Without this, the place at which a process's stack happens to start changes a kernel's time by up to a third.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub(crate) fn align_stack() {
    std::hint::black_box(&std::mem::MaybeUninit::<crate::Lanes>::uninit());
}
