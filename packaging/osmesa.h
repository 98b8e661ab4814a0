/* Stands in for Mesa's GL/osmesa.h, for programs that are built with softgl's osmesa.pc. */
#include <softgl.h>
