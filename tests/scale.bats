#!/usr/bin/env bats
# Corpora past the memory budget, and ranks, all on this machine.
load common

export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
export OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_oob_tcp_if_include=lo
# Open MPI 4 and 5 take these for --oversubscribe, which MPICH would refuse.
export OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe

long_corpus() { simulate -k 3 -n 12000 -p 300 -N 60; }

# Uneven shards of docs.txt, one of them empty.
make_shards() {
    [[ -x $TTS_BUILD/bin/tts-spectral-mpi ]] || skip 'built without MPI'
    ASAN_OPTIONS+=:detect_leaks=0 # Open MPI leaks
    tts-simulate -q -k 3 -n 900 -p 1500 -N 120 --uneven 0.8 --to text | sed '5s/.*//' >docs.txt
    sed -n '1,600p' docs.txt >a.txt
    : >b.txt
    sed -n '601,607p' docs.txt >c.txt
    sed -n '608,$p' docs.txt >d.txt
}

@test 'past --memory, documents stream from a spool and give the same bytes' {
    long_corpus
    exits 0 'spool|scratch' tts-spectral -v -k 3 --memory 1M counts.gz
    tts-fit -q -k 3 --max-passes 20 -o held counts.gz 2>/dev/null
    tts-fit -q -k 3 --max-passes 20 --memory 1M -o spooled counts.gz 2>/dev/null
    diff -r held spooled
    same "$(ls -A "$TMPDIR")" ''
}

@test 'a very large corpus is read once by the last climb, unless it only repeats itself' {
    refine() { tts-refine -q --leave-out yes --tolerance 0.004 --trace trace.tsv start.gz "$@"; }
    readings() { grep -c climb trace.tsv; }
    simulate -k 3 -n 440000 -p 200 -N 70 --words uniform
    tts-threshold -q --sample-cells 500000 counts.gz | tts-spectral -q -k 3 | tts-vertex -q | tts-recover -q -o start.gz
    refine --counts counts.gz -o held.gz
    same "$(readings)" 1
    holds "$(l1 held.gz truth.tsv) < 0.02"
    refine --counts counts.gz --threads 3 --memory 20M -o spooled.gz
    cmp held.gz spooled.gz

    tts-cat -q --part 1/400 counts.gz -o few.gz
    for _ in {1..400}; do cat few.gz; done >copies.gz
    refine --counts copies.gz -o from-copies.gz
    holds "$(readings) > 3"
}

@test 'long TSV counts go through a spool, and keep their order' {
    awk 'BEGIN { print "# document: 2 0 none"; print "doc\tword\tcount"
        for (i = 0; i < 1500000; i++) print "d" i * 7 % 100003 "\tw" i % 997 "\t" i % 70001 + 1 }' >long.tsv
    TMPDIR=missing refuses 'scratch file' tts-cat --summary long.tsv
    tts-cat -q long.tsv -o counts.gz
    same "$(tts-cat -q --to tsv --plain counts.gz | sed -n '/^# document/p; /^d0\t/{ s/.*\t//; p; }' | xargs)" \
        "# document: 2 0 none $(awk '$1 == "d0" { print $3 }' long.tsv | xargs)"
}

@test 'a budget too small for the vocabulary says what is needed' {
    simulate -p 20000 -n 200
    for tool in 'spectral -k 5 counts.gz' 'scree counts.gz' 'refine --counts counts.gz truth.tsv' 'fit -k 5 counts.gz'; do
        # shellcheck disable=SC2086
        refuses 'too small for a vocabulary .*needs [0-9]+M' tts-$tool --memory 200K -o out
    done
    [[ ! -e out ]]
}

@test 'a full or missing TMPDIR is an error, and leaves nothing behind' {
    long_corpus
    refuses 'scratch file.*TMPDIR' on_small_disk 200 tts-spectral -k 3 --memory 500K counts.gz -o out
    refuses 'scratch file in /nowhere' env TMPDIR=/nowhere tts-spectral -k 3 --memory 500K counts.gz -o out
    same "$(ls -A "$TMPDIR")" ''
    [[ ! -e out ]]
}

@test 'the plain tools never link MPI' {
    for tool in "$TTS_BUILD"/bin/*; do
        [[ $tool == *-mpi ]] || ! grep -q 'libmpi\.so' "$tool" || complain "$tool"
    done
    grep -q 'libz\.so' "$TTS_BUILD/bin/tts-spectral"
}

@test "ranks agree with one process on the paper's estimator" {
    make_shards
    tts-fit -q --paper -k 3 -o - docs.txt >one.gz
    for ranks in 2 5; do
        tts-fit -q --paper -k 3 --mpi $ranks -o - ./?.txt >ranks.gz
        near "$(l1 one.gz ranks.gz)" 0 1e-6
    done
}

@test 'ranks agree with one process after refinement, with weights in input order' {
    make_shards
    tts-fit -q -k auto --min-docs 2 -o one docs.txt
    tts-fit -q -k auto --min-docs 2 --mpi 2 -o ranks ./?.txt
    near "$(l1 one/topics.tsv.gz ranks/topics.tsv.gz)" 0 0.01
    cells <one/counts.gz >wanted
    cells <ranks/counts.gz | cmp - wanted
    same "$(paste <(body one/weights.tsv.gz) <(body ranks/weights.tsv.gz) | awk '$1 == $5 && ($2 - $6) ^ 2 < 1e-3' | wc -l)" 901
    [[ -s ranks/report.html ]]
}

@test 'the launcher can be replaced' {
    make_shards
    # shellcheck disable=SC2016
    printf '#!/bin/sh\necho "$1 $2" >>"%s/launched"\nexec mpirun "$@"\n' "$PWD" >launch
    chmod +x launch
    tts-fit -q --paper -k 3 --mpi 2 --launcher "$PWD/launch" -o - a.txt d.txt >topics.gz
    same "$(uniq -c launched | tr -s ' ')" ' 3 -n 2'
}

@test 'a rank that fails or is killed fails the run, with no result' {
    make_shards
    gzip <d.txt | head -c 5000 >cut.gz
    run ! tts-fit -q -k 3 --mpi 2 -o run a.txt cut.gz
    [[ $output == *'cut short'* ]]
    mkfifo trace
    tts-fit -q -k 3 --mpi 2 --trace trace -o run a.txt d.txt 3>&- &
    await sh -c "[ \$(pgrep -fc '^[^ ]*tts-refine-mpi .*$PWD/trace') = 2 ]"
    # Open MPI's launcher can deadlock if a rank dies while it starts up. The first rank begins its
    # output only when all have started.
    await compgen -G 'run/.tts-fit.*/.tts-*'
    pkill -KILL -n -f "^[^ ]*tts-refine-mpi .*$PWD/trace"
    wait $! && complain 'it finished'
    [[ ! -e run ]]
}

wayward() {
    [[ -x $TTS_BUILD/tests/wayward_mpi ]] || skip 'built without MPI'
    ASAN_OPTIONS+=:detect_leaks=0
    OMPI_MCA_odls_base_sigkill_timeout=0 run mpirun -n 3 "$TTS_BUILD/tests/wayward_mpi" "$1"
}

@test 'sums have the same bits on every rank' {
    wayward sums
    same "$status" 0
}

@test 'a worker that fails ends the job, and calls MPI only if it may' {
    wayward serialized
    [[ $status == 1 && $output == *'a worker failed'* && $output == *'abort from thread 1'* ]]
    wayward funneled
    [[ $status == 1 && $output == *'a worker failed'* && $output != *'abort from'* ]]
    wayward single
    [[ $status == 0 && $output == *'allows no threads'* ]]
}
