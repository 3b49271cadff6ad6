#!/usr/bin/env bats
# What tts-fit adds to plain refinement: tokens left out of their own weights, and several starts.
load common

start() { cloud "$1" --scale auto --doc-weights capped --divisor mean <counts.gz | tts-vertex -q --method robust --polish 0 | tts-recover -q -o start.gz; }
error_with() { tts-refine -q --counts counts.gz "$@" | l1 - truth.tsv; }

# Four topics with ten words each, and a start in a local optimum: two of its topics share the first
# true one, and its last covers two.
stuck_start() {
    awk 'BEGIN { print "word\ttopic1\ttopic2\ttopic3\ttopic4"
        for (j = 0; j < 40; j++) { printf "w%d", j; for (k = 0; k < 4; k++) printf "\t%g", (int(j / 10) == k) / 10; print "" } }' >given.tsv
    awk 'NR == 1 { print; next } { print $1, $2 * (NR % 2 ? 1.5 : 0.5), $2 * (NR % 2 ? 0.5 : 1.5), $3, ($4 + $5) / 2 }' OFS='\t' given.tsv >stuck.tsv
    simulate --topics given.tsv -n 400 -N 40 --dirichlet 0.02
}

@test 'leaving tokens out gives better topics on very short documents' {
    simulate -k 8 -n 6000 -p 600 -N 5 --dirichlet 0.05 --words zipf-permuted
    holds "$(error_with --leave-out auto truth.tsv) < 0.85 * $(error_with truth.tsv)"
}

@test 'the data decides whether tokens are left out' {
    simulate -k 3 -n 200 -p 2000 -N 10
    exits 0 'left out' tts-refine --leave-out auto --counts counts.gz truth.tsv
    simulate -k 3 -n 200 -p 2000 -N 300
    tts-refine --leave-out auto --counts counts.gz truth.tsv -o auto.gz
    tts-refine --leave-out no --counts counts.gz truth.tsv -o no.gz
    same "$(body auto.gz)" "$(body no.gz)"
}

@test 'the error keeps falling as the documents grow in number' {
    for n in 2000 32000; do
        simulate -k 3 -n $n -p 200 -N 80
        errors+=("$(tts-fit -q -k 3 --starts 1 -o - counts.gz | l1 - truth.tsv)")
    done
    holds "${errors[1]} < 0.6 * ${errors[0]}"
    start 3
    holds "${errors[1]} < 0.7 * $(error_with start.gz)"
}

@test 'splitting and merging leave an optimum that EM cannot' {
    stuck_start
    holds "$(error_with stuck.tsv) > 0.3 && $(error_with --starts 2 stuck.tsv) < 0.1"
}

@test 'of several tables it keeps the likeliest, wherever that stands' {
    stuck_start
    exits 0 'start 2 of 3' tts-refine --counts counts.gz stuck.tsv truth.tsv stuck.tsv -o best.gz
    near "$(l1 best.gz truth.tsv)" 0 0.1
    refuses '4 topics and .* has 2' tts-refine --counts counts.gz stuck.tsv "$FIXTURES/v1/topics.tsv.gz"
}

@test "at auto, the stages keep the paper's start for deep counts, unless their topics share no words" {
    simulate -k 3 -n 60 -p 40 -N 100000 --anchor-frequency 0.02
    auto() { cloud "$1" --divisor auto <counts.gz | tts-vertex -q --method auto | tts-recover -q; }
    auto 3 >auto.gz
    same "$(body auto.gz)" "$(paper 3 <counts.gz | body)"
    exits 0 'of 3 was the likeliest' tts-refine --starts auto --counts counts.gz truth.tsv
    stuck_start
    exits 0 'of 3 was the likeliest' tts-refine --starts auto --counts counts.gz stuck.tsv
    simulate --topics given.tsv -n 60 -N 100000 --dirichlet 0.001
    near "$(auto 4 | l1 - truth.tsv)" 0 0.02
}

@test 'a table with too many topics is merged down to the number of the first' {
    stuck_start
    paste stuck.tsv <(cut -f4 given.tsv | sed 1s/3/5/) | awk -v OFS='\t' 'NR > 1 { $5 = ($1 ~ /w3./) / 10 } 1' >wide.tsv
    exits 0 'start 2 of 2' tts-refine --counts counts.gz stuck.tsv wide.tsv -o best.gz
    near "$(l1 best.gz truth.tsv)" 0 0.1
}

@test 'starts and samples give the same bytes at any thread count, and past --memory' {
    simulate -k 2 -n 60000 -p 150 -N 90
    start 2
    refine() { tts-refine -q --counts counts.gz --leave-out yes --starts 2 --tolerance 0.1 "$@" start.gz; }
    refine --threads 1 -o one.gz
    refine --threads 3 --memory 1M -o three.gz
    cmp one.gz three.gz
    near "$(l1 one.gz truth.tsv)" 0 0.05
}

@test "tts-infer weighs documents as the fit did, so their tokens add up to the topics' shares" {
    simulate -k 4 -n 3000 -p 300 -N 6 --dirichlet 0.1 --words zipf-permuted
    tts-fit -q -k 4 --no-report -o run counts.gz
    same "$(tts-infer --topics run counts.gz | body)" "$(body run/weights.tsv.gz)"
    share=$(gzip -cd run/topics.tsv.gz | awk '$2 == "shares:" { print $3 }')
    near "$(body run/weights.tsv.gz | awk 'NR > 1 { sum += $2 } END { print sum / (NR - 1) }')" "$share" 0.002
    # Maximum likelihood puts a short document wholly in few topics; a left-out token keeps its doubts.
    zeros() { tts-infer -q --topics run "$@" counts.gz | body | awk '$2 == 0' | wc -l; }
    holds "$(zeros) == 0 && $(zeros --method likelihood) > 500 && $(zeros --prior 0) > 500"
    refuses 'does not say how it was fitted' tts-infer --method fitted --topics truth.tsv counts.gz
}
