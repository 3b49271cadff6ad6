#!/usr/bin/env bats
# tts-simulate, tts-eval and tts-align, on cases whose answers are known.
load common

table() { printf '%s\n' "${@:2}" | tr ' ' '\t' >"$1"; }

@test 'simulated counts follow the truth beside them' {
    for words in zipf zipf-permuted uniform; do
        simulate -k 1 -n 50 -p 100 -N 20000 --words $words
        tts-threshold --alpha 0 counts.gz | paper 1 >topics.gz
        near "$(l1 topics.gz truth.tsv)" 0 0.02
        same "$(tts-cat --summary counts.gz | figure tokens)" 1000000
    done
}

@test 'anchor words belong to one topic, at their frequency' {
    simulate -k 3 -p 50 -n 5 --anchors 2 --anchor-frequency 0.01
    same "$(body truth.tsv | awk 'NR > 1 && !($2 && $3 && $4) { print $2 + $3 + $4 }' | uniq -c | tr -s ' ')" ' 6 0.01'
    simulate -k 3 -p 50 -n 5 --anchors 0
    same "$(body truth.tsv | awk 'NR > 1 && $2 && $3 && $4' | wc -l)" 50
}

@test 'text and counts are the same draw, and the seed changes it' {
    small=(-q -n 20 -p 60 -N 30 -k 2)
    tts-simulate "${small[@]}" | cells >first
    same "$(tr ' ' '\n' <first | awk -F : '{ tokens += $3 } END { print tokens }')" 600
    tts-simulate "${small[@]}" --to text | tts-count | cells | cmp - first
    tts-simulate "${small[@]}" --seed 1 | cells >second
    run -1 cmp first second
}

@test 'the semi-synthetic generator takes topics and weights' {
    table topics.tsv 'word topic1 topic2' 'a 1 0' 'b 0 1'
    table weights.tsv 'doc topic1 topic2' 'x 0.25 0.75'
    tts-simulate --topics topics.tsv --weights weights.tsv -N 100 --noiseless | cells | grep -E '^\w+:a:25 \w+:b:75$'
}

@test 'l1 and resolution match words by name, and topics at best' {
    table first.tsv 'word topic1 topic2' 'a 1 0' 'b 0 0.5' 'c 0 0.5'
    table second.tsv 'word topic1 topic2' 'd 0.5 0' 'b 0.5 0' 'a 0 1'
    near "$(l1 first.tsv second.tsv)" 0.5 1e-9
    near "$(tts-eval resolution first.tsv second.tsv | figure resolution)" 0.75 1e-9
}

@test 'the resolution over halvings is high for real topics, and lower for too many' {
    simulate -k 3 -n 300 -p 200 -N 1000 --words zipf-permuted
    tts-eval resolution -k 3 --paper --halvings 4 counts.gz >right
    tts-eval resolution -k 8 --paper --halvings 2 counts.gz >wrong
    holds "0.98 < $(figure q1 <right) && $(figure q1 <right) <= $(figure median <right) && $(figure median <right) <= $(figure q3 <right)"
    holds "$(figure resolution <wrong) < $(figure q1 <right)"
}

@test 'label measures' {
    table weights.tsv 'doc topic1 topic2' '1 1 0' '2 1 0' '3 0 1' '4 0 1'
    printf '%s\n' x x y y | tts-eval labels weights.tsv - >agree
    same "$(figure nmi <agree) $(figure D <agree) $(figure S:x <agree)" '1 0 1'
    table labels.tsv '4 y' '3 x' '2 y' '1 x'
    near "$(tts-eval labels weights.tsv labels.tsv | figure nmi)" 0 1e-9
    refuses '3 labels for 4 documents' tts-eval labels weights.tsv <(printf '%s\n' x x y)
}

@test 'the perplexity of a uniform topic is the number of words' {
    table topics.tsv 'word topic1' 'a .25' 'b .25' 'c .25' 'd .25'
    echo 'a b c d a b c d a b c d' | tts-count -q -o counts.gz
    near "$(tts-eval perplexity topics.tsv counts.gz --train counts.gz | figure perplexity)" 4 1e-5
}

# a is in 3 of 4 documents, b in 2, and both in 2: NPMI is log(4/3) / log 2, and UMass log(3/3).
@test 'coherence' {
    table topics.tsv 'word topic1' 'a .6' 'b .3' 'c .1'
    printf '%s\n' 'a b' 'a a b' a c | tts-count -q | tts-eval coherence -n 2 topics.tsv - >found
    near "$(figure npmi <found)" 0.4150375 1e-6
    near "$(figure umass <found)" 0 1e-9
}

@test 'alignment follows a topic that splits' {
    table t2.tsv 'word topic1 topic2' 'a 1 0' 'b 0 .5' 'c 0 .5'
    table t3.tsv 'word topic1 topic2 topic3' 'a 0 0 1' 'b 1 0 0' 'c 0 1 0'
    table w2.tsv 'doc topic1 topic2' 'x 1 0' 'y 0 1' 'z 0 1' 'w 0 1'
    table w3.tsv 'doc topic1 topic2 topic3' 'w 1 0 0' 'x 0 0 1' 'y 1 0 0' 'z 0 1 0'
    tts-align t2.tsv t3.tsv --weights w2.tsv --weights w3.tsv >product
    same "$(awk '$1 == "edge" && $6 > 0 { printf "%s>%s %.2f %.2f %.2f|", $3, $5, $6, $7, $8 }' product)" '1>3 0.25 1.00 1.00|2>1 0.50 0.67 1.00|2>2 0.25 0.33 1.00|'
    same "$(awk '$1 == "topic" && $2 == 2 { printf "path %s %.2f %.2f|", $9, $10, $11 }' product)" 'path 3 1.00 2.00|path 1 0.67 2.00|'
    tts-align t2.tsv t3.tsv --weights w2.tsv --weights w3.tsv --method transport >moved
    same "$(awk '$1 == "edge" && $6 > 0.01 { printf "%s>%s %.2f|", $3, $5, $6 }' moved)" '1>3 0.25|2>1 0.50|2>2 0.25|'
}
