#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| softgl_fuzz::source::run(data));
