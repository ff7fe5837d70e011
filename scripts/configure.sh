#!/bin/sh
# Prints, as make variables, which libraries the compiler can link and the flags that they need.
# Reads CC, CPPFLAGS, CFLAGS, LDFLAGS, PKG_CONFIG and WITHOUT.
set -u

work=$(mktemp -d) || exit 1
trap 'rm -rf "$work"' EXIT

# probe PACKAGE HEADER FUNCTION LINK_FLAG: sets cflags and libs, or fails.
probe() {
    cflags=$($PKG_CONFIG --cflags "$1" 2>/dev/null) || cflags=
    libs=$($PKG_CONFIG --libs "$1" 2>/dev/null) || libs=$4
    printf '#include <%s>\nint main(void) { void (*volatile f)(void) = (void (*)(void))%s; return !f; }\n' \
        "$2" "$3" >"$work/probe.c"
    # shellcheck disable=SC2086,SC2153 # each variable is a list of words, and make sets some
    $CC $CPPFLAGS $CFLAGS $cflags -w "$work/probe.c" -o "$work/probe" $LDFLAGS $libs 2>/dev/null
}

use() {
    echo "DEPENDENCY_CFLAGS += $1 $cflags"
    echo "DEPENDENCY_LIBS += $libs"
}

required() {
    if probe "$@"; then use ''; else echo "MISSING += $1"; fi
}

# optional NAME MACRO, then the arguments of probe.
optional() {
    case " $WITHOUT " in *" $1 "*) return ;; esac
    macro=$2
    shift 2
    if probe "$@"; then use "-D$macro"; fi
}

required htslib htslib/hts.h hts_version -lhts
required zlib zlib.h inflate -lz
optional isal HAVE_ISAL libisal isa-l/igzip_lib.h isal_inflate -lisal
optional lzma HAVE_LZMA liblzma lzma.h lzma_code -llzma
optional zstd HAVE_ZSTD libzstd zstd.h ZSTD_DCtx_setParameter -lzstd
optional bzip2 HAVE_BZIP2 bzip2 bzlib.h BZ2_bzDecompress -lbz2

if probe check check.h srunner_create -lcheck; then
    echo "CHECK_CFLAGS := $cflags"
    echo "CHECK_LIBS := $libs"
fi
echo "BUILT_WITH := $CC $CPPFLAGS $CFLAGS $LDFLAGS"
