#!/usr/bin/env bats
# tts-fit and its run folder: nothing of the user's is lost, and no work is wasted.
load common

fit() { tts-fit -q -k 2 "$@"; }

# Stops at the first stage after the counting, which leaves a trace if it is reached.
unfitted() {
    stand_in tts-threshold "touch '$PWD/fitted'; exit 1"
    refuses "$1" tts-fit -k 2 --stages stages "${@:2}"
    [[ ! -e fitted ]]
}

# Starts a fit that waits in tts-refine, in a child of a script, until the fifo `trace` is read.
start_stalled() {
    mkfifo trace
    stand_in tts-refine "'$TTS_BUILD/bin/tts-refine' \"\$@\"; exit"
    tts-fit -q -k 2 --stages stages --trace trace -o run "$TOY" 3>&- &
    await pgrep -f "^[^ ]*/tts-refine .*$PWD/trace"
}

@test "a user's file with the name of one of ours stops the run before it starts" {
    for name in pipeline.sh report.html top.tsv counts.gz warnings.txt; do
        mkdir "in-$name"
        echo mine >"in-$name/$name"
        unfitted "$name is not a file that tts-fit left" -o "in-$name" "$TOY"
        same "$(listing "in-$name") $(<"in-$name/$name")" "$name mine"
    done
    fit --no-report -o in-report.html "$TOY"
    same "$(<in-report.html/report.html)" mine
    mkdir counted
    tts-count -q "$TOY" -o counted/counts.gz
    unfitted 'counts.gz is not a file' -o counted "$TOY"
    touch file
    unfitted 'cannot make the run folder' -o file "$TOY"
    unfitted 'cannot make the run folder' -o file/run "$TOY"
}

@test 'in a run folder, only what the earlier fit made is replaced or removed' {
    fit -o run "$TOY"
    echo mine >run/report.html
    unfitted 'report.html is not a file' -o run "$TOY"
    fit --no-report -o run "$TOY"
    same "$(<run/report.html)" mine
    [[ ! -e run/scree.tsv ]]
    tts-report -q run -o run/report.html
    warns 'report.html is left as it is' fit --no-report -o run "$TOY"
    echo 'echo done' >>run/pipeline.sh
    unfitted 'pipeline.sh is not a file' -o run "$TOY"
}

@test 'a folder of the first release can be refitted into' {
    mkdir run
    cp "$FIXTURES"/v1/{counts.gz,{cloud,topics,weights}.tsv.gz,scree.tsv} run
    printf '%s\n' '#!/usr/bin/env bash' '# Run from where tts-fit was, this writes the same results there.' \
        'set -eo pipefail' 'tts-count toy.txt -o counts.gz' 'tts-threshold counts.gz | tts-scree -o scree.tsv' >run/pipeline.sh
    fit --no-report -o run "$TOY"
    same "$(listing run)" 'cloud.tsv.gz counts.gz pipeline.sh top.tsv topics.tsv.gz warnings.txt weights.tsv.gz'
}

@test 'its own input is never replaced, and its own counts can be refitted' {
    fit -o run "$TOY"
    cp run/counts.gz before.gz
    ln -s run link
    tts-fit -q -k 1 -o run link/counts.gz
    cmp before.gz run/counts.gz
    same "$(wc -l <run/top.tsv)" 2
    unfitted 'counts.gz is an input' -o run run/counts.gz before.gz
    unfitted 'top.tsv is an input' --labels link/top.tsv -o run "$TOY"
    cp "$TOY" docs.txt
    unfitted 'docs.txt is an input' --trace docs.txt -o run docs.txt
}

@test 'a file that comes in the way during the fit is kept, and so is the fit' {
    start_stalled
    echo mine >run/top.tsv
    cat trace >/dev/null
    wait $! && complain 'it finished'
    same "$(<run/top.tsv)" mine
    ls run/tts-fit.*/topics.tsv.gz
}

@test 'labels and the files of options are checked before the fit' {
    printf '%s\n' A B >two
    printf '%s\tA\n' x y z >others
    : >empty
    unfitted 'cannot read the labels in nowhere' --labels nowhere -o run "$TOY"
    unfitted 'empty is empty' --labels empty -o run "$TOY"
    unfitted '2 labels for 6' --labels two -o run "$TOY"
    unfitted 'others names none of the documents' --labels others -o run "$TOY"
    printf '%s\n' doc,kind {1..3},pets {4..6},money >kinds.csv
    unfitted "no column 'colour'" --labels kinds.csv --by colour -o run "$TOY"
    unfitted 'cannot read the vertices in nowhere' --vertices nowhere -o run "$TOY"
    unfitted 'cannot write to no/trace' --trace no/trace -o run "$TOY"
    [[ ! -e run ]]
    fit --labels <(printf '%s\n' pets pets pets money money money) -o run "$TOY"
    grep -c '"label":"money"' run/report.html
}

@test 'a finished fit is kept when only the scree or the report fails' {
    tts-fit -q -k 1 -o run "$TOY"
    stand_in tts-report 'exit 1'
    refuses 'report.html.*kept in run' fit --stages stages -o run "$TOY"
    same "$(listing run)" 'cloud.tsv.gz counts.gz pipeline.sh scree.tsv top.tsv topics.tsv.gz warnings.txt weights.tsv.gz'
    same "$(wc -l <run/top.tsv)" 3
    mv stages/tts-report stages/tts-scree
    refuses 'scree.tsv.*kept in run' fit --stages stages -o run "$TOY"
    [[ -s run/report.html && ! -e run/scree.tsv ]]
}

@test 'killed outright, it leaves no stage running and no file' {
    start_stalled
    kill -KILL $!
    await sh -c "! pgrep -f '^[^ ]*/tts-refine .*$PWD/trace'"
    await test ! -e run
}

@test "it clears away a dead run's work, but not a live run's or a user's" {
    start_stalled
    live=$(echo run/.tts-fit.*)
    cp -r "$live" run/.tts-fit.dead00
    mkdir run/.tts-fit.backup
    echo mine >run/.tts-fit.backup/notes
    fit -o run "$TOY"
    [[ -s $live/counts.gz && ! -e run/.tts-fit.dead00 && -s run/.tts-fit.backup/notes ]]
    cat trace >/dev/null
    wait $!
    [[ ! -e $live ]]
}

@test 'a run folder inside the input folder is not read as documents' {
    mkdir in
    split -l 1 "$TOY" in/
    for folder in in/run in/run in in; do
        fit -o $folder in
        same "$(body $folder/weights.tsv.gz | wc -l)" 7
    done
}
