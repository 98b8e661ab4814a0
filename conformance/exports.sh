#!/usr/bin/env bash
# exports.sh LAUNCHER: a program that names every function of one of libglvnd's libraries must start on ours.
set -euo pipefail
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

for name in EGL GLX GL OpenGL GLESv2 GLESv1_CM; do
    mapfile -t functions < <(nm -D --defined-only "$(cc -print-file-name="lib$name.so")" | awk '$3 ~ /^e?gl/ { print $3 }')
    test "${#functions[@]}" -ge 39
    {
        printf 'void %s(void);\n' "${functions[@]}"
        echo "void (*all[])(void) = {$(printf '%s,' "${functions[@]}")};"
        echo 'int main(void) { return 0; }'
    } >"$scratch/program.c"
    cc "$scratch/program.c" -Wl,-z,now "-l$name" -o "$scratch/program"
    "$1" --gl-libraries own "$scratch/program"
    loaded=$("$1" --gl-libraries own ldd "$scratch/program")
    [[ $loaded == *"/standalone/lib$name.so"* && $loaded != *libGLdispatch* ]]
done

# The names without a version lead to our libraries in one folder, and to libglvnd's in the other.
cat >"$scratch/version.py" <<'PYTHON'
import ctypes
egl = ctypes.CDLL("libEGL.so")
egl.eglQueryString.restype = ctypes.c_char_p
print(egl.eglQueryString(None, 0x3054).decode(), ctypes.CDLL("libGLX.so").glXGetCurrentContext())
PYTHON
links=$(dirname "$1")/softgl
test "$(LD_LIBRARY_PATH=$links/standalone python3 "$scratch/version.py")" = "1.5 softgl 0"
test "$("$1" env "LD_LIBRARY_PATH=$links:$links/supplement" python3 "$scratch/version.py")" = "1.5 libglvnd 0"
