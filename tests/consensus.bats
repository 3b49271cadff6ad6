#!/usr/bin/env bats
# tts-consensus, and the stability of topics.
load common

# topics FILE 'WORD P...'...
topics() {
    printf '%s\n' "${@:2}" | awk -v OFS='\t' '
        NR == 1 { printf "word"; for (k = 1; k < NF; k++) printf "\ttopic%d", k; print "" }
        { $1 = $1; print }' >"$1"
}

apart() { topics "$1" 'a 1 0 0' 'b 0 1 0' 'c 0 0 1'; }

@test 'the stability is the cosine of centred roots, and matches words by name' {
    apart first.tsv
    topics second.tsv 'c 1 0 0' 'a 0 1 0' 'b 0 0 0.25' 'd 0 0 0.75'
    # In ninths, topic1 is (2 -1 -1 0) and its match (2 -1/2 -1 -√3/2); topic2 is (-1 2 -1 0) and
    # its match (-1 1 -1 √3).
    tts-eval stability --by-topic first.tsv second.tsv >found
    near "$(figure topic1:topic2:stability <found)" '5.5 / 6' 1e-6
    near "$(figure topic2:topic3:stability <found)" '4 / 6' 1e-6
    near "$(figure stability <found)" '15 / 18' 1e-6
    same "$(tts-consensus -q --for first.tsv second.tsv first.tsv | xargs)" 'topic stability topic1 0.9583 topic2 0.8333 topic3 0.9583'
}

@test 'one topic has no stability' {
    topics one.tsv 'a 0.5' 'b 0.5'
    same "$(tts-eval stability one.tsv one.tsv | figure stability)" NA
    same "$(tts-consensus -q one.tsv one.tsv --stability-out stability.tsv | body - | xargs)" 'word topic1 a 0.5 b 0.5'
    same "$(figure topic1 <stability.tsv)" NA
}

@test 'the consensus follows the majority, whatever the order of topics and words' {
    apart first.tsv
    topics second.tsv 'c 1 0 0' 'a 0 1 0' 'b 0 0 1'
    topics stray.tsv 'a 1 0 0' 'b 0 1 0' 'z 0 0 1'
    tts-consensus -q stray.tsv first.tsv second.tsv first.tsv -o agreed.tsv --stability-out stability.tsv
    holds "$(l1 agreed.tsv first.tsv) < 0.01"
    tts-consensus -q --for agreed.tsv stray.tsv first.tsv second.tsv first.tsv | cmp - stability.tsv
    holds "$(figure topic3 <stability.tsv) < 0.85 && $(figure topic1 <stability.tsv) > 0.95"
}

@test 'the consensus of fits to parts is nearer the truth, and refinement starts from it' {
    simulate -k 4 -n 400 -p 5000 -N 300 --dirichlet 0.2
    for i in 1 2 3; do tts-cat -q --part $i/3 counts.gz | tts-fit -q -k 4 -o - >fit$i.gz; done
    tts-consensus -q fit?.gz -o agreed.tsv --stability-out stability.tsv
    for i in 1 2 3; do holds "$(l1 agreed.tsv truth.tsv) < 0.8 * $(l1 fit$i.gz truth.tsv)"; done
    tts-consensus -q --threads 1 --plain fit?.gz | cmp - agreed.tsv
    sed -n 's/^# shares: //p' agreed.tsv | tr ' ' '\n' | sort -cgr
    tts-refine -q --counts counts.gz agreed.tsv -o refined.tsv
    holds "$(tts-eval -q stability refined.tsv truth.tsv | figure stability) > 0.8"
}

@test 'fits that cannot be compared are refused, and nothing is written' {
    apart three.tsv
    topics two.tsv 'a 1 0' 'b 0 1'
    refuses 'two.tsv has 2 topics and three.tsv has 3' tts-consensus three.tsv two.tsv -o out --stability-out table
    refuses 'two.tsv has 2 topics' tts-consensus --for three.tsv two.tsv -o out
    [[ ! -e out && ! -e table ]]
    exits 2 'two fits or more' tts-consensus three.tsv
    topics other.tsv 'x 1 0' 'y 0 1'
    warns 'no word in common' tts-consensus two.tsv other.tsv
}

@test 'halves agree on real topics and not on noise, though the resolution is high on both' {
    simulate -k 1 -n 400 -p 300 -N 300
    holds "$(tts-eval -q stability -k 3 --halvings 2 counts.gz | figure stability) < 0.2"
    holds "$(tts-eval -q resolution -k 3 --halvings 2 counts.gz | figure resolution) > 0.9"
    simulate -k 3 -n 400 -p 300 -N 300 --dirichlet 0.2
    holds "$(tts-eval -q stability -k 3 --halvings 2 counts.gz | figure stability) > 0.9"
}

@test 'topics of noise that agree by their commonest words are not stable between halves' {
    simulate -k 1 -n 2000 -p 1000 -N 10
    for half in 1 2; do tts-cat -q --part $half/2 counts.gz | tts-fit -q -k 10 --paper -o - >half$half.gz; done
    holds "$(tts-eval -q stability half1.gz half2.gz | figure stability) > 0.2"
    holds "$(tts-eval -q stability -k 10 --paper --halvings 1 counts.gz | figure stability) < 0.1"
}

@test 'by topic, halvings have a row for each topic of the whole' {
    # Two topics have words of their own, and a third kind of document has too few to tell.
    awk 'BEGIN { srand(1); for (d = 0; d < 300; d++) {
        kind = d < 140 ? "a" : d < 280 ? "b" : "c"
        for (i = 0; i < (kind == "c" ? 12 : 60); i++) printf "%s%d ", kind, rand() * (kind == "c" ? 400 : 20)
        print "" } }' >docs.txt
    tts-fit -q -k 3 --no-report -o run docs.txt
    rare=$(tts-top -q -n 1 run | awk '$3 ~ /^c/ { print $1 }')
    for measure in stability resolution; do
        tts-eval -q $measure -k 3 --halvings 2 --by-topic run >found
        same "$(grep ^topic found | sort -gk2 | sed -n '1s/:.*//p')" "$rare"
        near "$(awk '/^topic/ { sum += $2 } END { print sum / 3 }' found)" "$(figure $measure <found)" 1e-5
        tts-eval -q $measure -k 3 --halvings 2 --by-topic run/counts.gz | cmp - found
    done
}

@test "tts-eval documents gives each document's tokens, known tokens and gain, as tts-assign has it" {
    printf '%s\n' 'a a a a' 'b b b b' 'a a a a' 'b b b b' >docs.txt
    tts-fit -q -k 2 --no-report -o run docs.txt
    topics run/topics.tsv.gz 'a 1 0' 'b 0 1'
    printf '%s\n' 'a a' 'a b' 'a x x x' 'x' | tts-count -q >new.gz
    same "$(tts-eval -q documents run/topics.tsv.gz new.gz | xargs)" 'doc tokens known gain 1 2 2 0.6931 2 2 2 0 3 4 1 0.1733 4 1 0 NA'
    zcat "$SAMPLES/sotu.txt.gz" | sed -n 1,300p >speeches.txt
    tts-fit -q -k 3 --raw --no-report -o speeches speeches.txt
    same_output "$(tts-eval -q documents speeches | tail -n +2 | cut -f4)" "$(tts-assign -q speeches speeches.txt | cut -f3)"
}

@test 'a sweep of noise finds no topics, even where many topics agree by their commonest words' {
    simulate -k 1 -n 600 -p 500 -N 200
    warns 'no topics to find' tts-fit -k 2,3,10 --no-report -o run counts.gz
    grep '^# reason: There are no topics to find' run/sweep.tsv
    lacks '^# choice' run/sweep.tsv
    holds "$(body run/sweep.tsv | awk '$1 == 3 { print $4 }') < 0.2"
    holds "$(body run/sweep.tsv | awk '$1 == 10 { print $4 }') < 0.2"
    tts-fit -q -k 1,2 --no-report -o run counts.gz
    grep -x '# choice: 1' run/sweep.tsv
}

@test 'a K well past the topics above the noise gets a warning, and the true one none' {
    simulate -k 4 -n 600 -p 500 -N 200 --dirichlet 0.3
    for option in -q --no-report --seed=1; do
        warns 'K=10 is well past the 4 topics' tts-fit -k 10 $option -o run counts.gz
        same "$(wc -l <run/warnings.txt)" 1
    done
    for K in 1 4 5; do says_nothing tts-fit -q -k $K --no-report -o run counts.gz; done
    simulate -k 1 -n 600 -p 500 -N 200
    warns 'no topics stand above the noise' tts-spectral -k 3 --check-k --scale auto counts.gz
}

@test 'the report suggests a K only from more eigenvalues than were fitted' {
    simulate -k 6 -n 300 -p 200 -N 200 --dirichlet 0.2
    tts-fit -q -k 6 --max-k 4 -o few counts.gz
    lacks -E '"(auto|knee)":' few/report.html
    tts-fit -q -k 6 -o enough counts.gz
    grep -c '"auto":6' enough/report.html
}

@test "tts-top and the report show a run's stability, by the topics' names" {
    tts-fit -q -k 2 --no-report -o run "$TOY"
    tts-top run >before
    printf 'topic\tstability\ntopic2\t0.25\ntopic1\t0.9\n' >run/stability.tsv
    tts-top run | cut -f1-3 | cmp - before
    same "$(tts-top run | cut -f4 | xargs)" 'stability 0.9000 0.2500'
    same "$(tts-top --long -n 1 --stability run/stability.tsv run/topics.tsv.gz | cut -f6 | xargs)" 'stability 0.9000 0.2500'
    tts-top run/topics.tsv.gz | cmp - before
    same "$(tts-report -q run | grep -o '"stability":[0-9.]*' | cut -d: -f2 | awk '{ print $1 + 0 }' | xargs)" '0.9 0.25'
    printf '%s\n' '"","topic","stability"' '"1","topic1",0.5' '"2","topic2",NA' >from-r.csv
    same "$(tts-top run --stability from-r.csv | cut -f4 | xargs)" 'stability 0.5000 NA'
    sed -i /topic1/d run/stability.tsv
    refuses 'no row for topic1' tts-top run
    printf 'topic3\t1\n' >>run/stability.tsv
    refuses "'topic3' is not one of the 2 topics" tts-top run
    refuses "no column 'stability'" tts-top run --stability before
}

@test 'tts-effect adds the variance between refits, whose topics may be in any order' {
    simulate -k 3 -n 150 -p 200 -N 40 --dirichlet 0.3
    body true-weights.tsv | awk 'NR == 1 { print "doc,group"; next } { print $1 "," ($2 > 0.3 ? "b" : "a") }' >meta.csv
    tts-fit -q -k 3 --no-report --meta meta.csv -o run counts.gz
    effect() { tts-effect -q --meta meta.csv --by group --versus a "$@" | tail -n +2; }
    effect run >plain
    mkdir run/refits
    for i in 1 2 3; do
        tts-cat -q --part 1/2 --seed $i counts.gz | tts-fit -q -k 3 -o - | body - |
            awk -v OFS='\t' 'NR == 1 { print; next } { print $1, $4, $2, $3 }' | gzip >run/refits/$i.tsv.gz
        partner=$(tts-eval -q stability --by-topic run run/refits/$i.tsv.gz | sed -n 's/^topic1:\(.*\):.*/\1/p')
        tts-infer -q --topics run/refits/$i.tsv.gz counts.gz | effect | awk -v topic="$partner" '$1 == topic { print $4 }'
    done >estimates
    effect run --no-refits | cmp - plain
    exits 0 'variance between 3 refits' tts-effect run --by group
    effect run >wide
    same "$(cut -f1-4 wide)" "$(cut -f1-4 plain)"
    # The t quantile, at 148 degrees of freedom, is 1.9761.
    variance() { awk 'NR == 1 { print (($6 - $4) / 1.9761) ^ 2 }' "$1"; }
    between=$(awk '{ sum += $1; squares += $1 * $1 } END { print (squares - sum * sum / 3) / 2 }' estimates)
    near "($(variance wide) - $(variance plain)) / $between" 1 0.01
    holds "$(awk 'NR == 1 { print $7 }' wide) > $(awk 'NR == 1 { print $7 }' plain)"
    tts-report -q --meta meta.csv --by group run -o page.html
    near "$(sed -En 's/.*"refits":3,.*"name":"a",[^]]*\],"margins":\[([^,]+).*/\1/p' page.html)" \
        "$(tts-effect -q run --by group | awk 'NR == 2 { print $6 - $4 }')" 1e-4
    rm run/counts.gz
    refuses 'no counts.gz .*--no-refits' tts-effect run --by group
    tts-report -q --meta meta.csv --by group run -o page.html
    lacks '"refits":' page.html
}
