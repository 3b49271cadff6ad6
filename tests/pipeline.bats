#!/usr/bin/env bats
# The paper's six stages.
load common

@test 'the six stages find topics that a person recognises' {
    docs=$SAMPLES/sotu.tokens.txt.gz
    tts-vocab "$docs" | tts-count --vocab - "$docs" | paper 8 | tts-top -n 20 >top.tsv
    same "$(wc -l <top.tsv)" 9
    grep -w health top.tsv | grep -w care
    grep -w peace top.tsv | grep -w nations
    grep -w fiscal top.tsv | grep -w billion
}

# D has columns (.6 .3 .1) and (.1 .3 .6), so G is [.30 .21 .12; .21 .12 .21; .12 .21 .30].
# Its leading eigenvalues are .27 + sqrt(.1107), for (1 t 1) with t = .870076, and .18, for
# (1 0 -1). The vertices are a and c, b lies halfway, and a topic is (1 t/2 0) / (1 + t/2).
@test 'a case worked out by hand' {
    printf '%s\n' 'a a a a a a b b b c' 'a b b b c c c c c c' | tts-count -q | cloud 2 --plain >cloud.tsv
    read -r _ _ first second < <(grep '^# eigenvalues' cloud.tsv)
    near "$first" 0.602716 1e-6
    near "$second" 0.18 1e-9
    printf 'word\ttopic1\ttopic2\na\t0.696846\t0\nb\t0.303154\t0.303154\nc\t0\t0.696846\n' >expected.tsv
    tts-vertex cloud.tsv | tts-recover -o topics.tsv
    near "$(l1 topics.tsv expected.tsv)" 0 2e-6
}

@test 'noiseless counts give the true topics back, for K from 1 up' {
    for k in 1 2 3 5 12; do
        simulate -k $k -n 100 -p 200 -N 1000000000000 --noiseless --seed $k
        paper $k <counts.gz >topics.gz
        near "$(l1 topics.gz truth.tsv)" 0 1e-5
    done
}

@test 'noiseless counts give them back under every spectral option too' {
    simulate -k 4 -n 100 -p 200 -N 1000000000000 --noiseless --uneven 1
    for option in --scale=0.5 --scale=auto --doc-weights=capped --divisor=mean; do
        paper 4 $option <counts.gz >topics.gz
        near "$(l1 topics.gz truth.tsv)" 0 1e-5
    done
}

@test 'the threshold is the formula, and documents keep their lengths' {
    # n = 2, p = 3 and N = 10, so the cutoff is alpha * 0.234373; the frequencies are .6 .3 .1.
    printf '%s\n' 'a a a a a a b b b c' '' 'a a a a a a b b b c' | tts-count -q -o counts.gz
    same "$(tts-threshold --alpha 0.42 counts.gz | cells)" '1:a:6 1:b:3 1:c:1 3:a:6 3:b:3 3:c:1'
    exits 0 'kept 2 of 3 words .*66.7%.* 90.0% of the tokens' tts-threshold --alpha 0.43 counts.gz -o kept.tsv
    same "$(grep -E '^# (n|p|N|document):' kept.tsv | sort | paste -sd ' ')" "$(printf '# %s\n' 'n: 2' 'p: 3' 'N: 10' 'document: 1 10 1' 'document: 2 0 2' 'document: 3 10 3' | sort | paste -sd ' ')"
}

@test 'the order of documents and of tokens does not matter, nor do empty documents' {
    for seed in 1 2 3; do
        tts-simulate -q -k 3 -n 300 -p 400 -N 80 --uneven 0.7 --seed $seed --to text >docs.txt
        tts-count -q docs.txt | paper 3 >first.gz
        sort docs.txt | awk '{ for (i = NF; i; i--) printf "%s ", $i; print "\n" }' | tts-count -q | paper 3 >second.gz
        near "$(l1 first.gz second.gz)" 0 1e-6
    done
}

@test 'topics are probabilities, and have one number in the cloud and the topics' {
    simulate -k 4 -n 400 -p 500 -N 300
    cloud 4 <counts.gz | tts-vertex -o cloud.tsv
    tts-recover cloud.tsv | body >topics.tsv
    for k in 1 2 3 4; do
        near "$(awk -v c=$((k + 1)) 'NR > 1 { sum += $c < 0 ? 9 : $c } END { print sum }' topics.tsv)" 1 1e-6
        word=$(awk -v name=topic$k '$2 == name { at = $5 } $1 == "word" && $5 == at { print $2 }' cloud.tsv)
        same "$(awk -v word="$word" '$1 == word { for (c = 2; c <= NF; c++) if ($c > 1e-9) print c - 1 }' topics.tsv)" $k
    done
}

@test 'every stage writes the same bytes at 1, 2 and 3 threads' {
    for threads in 1 2 3; do
        mkdir $threads
        (
            cd $threads
            export OMP_NUM_THREADS=$threads
            tts-vocab -q --raw "$SAMPLES/sotu.txt.gz" -o vocabulary.gz
            tts-fit -q -k 5 --raw --max-passes 20 --polish 5 -o . "$SAMPLES/sotu.txt.gz" 2>/dev/null
            tts-simulate -q -n 3000 -N 50 -o simulated.gz
            tts-vertex -q --method svs cloud.tsv.gz -o svs.gz
            tts-vertex -q --method aa --aa-steps 5 cloud.tsv.gz -o aa.gz 2>/dev/null
        )
    done
    diff -r 1 2
    diff -r 1 3
}

@test 'a cloud that went through awk and sort goes back in' {
    simulate -k 3 -n 300 -p 400 -N 200
    cloud 3 <counts.gz | body >cloud.tsv
    tts-vertex cloud.tsv | tts-recover -o first.tsv
    { head -n 1 cloud.tsv && tail -n +2 cloud.tsv | sort -k5,5g; } | awk '{ $1 = $1; print }' | tts-vertex | tts-recover -o second.tsv
    same_output "$(body second.tsv)" "$(body first.tsv)"
}

@test 'vertices of ones own are taken as rows of a cloud, or as bare numbers' {
    printf '%s\n' 'kind word frequency weight r1' 'word a .4 2 -1' 'word b .3 1 0' 'word c .3 1 3' | tr ' ' '\t' >cloud.tsv
    printf '%s\n' -1 3 >numbers
    grep -wE 'a|c' cloud.tsv >rows
    printf 'word\ttopic1\ttopic2\na\t0.727273\t0\nb\t0.272727\t0.2\nc\t0\t0.8\n' >expected.tsv
    for file in numbers rows; do
        tts-recover --vertices $file cloud.tsv -o topics.tsv
        near "$(l1 topics.tsv expected.tsv)" 0 2e-6
    done
    refuses 'affinely dependent' tts-recover --vertices <(printf '1\n1\n') cloud.tsv
    refuses 'needs 2 vertices' tts-recover --vertices <(echo 1) cloud.tsv
    refuses 'through tts-vertex' tts-recover cloud.tsv
}

@test 'topics that share no word need --divisor mean, which a warning names' {
    for topic in a b c; do
        tts-simulate -q -k 1 -n 100 -p 50 -N 300 --anchors 0 --to text --true-topics one.tsv | sed "s/w/$topic/g"
        body one.tsv | awk -v t=$topic -v OFS='\t' 'NR > 1 { print t substr($1, 2), (t == "a") * $2, (t == "b") * $2, (t == "c") * $2 }' >>rows
    done | tts-count -q -o counts.gz
    { printf 'word\ttopic1\ttopic2\ttopic3\n' && cat rows; } >truth.tsv
    exits 0 'share no words; try --divisor mean' tts-spectral -k 3 counts.gz
    paper 3 --divisor mean <counts.gz >topics.gz
    near "$(l1 topics.gz truth.tsv)" 0 0.06
}

@test 'tts-top ranks by probability, relevance and FREX' {
    printf '%s\n' '# shares: 0.5 0.5' 'word topic1 topic2' 'the .5 .5' 'cat .3 .01' 'odd .01 0' 'dog .19 .49' | sed '2,$s/ /\t/g' >topics.tsv
    same "$(tts-top -n 2 topics.tsv)" $'topic\tshare\twords\ntopic1\t0.5000\tthe cat\ntopic2\t0.5000\tthe dog'
    same "$(word_sets 1 topics.tsv)" 'the|the'
    same "$(tts-top -n 1 --by frex topics.tsv | cut -f3 | paste -sd ' ')" 'words cat dog'
    same "$(tts-top -n 1 --by relevance --lambda 0 topics.tsv | cut -f3 | paste -sd ' ')" 'words odd dog'
    # log .5 - 0.4 log .5
    near "$(tts-top -n 1 --by relevance --long topics.tsv | awk 'NR == 2 { print $NF }')" -0.41589 1e-4
}
