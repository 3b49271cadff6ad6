# What the benchmarks share. Commands are timed as whole processes, and take turns, so that a
# change in the machine's load falls on all alike.
set -euo pipefail
export LC_ALL=C
ROUNDS=${ROUNDS:-5}
bench=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
PATH=$bench/../../build/bin:$PATH
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export work

# Prints the comment at the top of the script, if it was given fewer arguments than this.
needs_arguments() {
    (($2 >= $1)) && return
    sed -n '2,/^[^#]/s/^# \{0,1\}//p' "$0" >&2
    exit 2
}

# race NAME COMMAND [NAME COMMAND]...: sets each one's median seconds, and the megabytes of its
# largest process.
declare -A seconds megabytes
race() {
    local round i start
    for ((round = 0; round < ROUNDS; round++)); do
        for ((i = 1; i < $#; i += 2)); do
            start=$EPOCHREALTIME
            /usr/bin/time -f %M -o "$work/peak" bash -o pipefail -c "${*:i+1:1}" >/dev/null 2>"$work/errors" || {
                cat "$work/errors" >&2
                exit 1
            }
            echo "$start $EPOCHREALTIME $(<"$work/peak")" >>"$work/laps.$i"
        done
    done
    for ((i = 1; i < $#; i += 2)); do
        seconds[${!i}]=$(awk '{ printf "%.3f\n", $2 - $1 }' "$work/laps.$i" | sort -g | sed -n "$(((ROUNDS + 1) / 2))p")
        megabytes[${!i}]=$(awk '$3 > most { most = $3 } END { printf "%.0f", most / 1024 }' "$work/laps.$i")
        rm "$work/laps.$i"
    done
}

# show NAME [BASE]: a row of time, memory, and the time over that of BASE.
show() {
    awk -v name="$1" -v time="${seconds[$1]}" -v memory="${megabytes[$1]}" -v base="${seconds[${2:-$1}]}" \
        'BEGIN { printf "%-32s %9.3f s %6d MB %8.2f x", name, time, memory, time / base }'
    printf '%s\n' "${3:+   $3}"
}

figure() { awk -v name="$1" '$1 == name { print $2 }'; }
