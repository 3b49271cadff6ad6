#!/usr/bin/env bats
# The vertex hunters, and the choice of K.
load common

METHODS=(sp svs svs-sp aa robust)

error_of() { tts-vertex -q "$@" | tts-recover -q | l1 - truth.tsv; }

# points COUNT DIMENSIONS EXPRESSION: a cloud whose coordinate d of point i is the expression.
points() {
    awk -v n="$1" -v dimensions="$2" 'BEGIN {
        printf "kind\tword\tfrequency\tweight"; for (d = 1; d <= dimensions; d++) printf "\tr%d", d
        for (i = 1; i <= n; i++) { printf "\nword\tw%d\t%g\t1", i, 1 / n; for (d = 1; d <= dimensions; d++) printf "\t%.12g", '"$3"' }
        print "" }'
}

# The vertices of a cloud of one dimension, from the least.
ends() { tts-vertex -q "$@" | body | awk '$1 == "vertex" { printf "%g\n", $5 }' | sort -g | paste -sd ' '; }

@test 'every hunter recovers topics with anchor words, and repeats itself' {
    simulate -k 3 -n 500 -p 300 -N 5000 --anchors 30 --anchor-frequency 0.01
    cloud 3 <counts.gz >cloud.gz
    for method in "${METHODS[@]}"; do
        near "$(error_of --method "$method" cloud.gz)" 0 0.12
        cmp <(tts-vertex --method "$method" cloud.gz) <(tts-vertex --method "$method" cloud.gz)
    done
}

@test 'without anchor words, aa and robust do better than sp' {
    simulate -k 6 -n 1000 -p 1500 -N 400 --anchors 0
    cloud 6 <counts.gz >cloud.gz
    cloud 6 --scale 0.35 --doc-weights capped --divisor mean <counts.gz >scaled.gz
    sp=$(error_of cloud.gz)
    holds "$(error_of --method aa cloud.gz) < 0.9 * $sp"
    holds "$(error_of --method robust scaled.gz) < 0.8 * $sp"
}

@test 'every hunter survives K=50' {
    points 600 49 'rand() ^ 4' >cloud.tsv
    for method in "${METHODS[@]}"; do
        tts-vertex -q --method "$method" --aa-steps 10 --polish 10 cloud.tsv | tts-recover -q -o topics.tsv
        same "$(tts-top topics.tsv | wc -l)" 51
    done
}

@test 'every hunter finds the corners among repeated points' {
    points 300 2 '(i % 3 == d)' >cloud.tsv
    for method in "${METHODS[@]}"; do
        same "$(tts-vertex --method "$method" cloud.tsv | body | awk '$1 == "vertex" { printf "%d %d\n", $5 + 0.5, $6 + 0.5 }' | sort | paste -sd '|')" '0 0|0 1|1 0'
    done
}

@test 'every hunter says that a flat cloud is flat' {
    points 300 3 'i * d' >line.tsv
    points 300 3 1 >point.tsv
    for method in "${METHODS[@]}"; do
        for file in line.tsv point.tsv; do refuses 'flat.*smaller -k' tts-vertex --method "$method" $file; done
    done
}

@test '--centres sets how many groups of points the vertices are chosen from' {
    points 4 1 '(i > 2 ? 1000 : 0) + 2 * i' >cloud.tsv # 2, 4, 1006 and 1008
    for method in svs svs-sp robust; do
        same "$(ends --method $method --polish 0 --centres 2 cloud.tsv)" '3 1007'
        same "$(ends --method $method --polish 0 --centres 4 cloud.tsv)" '2 1008'
    done
    refuses 'too few to give 2 vertices' tts-vertex --method svs --centres 1 cloud.tsv
}

@test '--restarts keeps the best run of k-means' {
    # With two centres, the points at 5 do best with those at 1, but can also stay with those at 11.
    points 30 1 '(i % 3 == 0 ? 1 : i % 3 == 1 ? 5 : 11)' >cloud.tsv
    over_seeds() { for seed in {0..19}; do ends --polish 0 --centres 2 --seed "$seed" "$@" cloud.tsv; done | sort -u | paste -sd '|'; }
    for method in svs-sp robust; do
        same "$(over_seeds --method $method --restarts 1)" '1 8|3 11'
        same "$(over_seeds --method $method --restarts 20)" '3 11'
    done
}

@test '-k auto is right from one topic to six' {
    for k in 1 2 3 4 5 6; do
        tts-simulate -q -k $k -n 1000 -p 1000 -N 500 | cloud auto | tts-vertex -q | body >cloud.tsv
        same "$(grep -c ^vertex cloud.tsv)" $k
    done
}

@test "tts-scree gives the spectral step's eigenvalues, the knee and the paper's estimates" {
    simulate -k 3 -n 300 -p 100 -N 100000000 --words zipf-permuted
    tts-scree --max-k 10 counts.gz >scree.tsv
    for estimate in auto knee eigenvalue-estimate singular-estimate; do grep -x "# $estimate: 3" scree.tsv; done
    same "$(body scree.tsv | wc -l)" 12
    near "$(figure 3 <scree.tsv)" "$(tts-spectral -k 3 --plain counts.gz | awk '/^# eigenvalues/ { print $5 }')" 1e-6
    warns 'faint' tts-scree <(tts-count -q "$SAMPLES/sotu.tokens.txt.gz" | tts-threshold -q)
}
