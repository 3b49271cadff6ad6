#!/usr/bin/env bats
# Copies of a document: the warning, and --dedupe.
load common

rows() { printf '%b\n' "$@"; }
kept() { tts-count -q | tts-filter -q --dedupe "$@" | cells; }

# 400 documents of twelve words, in four themes.
themes() {
    awk 'BEGIN { split("pay bus soup wifi", t); s = 1; for (d = 0; d < 400; d++) for (i = 0; i < 12; i++) {
        s = s * 16807 % 2147483647; printf "%s%d%s", t[d % 4 + 1], 41 ^ (s / 2147483647), i < 11 ? " " : "\n" } }'
}
answers() { awk -v n="$1" 'BEGIN { while (n--) print "Nothing to say, no comment" }'; }

@test 'many copies of one document are named, with the remedy' {
    { themes && answers 150; } >docs.txt
    warns '150 of 550 documents are identical, such as document 402 .*comment.*--dedupe' \
        tts-fit -k 4 --raw --no-report -o run docs.txt
    grep -c identical run/warnings.txt
    says_nothing tts-fit -q -k 4 --raw --no-report --dedupe -o run docs.txt
    same "$(body run/weights.tsv.gz | tail -n 1 | cut -f1)" 401
}

@test 'a few copies, empty documents and similar samples get no warning' {
    { themes && answers 10 && printf '\n%.0s' {1..200}; } | tts-count -q --raw -o few.gz
    says_nothing tts-threshold -q few.gz -o kept.gz
    simulate -k 2 -n 5000 -p 6 --anchors 1 -N 200
    says_nothing tts-threshold -q counts.gz -o kept.gz
}

@test '--dedupe keeps the first of documents with the same counts, and every empty one' {
    rows 'a b b' 'b a b' '' 'a a b' '' 'a b' 'b b a' >docs.txt
    same "$(kept <docs.txt)" '1:a:1 1:b:2 4:a:2 4:b:1 6:a:1 6:b:1'
    exits 0 'kept 5 of 7 documents.*--dedupe removed 2 documents' tts-filter --dedupe <(tts-count -q docs.txt) -o kept.gz
    same "$(tts-filter -q --dedupe <(echo x y | tts-count -q) <(rows 'z' 'y x' | tts-count -q) | cells)" '1:x:1 1:y:1 2:z:1'
}

@test 'copies go after the metadata has chosen, and before words are counted or dropped' {
    rows doc,site 1,skin 2,gut 3,gut >meta.csv
    same "$(rows a a a | kept --meta meta.csv --where site=gut)" '2:a:1'
    same "$(rows 'a b' 'a b' 'a c' | kept --min-docs 2)" '1:a:1 3:a:1'
}

@test '--dedupe keeps what awk does, in any memory' {
    awk 'BEGIN { s = 1; for (d = 0; d < 60000; d++) { s = s * 16807 % 2147483647; print "a" s % 199, "b" s % 211 } }' >docs.txt
    tts-count -q docs.txt -o counts.gz
    tts-filter -q --dedupe counts.gz -o all.gz
    tts-filter -q --dedupe --memory 1M counts.gz -o little.gz
    cmp all.gz little.gz
    tts-cat -q --to tsv all.gz | body | tail -n +2 | cut -f1 | uniq | cmp - <(awk '!seen[$0]++ { print NR }' docs.txt)
}

# Fits two shards in which each document is followed by its copy. Rows go by their order, and the
# second shard ends with a copy from the first.
fit_copies() {
    themes | awk 'NR <= 80 { print; print }' >docs.txt
    head -n 1 docs.txt >first && cat first >>docs.txt
    sed 's/[0-9].*//' docs.txt >labels
    { echo theme && cat labels; } >meta.csv
    split -l 100 docs.txt shard-
    tts-fit -q -k 4 --dedupe --meta meta.csv --labels labels "$@" -o run shard-*
    same "$(body run/weights.tsv.gz | tail -n +2 | cut -f1 | xargs)" "$(seq 1 2 159 | xargs)"
    tts-effect -q run --by theme | body | awk '$3 == 20 && $4 > 0.9 { print $2 }' | sort | xargs >found
    same "$(<found)" 'bus pay soup wifi'
    same "$(grep -o '"label":"[a-z]*"' run/report.html | sort -u | wc -l)" 4
}

@test 'in tts-fit, metadata and labels stay with their documents' {
    fit_copies --memory 1M
}

@test 'and so they do on ranks, where a copy may lie in another shard' {
    [[ -x $TTS_BUILD/bin/tts-spectral-mpi ]] || skip 'built without MPI'
    export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
    export OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_oob_tcp_if_include=lo
    ASAN_OPTIONS+=:detect_leaks=0 # Open MPI leaks
    fit_copies --mpi 2
}
