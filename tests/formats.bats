#!/usr/bin/env bats
# Our own streams, the exports, and the files of every released format version.
load common

CELLS='1:#tag:1 1:a\\b:2 3:NA:1 3:café:1 4:#tag:3'

odd_counts() { printf '%s\n' '#tag a\b a\b' '' 'NA café' '#tag #tag #tag' '' | tts-count -q "$@"; }

@test 'counts come back from binary and TSV, gzip or plain, with their empty documents' {
    for name in c.gz c.bin c.tsv c.tsv.gz; do
        odd_counts -o $name
        same "$(cells <$name)" "$CELLS"
        same "$(tts-cat --summary $name | figure documents)" 5
    done
    gzip -t c.gz c.tsv.gz
    same "$(body c.tsv | head -n 1)" $'doc\tword\tcount'
}

@test 'counts come back from each export, with their names' {
    odd_counts -o counts.gz
    for format in mtx uci ldac; do
        tts-cat --to $format counts.gz -o out.$format
        tts-import out.$format -o back.gz
        same "$(cells <back.gz)" "$CELLS"
        same "$(tts-cat --summary back.gz | figure documents)" 5
    done
    same "$(tts-cat --to text counts.gz | tts-count | cells)" "$CELLS"
}

@test 'random counts come back from every format' {
    for seed in 1 2 3; do
        simulate -n 70 -p 300 -k 2 -N $((100 ** seed)) --uneven 1 --seed $seed
        cells <counts.gz >wanted
        for format in counts tsv mtx uci ldac; do
            tts-cat -q --to $format counts.gz -o out.$format
            if [[ $format != counts && $format != tsv ]]; then
                tts-import -q out.$format -o back
                mv back out.$format
            fi
            cells <out.$format | cmp - wanted
        done
    done
}

@test 'tabs, newlines and backslashes in names come back' {
    printf 'doc\tword\tcount\nd\\t1\ta\\nb\\\\\t2\n' | tts-cat | tts-cat --to tsv | body >counts.tsv
    same "$(tail -n 1 counts.tsv)" $'d\\t1\ta\\nb\\\\\t2'
}

@test 'thresholded counts give the same cloud from binary and from TSV' {
    simulate -k 3 -n 200 -p 2000 -N 60 --uneven 1
    tts-threshold --alpha 0.05 counts.gz | tts-spectral -k 3 | tts-vertex | tts-recover -o binary.gz
    tts-threshold --alpha 0.05 --format tsv counts.gz | tts-spectral -k 3 | tts-vertex | tts-recover -o text.gz
    near "$(l1 binary.gz text.gz)" 0 1e-7
}

@test 'shards are joined by word, and their documents count on' {
    echo 'a b' | tts-count -q -o 1.gz
    printf 'c b b\n\n' | tts-count -q -o 2.gz
    same "$(tts-cat 1.gz 2.gz 1.gz | cells)" '1:a:1 1:b:1 2:b:2 2:c:1 4:a:1 4:b:1'
    same "$(cat 1.gz 2.gz 1.gz | cells)" '1:a:1 1:b:1 2:b:2 2:c:1 4:a:1 4:b:1'
}

@test '--part deals every document to one part, by the seed' {
    simulate -n 60 -p 40 -N 5 -k 2
    for i in 1 2 3; do tts-cat -q --part $i/3 --seed 4 counts.gz -o $i.gz; done
    same_output "$(tts-cat 1.gz 2.gz 3.gz | cells)" "$(cells <counts.gz)"
    tts-cat --part 1/3 --seed 5 counts.gz | cells >other
    cells <1.gz >first
    run -1 cmp -s first other
}

@test 'totals past 2^32 are exact, and past 2^53 are refused' {
    printf 'doc\tword\tcount\nx\ta\t5000000001\nx\tb\t4294967296\ny\ta\t3\n' | tts-cat -q -o counts.gz
    same "$(tts-threshold --alpha 0 counts.gz | tts-cat --summary | figure tokens)" 9294967300
    same "$(cells <counts.gz)" 'x:a:5000000001 x:b:4294967296 y:a:3'
    refuses 'limit of 2\^53' tts-cat <(printf 'doc\tword\tcount\nx\ta\t9007199254740992\ny\ta\t1\n')
}

@test 'a stream names its kind, version and commands, and nothing of the run' {
    tts-count -q --threads 2 <"$TOY" | tts-spectral -v -k 2 --divisor mean --memory 1G -o cloud.tsv
    same "$(head -n 4 cloud.tsv)" "$(printf '# %s\n' 'kind: cloud' 'format-version: 1' 'command: tts-count' 'command: tts-spectral -k 2 --divisor mean')"
}

@test 'version 1: counts and the vocabulary open whole' {
    cd "$FIXTURES/v1"
    expected='five:bond:1 five:market:1 five:trade:1 four:bond:2 four:market:1 four:stock:2 one:cat:2 one:dog:300 one:pet:1 two:café:1 two:dog:2 two:pet:2'
    for file in counts.gz counts.tsv; do
        same "$(cells <$file)" "$expected"
        same "$(tts-cat --summary $file | figure documents)" 5
    done
    for file in kept.gz kept.tsv; do
        same "$(cells <$file)" "${expected/ one:cat:2/}"
        tts-cat --to tsv --plain $file | grep -x '# document: 1 303 one'
    done
    same "$(echo 'dog emu café' | tts-count --vocab vocabulary.tsv | cells)" '1:café:1 1:dog:1'
}

@test 'version 1: a run folder opens whole' {
    run=$FIXTURES/v1
    tts-recover "$run/cloud.tsv.gz" -o recovered.tsv
    same "$(word_sets 2 recovered.tsv)" 'bond stock|dog pet'
    same "$(tts-top -n 99 --long "$run/topics.tsv.gz" | wc -l)" 17
    same "$(word_sets 1 "$run/topics.tsv.gz")" 'bond|dog'
    same "$(tts-eval labels "$run/weights.tsv.gz" <(printf '%s\n' a b NA b b) | figure nmi)" 1
    tts-report "$run" | grep -c '"scree":'
    tts-plot "$run/alignment.tsv" | grep 'K = 2'
}

@test 'counts with many words are valid gzip, with the same content as plain ones' {
    tts-simulate -q -n 600 -p 40000 -N 200 --words uniform --to text >docs.txt
    tts-count -q docs.txt -o counts.gz
    tts-count -q docs.txt --plain | cmp - <(gzip -cd counts.gz)
    same "$(tts-cat --summary counts.gz | figure tokens)" 120000
}
