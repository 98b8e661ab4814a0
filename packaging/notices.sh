#!/bin/sh
# notices.sh TARGET [zig]: prints the licence notices of all that is in a package for a Rust target and is not ours.
# "zig" says that Zig's linker was used, which adds some of its run-time code.
set -eu
target=$1
linker=${2:-}
cd "$(dirname "$0")/.."

heading() {
    rule=$(printf '%80s' '' | tr ' ' =)
    printf '\n%s\n%s\n%s\n' "$rule" "$1" "$rule"
}

fail() {
    echo "notices.sh: $1" >&2
    exit 1
}

# The folder of a crate's source, by its name and version. Asking Cargo would fetch the tests' crates too, so that
# comes second.
source_of() {
    for folder in "${CARGO_HOME:-$HOME/.cargo}"/registry/src/*/"$1-$2"; do
        [ -d "$folder" ] && echo "$folder" && return
    done
    cargo metadata --locked --format-version 1 --filter-platform "$target" | tr , '\n' |
        sed -n "s|^\"manifest_path\":\"\(.*/$1\(-$2\)\{0,1\}\)/Cargo.toml\".*|\1|p" | grep -m 1 . ||
        fail "cannot find the source of $1 $2"
}

# Lines of name, version and licence, for the crates that some kinds of dependency lead to. Ours have a path instead.
crates() {
    tree=$(cargo tree --locked --package softgl --target "$target" --edges "$1" --prefix none --format '{p} {l}')
    echo "$tree" | sed -n -e 's/ (\*)$//' -e '/ (\//d' -e 's/^\([^ ]*\) v/\1 /p' | LC_ALL=C sort -u
}

notices_of_crates() {
    list=$(crates normal,no-proc-macro)
    [ -n "$list" ] || fail "Cargo lists no crates"
    echo "$list" | while read -r name version licence; do
        heading "$name $version ($licence)"
        folder=$(source_of "$name" "$version")
        files=$(find "$folder" -maxdepth 2 -type f | grep -iE '/(licen[cs]e|copying|copyright|notice)[^/]*$' |
            grep -v '\.rs$' | LC_ALL=C sort)
        [ -n "$files" ] || fail "$name has no licence file"
        echo "$files" | while read -r file; do
            printf '\n--- %s\n\n' "${file#"$folder"/}"
            cat "$file"
        done
    done
}

notices_of_the_registry() {
    version=$(crates normal,build | sed -n 's/^khronos_api \([^ ]*\).*/\1/p')
    folder=$(source_of khronos_api "$version")
    heading "The Khronos registries, from which the names and values of OpenGL, GLX and EGL are generated"
    for file in api/xml/gl.xml api/xml/glx.xml api_egl/api/egl.xml; do
        printf '\n--- %s\n\n' "${file##*/}"
        awk '/Copyright/ { inside = 1 } inside && /^ *--/ { exit } inside' "$folder/$file"
    done
    echo "The text of the Apache License, Version 2.0, is above."
}

# Distributions put Rust's notices in places of their own.
notices_of_rust() {
    heading "The standard library of $(rustc --version | cut -d ' ' -f 1-2) (MIT OR Apache-2.0)"
    echo "Copyright The Rust Project Developers. The text of the Apache License, Version 2.0, is above."
    root=$(rustc --print sysroot)
    for file in "$root"/share/doc/rust*/COPYRIGHT-library.html "$root"/share/licenses/rust*/COPYRIGHT* \
        "$root"/share/doc/libstd-rust-dev/copyright; do
        [ -f "$file" ] || continue
        case $file in
        *.html)
            sed -e 's/<[^>]*>//g' -e 's/&lt;\|&#60;/</g' -e 's/&gt;\|&#62;/>/g' -e 's/&quot;\|&#34;/"/g' \
                -e "s/&#x27;\|&#39;/'/g" -e 's/&amp;\|&#38;/\&/g' -e 's/^ *//' "$file" | cat -s
            ;;
        *) cat "$file" ;;
        esac
        return
    done
    echo "notices.sh: this Rust has no file of notices, so only its licence is named" >&2
}

notices_of_zig() {
    library=$({ python3 -m ziglang env || zig env; } 2>/dev/null | sed -n 's/.*lib_dir[" :=]*"\(.*\)".*/\1/p')
    heading "LLVM's libunwind (Apache-2.0 WITH LLVM-exception)"
    cat "$library/libunwind/LICENSE.TXT"
    heading "Zig's compiler run-time (MIT)"
    cat "$library/../LICENSE" 2>/dev/null || echo "Copyright (c) Zig contributors"
}

echo "libsoftgl and softgl-run contain the following work of others. These notices are about that work alone."
notices_of_crates
notices_of_the_registry
notices_of_rust
[ "$linker" != zig ] || notices_of_zig
