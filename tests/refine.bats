#!/usr/bin/env bats
# tts-refine and tts-infer.
load common

two_topics() { printf 'word\ttopic1\ttopic2\na\t0.5\t0\nb\t0.5\t0.5\nc\t0\t0.5\n' >topics.tsv; }

# Two topics of two words each, and four documents of each topic with five tokens of each word.
two_pure_topics() {
    printf 'word\ttopic1\ttopic2\na\t0.5\t0\nb\t0.5\t0\nc\t0\t0.5\nd\t0\t0.5\n' >topics.tsv
    printf '%s\n' 'a a a a a b b b b b' 'c c c c c d d d d d' | sed 'p; p; p' | tts-count -q -o counts.gz
}

@test 'refinement lowers the error, and covers the whole vocabulary' {
    simulate -k 4 -n 600 -p 3000 -N 200
    paper 4 <counts.gz >start.gz
    tts-refine --counts counts.gz start.gz -o refined.tsv
    holds "$(l1 refined.tsv truth.tsv) < 0.75 * $(l1 start.gz truth.tsv)"
    same "$(body refined.tsv | awk 'NR > 1 && $2 > 0 && $5 > 0' | wc -l)" "$(tts-cat --to tsv counts.gz | body | tail -n +2 | cut -f2 | sort -u | wc -l)"
}

@test 'the objective never falls' {
    tts-count -q "$SAMPLES/sotu.tokens.txt.gz" -o counts.gz
    for fit in 6:5e-4 3:1e-5; do
        paper "${fit%:*}" <counts.gz >start.gz
        tts-refine -v --tolerance "${fit#*:}" --counts counts.gz --trace trace.tsv start.gz -o topics.gz 2>log
        body trace.tsv | awk '$2 == "climb" { if (kept++ && $3 < last) exit 1; last = $3 } END { if (kept < 10) exit 1 }'
        # Plain EM climbs by itself, so a pass that is taken back is followed by one that is not.
        awk '/climb/ { run = /taken back/ ? run + 1 : 0; if (run > 1) exit 1 }' log
    done
    # The second fit goes on for long enough that the momentum overshoots.
    grep 'climb.*taken back' log
}

@test 'the priors that it learns follow the data' {
    for dirichlet in 0.1 2; do
        simulate -k 4 -n 400 -p 4000 -N 500 --dirichlet $dirichlet --words zipf-permuted
        tts-refine --counts counts.gz truth.tsv --trace trace.tsv -o topics.gz
        priors+=("$(tail -n 1 trace.tsv | cut -f5)")
    done
    holds "${priors[0]} < 0.25 && ${priors[1]} > 0.75"
}

@test '--doc-prior adds its pseudo-count to each topic of a document' {
    two_pure_topics
    for prior in 0.5 4; do
        tts-refine -q --doc-prior $prior --word-prior 1e-6 --counts counts.gz topics.tsv --trace trace.tsv -o refined.gz
        same "$(body trace.tsv | tail -n +2 | cut -f5 | sort -u)" $prior
        # A token's probability is a half, times its document's weight on its own topic.
        near "$(tail -n 1 trace.tsv | awk '{ print exp($4) }')" "0.5 * (10 + $prior) / (10 + 2 * $prior)" 1e-4
    done
}

@test '--word-prior adds its pseudo-count to each word of a topic' {
    two_pure_topics
    for prior in 0.5 5; do
        tts-refine -q --doc-prior 1e-6 --word-prior $prior --counts counts.gz topics.tsv -o refined.tsv
        near "$(figure a <refined.tsv)" "(20 + $prior) / (40 + 4 * $prior)" 1e-4
        near "$(figure c <refined.tsv)" "$prior / (40 + 4 * $prior)" 1e-4
    done
}

@test 'many short documents over few words do not push the topics apart' {
    simulate -k 5 -n 5000 -p 2000 -N 30
    cloud 5 --scale auto --doc-weights capped --divisor mean <counts.gz | tts-vertex --method robust --polish 0 | tts-recover -o start.gz
    holds "$(tts-refine --counts counts.gz start.gz | l1 - truth.tsv) < $(l1 start.gz truth.tsv)"
}

@test 'it says when it hits its cap' {
    simulate -k 3 -n 200 -p 300 -N 100
    warns 'cap of 3 passes' tts-refine --counts counts.gz --max-passes 3 truth.tsv
}

@test 'every vector width gives the same topics, to rounding' {
    simulate -k 9 -n 300 -p 400 -N 200
    for level in portable avx2 avx512; do
        TTS_CPU=$level tts-refine -q --counts counts.gz --max-passes 20 truth.tsv -o $level.gz 2>/dev/null
        near "$(l1 $level.gz portable.gz)" 0 1e-3
    done
}

@test 'documents of a billion tokens keep their precision' {
    simulate -k 3 -n 40 -p 60 -N 1000000000 --anchor-frequency 0.02 --dirichlet 0.2
    tts-refine --counts counts.gz truth.tsv -o refined.gz
    near "$(l1 refined.gz truth.tsv)" 0 0.01
    for method in likelihood wls; do
        tts-infer --method $method --topics truth.tsv counts.gz | body | paste - <(body true-weights.tsv) >both
        same "$(wc -l <both)" 41
        near "$(awk 'NR > 1 { d = ($2 - $6) ^ 2 + ($3 - $7) ^ 2; if (d > worst) worst = d } END { print sqrt(worst) }' both)" 0 1e-3
    done
}

@test 'topics and counts with no word in common are refused' {
    two_topics
    refuses 'no word in common' tts-refine --counts <(tts-count -q "$TOY") topics.tsv
    warns 'know no word' tts-infer --topics topics.tsv <(tts-count -q "$TOY")
}

@test 'one-word, empty and unknown documents keep their rows' {
    two_topics
    printf '%s\n' 'a a a c b b b b' '' 'zebra' 'c zebra' | tts-count -q -o counts.gz
    for method in likelihood wls; do
        exits 0 'skipped 2 unknown' tts-infer --method $method --topics topics.tsv counts.gz -o weights.tsv
        same "$(body weights.tsv | awk 'NR > 1 { print $1, $2 == "NA" ? $2 $3 : sprintf("%.3f", $2) }' | paste -sd '|')" '1 0.750|2 NANA|3 NANA|4 0.000'
    done
}

@test 'a prior smooths the weights' {
    two_topics
    near "$(echo a a | tts-count | tts-infer --topics topics.tsv --prior 1 | body | figure 1)" 0.75 1e-3
}

@test '--top-out and --weights-out write what tts-top and tts-infer would' {
    tts-simulate -q -k 4 -n 300 -p 600 -N 80 --uneven 0.8 --to text | sed '5s/.*//' | tts-count -q -o counts.gz
    paper 4 <counts.gz >start.gz
    for leaving in no auto yes; do
        tts-refine -q --leave-out $leaving --counts counts.gz start.gz --top-out top.tsv --weights-out weights.tsv -o topics.gz
        tts-refine -q --leave-out $leaving --counts counts.gz start.gz -o alone.gz
        cmp topics.gz alone.gz
        tts-top topics.gz | cmp - top.tsv
        same "$(tts-infer -q --topics topics.gz counts.gz | body)" "$(body weights.tsv)"
    done
    rm top.tsv weights.tsv
    exits 2 'must be a file' tts-refine --counts - start.gz --top-out top.tsv --weights-out weights.tsv <counts.gz
    exits 2 'must be a file' tts-refine --counts <(cat counts.gz) start.gz --weights-out weights.tsv
    exits 2 'both an input and an output' tts-refine --counts counts.gz start.gz --weights-out counts.gz
    [[ ! -e top.tsv && ! -e weights.tsv ]]
}
