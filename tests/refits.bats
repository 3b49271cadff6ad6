#!/usr/bin/env bats
# tts-fit --refits.
load common

PLAIN='cloud.tsv.gz counts.gz pipeline.sh report.html scree.tsv top.tsv topics.tsv.gz warnings.txt weights.tsv.gz'

corpus() { tts-simulate -q -k 3 -n 300 -p 300 -N 200 --dirichlet 0.3 -o corpus.gz --true-topics truth.tsv --true-weights /dev/null; }
names() { tts-cat -q --to tsv "$@" | body - | tail -n +2 | cut -f1 | sort -u; }
extreme() { tail -n +2 "$2" | cut -f2 | sort -g | "$1" -n 1; }

@test 'a part and the rest of the documents make the whole' {
    corpus
    same "$(names --without-part 2/5 --seed 3 corpus.gz | wc -l)" 240
    same_output "$({ names --part 2/5 --seed 3 corpus.gz; names --without-part 2/5 --seed 3 corpus.gz; } | sort)" "$(names corpus.gz)"
    exits 2 'would leave no document' tts-cat --without-part 1/1 corpus.gz
    exits 2 'either --part or' tts-cat --part 1/2 --without-part 1/2 corpus.gz
}

@test 'refits find real topics stable, and the summary, the report and the folder show it' {
    corpus
    tts-fit -k 3 --refits 3 -o run corpus.gz >summary 2>log
    same "$(listing run)" "${PLAIN/report.html scree.tsv/refits refits/1.tsv.gz refits/2.tsv.gz refits/3.tsv.gz report.html scree.tsv stability.tsv}"
    holds "$(extreme head run/stability.tsv) > 0.95"
    holds "$(l1 run truth.tsv) < 0.2"
    same "$(cut -f1,4 summary)" "$(<run/stability.tsv)"
    same "$(grep -o '"stability":[01]' run/report.html | wc -l)" 3
    same "$(<run/warnings.txt)" ''
}

@test 'on noise the refits are alike, but no topic is called stable' {
    for shape in '-n 500 -p 500 -N 300' '-n 3000 -p 500 -N 12'; do
        # shellcheck disable=SC2086 # several options
        simulate -k 1 $shape
        tts-fit -q -k 2 --refits 5 --no-report -o run counts.gz 2>/dev/null
        tts-consensus -q --for run run/refits/* >likeness.tsv
        holds "$(extreme head likeness.tsv) > 0.4 && $(extreme tail run/stability.tsv) < 0.2"
    done
}

@test 'the script, any threads, little memory and -o - give the same bytes' {
    corpus
    tts-fit -q -k 3 --refits 4 --threads 1 -o run corpus.gz
    for setting in '--threads 3' '--memory 64M'; do
        # shellcheck disable=SC2086 # an option and its value
        tts-fit -q -k 3 --refits 4 $setting -o other corpus.gz
        diff -r run other
    done
    tts-fit -q -k 3 --refits 4 -o - corpus.gz | cmp - run/topics.tsv.gz
    tts-fit -k 3 --refits 4 --dry-run -o other corpus.gz | cmp - run/pipeline.sh
    bash run/pipeline.sh 2>log
    diff -r refits run/refits
    for file in topics.tsv.gz weights.tsv.gz stability.tsv top.tsv; do cmp $file run/$file; done
}

@test 'no two refits have the same sample or seed, whatever the seed of the fit' {
    corpus
    for seed in 0 1 2; do tts-fit -k 3 --refits 8 --seed $seed --dry-run -o run corpus.gz; done >plans
    same "$(grep -o 'without-part [1-5]/5 --seed [0-9]*' plans | sort -u | wc -l)" 24
    same "$(grep -o -- '--seed [0-9]* | tts-recover' plans | sort -u | wc -l)" 24
}

@test 'refits take the K that auto chose, and leave the files of options to the whole fit' {
    corpus
    tts-fit -q -k auto --refits 2 --trace trace.tsv --cloud-out own-cloud.tsv -o run corpus.gz
    same "$(body run/refits/2.tsv.gz | sed -n 1p | xargs)" 'word topic1 topic2 topic3'
    same "$(grep -c -- '--k-from cloud.tsv.gz' run/pipeline.sh)" 2
    same "$(grep -o -e --trace -e --cloud-out run/pipeline.sh | xargs)" '--cloud-out --trace'
    [[ -s trace.tsv && -s own-cloud.tsv ]]
    exits 2 'either -k or --k-from' tts-spectral -k 2 --k-from run corpus.gz
}

@test "an earlier fit's refits go with it, and a user's files stay" {
    corpus
    tts-fit -q -k 3 --refits 3 -o run corpus.gz
    says_nothing tts-fit -q -k 2 --refits 2 -o run run
    same "$(listing run/refits)" '1.tsv.gz 2.tsv.gz'
    says_nothing tts-fit -q -k 3 -o run corpus.gz
    same "$(listing run)" "$PLAIN"
    tts-fit -q -k 3 --refits 2 -o run corpus.gz
    echo mine >run/refits/notes.txt
    echo mine >run/refits/3.tsv.gz
    refuses 'refits/3.tsv.gz is not a file that tts-fit left' tts-fit -k 3 --refits 3 -o run corpus.gz
    warns 'refits/3.tsv.gz is left as it is' tts-fit -k 3 -o run corpus.gz
    same "$(listing run/refits)" '3.tsv.gz notes.txt'
    mkdir blocked && touch blocked/refits
    refuses 'refits is a file, where a folder has to go' tts-fit -k 3 --refits 2 -o blocked corpus.gz
}

@test "a link to another run's refits is not followed" {
    corpus
    tts-fit -q -k 3 --refits 2 -o run corpus.gz
    mv run/refits kept && ln -s ../kept run/refits
    warns 'is left as it is' tts-fit -k 3 -o run corpus.gz
    same "$(listing kept)" '1.tsv.gz 2.tsv.gz'
}

@test 'refits that lie among texts are not read as texts' {
    mkdir -p texts/refits
    split -l 1 "$TOY" texts/doc
    echo 'cat dog' >texts/refits/of-ships.txt
    tts-fit -q -k 2 --refits 2 -o texts texts
    tts-fit -q -k 2 -o again texts 2>log
    lacks refits log
    same_output "$(cells <again/counts.gz)" "$(cells <texts/counts.gz)"
    names again/counts.gz | grep of-ships
}

@test 'each K of a sweep has the refits of a fit of that K alone' {
    corpus
    tts-fit -q -k 2,3 --refits 2 -o swept corpus.gz
    tts-fit -q -k 3 --refits 2 -o run corpus.gz
    diff -r swept/k3 run
    grep -c "^tts-eval sweep --fit '.*--refits 2" swept/pipeline.sh
    says_nothing tts-fit -q -k 3 -o swept corpus.gz
    same "$(listing swept)" "$PLAIN"
}

@test 'a refit that fails is named, and the earlier fit is kept' {
    printf 'a b c\nd e f\ng h i\n' >tiny.txt
    tts-fit -q -k 3 -o run tiny.txt 2>/dev/null
    cp -r run before
    refuses 'refit [1-5] of 5 failed, on 80% of the documents' tts-fit -k 3 --refits 5 -o run tiny.txt
    diff -r run before
    exits 2 'which --paper leaves out' tts-fit -k 2 --refits 2 --paper -o run "$TOY"
    exits 2 'each fit finds its own' tts-fit -k 2 --refits 2 --vertices cat,bond -o run "$TOY"
    exits 2 'refits' tts-fit -k 2 --refits 1 -o run "$TOY"
}

@test 'the test on documents left out needs the sample of each fit' {
    corpus
    tts-cat -q --without-part 1/5 corpus.gz -o sample.gz
    exits 2 'one --sample for each fit' tts-consensus --for truth.tsv --counts corpus.gz truth.tsv
    refuses 'is no sample of it' tts-consensus --for truth.tsv --counts sample.gz --sample corpus.gz truth.tsv
    same "$(tts-consensus -q --for truth.tsv --counts corpus.gz --sample sample.gz truth.tsv | figure topic2)" 1.0000
    # A refit is not blamed for words that it was not given.
    body truth.tsv | awk 'NR <= 200' >frequent.tsv
    holds "$(tts-consensus -q --for truth.tsv --counts corpus.gz --sample sample.gz frequent.tsv | figure topic2) > $(tts-consensus -q --for truth.tsv frequent.tsv | figure topic2)"
}

@test 'ranks share out the refits' {
    [[ -x $TTS_BUILD/bin/tts-spectral-mpi ]] || skip 'no MPI'
    export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 ASAN_OPTIONS+=:detect_leaks=0
    corpus
    tts-fit -q -k 3 --refits 3 -o run corpus.gz
    says_nothing tts-fit -q -k 3 --refits 3 --mpi 2 -o ranks corpus.gz
    same_output "$(body ranks/refits/3.tsv.gz)" "$(body run/refits/3.tsv.gz)"
    holds "$(l1 ranks run) < 0.01 && $(extreme head ranks/stability.tsv) > 0.95"
    printf 'a b c\nd e f\ng h i\n' >tiny.txt
    refuses 'refit [1-5] of 5 failed' tts-fit -k 3 --refits 5 --mpi 2 -o tiny tiny.txt
}
