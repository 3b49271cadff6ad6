# What the suites about metadata share.

put() { printf '%b\n' "${@:2}" >"$1"; }

# weights [A B C D]: w.tsv, in which the first two documents hold 0.2 of topic1 on average, and the
# last two 0.8.
weights() { put w.tsv 'doc\ttopic1\ttopic2' "${1:-a}\t.1\t.9" "${2:-b}\t.3\t.7" "${3:-c}\t.7\t.3" "${4:-d}\t.9\t.1"; }

# shares FILE OPTION...: the first topic's rows of tts-effect, as "level:documents:estimate ...".
shares() { tts-effect w.tsv --meta "$@" | awk -F '\t' '$1 == "topic1" { print $2 ":" $3 ":" $4 }' | paste -sd ' '; }

# quietly WANTED COMMAND...: it prints that, and gives no warning but of a level's single document.
quietly() {
    exits 0 '' "${@:2}" || return
    same "$(<"$BATS_TEST_TMPDIR/stdout")" "$1" || return
    lacks -P 'warning: (?!no interval)' "$BATS_TEST_TMPDIR/stderr"
}

# warning PATTERN WANTED COMMAND...: it prints that, and warns so.
warning() { warns "$1" "${@:3}" && same "$(<"$BATS_TEST_TMPDIR/stdout")" "$2"; }
