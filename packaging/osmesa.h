/* Stands in for Mesa's GL/osmesa.h, for programs that are built with softgl's osmesa.pc.
 *
 * Like Mesa's, it brings the system's GL/gl.h and declares nothing else of OpenGL, so a program may keep its own
 * pointers to functions. On a system without that header, softgl.h takes its place. */
#ifndef OSMESA_H

#ifdef __has_include
#if __has_include(<GL/gl.h>)
#include <GL/gl.h>
#else
#include <softgl.h>
#endif
#else
#include <GL/gl.h>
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
