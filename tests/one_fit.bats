#!/usr/bin/env bats
# A run folder never mixes two fits, whatever is killed and however many fits run at once.
load common

DOCS=$BATS_FILE_TMPDIR/docs.txt
setup_file() {
    for _ in 1 2; do
        printf '%s\n' 'oak oak elm ash the the' 'tin tin zinc zinc lead the' 'cat cat cat cat dog owl the'
    done | sort >"$DOCS"
}

fit() { tts-fit -q --no-report "$@"; }
topic_count() { body "$1" | awk 'NR == 1 { print NF - 1 }'; }

# The checksum of every file in a folder, hidden ones too.
contents() { (cd "$1" && find . -mindepth 1 \( -type f -exec cksum {} + -o -print \) | sort); }
has_contents() { [[ $(contents "$1") == "$2" ]]; }

# faulty FAULT N COMMAND...: the command's own Nth rename meets the fault, as strace spells it.
faulty() {
    local calls=rename,renameat,renameat2
    ASAN_OPTIONS+=:detect_leaks=0 strace -o /dev/null -e "trace=$calls" -e "inject=$calls:$1:when=$2" "${@:3}"
}
needs_strace() { strace -o /dev/null true || skip 'strace cannot trace here'; }

# Fits with the arguments, and kills the fit at every STEPth rename in turn, until there is none left.
killed_at_each_rename() {
    local step=$1 before n
    echo mine >run/notes.txt
    before=$(contents run)
    for ((n = 1; ; n += step)); do
        faulty signal=KILL $n tts-fit -q --no-report "${@:2}" -o run "$DOCS" 2>/dev/null && break
        same $? 137
        await has_contents run "$before"
    done
    holds "$n > 10"
    same "$(<run/notes.txt)" mine
}

# Starts a fit that waits in its last stage until the fifo NAME is written to.
start_held() {
    mkfifo "$1"
    mkdir "$1.stages"
    printf '#!/bin/sh\n"%s" "$@" && cat "%s"\n' "$TTS_BUILD/bin/tts-infer" "$PWD/$1" >"$1.stages/tts-infer"
    chmod +x "$1.stages/tts-infer"
    fit --stages "$1.stages" "${@:2}" 3>&- &
}

@test 'killed between any two renames, a fit leaves the earlier one whole' {
    needs_strace
    fit -k 2 -o run "$DOCS"
    killed_at_each_rename 1 -k 3
    same "$(topic_count run/topics.tsv.gz) $(topic_count run/weights.tsv.gz)" '3 3'
    same "$(listing run)" 'cloud.tsv.gz counts.gz notes.txt pipeline.sh top.tsv topics.tsv.gz warnings.txt weights.tsv.gz'
}

@test 'so does a sweep over another' {
    needs_strace
    # shellcheck disable=SC2016 # the script expands it
    stand_in tts-plot 'for last; do :; done; echo "<svg/>" >"$last"'
    fit -k 1,2 --stages stages -o run "$DOCS"
    killed_at_each_rename 9 -k 2,3 --stages stages
    [[ ! -e run/k1 && -s run/k3/topics.tsv.gz ]]
}

@test 'with no process left to undo it, the folder has part of one fit, and the next fit clears up' {
    needs_strace
    for n in 4 8 12 13; do
        fit -k 2 -o run "$DOCS"
        same "$(listing run)" 'cloud.tsv.gz counts.gz pipeline.sh top.tsv topics.tsv.gz warnings.txt weights.tsv.gz'
        ASAN_OPTIONS+=:detect_leaks=0 exits 137 '' strace -f -o /dev/null -e inject=setsid:signal=KILL \
            -e "inject=rename,renameat,renameat2:signal=KILL:when=$n" tts-fit --no-report -k 3 -o run "$DOCS"
        for file in run/{topics,weights}.tsv.gz; do
            [[ ! -e $file ]] || same "$(topic_count "$file")" $((n < 8 ? 2 : 3))
        done
    done
}

@test 'a rename that fails leaves both fits whole' {
    needs_strace
    fit -k 2 -o run "$DOCS"
    cp -R run before
    refuses 'Input/output error; the fit is in run/tts-fit' faulty error=EIO 11 tts-fit -q --no-report -k 3 -o run "$DOCS"
    mv run/tts-fit.* new
    diff -r before run
    same "$(topic_count new/topics.tsv.gz) $(topic_count new/weights.tsv.gz)" '3 3'
}

@test 'a fit waits while another moves its files in' {
    fit -k 2 -o run "$DOCS"
    before=$(cksum run/*)
    exec 8>run/.tts-fit.lock
    flock 8
    fit -k 3 -o run "$DOCS" 3>&- 8>&- &
    await grep -q -- "-> FLOCK .*:$(stat -c %i run/.tts-fit.lock) " /proc/locks
    same "$(cksum run/*)" "$before"
    rm run/.tts-fit.lock
    exec 8>&-
    wait $!
    same "$(topic_count run/topics.tsv.gz) $(topic_count run/weights.tsv.gz)" '3 3'
}

@test "a refit of the folder's counts is not put beside those of a fit that came between" {
    fit -k 2 -o run "$DOCS"
    start_held hold -k 3 -o run run 2>errors
    exec 8>hold
    tac "$DOCS" | fit -k 2 -o run 8>&-
    before=$(cksum run/*.gz)
    exec 8>&-
    wait $! && complain 'it finished'
    grep 'counts.gz has changed since the fit began; the fit is in' errors
    same "$(cksum run/*.gz)" "$before"
}

@test 'a sweep fails if a stage is killed, even in the fit of a half' {
    # The fits of the whole come first, one for each K.
    stand_in tts-vertex "echo >>'$PWD/calls'; [ \$(wc -l <'$PWD/calls') = \$FATAL ] && kill -KILL \$\$
        exec '$TTS_BUILD/bin/tts-vertex' \"\$@\""
    FATAL=2 exits 137 'tts-vertex was ended by a signal' fit -k 1,2 --stages stages -o run "$DOCS"
    [[ ! -e run ]]
    rm calls
    FATAL=3 refuses 'half of the documents at K=1 was ended by a signal' fit -k 1,2 --stages stages -o run "$DOCS"
    [[ -s run/k2/topics.tsv.gz && ! -e run/sweep.tsv ]]
}

@test "tools refuse weights that are not of the folder's topics, until they are made anew" {
    printf '%s\n' doc,kind {1..3},pets {4..6},money >kinds.csv
    fit -k 2 --meta kinds.csv -o run "$DOCS"
    fit -k 3 -o three "$DOCS"
    fit -k 2 --paper -o other "$DOCS"
    for source in three other; do
        cp $source/topics.tsv.gz $source/cloud.tsv.gz run
        for command in 'effect --by kind' markers report 'top --documents' 'plot --show structure' 'align three'; do
            # shellcheck disable=SC2086 # it has several words
            refuses 'of different fits' tts-$command run
        done
    done
    tts-effect -q --meta kinds.csv --by kind run/weights.tsv.gz | grep -c pets
    tts-infer -q --topics run run -o run/weights.tsv.gz
    tts-markers -q run | grep -c topic2
    body run/topics.tsv.gz >bare && mv bare run/topics.tsv.gz
    tts-effect -q --by kind run | grep -c pets
}

@test 'an edited meta.tsv that outlives its corpus is kept, with a warning' {
    printf '%s\n' doc,kind {1..3},pets {4..6},money >kinds.csv
    fit -k 2 --meta kinds.csv -o run "$DOCS"
    sed -i s/pets/Pets/ run/meta.tsv
    cp run/meta.tsv edited
    says_nothing fit -k 2 --stop <(head -n 1 "$DOCS" | cut -d ' ' -f1) -o run "$DOCS"
    says_nothing fit -k 2 -o run run/counts.gz
    tac "$DOCS" >new.txt
    warns 'run/meta.tsv is left from a fit of other documents' fit -k 2 -o run new.txt
    grep -c meta.tsv run/warnings.txt
    cmp edited run/meta.tsv
    truncate -s -20 run/counts.gz
    warns meta.tsv fit -k 2 -o run new.txt
}
