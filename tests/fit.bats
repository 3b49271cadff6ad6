#!/usr/bin/env bats
# tts-fit.
load common

TOY_TOPICS='bond market stock trade|cat dog fur pet'

@test 'six lines with two unrelated topics come out right, in a full run folder' {
    tts-fit -k 2 -o run "$TOY" >shown
    same "$(word_sets 4 run/topics.tsv.gz)" "$TOY_TOPICS"
    same "$(listing run)" 'cloud.tsv.gz counts.gz pipeline.sh report.html scree.tsv top.tsv topics.tsv.gz warnings.txt weights.tsv.gz'
    cmp shown run/top.tsv
    same "$(body run/weights.tsv.gz | awk 'NR > 1 { printf "%d", ($2 > 0.9) + 2 * ($3 > 0.9) }' | tr 21 12 | sed 's/^222111/111222/')" 111222
    tts-fit -q -k auto --no-report -o run "$TOY"
    same "$(word_sets 4 run/topics.tsv.gz)" "$TOY_TOPICS"
    [[ ! -e run/report.html ]]
}

@test 'it reads pipes, counts and CSV, and writes to a pipe' {
    tts-count -q "$TOY" -o counts.gz
    { echo 'id,abstract' && awk '{ print NR ",\"" $0 ".\"" }' "$TOY"; } >papers.csv
    same "$(tts-fit -q -k 2 -o - <"$TOY" | word_sets 4 -)" "$TOY_TOPICS"
    same "$(tts-fit -q -k 2 -o - <(head -n 3 "$TOY") <(tail -n 3 "$TOY") | word_sets 4 -)" "$TOY_TOPICS"
    same "$(tts-fit -q -k 2 -o - counts.gz | word_sets 4 -)" "$TOY_TOPICS"
    same "$(tts-fit -q -k 2 --raw --column abstract -o - papers.csv | word_sets 4 -)" "$TOY_TOPICS"
}

@test 'it tells a count table by its content, and finds its topics and their number' {
    tts-fit -q -k auto --no-report -o run "$SAMPLES/simulated.tsv"
    near "$(l1 run/topics.tsv.gz "$SAMPLES/simulated.truth.tsv.gz")" 0 0.1
    same "$(body run/weights.tsv.gz | sed -n 2p | cut -f1)" sample1
}

@test '--paper is the six stages, and options reach their stages' {
    tts-simulate -q -k 3 -n 200 -p 300 -N 100 --to text >docs.txt
    tts-fit -q --paper -k 3 --no-report --alpha 0.02 --method svs -n 3 -o run docs.txt
    tts-vocab docs.txt | tts-count --vocab - docs.txt | tts-threshold --alpha 0.02 | tts-spectral -k 3 | tts-vertex --method svs | tts-recover -o topics.gz
    same_output "$(body run/topics.tsv.gz)" "$(body topics.gz)"
    same "$(tail -n 1 run/top.tsv | wc -w)" 5
}

@test 'it knows every option of its stages' {
    tts-fit --help >help
    for tool in vocab count import filter threshold spectral scree vertex recover refine infer top report; do
        options=$(tts-$tool --help | grep -oE '^ {6}--[a-z-]+')
        for option in $options; do
            [[ ! $option =~ ^--(format|detect|counts|topics|after|scree|documents|k-from)$ ]] || continue
            # It is among tts-fit's own options, or among those that it lists for this stage.
            grep -qE -- "^ {6}$option |^  $tool .* ($option|--$tool${option#-})( |$)" help || complain "$option of tts-$tool"
        done
    done
}

@test 'the pipeline that it records makes the same topics, whatever the file is called' {
    cp "$TOY" "it's \$(a) toy; *.txt"
    tts-fit -q -k 2 -o 'a run' "it's \$(a) toy; *.txt"
    bash 'a run/pipeline.sh'
    cmp topics.tsv.gz 'a run/topics.tsv.gz'
    cmp weights.tsv.gz 'a run/weights.tsv.gz'
}

@test 'a failed run leaves an earlier folder whole, and makes no new one' {
    tts-fit -q -k 2 -o run "$TOY"
    cp -r run before
    refuses 'too large' tts-fit -k 7 -o run "$TOY"
    refuses '1 labels for 6' tts-fit -k 1 --labels <(echo x) -o run "$TOY"
    diff -r run before
    refuses 'too large' tts-fit -k 7 -o new "$TOY"
    exits 2 'one of' tts-fit -k 2 --by luck -o new "$TOY"
    [[ ! -e new ]]
}

@test 'an interrupted run leaves an earlier folder whole, and no process behind' {
    tts-fit -q -k 2 -o run "$TOY"
    cp -r run before
    mkfifo trace
    tts-fit -q -k 1 --trace trace -o run "$TOY" 3>&- &
    await pgrep -f "^tts-refine .*$PWD/trace"
    kill $!
    wait $! && complain 'it finished'
    diff -r run before
    await sh -c "! pgrep -f '^tts-refine .*$PWD/trace'"
}

@test 'tts.mk and tts-eval take the recipe from tts-fit' {
    printf '%s\n' "TTS_INPUT = $TOY" 'TTS_K = 2' "include $PROJECT/scripts/tts.mk" >Makefile
    make -s TTS_FLAGS=-q
    tts-fit -q -k 2 -o run "$TOY"
    same_output "$(body tts-out/k2/topics.tsv.gz)" "$(body run/topics.tsv.gz)"
    exits 0 'each half fitted by: tts-fit ' tts-eval resolution -k 1 --halvings 1 run/counts.gz
}
