#!/usr/bin/env bash
# bare_root.sh TARBALL [SYSROOT]: runs programs that were linked against libglvnd, in a root that holds the unpacked
# tarball and a C library and nothing else, not even /proc or /dev. That is this machine's glibc, or that of SYSROOT.
# Zig, which `make tools` installs, builds the programs for glibc 2.17.
set -euo pipefail
source=$(realpath "$(dirname "$0")/..")
root=$(mktemp -d)
trap 'rm -rf "$root"' EXIT

enter=(chroot "$root")
[ "$(id -u)" = 0 ] || enter=(unshare --map-root-user --root "$root")
if ! "${enter[@]::${#enter[@]}-1}" / true; then
    echo "bare root: SKIPPED, since this user may not change the root"
    exit
fi

mkdir "$root/softgl" "$root/lib64"
tar -C "$root/softgl" --strip-components=1 -xzf "$1"
libc=${2:+$2/lib64}
libc=${libc:-$(dirname "$(realpath "$(cc -print-file-name=libc.so.6)")")}
cp -L "$libc"/{libc.so.6,libm.so.6,libdl.so.2,libpthread.so.0} "$libc"/ld-linux-*.so.? "$root/lib64"
# The loader is looked for in one of these, and looks in one of them.
ln -s lib64 "$root/lib"

# build NAME SOURCE [ARGUMENT]...
build() {
    "$source/build-out/tools/bin/python" -m ziglang cc -target "$(uname -m)-linux-gnu.2.17" -O1 -std=gnu99 \
        "-I$source/capi-tests" "-I$root/softgl/include" -idirafter /usr/include "${@:2}" -o "$root/$1"
}
of_system() { cc -print-file-name="lib$1.so"; }
build egl "$source/conformance/egl.c" "$(of_system EGL)" "$(of_system OpenGL)"
build es1 "$source/conformance/es1_program.c" "$(of_system EGL)" "$(of_system GLESv1_CM)"
build es2 "$source/conformance/es2_program.c" "$(of_system EGL)" "$(of_system GLESv2)"
build es2-by-libgl "$source/conformance/es2_program.c" "$(of_system EGL)" "$(of_system GL)"
build static -DNATIVE "$source/conformance/es2_program.c" "$root/softgl/lib/libsoftgl.a" -lunwind -s

if "${enter[@]}" /es2 2>/dev/null; then
    echo "bare root: a program starts without the launcher, so the root is not bare" >&2
    exit 1
fi
for program in egl es1 es2 es2-by-libgl; do
    "${enter[@]}" /softgl/bin/softgl-run "/$program"
done
"${enter[@]}" /static
echo "bare root: passed on $("${enter[@]}" /lib64/libc.so.6 | sed -n 1p)"
