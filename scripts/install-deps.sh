#!/bin/sh
# Installs the Debian or Ubuntu packages that are missing: those that building and `make test` need,
# and any that are named as arguments.
set -eu

packages="gcc libc6-dev binutils make pkg-config libhts-dev zlib1g-dev check
    libisal-dev liblzma-dev libzstd-dev libbz2-dev $*"

if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    cat <<'END'
This is not Debian or Ubuntu. If a library is missing, install it with one of these:
  dnf install gcc make pkgconf htslib-devel zlib-devel check-devel isa-l-devel xz-devel libzstd-devel bzip2-devel
  brew install pkgconf htslib check isa-l xz zstd
  conda install -c conda-forge -c bioconda c-compiler make pkg-config htslib zlib check isa-l xz zstd bzip2
END
    [ $# -eq 0 ] || echo "This target also needs what Debian calls: $*"
    exit 0
fi

is_installed() {
    dpkg-query -W -f '${Status}\n' "$1" 2>/dev/null | grep -q 'ok installed'
}

missing=
for package in $packages; do
    is_installed "$package" || missing="$missing $package"
done
[ -n "$missing" ] || exit 0

as_root() {
    if [ "$(id -u)" -eq 0 ]; then
        "$@"
    elif command -v sudo >/dev/null; then
        sudo "$@"
    else
        echo "There is no sudo here. As root, run: apt-get install$missing" >&2
        exit 1
    fi
}

echo "Installing:$missing"
as_root apt-get update -qq
# ISA-L is optional, and is not built for every CPU.
if ! apt-cache show libisal-dev >/dev/null 2>&1; then
    missing=$(echo "$missing" | sed 's/ libisal-dev//')
fi
# shellcheck disable=SC2086 # a list of words
as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
    -o DPkg::Lock::Timeout=300 $missing
