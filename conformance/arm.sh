#!/usr/bin/env bash
# arm.sh ARM NATIVE [TEST]...: runs programs of capi-tests under qemu-user, on the build for aarch64 in the folder ARM.
# Without names it runs a quick set, and compares the benchmarks' pictures with those of the build in NATIVE.
set -euo pipefail
arm=$(realpath "$1")
native=$(realpath "$2")
shift 2
source=$(realpath "$(dirname "$0")/..")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
export QEMU_LD_PREFIX=/usr/aarch64-linux-gnu SIMD_LEVELS=portable
flags=(-std=gnu99 -Wall -Wextra -Werror "-I$source/include")
libraries=(-lpthread -ldl -lm)

# A test starts itself again by its first argument. The kernel cannot run it, so that names a script which can.
run_test() {
    aarch64-linux-gnu-gcc "${flags[@]}" "$source/capi-tests/$1.c" "-L$arm" -lsoftgl "${libraries[@]}" -o "$1.arm"
    printf '#!/bin/sh\nexec qemu-aarch64 -E LD_LIBRARY_PATH="%s" -0 "%s" "%s.arm" "$@"\n' \
        "$arm" "$scratch/$1" "$scratch/$1" >"$1"
    chmod +x "$1"
    "./$1"
    echo "aarch64: $1 passed"
}

# compare_scenes PROGRAM SCENE...: without contraction, the programs give both libraries the same numbers.
compare_scenes() {
    cc "${flags[@]}" -O1 -ffp-contract=off "$source/benches/$1.c" "${libraries[@]}" -o scenes
    aarch64-linux-gnu-gcc "${flags[@]}" -O1 -ffp-contract=off "$source/benches/$1.c" "${libraries[@]}" -o scenes.arm
    export SCENES_ONCE=1 SCENES_PIXELS=0.04
    for scene in "${@:2}"; do
        ./scenes "$native/libsoftgl.so" "$scene" native.ppm >/dev/null
        qemu-aarch64 scenes.arm "$arm/libsoftgl.so" "$scene" arm.ppm >/dev/null
        cmp native.ppm arm.ppm
        echo "aarch64: the scene $scene is the same"
    done
}

# The launcher cannot become a program here either, so it only says what it would set.
run_without_libglvnd() {
    aarch64-linux-gnu-gcc "${flags[@]}" "-I$source/capi-tests" -idirafter /usr/include "$source/conformance/$1.c" \
        "-L$arm" "$arm/softgl/standalone/libEGL.so.1" -lsoftgl "${libraries[@]}" -o "$1.arm"
    mapfile -d '' variables < <(qemu-aarch64 "$arm/softgl-run" --environment)
    env DISPLAY= "${variables[@]}" qemu-aarch64 "$1.arm"
    echo "aarch64: $1 passed"
}

export ONLY_HASHES=1
quick=(repeatability odd_floats debug_output es2_draws fragments framebuffers)
for name in "${@:-${quick[@]}}"; do
    run_test "$name"
done
if [ $# = 0 ]; then
    run_without_libglvnd egl
    run_without_libglvnd es2_program
    compare_scenes scenes trilinear aniso16 minmax fill level mesh immediate lists state lines shadows transfer
    compare_scenes shaders phong bump blur noise march skinning pbr deferred volume instances ribbons
fi
