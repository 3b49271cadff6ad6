#!/usr/bin/env bash
# Runs the commands that a page of the manual or the README shows after "$ ", and prints the page
# with what they write in place of what it showed. They run in one shell, in a scratch folder that has
# the samples, with the tools of the PATH. To bring a page up to date:
#
#     tests/replay.bash man/tts-tutorial.7 >new && mv new man/tts-tutorial.7
#
# With a second argument, the commands run in that folder, and their files stay.
set -euo pipefail
page=$(realpath "${1:?name a page}")
samples=$(realpath "$(dirname "$0")/../corpora-samples")
scratch=$(mktemp -d)
exec {errors}>&2

# A command that fails ends this shell, even if it is not the last on its line.
running=''
finish() {
    [[ ! $running ]] || printf 'this failed: %s\n' "$running" | cat - "$scratch/.err" >&"$errors"
    rm -rf "$scratch"
    [[ ! $running ]] || exit 1
}
trap finish EXIT
cd "${2:-$scratch}"
ln -s "$samples" corpora-samples

# Lines up the columns of a table with spaces.
aligned() {
    awk -F '\t' '
        { rows[NR] = $0; for (i = 1; i < NF; i++) if (length($i) > width[i]) width[i] = length($i) }
        END {
            for (row = 1; row <= NR; row++) {
                count = split(rows[row], fields, "\t")
                for (i = 1; i < count; i++) printf "%-" width[i] + 2 "s", fields[i]
                print fields[count]
            }
        }'
}

# A manual page spells a backslash as \e, and would take a leading dot or quote for a request.
spelled() { if [[ $page == *.md ]]; then cat; else sed -E "s/\\\\/\\\\e/g; s/^[.']/\\\\\\&&/"; fi; }

replay() {
    running=$1
    [[ $page == *.md ]] || running=${running//\\e/\\}
    eval "$running" </dev/null >"$scratch/.out" 2>"$scratch/.err"
    running=''
    aligned <"$scratch/.out" | spelled
}

pending='' in_output=''
while IFS= read -r line; do
    if [[ $pending || $line == '$ '* ]]; then
        printf '%s\n' "$line"
        pending+=${line#'$ '}$'\n'
        [[ $line == *[\|\\] || $line == *\\e ]] && continue
        replay "$pending"
        pending='' in_output=yes
    elif [[ ! $in_output || $line == .Ed || $line == '```' ]]; then
        printf '%s\n' "$line"
        in_output=''
    fi
done <"$page"
