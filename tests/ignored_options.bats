#!/usr/bin/env bats
# An option that has no effect says so, and one that has an effect does not.
load common

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    simulate -k 3 -n 200 -p 100 -N 200 --dirichlet 0.2
    tts-fit -q -k 3 -o run counts.gz
}

RUN=$BATS_FILE_TMPDIR/run
COUNTS=$RUN/counts.gz

# ignores 'OPTIONS' COMMAND...: it succeeds, and warns of just those options, once each.
ignores() {
    "${@:2}" -q >out 2>said || complain "${*:2} failed:" "$(<said)" || return
    same "$(sed -E 's/^tts-[a-z]+: warning: (\S+) is ignored.*/\1/' said | paste -sd ' ')" "$1"
}

@test 'tts-eval warns by measure' {
    ignores '--halvings --seed -n' tts-eval l1 "$RUN" "$RUN" --by-topic --halvings 2 --seed 1 -n 5
    ignores '--paper' tts-eval stability "$RUN" "$RUN" --paper
    ignores '--by-topic -k' tts-eval perplexity "$RUN" "$RUN" --train "$RUN" --seed 1 --by-topic -k 3
    ignores '--train' tts-eval coherence "$RUN" --train "$RUN" -n 5 --epsilon 2 --by-topic
    ignores '--by-topic' tts-eval documents "$RUN" --by-topic
    ignores '' tts-eval resolution -k 3 --paper --halvings 1 --seed 1 "$RUN"
    ignores '-k' tts-eval resolution -k 2 --fit 'tts-fit -q -k 3 -o -' --halvings 1 "$RUN"
    ignores '--halvings' tts-eval sweep "$RUN" --halvings 3 --seed 1 -n 5
}

@test 'tts-vertex warns by method' {
    local all=(--seed 1 --subsets 9 --mass 0.9 --polish 2 --aa-steps 3 "$RUN")
    ignores '--subsets --aa-steps --mass --polish' tts-vertex "${all[@]}"
    ignores '--aa-steps --mass --polish' tts-vertex --method svs "${all[@]}"
    ignores '--subsets --mass --polish' tts-vertex --method aa "${all[@]}"
    ignores '--subsets --aa-steps' tts-vertex --method robust "${all[@]}"
}

@test 'the other stages warn by mode' {
    ignores '--max-k --singular-constant' tts-spectral -k 3 --max-k 9 --singular-constant 2 "$COUNTS"
    ignores '' tts-spectral -k 3 --max-k 9 --singular-constant 2 --seed 1 --scree-out scree "$COUNTS"
    ignores '--eigenvalue-constant' tts-scree --scale 0.5 --eigenvalue-constant 2 --seed 1 "$COUNTS"
    ignores '--frequencies' tts-infer --topics "$RUN" --prior 1 --frequencies "$COUNTS" "$COUNTS"
    ignores '--prior' tts-infer --topics "$RUN" --method wls --prior 1 --frequencies "$COUNTS" "$COUNTS"
    ignores '--lambda' tts-top --by frex --lambda 0.5 "$RUN"
    ignores '' tts-top --by relevance --lambda 0.5 "$RUN"
    ignores '--by' tts-top --documents --by frex "$RUN"
    ignores '--to --seed' tts-cat --summary --to tsv --seed 1 "$COUNTS"
    ignores '' tts-cat --part 1/2 --seed 1 "$COUNTS"
    ignores '--ignore-case' tts-filter --ignore-case --min-count 2 "$COUNTS"
    ignores '--excerpts' tts-count --excerpts --format tsv --plain "$TOY"
    ignores '-k --anchors --dirichlet' tts-simulate --topics "$RUN" --weights "$RUN" -k 4 --anchors 1 --dirichlet 2 -N 9
    ignores '--zipf-a' tts-simulate -n 5 --words uniform --zipf-a 2
    warns "'3' is ignored" tts-simulate -n 5 -k 3 -K 4
    tts-fit -q -k 2 --no-report -o two "$COUNTS"
    ignores '--epsilon' tts-align --epsilon 1 two "$RUN"
    ignores '' tts-align --method transport --epsilon 1 two "$RUN"
}

@test 'tts-import warns by format' {
    printf 'id,a,b\nx,1,2\ny,3,4\n' >table.csv
    ignores '--label --feature-ids' tts-import --delimiter , --id-column id --label 0.03 --feature-ids table.csv
    tts-cat -q --to mtx -o counts.mtx "$COUNTS"
    ignores '--delimiter --id-column' tts-import --delimiter , --id-column id --docs-in rows counts.mtx
}

@test 'the readers of text warn by format' {
    echo '{"text": "cat dog"}' >lines.jsonl
    printf 'id;text\n1;cat dog\n' >table.csv
    mkdir folder
    cp "$TOY" folder
    ignores '--delimiter --quote --no-header' tts-count --column text --delimiter , --quote none --no-header lines.jsonl
    ignores '--delimiter --encoding' tts-vocab --column 1 --delimiter , --encoding latin1 "$FIXTURES/matrices/book.xlsx"
    ignores '--sheet' tts-count --sheet 2 --encoding latin1 folder
    ignores '' tts-count --column text --delimiter ';' --quote none --encoding latin1 table.csv
    tts-fit -q -k 2 --no-report -o pets "$TOY"
    ignores '--id-column' tts-assign pets --column text --id-column id table.csv
}

@test 'tts-plot warns by kind of table' {
    command -v gnuplot >/dev/null || skip 'gnuplot is not installed'
    ignores '-n --rank --scale' tts-plot "$RUN" -x 2 -y 1 --labels 3 -n 4 --rank frex --scale 2
    ignores '-x --labels' tts-plot "$RUN" --show words -x 2 --labels 3 -n 4 --rank frex
    ignores '--topics --show' tts-plot "$RUN/scree.tsv" --topics "$RUN" --show cloud
}

@test 'tts-fit warns of an option that reaches no stage' {
    ignores '--title' tts-fit -k 3 --no-report --title x -n 4 -o run "$COUNTS"
    ignores '-n --top-lambda' tts-fit -k 3 -o - -n 4 --top-lambda 0.5 "$COUNTS"
    ignores '--title' tts-fit -k 2,3 --no-report --title x --dry-run -o sweep "$COUNTS"
    ignores '--launcher --plain' tts-fit -k 3 --launcher true --plain --dry-run -o run "$COUNTS"
    ignores '' tts-fit -k 3 --title x --by relevance --top-lambda 0.5 -o run "$COUNTS"
}

@test "tts-fit's own options, and one that several stages get, cause no warning" {
    ignores '' tts-fit -k 3 --method sp --seed 1 -o run "$COUNTS"
    ignores '' tts-fit -k 3 --paper --seed 1 -o - "$COUNTS"
    ignores '--centres' tts-fit -k 3 --paper --seed 1 --centres 30 -o - "$COUNTS"
}

@test 'nor do they in pipeline.sh and under make' {
    body "$RUN/weights.tsv.gz" | awk '{ print $1 "," (NR == 1 ? "site" : "s" NR % 2) }' >meta.csv
    flags=(--paper --seed 1 --max-k 9 --singular-constant 2 --meta meta.csv --labels meta.csv)
    ignores '' tts-fit -k 3 "${flags[@]}" -o run "$COUNTS"
    printf '%s\n' "TTS_INPUT = $COUNTS" 'TTS_K = 3' "TTS_FIT_FLAGS = ${flags[*]}" "include $PROJECT/scripts/tts.mk" >Makefile
    make -s 2>said
    lacks ignored said
    bash run/pipeline.sh 2>said
    lacks -E '(seed|meta) is ignored' said
    cmp run/warnings.txt tts-out/k3/warnings.txt
    ignores '--max-k' tts-fit -k 3 --max-k 9 -o - "$COUNTS"
    ignores '--max-k' tts-fit -k 3 --max-k 9 --no-report -o run "$COUNTS"
    ignores '' tts-fit -k 3 --max-k 9 --refits 2 -o run "$COUNTS"
    ignores '' tts-fit -k auto --max-k 9 --refits 2 -o run "$COUNTS"
}
