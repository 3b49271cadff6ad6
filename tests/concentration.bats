#!/usr/bin/env bats
# The likelihood in which documents repeat their words, and the rules that fade in with size.
load common

# urn ALPHA DOCUMENTS LENGTH: three themes of 100 words, drawn from Pólya's urn at this concentration.
urn() {
    awk -v alpha="$1" -v n="$2" -v N="$3" 'function draw() { s = s * 16807 % 2147483647; return s / 2147483647 }
        BEGIN { s = 7; for (d = 0; d < n; d++) for (i = 0; i < N; i++) {
            word[i] = draw() * (alpha + i) < i ? word[int(draw() * i)] : substr("abc", d % 3 + 1, 1) int(100 * draw())
            printf "%s%s", word[i], i < N - 1 ? " " : "\n" } }'
}

recorded() { gzip -cdf "$2" | awk -v key="$1:" '$2 == key { print $3 }'; }

@test 'the concentration is learnt, and counts that do not repeat get the multinomial' {
    for alpha in 30 300; do
        urn $alpha 600 200 >docs.txt
        tts-fit -v -k 3 -o - docs.txt >topics.gz 2>log
        near "$(awk '/likeliest concentration/ { found = $NF } END { print found }' log) / $alpha" 1 0.15
        holds "$(recorded concentration topics.gz) > $alpha"
    done
    simulate -k 3 -n 600 -p 300 -N 200
    tts-fit -q -k 3 -o - counts.gz >topics.gz
    same "$(recorded concentration topics.gz)" ''
    tts-refine -q --counts counts.gz --concentration none truth.tsv | body - >none.tsv
    tts-refine -q --counts counts.gz truth.tsv | body - | cmp - none.tsv
    tts-refine -q --counts counts.gz --concentration 1e7 truth.tsv -o vast.gz
    near "$(l1 vast.gz none.tsv)" 0 0.01
    exits 2 'concentration wants a number' tts-fit -k 3 --concentration 0 -o - counts.gz
}

@test 'a few documents that say the same words over and over buy no topic' {
    { urn 1e9 300 100 && for d in 1 2 3; do seq 20000 | awk '{ printf "junk%d ", $1 % 40 }' && echo "a$d"; done; } >docs.txt
    own_topics() { tts-fit -q -k 3 --no-report -o run "$@" docs.txt && head -n 3 docs.txt | tts-assign -q run | cut -f1 | sort -u | wc -l; }
    same "$(own_topics --concentration none) $(own_topics)" '2 3'
}

@test 'tts-infer and tts-assign discount repeats as the fit did' {
    urn 50 600 200 >docs.txt
    tts-fit -q -k 3 --no-report -o run docs.txt
    cmp <(tts-infer -q --topics run run | body -) <(body run/weights.tsv.gz)
    { seq -f 'a%g' 0 39 && seq 60 | sed 's/.*/b1/'; } | paste -sd ' ' >new.txt
    heaviest() { tts-count -q new.txt | tts-infer -q "$@" | body - | awk 'NR == 2 { for (k = 2; k <= NF; k++) if ($k > most) { most = $k; at = k } print "topic" at - 1 }'; }
    of_a=$(tts-assign -q run <<<'a1 a2' | cut -f1) of_b=$(tts-assign -q run <<<'b1 b2' | cut -f1)
    same "$(heaviest --topics run) $(tts-assign -q run new.txt | cut -f1)" "$of_a $of_a"
    # Topics that record no concentration, as those of earlier releases, count every token.
    gzip -cd run/topics.tsv.gz | grep -v '^# concentration' >plain.tsv
    same "$(heaviest --topics plain.tsv)" "$of_b"
}

@test 'it gives the same bytes at any thread count and past --memory' {
    urn 100 9000 120 >docs.txt
    tts-fit -q -k 3 --threads 1 -o - docs.txt >one.gz
    tts-fit -q -k 3 --threads 3 --memory 2M -o - docs.txt | cmp - one.gz
    holds "$(recorded concentration one.gz) > 100"
}

# How far the topics of two corpora lie apart, under the recipe's refinement. Both start from the
# truth, since on so little data a token can move the spectral start to another optimum.
apart() {
    local options
    read -ra options < <(tts-fit --recipe | sed -n 's/^refine //p')
    tts-refine -q "${options[@]}" --counts <(tts-count -q "$1") truth.tsv -o first.gz
    tts-refine -q "${options[@]}" --counts <(tts-count -q "$2") truth.tsv | l1 - first.gz
}

# steady SIMULATION_OPTION...: a token less, and a token more, hardly move the topics.
steady() {
    tts-simulate -q -k 3 --dirichlet 0.2 --words uniform --seed 2 --to text --true-topics truth.tsv "$@" >exact.txt
    sed '1s/ [^ ]*$//' exact.txt >less.txt
    sed '1s/\( [^ ]*\)$/\1\1/' exact.txt >more.txt
    holds "$(apart less.txt exact.txt) < 0.02 && $(apart exact.txt more.txt) < 0.02"
}

@test 'one token more moves the topics hardly at all, at the ends of every rule' {
    # The mean lengths at which the concentration, and leaving out, begin and end; and one between.
    steady -n 600 -p 60 -N 15
    for length in 45 64 90; do steady -n 200 -p 420 -N $length; done
    # The totals of tokens over which the words' prior comes to be learnt.
    for n in 25 50 100; do steady -n $n -p 60 -N 100; done
    # At 50 tokens a cell, the stages' own rules take counts for deep.
    steady -n 60 -p 20 -N 1000
    lacks -E '(divisor|method) auto' <(tts-fit --recipe)
}

@test 'nor does one document more, as the documents come to outnumber the words' {
    for n in 300 600; do
        tts-simulate -q -k 3 -n $((n + 1)) -p 300 -N 200 --words uniform --to text --true-topics truth.tsv >more.txt
        head -n $n more.txt >fewer.txt
        holds "$(apart fewer.txt more.txt) < 0.03"
    done
}
