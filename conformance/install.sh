#!/usr/bin/env bash
# install.sh BUILT: builds the README's program against an unpacked tarball, by each route that the tarball offers.
set -euo pipefail
built=$(realpath "$1")
source=$(realpath "$(dirname "$0")/..")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

make -s -C "$source" dist CARGO=true BUILT="$built" OUT="$scratch/out"
mkdir prefix
tar -C prefix --strip-components=1 -xzf out/softgl-*.tar.gz
awk '/^```$/ { inside = 0 } inside; /^```c$/ { inside = 1 }' "$source/README.md" >triangle.c

# Runs a program, which must write the README's picture.
draws() {
    rm -f triangle.ppm
    "$@"
    test "$(head -c 2 triangle.ppm)" = P6
}

read -ra flags < <(PKG_CONFIG_PATH=$scratch/prefix/lib/pkgconfig pkg-config --cflags --libs softgl)
cc triangle.c "${flags[@]}" -o by-pkg-config
draws ./by-pkg-config

read -ra flags < <(PKG_CONFIG_PATH=$scratch/prefix/lib/softgl/pkgconfig pkg-config --cflags --libs osmesa)
cc -include GL/osmesa.h triangle.c "${flags[@]}" -o by-osmesa
draws ./by-osmesa

# A program for the system's GLES2/gl2.h, with the library in place of libGLESv2.
read -ra flags < <(PKG_CONFIG_PATH=$scratch/prefix/lib/pkgconfig pkg-config --cflags --libs softgl)
cc "$source/conformance/es2_program.c" -lEGL "${flags[@]}" -o es2-by-egl
prefix/bin/softgl-run ./es2-by-egl
cc -DNATIVE "$source/conformance/es2_program.c" "${flags[@]}" -o es2-native
./es2-native

cat >CMakeLists.txt <<'CMAKE'
cmake_minimum_required(VERSION 3.13)
project(triangle C)
find_package(softgl 0.1 REQUIRED)
add_executable(shared triangle.c)
target_link_libraries(shared softgl::softgl)
add_executable(static triangle.c)
target_link_libraries(static softgl::static)
CMAKE
cmake -S . -B cmake -DCMAKE_PREFIX_PATH="$scratch/prefix"
cmake --build cmake
draws cmake/shared
draws cmake/static

__EGL_VENDOR_LIBRARY_FILENAMES=prefix/lib/softgl/egl.json wflinfo -p surfaceless_egl -a gl | grep 'renderer string: softgl'
prefix/bin/softgl-run wflinfo -p surfaceless_egl -a gl | grep 'renderer string: softgl'
