# What every suite loads. Each test runs in an empty folder, with the tools on its PATH.
# shellcheck disable=SC2034,SC2154 # the suites use these variables, and bats sets its own
bats_require_minimum_version 1.5.0

PROJECT=$(cd "$BATS_TEST_DIRNAME/.." && pwd)
TTS_BUILD=${TTS_BUILD:-$PROJECT/build}
SAMPLES=$PROJECT/corpora-samples
FIXTURES=$PROJECT/tests/fixtures
TOY=$FIXTURES/toy.txt
PATH=$TTS_BUILD/bin:$PATH
# A sanitizer's report must not pass for one of our own errors.
export ASAN_OPTIONS=exitcode=99 UBSAN_OPTIONS=exitcode=99:print_stacktrace=1

setup() {
    set -o pipefail
    mkdir "$BATS_TEST_TMPDIR/work" "$BATS_TEST_TMPDIR/scratch"
    export TMPDIR=$BATS_TEST_TMPDIR/scratch
    cd "$BATS_TEST_TMPDIR/work" || return
}

complain() {
    printf '%s\n' "$@" >&2
    return 1
}

# exits STATUS PATTERN COMMAND...: and its standard error matches the extended regular expression.
exits() {
    local wanted=$1 pattern=$2 found=0 log=$BATS_TEST_TMPDIR/stderr
    shift 2
    "$@" >"$BATS_TEST_TMPDIR/stdout" 2>"$log" || found=$?
    if ((found != wanted)) || ! grep -aqE -- "$pattern" "$log"; then
        complain "$*" "wanted status $wanted and /$pattern/; got $found and:" "$(<"$log")"
    fi
}

refuses() { exits 1 "error: .*($1)" "${@:2}"; }
warns() { exits 0 "warning: .*($1)" "${@:2}"; }
same() { [[ $1 == "$2" ]] || complain 'found:' "$1" 'wanted:' "$2"; }

# For two outputs, which would both be empty if their commands failed.
same_output() { if [[ $1 ]]; then same "$1" "$2"; else complain 'there is no output to compare'; fi; }

# A command succeeds, and writes nothing to standard output or to standard error.
says_nothing() {
    local said
    said=$("$@" 2>&1) || complain "$* failed:" "$said" || return
    same "$said" ''
}

# lacks GREP_ARGUMENT...: grep finds nothing, and not because it could not read or search.
lacks() {
    local found=0
    grep "$@" >&2 || found=$?
    ((found == 1)) || complain "grep $* had status $found"
}

# holds '0.1 < 0.2': a comparison of numbers, which fails if one is missing or is NA.
holds() {
    # With a number missing before it, awk would take the minus of "x > - 1" for a sign.
    local lone_sign='(^|[<>=(&|*/+-]) *[-+] '
    if [[ $1 =~ [a-df-zA-Z] || $1 =~ $lone_sign ]] || ! awk "BEGIN { exit !($1) }"; then complain "not so: $1"; fi
}

near() { holds "($1) - ($2) <= $3 && ($2) - ($1) <= $3"; }

# A table from standard input, or the files named, without the lines above its header.
body() { gzip -cdf "$@" | awk 'seen || !/^#/ { seen = 1; print }'; }

# Counts from standard input as one line, "doc:word:count ...", in a fixed order.
cells() { tts-cat -q --to tsv | body - | tail -n +2 | LC_ALL=C sort | tr '\t' : | paste -sd ' '; }

# The value in the row that begins with a name.
figure() { awk -F '\t' -v name="$1" '$1 == name { print $2 }'; }

l1() { tts-eval -q l1 "$1" "$2" | figure l1; }

# cloud K [OPTION]... and paper K [OPTION]...: from counts on standard input.
cloud() { tts-threshold -q | tts-spectral -q -k "$@"; }
paper() { cloud "$@" | tts-vertex -q | tts-recover -q; }

# Leaves counts.gz, truth.tsv and true-weights.tsv.
simulate() { tts-simulate -q "$@" -o counts.gz --true-topics truth.tsv --true-weights true-weights.tsv; }

# Each topic's first N words in alphabetical order, and the topics in that order too.
word_sets() {
    local words
    tts-top -q -n "$1" "$2" | tail -n +2 | cut -f3 | while read -r words; do
        tr ' ' '\n' <<<"$words" | LC_ALL=C sort | paste -sd ' '
    done | LC_ALL=C sort | paste -sd '|'
}

# All that lies in a folder, hidden files too.
listing() { find "$1" -mindepth 1 -printf '%P\n' | sort | paste -sd ' '; }

# stand_in STAGE CODE: a shell script in the folder `stages`, for tts-fit --stages.
stand_in() {
    mkdir -p stages
    printf '#!/bin/sh\n%s\n' "$2" >"stages/$1"
    chmod +x "stages/$1"
}

is_sanitized() { grep -q __asan_init "$TTS_BUILD/bin/tts-cat"; }

# Runs a command in 400 MB of address space, or under ASan, which needs terabytes, of memory.
in_little_memory() (
    if is_sanitized; then ASAN_OPTIONS+=:max_allocation_size_mb=400; else ulimit -v 400000; fi
    OMP_NUM_THREADS=2 OPENBLAS_NUM_THREADS=1 "$@"
)

# Runs a command that can write no file past this many kilobytes, as on a disk that fills.
on_small_disk() (
    trap '' XFSZ
    ulimit -f "$1"
    "${@:2}"
)

# Waits up to a minute for a command to succeed.
await() {
    local try
    for ((try = 0; try < 1200; try++)); do
        "$@" && return
        sleep 0.05
    done
    complain "never so: $*"
}
