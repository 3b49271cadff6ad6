#!/usr/bin/env bats
# What happens to files: no input is replaced, and -o treats its target as sort -o does.
load common

clashes() { exits 2 'error: .*(both an input and an output|the same file)' "$@"; }
words() { tts-vocab -q --plain "$TOY" "$@"; }
is_words() { [[ -s $1 ]] && words | cmp - "$1"; }

# Runs a command that file modes bind, even for root.
unprivileged() {
    if ((EUID)); then "$@"; else setpriv --bounding-set=-all --inh-caps=-all "$@"; fi
}

@test 'an input is not replaced, by any path, link or redirection' {
    mkdir sub
    cp "$TOY" docs.txt
    ln -s docs.txt link
    ln -s .. sub/up
    ln docs.txt hard
    for name in docs.txt ./docs.txt "$PWD/docs.txt" sub/../docs.txt sub/up/link link hard; do
        clashes tts-count docs.txt -o "$name"
        clashes tts-vocab "$TOY" "$name" -o docs.txt
        clashes tts-count -o "$name" <docs.txt
        clashes tts-count /dev/stdin -o "$name" <docs.txt
    done
    clashes sh -c 'tts-count docs.txt >>docs.txt'
    clashes sh -c 'tts-count docs.txt -o /dev/fd/5 5<>hard'
    cmp docs.txt "$TOY"
    same "$(ls -A)" $'docs.txt\nhard\nlink\nsub'
}

@test "nor is an option's file, or a file found in a folder" {
    mkdir texts
    split -l 1 "$TOY" texts/
    tts-fit -q -k 2 -o run "$TOY"
    echo cat >list
    cp -r . ../before
    clashes tts-count --vocab list "$TOY" -o list
    clashes tts-count --stop list "$TOY" -o list
    clashes tts-count texts -o texts/ac
    clashes tts-report run -o run/weights.tsv.gz
    clashes tts-infer --topics run/topics.tsv.gz run/counts.gz -o run/topics.tsv.gz
    clashes tts-refine --counts run/counts.gz run/topics.tsv.gz --trace run/counts.gz -o out
    clashes tts-simulate --topics run/topics.tsv.gz -o run/topics.tsv.gz
    clashes tts-cat --to mtx run/counts.gz --docs run/counts.gz -o out
    clashes tts-plot run/scree.tsv --to svg -o run/scree.tsv
    clashes tts-vertex run/cloud.tsv.gz -o run/cloud.tsv.gz
    diff -r . ../before
}

@test 'a clash with a later operand is found before the first is read' {
    tts-count -q "$TOY" -o counts.gz
    clashes tts-spectral -k 2 /dev/null counts.gz -o counts.gz
}

@test 'two outputs are not one file, whether or not it exists' {
    ln -s new link
    clashes tts-simulate -o new --true-topics ./new
    clashes tts-simulate -o new --true-weights link
    clashes tts-simulate -o new --true-weights new.topics.tsv
    clashes tts-simulate --true-topics /dev/fd/1
    same "$(ls -A)" link
    echo mine >old
    ln old hard
    clashes tts-simulate -o old --true-topics hard
    clashes sh -c 'tts-simulate --true-topics old >>hard'
    same "$(<old)" mine
    tts-simulate -q -n 5 -o /dev/null --true-topics /dev/null --true-weights /dev/null
}

@test 'the truth beside a simulation replaces an earlier truth, and nothing else' {
    tts-simulate -q -n 50 -p 99 -o sim.gz
    cp sim.topics.tsv.gz first.gz
    rm sim.gz
    tts-simulate -q -n 50 -p 99 --seed 1 -o sim.gz
    run -1 cmp -s first.gz sim.topics.tsv.gz
    tts-refine -q --counts sim.gz first.gz -o sim.topics.tsv.gz
    echo mine >other.weights.tsv
    cp -r . ../before
    refuses 'sim.topics.tsv.gz is in the way.*--true-topics' tts-simulate -o sim.gz
    refuses 'other.weights.tsv is in the way.*--true-weights' tts-simulate -o other
    diff -r . ../before
    tts-simulate -q -n 5 -o other --true-weights other.weights.tsv
    tts-simulate -q -n 5 -o /dev/fd/1 >stream
}

@test '-o writes through a descriptor that it is given' {
    ln -s /dev/stderr link
    { echo before; words; echo after; } >wanted
    for name in /dev/stdout /dev/fd/1 /dev/stderr /dev//fd/5 /proc/self/fd/5 link; do
        echo before >log
        { words -o "$name"; echo after; } >>log 2>&1 5>&1
        cmp log wanted
    done
    { echo before; words -o /dev/fd/1; echo after; } >unappended
    cmp log unappended
    sh -c 'tts-vocab -q "$0" -o /proc/$$/fd/1; echo after' "$TOY" >>log
    cmp log <(cat unappended <(words) <(echo after))
    refuses 'Bad file descriptor' words -o /dev/fd/5 5<unappended
    refuses 'Bad file descriptor' words -o /dev/fd/77
}

@test '-o writes through links, to a file not yet made too' {
    mkdir sub
    ln -s sub/next first
    ln -s ../new sub/next
    words -o first
    [[ -L first && -L sub/next ]]
    is_words new
    ln -s loop loop
    refuses 'Too many levels' words -o loop
    refuses 'Is a directory' words -o sub
    [[ -L loop ]]
}

@test '-o keeps hard links, and a failed run leaves them whole' {
    seq 5000 | tee before >file
    ln file hard
    refuses empty tts-vocab -o file </dev/null
    refuses 'cannot write' on_small_disk 40 tts-count "$SAMPLES/sotu.tokens.txt.gz" -o file
    cmp hard before
    words -o file
    [[ ./file -ef hard ]]
    is_words hard
    same "$(ls -A)" $'before\nfile\nhard'
}

@test '-o refuses a read-only file, before it reads' {
    echo mine >file
    chmod 444 file
    refuses 'cannot write to file: Permission denied' unprivileged tts-vocab nowhere -o file
    same "$(ls -A) $(<file)" 'file mine'
}

@test '-o takes a writable file in a read-only folder' {
    mkdir locked
    echo mine >locked/file
    chmod 555 locked
    refuses empty unprivileged tts-vocab -o locked/file </dev/null
    same "$(<locked/file)" mine
    refuses 'Permission denied' unprivileged tts-vocab "$TOY" -o locked/new
    unprivileged tts-vocab -q "$TOY" -o locked/file
    chmod 755 locked
    is_words locked/file
    same "$(ls -A "$TMPDIR")" ''
}

@test '-o keeps the mode, the owner and the group, with or without the right to give files away' {
    (umask 027 && words -o file)
    same "$(stat -c %a file)" 640
    chmod 606 file
    if ((EUID)); then chgrp "$(id -G | awk '{ print $NF }')" file; else chown 1234:5678 file; fi
    before=$(stat -c '%a %u %g' file)
    for wrapper in env unprivileged; do
        : >file
        "$wrapper" tts-vocab -q "$TOY" -o file
        same "$(stat -c '%a %u %g' file)" "$before"
        is_words file
    done
}

@test 'standard input and output may be non-blocking' {
    tts-count -q "$SAMPLES/sotu.tokens.txt.gz" -o counts.gz
    # dd sets the flag on the pipes, which the next command shares.
    { sleep 0.2 && cat counts.gz; } |
        { dd iflag=nonblock oflag=nonblock count=0 status=none && tts-cat -q --to text; } |
        { sleep 0.8 && cat; } >spelled
    tts-cat -q --to text counts.gz | cmp - spelled
}

@test 'bytes after a whole gzip file are left out with a warning, but a cut member fails' {
    gzip <"$TOY" >whole.gz
    for tail in '\n' '\037x' '\0\0junk' '<html>'; do
        warns 'ignored [0-9] bytes? after the end' tts-count <(cat whole.gz && printf '%b' "$tail") -o counts.gz
        same_output "$(cells <counts.gz)" "$(tts-count -q "$TOY" | cells)"
    done
    { cat whole.gz && printf '\0\0\0'; } | says_nothing tts-count -q -o counts.gz
    for ((size = 1; size < $(wc -c <whole.gz); size++)); do
        refuses 'cut short' tts-count <(cat whole.gz && head -c $size whole.gz)
    done
    { cat whole.gz && head -c 1 whole.gz && sleep 0.1 && tail -c +2 whole.gz; } | exits 0 '12 documents' tts-count
}
