#!/bin/sh
set -eu

make -j"${CPU_COUNT:-1}" install BUILD=build/conda PREFIX="$PREFIX" \
    CC="$CC" CPPFLAGS="${CPPFLAGS:-}" CFLAGS="$CFLAGS" LDFLAGS="${LDFLAGS:-}"
