#!/usr/bin/env bats
# What makes the start for refinement quick: rough precision, a sample, and the scree on the side.
load common

export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
export OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_oob_tcp_if_include=lo
# Open MPI 4 and 5 take these for --oversubscribe, which MPICH would refuse.
export OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe

BEST=(--scale auto --doc-weights capped --divisor mean)

corpus() { simulate -k 4 -n 1500 -p 900 -N 150; }
start() { tts-vertex -q --method robust --polish 0 | tts-recover -q; }

# Documents of topics that share no words, and are alike but for the names of their 60 words.
disjoint() {
    awk -v topics="$1" 'BEGIN { for (d = 0; d < 40; d++) { text = ""
        for (i = 0; i < 30; i++) text = text " @" int(60 * rand() ^ 2)
        for (t = 1; t <= topics; t++) { line = text; gsub(/@/, "t" t "w", line); print line } } }'
}

on_two_ranks() {
    [[ -x $TTS_BUILD/bin/tts-spectral-mpi ]] || skip 'built without MPI'
    ASAN_OPTIONS+=:detect_leaks=0 mpirun -n 2 "$@"
}

@test 'rough precision takes few products, and gives nearly the same start' {
    corpus
    exits 0 'in [0-9] products' tts-spectral -k 4 "${BEST[@]}" --precision rough counts.gz -o rough.tsv
    start <rough.tsv >rough.gz
    tts-spectral -q -k 4 "${BEST[@]}" counts.gz | start >full.gz
    near "$(l1 rough.gz full.gz)" 0 0.01
}

@test 'a rough cloud has the same bytes at any thread count, and from a spool' {
    simulate -k 4 -n 4000 -p 3000 -N 100
    tts-spectral -q -k 9 --precision rough --threads 1 counts.gz -o one.tsv
    exits 0 spool tts-spectral -v -k 9 --precision rough --threads 3 --memory 2M counts.gz -o three.tsv
    cmp one.tsv three.tsv
}

@test 'rough precision finds equal eigenvalues, however many' {
    for k in 12 20; do
        disjoint $k | tts-count -q | tts-spectral -q -k $k "${BEST[@]}" --precision rough | start >topics.gz
        same "$(tts-top -q -n 5 topics.gz | tail -n +2 | cut -f3 | sed 's/w[0-9]*//g' | grep -E '^(t[0-9]+)( \1){4}$' | sort -u | wc -l)" $k
    done
}

@test 'rough precision has the same warnings and errors' {
    disjoint 12 | tts-count -q -o counts.gz
    warns 'share no words.*--divisor mean' tts-spectral -k 12 --precision rough counts.gz
    { seq -s ' ' 400 && seq -s ' ' 301 700; } | sed 's/.*/& &/; p; p; p' | tts-count -q -o counts.gz
    refuses 'only 2 eigenvalues are above the noise' tts-spectral -k 3 --precision rough counts.gz
}

@test '--scree-out writes the table of tts-scree, and leaves the cloud as it is' {
    corpus
    for flags in '' '--scale auto --precision rough'; do
        read -ra gram <<<"$flags"
        tts-scree -q "${gram[@]}" counts.gz -o alone.tsv
        for k in 3 auto; do
            tts-spectral -q -k $k "${gram[@]}" counts.gz --scree-out scree.tsv -o with.tsv
            tts-spectral -q -k $k "${gram[@]}" counts.gz | gzip -d | cmp - with.tsv
            cmp alone.tsv scree.tsv
        done
    done
}

@test 'a rough scree is good enough to plot, and chooses the same K' {
    corpus
    tts-scree -q --scale auto counts.gz -o full.tsv
    tts-scree -q --scale auto --precision rough counts.gz -o rough.tsv
    same "$(grep '^# auto' rough.tsv)" "$(grep '^# auto' full.tsv)"
    same "$(paste <(body full.tsv) <(body rough.tsv) | awk 'NR > 1 && ($5 / $2 - 1) ^ 2 < 0.03 ^ 2' | wc -l)" 31
}

@test 'a fit that fails leaves no scree' {
    tts-count -q "$TOY" -o counts.gz
    refuses 'too large' tts-spectral -k 900 counts.gz --scree-out scree.tsv
    [[ ! -e scree.tsv ]]
}

many_documents() { tts-simulate -q -k 3 -n 30000 -p 600 -N 12 --to text >docs.txt; }

# A checksum of the documents in counts, whatever their order and their numbers.
contents() {
    tts-cat -q --to tsv "$@" | body - | tail -n +2 | LC_ALL=C sort -k 1,1n -k 2,2 |
        awk '{ printf "%s %s:%s", $1 == last ? "" : "\n", $2, $3; last = $1 }' | LC_ALL=C sort | cksum
}

@test 'a sample fills its quota, and is the same in any order of the documents' {
    many_documents
    tts-count -q docs.txt | tts-threshold -q --alpha 0 --sample-cells 150000 -o forward.gz
    tac docs.txt | tts-count -q | tts-threshold -q --alpha 0 --sample-cells 150000 -o backward.gz
    near "$(tts-cat --summary forward.gz | figure cells)" 150006 6
    same "$(contents forward.gz)" "$(contents backward.gz)"
}

@test 'a sample has at least 10,000 different documents, or all of them' {
    many_documents
    tts-count -q docs.txt docs.txt -o twice.gz
    exits 0 'in a sample of 20000 documents' tts-threshold --sample-cells 1 twice.gz
    head -n 4000 docs.txt | sed 'p; p' | tts-count -q -o few.gz
    tts-threshold -q --sample-cells 1 few.gz -o sample.gz
    same "$(cells <sample.gz | cksum)" "$(tts-threshold -q few.gz | cells | cksum)"
}

@test 'ranks take the sample of one process, and find the same rough start and scree' {
    many_documents
    head -n 25000 docs.txt | tts-count -q -o a.gz
    tail -n 5000 docs.txt | tts-count -q -o b.gz
    tts-threshold -q --sample-cells 150000 a.gz b.gz -o kept.gz
    on_two_ranks tts-threshold-mpi -q --sample-cells 150000 a.gz b.gz -o 'kept%r'
    same "$(tts-cat --summary kept0 kept1 | figure tokens)" "$(tts-cat --summary kept.gz | figure tokens)"
    tts-spectral -q -k 3 "${BEST[@]}" --precision rough kept.gz --scree-out one.tsv | start >one.gz
    on_two_ranks tts-spectral-mpi -q -k 3 "${BEST[@]}" --precision rough kept0 kept1 --scree-out ranks.tsv -o points.tsv
    start <points.tsv >ranks.gz
    near "$(l1 one.gz ranks.gz)" 0 1e-3
    near "$(figure 3 <ranks.tsv) / $(figure 3 <one.tsv)" 1 1e-4
}
