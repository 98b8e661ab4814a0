#!/usr/bin/env bash
# symbols.sh PACKAGE...: no file of a tarball or wheel may need more than glibc 2.17, and each must have its notices.
set -euo pipefail
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

fail() {
    echo "$package: $1" >&2
    exit 1
}

check_file() {
    local newest others
    newest=$({ echo GLIBC_2.17 && readelf --version-info "$1" | { grep -oE 'GLIBC_[A-Z0-9_.]+' || true; }; } | sort -V | tail -n 1)
    [ "$newest" = GLIBC_2.17 ] || fail "${1##*/} needs $newest"
    others=$(readelf --dynamic "$1" | sed -n 's/.*(NEEDED).*\[\(.*\)\]/\1/p' |
        grep -vE '^(lib(c|m|dl|pthread|softgl|EGL|GL|GLX|OpenGL|GLESv2|GLESv1_CM)\.so|ld-linux)' || true)
    [ -z "$others" ] || fail "${1##*/} needs $others"
}

for package; do
    folder=$(mktemp -d -p "$scratch")
    if [[ $package == *.whl ]]; then python3 -m zipfile -e "$package" "$folder"; else tar -C "$folder" -xzf "$package"; fi
    count=0
    while read -r file; do
        cmp -s -n 4 "$file" <(printf '\177ELF') || continue
        check_file "$file"
        count=$((count + 1))
    done < <(find "$folder" -type f)

    # The library, the launcher, and the folders standalone and supplement.
    [ "$count" -ge 23 ] || fail "only $count programs and libraries"
    dynamic=$(readelf --dynamic "$(find "$folder" -type f -name libsoftgl.so.0)")
    for mark in 'soname: [libsoftgl.so.0]' SYMBOLIC NODELETE; do
        [[ $dynamic == *"$mark"* ]] || fail "libsoftgl.so.0 lacks $mark"
    done
    grep -rqs --include=THIRD-PARTY-NOTICES.txt "^LLVM's libunwind" "$folder" || fail "its notices are incomplete"
    echo "$package: $count files need no more than glibc 2.17"
done
