#!/bin/sh
# Runs tables of command-line cases. Usage: run.sh PROGRAM FILE.cases...
#
# A case is a paragraph, and runs in an empty folder with PROGRAM on the PATH as strandscan:
#   # its title
#   $ a line of shell; $DATA is the data folder, and `fa SEQUENCE` prints a record named s
#   ? the exit status of the last command, if it is not 0
#   ! text that a line of standard error must hold; there is one of these for each line
#   the other lines are standard output, with a blank for each tab
set -eu

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work/bin" "$work/cases"
ln -s "$(cd "$(dirname "$1")" && pwd)/$(basename "$1")" "$work/bin/strandscan"
DATA=$(cd "$(dirname "$0")/../../data" && pwd)
PATH=$work/bin:$PATH
LC_ALL=C
export DATA LC_ALL
shift

awk -v folder="$work/cases" '
    FNR == 1 || !NF { open = 0 }
    !NF { next }
    !open { open = 1; stem = sprintf("%s/%04d", folder, ++count); add("title", FILENAME ":" FNR) }
    /^# / { add("title", substr($0, 3)); next }
    /^\$ / { add("sh", substr($0, 3)); next }
    /^\? / { add("status", substr($0, 3)); next }
    /^! / { add("err", substr($0, 3)); next }
    { add("out", $0) }
    function add(kind, text,    file) { file = stem "." kind; print text >>file; close(file) }
' "$@"

errors_fit() {
    [ "$(wc -l <"$1.err")" -eq "$(wc -l <"$1.stderr")" ] || return 1
    while IFS= read -r text; do
        grep -qF -e "$text" "$1.stderr" || return 1
    done <"$1.err"
}

passes() {
    touch "$1.out" "$1.err"
    [ -f "$1.status" ] || echo 0 >"$1.status"
    mkdir "$1.folder"
    status=0
    # shellcheck disable=SC2016 # the inner shell expands these
    (cd "$1.folder" && sh -c 'fa() { printf ">s\n%s\n" "$1"; }; . "$0"' "$1.sh") \
        </dev/null >"$1.stdout" 2>"$1.stderr" || status=$?
    tr '\t' ' ' <"$1.stdout" | diff "$1.out" - >"$1.diff" &&
        [ "$status" -eq "$(cat "$1.status")" ] && errors_fit "$1"
}

passed=0
failed=0
for script in "$work"/cases/*.sh; do
    stem=${script%.sh}
    if passes "$stem"; then
        passed=$((passed + 1))
    else
        failed=$((failed + 1))
        echo "FAILED, with status $status: $(tr '\n' ' ' <"$stem.title")"
        cat "$stem.diff" "$stem.stderr"
    fi
done
echo "cli: $passed passed, $failed failed"
[ "$failed" -eq 0 ]
