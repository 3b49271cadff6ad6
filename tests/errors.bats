#!/usr/bin/env bats
# Bad input and bad usage: a message that names the cause, a status, and nothing half written.
load common

READERS=(vocab count import threshold 'spectral -k 2' vertex recover top scree cat plot 'fit -k 2')

@test 'every tool has --help with an example, --version, and status 2 for a mistyped flag' {
    for tool in "$TTS_BUILD"/bin/*; do
        [[ $tool != *-mpi ]] || continue
        "$tool" --help | grep -A1 '^Example' | grep "${tool##*/}"
        "$tool" --version | grep -E "^${tool##*/} [0-9]+\.[0-9]+"
        exits 2 "unknown option '--thread'" "$tool" --thread 2
    done
}

@test 'bad values of options have status 2' {
    exits 2 "-k wants .*'0'" tts-spectral -k 0
    exits 2 "-k wants .*'3x'" tts-spectral -k 3x
    exits 2 '-k is needed' tts-spectral
    exits 2 '--alpha wants' tts-threshold --alpha -1
    exits 2 '--alpha wants a value' tts-threshold --alpha
    exits 2 'one of .*robust' tts-vertex --method best
    exits 2 'a size such as' tts-scree --memory lots
    exits 2 'both be standard input' tts-count --vocab - -
}

@test 'an empty input is an error, and leaves no file' {
    for tool in "${READERS[@]}"; do
        # shellcheck disable=SC2086
        refuses 'empty' tts-$tool -o out.txt </dev/null
    done
    same "$(ls -A)" ''
}

@test 'a missing file is named' {
    for tool in "${READERS[@]}"; do
        # shellcheck disable=SC2086
        refuses 'cannot open nowhere' tts-$tool nowhere -o out.txt
    done
    same "$(ls -A)" ''
}

@test 'the wrong kind of stream is named' {
    cd "$FIXTURES/v1"
    refuses 'this is a cloud; tts-threshold wants counts' tts-threshold cloud.tsv.gz
    refuses 'this is counts; tts-vertex wants a cloud' tts-vertex counts.gz
    refuses 'this is weights; tts-top wants topics' tts-top weights.tsv.gz
    refuses 'tts-spectral wants counts .*tts-count' tts-spectral -k 2 "$TOY"
    refuses 'this is counts' tts-count counts.gz
}

@test 'a newer format version is refused' {
    gzip -cd "$FIXTURES/v1/topics.tsv.gz" | sed 's/format-version: 1/format-version: 2/' >topics.tsv
    refuses 'format version 2' tts-top topics.tsv
    gzip -cd "$FIXTURES/v1/counts.gz" >counts
    printf '\2' | dd of=counts bs=1 seek=8 conv=notrunc status=none
    refuses 'format version 2' tts-cat counts
}

@test 'a K that the data cannot carry says what to try' {
    tts-count -q "$TOY" -o counts.gz
    refuses 'too large for 8 words; try a smaller -k' tts-spectral -k 9 counts.gz
    refuses 'too large for 6 documents' tts-spectral -k 7 counts.gz
    refuses 'try -k 2' tts-spectral -k 5 --divisor mean counts.gz
    refuses 'leaves 0 of 8 words.*smaller --alpha' tts-threshold --alpha 5 counts.gz
}

@test 'a bad row is named by its line' {
    refuses ":3: 'x' in column 2" tts-top <(printf 'word\ttopic1\na\t1\nb\tx\n')
    refuses ':2: .*finite' tts-top <(printf 'word\ttopic1\na\tnan\n')
    refuses ':2: .*negative' tts-top <(printf 'word\ttopic1\na\t-1\n')
    refuses ":3: 'a' has a row already" tts-top <(printf 'word\ttopic1\na\t.5\na\t.5\n')
    refuses ':2: .*not a count' tts-cat <(printf 'doc\tword\tcount\n1\ta\t1.5\n')
}

@test 'a failure upstream fails every later stage, without pipefail' {
    head -c 400000 "$SAMPLES/sotu.tokens.txt.gz" >cut.gz
    refuses 'earlier stage' sh -c 'tts-count cut.gz | tts-cat --to tsv | tts-threshold | tts-spectral -k 3 | tts-vertex -o cloud.gz'
    same "$(ls -A)" cut.gz
}

@test 'a full disk is an error, and leaves the earlier file whole' {
    echo earlier >counts.gz
    refuses 'cannot write to counts.gz' on_small_disk 20 tts-count "$SAMPLES/sotu.tokens.txt.gz" -o counts.gz
    same "$(ls -A) $(<counts.gz)" 'counts.gz earlier'
    refuses 'No space left' sh -c "tts-vocab '$TOY' >/dev/full"
    refuses 'cannot write to no/such' tts-vocab "$TOY" -o no/such
}

@test 'a signal leaves no partial file' {
    mkfifo ../pipe
    tts-count ../pipe -o counts.gz 3>&- &
    exec 4>../pipe
    cat "$TOY" >&4
    [[ $(ls -A) ]] # the output is opened before the input
    kill $!
    exec 4>&-
    wait $! && complain 'it finished'
    same "$(ls -A)" ''
}

@test '| head ends quietly' {
    { tts-count -q --format tsv --plain "$SAMPLES/sotu.tokens.txt.gz" 2>errors || true; } | head -n 1 >first
    same "$(cat first errors)" '# kind: counts'
}

@test 'a list of top words is not a formula to a spreadsheet' {
    same "$(printf 'word\ttopic1\n=1+1\t1\n' | tts-top | tail -n 1 | cut -f3)" ' =1+1'
}

@test 'control characters in a word do not reach the terminal' {
    printf 'word\ttopic1\n\033[2Jx\t1\n' | tts-top >top.tsv
    same "$(tail -n 1 top.tsv | cut -f3)" '\x1b[2Jx'
    refuses "'.x1b.2J'" tts-top <(printf 'word\ttopic1\na\t\033[2J\n')
}
