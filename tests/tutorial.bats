#!/usr/bin/env bats
# The commands of the tutorial and the README run, and print what those show.
load common

alike() { awk -f "$PROJECT/tests/alike.awk" "$@"; }

replays() {
    "$PROJECT/tests/replay.bash" "$1" . >found || return
    alike "$1" found
}

@test 'the tutorial prints what it shows, and draws its pictures' {
    replays "$PROJECT/man/tts-tutorial.7"
    cd build/walks
    grep -q schools by-decade.svg
    grep -q healthy structure.svg
    grep -q imperialism cloud.svg
    grep -q soviet common.svg
    ls speeches/report.html mended/pipeline.sh
}

@test 'the README prints what it shows' {
    replays "$PROJECT/README.md"
    grep -q 1950s run/report.html
}

@test 'no command escapes the replay, but those that install or build' {
    # shellcheck disable=SC2016 # the dollars are awk's
    says_nothing awk '/^```/ { inside = !inside; first = inside; skipped = $0 != "```console"; next }
        inside && (skipped || first && !/^\$ /) && !/^(scripts\/bootstrap|make) /; { first = 0 }' "$PROJECT/README.md"
    says_nothing awk 'first && !/^\$ /; { first = /^\.Bd/ }' "$PROJECT/man/tts-tutorial.7"
}

@test 'a replay fails with a command that fails, and with output that is not shown' {
    printf '%s\n' '$ false |' '    cat' >failing.md
    exits 1 'this failed: false' replays failing.md
    rm corpora-samples
    echo '$ false; true' >masked.md
    exits 1 'this failed: false; true' replays masked.md
    rm corpora-samples
    printf '%s\n' '$ echo one' two >stale.md
    run -1 replays stale.md
    [[ $output == *'shows: two'*'it is: one'* ]]
}

@test 'transcripts may differ in last digits and near ties, and in nothing else' {
    echo 'topic1 12 0.2500 a b c d e' >shown
    alike shown <(echo 'topic1 12 0.2512 b a c d x')
    for other in 'topic2 12 0.25 a b c d e' 'topic1 13 0.25 a b c d e' 'topic1 12 0.27 a b c d e' \
        'topic1 12 NA a b c d e' 'topic1 12 0.25 a b c x y' 'topic1 12 0.25 a b c d'; do
        run -1 alike shown <(echo "$other")
    done
    run -1 alike shown /dev/null
}

@test 'the README and tts(7) name every page of the manual' {
    for page in "$PROJECT"/man/tts-*; do
        page=${page##*/}
        grep -qF "${page%.*}(${page##*.})" "$PROJECT/README.md" || complain "README lacks $page"
        grep -qE "^(${page%.*} |\.Xr ${page%.*} )" "$PROJECT/man/tts.7" || complain "tts(7) lacks $page"
    done
}
