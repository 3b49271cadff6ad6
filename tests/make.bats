#!/usr/bin/env bats
# tts.mk, and a stage in awk.
load common

makefile() { printf '%s\n' "$@" 'TTS_FLAGS = -q' "include $PROJECT/scripts/tts.mk" >Makefile; }

# The stages that make runs, and how often.
ran() {
    make "$@" >log || return
    sed -En 's/^(cd [^ ]* && )?tts-([a-z]*) .*/\2/p' log | sort | uniq -c | awk '{ print $1, $2 }' | paste -sd ' '
}

# same_folder MADE FIT_ARGUMENT...
same_folder() {
    rm -rf fitted
    tts-fit -q -o fitted "${@:2}"
    # Make keeps the files that one step hands to the next.
    diff -r -x hunted.tsv -x 'refit?.counts.gz' "$1" fitted
}

speeches() {
    gzip -cd "$SAMPLES/sotu.txt.gz" | sed -n '1~12p' >a.txt
    gzip -cd "$SAMPLES/sotu.txt.gz" | sed -n '2~12p' >b.txt
}

# The clock that dates files ticks coarsely, so an edit right after make could seem no newer.
edit() {
    echo "$2" >>"$1"
    touch tick
    await sh -c "touch '$1'; [ '$1' -nt tick ]"
}

@test 'make gives the run folder of tts-fit, with phrases and pruning learnt from all shards' {
    speeches
    echo congress >my.stop
    flags=(--raw --stop 'english,my.stop' --phrases --min-docs 2)
    makefile 'TTS_INPUT = a.txt b.txt' 'TTS_K = 3 4' "TTS_READ_FLAGS = ${flags[*]}" 'TTS_REFINE_FLAGS = --starts 2'
    make -s -j3
    same_folder tts-out/k3 -k 3 "${flags[@]}" --starts 2 a.txt b.txt
    same_folder tts-out/k4 -k 4 "${flags[@]}" --starts 2 a.txt b.txt
    tts-count -q --like tts-out/k3 <<<'The United States Congress' | cells | grep -x 1:united_states:1
    make -s tts-sweep tts-markers
    tts-fit -q -k 3,4 "${flags[@]}" --starts 2 -o swept a.txt b.txt
    cmp swept/sweep.tsv tts-out/sweep.tsv
    cmp swept/alignment.tsv tts-out/alignment.tsv
    make -s tts-reports
    grep -c '"flow":' tts-out/k3/report.html
    same "$(ran tts tts-reports tts-markers tts-sweep)" ''
    make -s tts-clean
    same "$(listing tts-out)" ''
}

@test 'so it does for tables, metadata, filters, warnings, the paper and other stages' {
    awk 'BEGIN { print "id,kind,text" } { print "d" NR "," (/cat|dog/ ? "pet" : "money") "," $0 }' "$TOY" >t.csv
    cut -d, -f1,2 t.csv >m.csv
    stand_in tts-recover "exec '$TTS_BUILD/bin/tts-recover' \"\$@\""
    try() {
        makefile "TTS_INPUT = $1" 'TTS_K = 2' "TTS_FIT_FLAGS = ${*:2}"
        make -s
        # shellcheck disable=SC2086 # there may be several inputs
        same_folder tts-out/k2 -k 2 "${@:2}" $1
        same "$(ran)" ''
    }
    try t.csv --column text --by kind
    try t.csv --column text --id-column id --meta m.csv --by kind --min-length 2
    try "$SAMPLES/simulated.tsv" --min-count 5
    try "$SAMPLES/simulated.tsv $SAMPLES/simulated.tsv" --no-report
    grep -c 'share names' tts-out/k2/warnings.txt
    try "$SAMPLES/simulated.tsv" --paper --method svs
    try "$TOY" --stages stages --vertices cat,bond
}

@test 'make gives the refits of tts-fit, makes only those that are new, and removes the rest' {
    makefile "TTS_INPUT = $SAMPLES/simulated.tsv" 'TTS_K = 2'
    make -s -j3 TTS_FIT_FLAGS='--refits 2'
    same "$(ran TTS_FIT_FLAGS='--refits 3')" '1 cat 2 consensus 1 recover 2 refine 1 report 1 spectral 1 threshold 1 top 1 vertex'
    same_folder tts-out/k2 -k 2 --refits 3 "$SAMPLES/simulated.tsv"
    same "$(ran TTS_FIT_FLAGS='--refits 3')" ''
    make -s TTS_FIT_FLAGS='--refits 2'
    same_folder tts-out/k2 -k 2 --refits 2 "$SAMPLES/simulated.tsv"
    make -s
    same_folder tts-out/k2 -k 2 "$SAMPLES/simulated.tsv"
}

@test 'make reruns exactly what a changed file or parameter touches' {
    speeches
    echo congress >my.stop
    makefile 'TTS_INPUT = a.txt b.txt' 'TTS_K = 2 3' 'TTS_READ_FLAGS = --raw --stop english,my.stop'
    everything='1 align 1 count 2 recover 2 refine 2 report 2 spectral 1 threshold 2 top 2 vertex'
    same "$(ran)" "$everything"
    make | grep -i 'nothing to be done'
    make -q
    same "$(ran TTS_FLAGS='-q --threads 1')" ''
    same "$(ran TTS_TOP_FLAGS='-n 3')" '2 report 2 top'
    same "$(ran)" '2 report 2 top'
    same "$(ran -n TTS_VERTEX_FLAGS='--seed 2')" '1 align 2 recover 2 refine 2 report 2 top 2 vertex'
    same "$(ran)" ''
    same "$(ran TTS_K='2 3 4')" '1 align 1 recover 1 refine 1 report 1 spectral 1 top 1 vertex'
    same "$(ran)" '1 align'
    rm tts-out/k2/weights.tsv.gz
    same "$(ran)" '1 align 1 refine 1 report 1 top'
    edit my.stop people
    same "$(ran)" "$everything"
    lacks -w people tts-out/k2/top.tsv
    edit b.txt 'More words.'
    same "$(ran)" "$everything"
}

@test "make follows a folder of texts, a file that a reader found by itself, and the user's rules" {
    mkdir 'texts'
    awk '{ print >("texts/my text " NR) }' "$TOY"
    makefile 'TTS_INPUT = texts' 'TTS_K = 2'
    documents() { make -s && body tts-out/k2/weights.tsv.gz | tail -n +2 | wc -l; }
    same "$(documents), $(ran)" '6, '
    rm 'texts/my text 1'
    same "$(documents)" 5
    edit 'texts/my text 2' zebra
    ran | grep '1 count'

    tts-count -q "$TOY" | tts-cat -q --to ldac -o c.ldac
    makefile 'TTS_INPUT = c.ldac' 'TTS_K = 2'
    make -s
    sed -i s/cat/lion/ c.ldac.vocab
    await sh -c 'touch c.ldac.vocab; [ c.ldac.vocab -nt tts-out/k2/report.html ]'
    make -s
    grep -w lion tts-out/k2/top.tsv

    makefile 'TTS_INPUT = made.txt' 'TTS_K = 2' 'TTS_READ_FLAGS = --stop made.stop' 'TTS_NEEDS = made.stop'
    printf 'made.txt: ; cp %s $@\nmade.stop: ; echo dog >$@\n' "$TOY" >>Makefile
    make -s
    same "$(word_sets 3 tts-out/k2)" "$(tts-fit -q -k 2 --stop made.stop -o - "$TOY" | word_sets 3 -)"
}

@test "a stage's variable goes to that stage alone, and an empty one leaves out the recipe" {
    makefile "TTS_INPUT = $TOY" 'TTS_K = 2' 'TTS_VERTEX_FLAGS =' 'TTS_TOP_FLAGS = --by relevance --lambda 0.5'
    make -s
    grep -c '| tts-vertex -o' tts-out/k2/pipeline.sh
    grep -c '^tts-top --by relevance --lambda 0.5 ' tts-out/k2/pipeline.sh
    exits 2 'no option of the stage recover' make TTS_RECOVER_FLAGS='--starts 2'
}

@test 'TTS_READER reads each input, and again when it or its flags change' {
    cp "$TOY" a.txt
    cp "$TOY" b.txt
    stand_in reader 'echo "$*" >>calls; exec tts-count "$@"'
    makefile 'TTS_INPUT = a.txt b.txt' 'TTS_K = 2' 'TTS_READER = stages/reader' 'TTS_READ_FLAGS = --raw'
    make -s
    same "$(cut -d ' ' -f 1,3 calls | xargs)" '--raw a.txt --raw b.txt'
    same "$(ran)" ''
    edit b.txt 'cat zebra'
    make -s
    same "$(wc -l <calls)" 3
    body tts-out/k2/topics.tsv.gz | grep ^zebra
    echo zebra >my.stop
    make -s TTS_READ_FLAGS='--stop my.stop'
    body tts-out/k2/topics.tsv.gz | lacks ^zebra
}

@test "the first release's targets, and variables of the user's own, still work" {
    makefile "TTS_INPUT = $TOY" 'TTS_K = 2' 'TTS_EFFECT_FLAGS = --trend'
    exits 0 'ignores TTS_EFFECT_FLAGS' make tts-out/{kept.gz,scree.tsv,k2/{points,recovered}.tsv.gz}
    same_output "$(tts-vertex -q tts-out/k2/points.tsv.gz | tts-recover -q | body - | wc -l)" "$(body tts-out/k2/recovered.tsv.gz | wc -l)"
    tts-cat --summary tts-out/kept.gz | grep tts-threshold
    cmp tts-out/scree.tsv tts-out/k2/scree.tsv
}

@test "make -n writes nothing, and tts-clean spares the user's files" {
    echo mine >meta.tsv
    makefile "TTS_INPUT = $TOY" 'TTS_K = 2' 'TTS_DIR = .'
    make -n | grep tts-spectral
    same "$(listing .)$(listing "$TMPDIR")" 'Makefile meta.tsv'
    make -s
    make -s tts-clean
    same "$(listing .)" 'Makefile meta.tsv'
}

@test 'make finds the tools beside tts.mk' {
    mkdir -p prefix/include
    ln -s "$TTS_BUILD/bin" prefix/bin
    cp "$PROJECT/scripts/tts.mk" prefix/include
    printf '%s\n' "TTS_INPUT = $TOY" 'TTS_K = 2' 'include prefix/include/tts.mk' >Makefile
    PATH=/usr/bin:/bin make -s
    same_folder tts-out/k2 -k 2 "$TOY"
}

@test 'make runs ranks too' {
    [[ -x $TTS_BUILD/bin/tts-refine-mpi ]] || skip 'this build has no MPI'
    export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 ASAN_OPTIONS+=:detect_leaks=0
    speeches
    makefile 'TTS_INPUT = a.txt b.txt' 'TTS_K = 2' 'TTS_FIT_FLAGS = --raw --mpi 2 --no-report'
    make -s
    tts-fit -q -k 2 --raw --mpi 2 --no-report -o run a.txt b.txt
    cmp run/topics.tsv.gz tts-out/k2/topics.tsv.gz
    same_output "$(body run/weights.tsv.gz)" "$(body tts-out/k2/weights.tsv.gz)"
}

@test "the manual's stage in awk works as it is written" {
    sed 's/$/ r2d2/' "$TOY" >docs.txt
    sed -n '/^mkdir my-stages/,/^\.Ed/ { /^\.Ed/!p }' "$PROJECT/man/tts-fit.1" | sed 's/\\e/\\/g' >example.sh
    sh -e example.sh
    body run/cloud.tsv.gz | grep -c '^word.cat'
    lacks r2d2 <(body run/cloud.tsv.gz)
    tts-fit -q -k 2 -o usual docs.txt
    body usual/cloud.tsv.gz | grep -c '^word.r2d2'
}
