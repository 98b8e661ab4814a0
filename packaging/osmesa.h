/* Stands in for Mesa's GL/osmesa.h, for programs that are built with softgl's osmesa.pc.
 *
 * Like Mesa's, it brings the system's GL/gl.h, where there is one. It also brings softgl.h, unless the program loads
 * OpenGL's functions itself: a loader such as GLEW has made their names macros, or it defines SOFTGL_OSMESA_ONLY. */
#ifndef OSMESA_H

#ifdef __has_include
#if __has_include(<GL/gl.h>)
#include <GL/gl.h>
#endif
#else
#include <GL/gl.h>
#endif

#if !defined(glGenBuffers) && !defined(SOFTGL_OSMESA_ONLY)
#include <softgl.h>
#endif

#define OSMESA_H

#ifndef SOFTGL_H
#ifdef __cplusplus
extern "C" {
#endif

@OSMESA@

#ifdef __cplusplus
}
#endif
#endif

#endif
