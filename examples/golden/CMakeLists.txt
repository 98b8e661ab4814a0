# Four golden-image tests of one program.
#
#   cmake -S . -B build -DCMAKE_PREFIX_PATH=$HOME/.local && cmake --build build && cd build
#   ctest -j4 --output-on-failure   # compares the frames with those in golden/
#   SOFTGL_UPDATE=1 ctest -j4       # accepts the new ones
cmake_minimum_required(VERSION 3.13)
project(scenes C)
find_package(softgl REQUIRED)
enable_testing()

add_executable(scenes scenes.c)
target_link_libraries(scenes softgl::softgl)

softgl_add_golden_test(NAME triangle COMMAND scenes triangle)
softgl_add_golden_test(NAME turning COMMAND scenes turning)
softgl_add_golden_test(NAME glass COMMAND scenes glass CAPTURE_WITH alpha)
softgl_add_golden_test(NAME offscreen COMMAND scenes offscreen CAPTURE_WITH reads depth)
