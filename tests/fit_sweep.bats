#!/usr/bin/env bats
# tts-fit at several K.
load common

RUN='cloud.tsv.gz counts.gz pipeline.sh top.tsv topics.tsv.gz warnings.txt weights.tsv.gz'

corpus() { tts-simulate -q -k 3 -n 300 -p 200 -N 100 --to text >docs.txt; }
sweep() { tts-fit -q --no-report "$@"; }
cell() { body "$1" | awk -v k="$2" -v column="$3" '$1 == k { print $column }'; }

@test 'a sweep that lies in the input folder is not read as documents' {
    mkdir in
    cat "$TOY" "$TOY" "$TOY" | split -l 1 - in/
    for _ in first again; do tts-fit -q -k 1,2 --no-report -o in/run in; done
    same "$(tts-cat --summary in/run/k2 | figure documents)" 18
}

@test 'a sweep counts once, fills a run folder for each K, and finds the true one' {
    corpus
    stand_in tts-count "echo ran >>'$PWD/log'; exec '$TTS_BUILD/bin/tts-count' \"\$@\""
    exits 0 'K=3 is the choice. It predicts' tts-fit --stages stages -k 8,2,3 -o run docs.txt
    same "$(<log)" ran
    same "$(body run/sweep.tsv | cut -f1 | paste -sd ' ') $(body run/sweep.tsv | sed -n 1p | cut -f2- | tr '\t' ' ')" 'k 2 3 8 perplexity coherence stability'
    grep -x '# choice: 3' run/sweep.tsv
    for plot in sweep alignment; do grep -c '<svg' run/$plot.svg; done
    tts-align -q run/k{2,3,8} | cmp - run/alignment.tsv
    tts-fit -q --stages stages -k 3 -o alone docs.txt
    diff -r alone run/k3
    refuses 'several K' tts-markers run
}

@test 'its perplexity is of documents that the topics never saw, fitted with the same options' {
    corpus
    sweep -k 3,30 --paper --alpha 0.1 --method svs -o run docs.txt
    for half in 1 2; do tts-cat -q --part $half/2 run/counts.gz -o half$half.gz; done
    for half in 1 2; do tts-fit -q -k 3 --paper --alpha 0.1 --method svs -o - half$half.gz >topics$half.gz; done
    one=$(tts-eval -q perplexity topics1.gz half2.gz --train half1.gz | figure perplexity)
    other=$(tts-eval -q perplexity topics2.gz half1.gz --train half2.gz | figure perplexity)
    near "$(cell run/sweep.tsv 3 2)" "($one * $other) ^ 0.5" 0.05
    same_output "$(cell run/sweep.tsv 3 3)" "$(tts-eval -q coherence run/k3 | figure npmi)"
    same_output "$(cell run/sweep.tsv 3 4)" "$(tts-eval -q stability topics1.gz topics2.gz | figure stability)"
}

@test '--dry-run and pipeline.sh hold for a sweep' {
    corpus
    sweep --dry-run -k 2,3 --min-docs 2 -o run docs.txt >planned.sh
    [[ ! -e run ]]
    sweep -k 2,3 --min-docs 2 --threads 1 -o run docs.txt
    cmp planned.sh run/pipeline.sh
    bash run/pipeline.sh
    for file in sweep.{tsv,svg} alignment.tsv k2/topics.tsv.gz k3/{counts,weights.tsv}.gz; do cmp "$file" "run/$file"; done
}

@test "a sweep replaces only what an earlier one made" {
    corpus
    seq 300 | awk 'BEGIN { print "doc,odd" } { print $1 "," $1 % 2 }' >odd.csv
    sweep -k 1,2,3,4 --meta odd.csv -o run docs.txt
    tts-effect -q run/k2 --by odd
    echo mine >run/k3/notes
    sweep -k 5 -o run/k4 docs.txt
    cp -r run before
    refuses 'too large' sweep -k 2,900 -o run docs.txt
    diff -r before run
    sweep -k 2,6 -o run docs.txt
    same "$(listing run/k3), $(listing run/k2), $(listing run/k4)" "notes, $RUN, $RUN"
    [[ ! -e run/k1 && ! -e run/meta.tsv ]]
    echo mine >run/k2/top.tsv
    refuses 'k2/top.tsv is not a file that tts-fit left' sweep -k 2,6 -o run docs.txt
    touch run/k7
    refuses 'k7 is a file' sweep -k 6,7 -o run docs.txt
    sweep -k 3 -o run run/counts.gz
    [[ -s run/topics.tsv.gz && ! -e run/sweep.tsv && ! -e run/k6 && -s run/k2/top.tsv ]]
    echo mine >run/sweep.tsv
    refuses 'sweep.tsv is not a file' sweep -k 8,9 -o run docs.txt
}

@test 'the fits are kept when the picture fails, or a half is too small to fit' {
    corpus
    stand_in tts-plot 'exit 3'
    exits 3 'could not make .*svg.*kept in run' sweep --stages stages -k 2,3 -o run docs.txt
    [[ -s run/sweep.tsv && -s run/k3/topics.tsv.gz && ! -e run/sweep.svg ]]
    printf '%s\n' 'a a a b' 'c c c d' 'e e e f' 'g g g h' >few.txt
    warns 'could not be fitted at K=4' sweep -k 1,4 -o few few.txt
    same "$(cell few/sweep.tsv 4 2) $(cell few/sweep.tsv 4 4)" 'NA NA'
}

@test 'a list that cannot be swept is bad usage' {
    for list in 2,auto '2,' 0,2 2,2 2,1001; do exits 2 '-k (wants whole numbers|has 2 twice)' sweep -k "$list" -o run "$TOY"; done
    exits 2 'need a run folder' sweep -k 1,2 -o - "$TOY"
    exits 2 '--trace is for one fit' sweep -k 1,2 --trace trace -o run "$TOY"
}
