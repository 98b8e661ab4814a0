# Defines softgl::softgl (shared), softgl::static and softgl::run, relative to this file so that the prefix can be
# moved, and the function softgl_add_golden_test.
if(TARGET softgl::softgl)
  return()
endif()
get_filename_component(_softgl_prefix "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)

add_library(softgl::softgl SHARED IMPORTED)
set_target_properties(softgl::softgl PROPERTIES
  IMPORTED_LOCATION "${_softgl_prefix}/lib/libsoftgl.so.0"
  IMPORTED_SONAME "libsoftgl.so.0"
  INTERFACE_INCLUDE_DIRECTORIES "${_softgl_prefix}/include")

add_library(softgl::static STATIC IMPORTED)
set_target_properties(softgl::static PROPERTIES
  IMPORTED_LOCATION "${_softgl_prefix}/lib/libsoftgl.a"
  INTERFACE_INCLUDE_DIRECTORIES "${_softgl_prefix}/include"
  INTERFACE_LINK_LIBRARIES "pthread;dl;m")

add_executable(softgl::run IMPORTED)
set_target_properties(softgl::run PROPERTIES IMPORTED_LOCATION "${_softgl_prefix}/bin/softgl-run")

unset(_softgl_prefix)
include("${CMAKE_CURRENT_LIST_DIR}/softglGolden.cmake")
