//! OpenGL 1.5 on the CPU, behind a C ABI.
