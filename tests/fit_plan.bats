#!/usr/bin/env bats
# What tts-fit plans: where options go, what inputs are taken for, and which programs run.
# shellcheck disable=SC2016 # the stand-ins expand their own variables
load common

export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
export OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_oob_tcp_if_include=lo

# The planned commands of one stage.
planned() { tts-fit --dry-run -k 2 -o run "${@:2}" | sed 's/ | /\n/g' | grep "^tts-$1 "; }

first_column() { body "$1" | tail -n +2 | cut -f1 | LC_ALL=C sort | paste -sd ' '; }

tables() {
    printf '%s\n' cell,oak,elm,ash c1,9,1,1 c2,1,9,1 c3,8,2,1 c5,0,7,2 >a.csv
    printf '%s\n' cell,oak,elm,ash c1,1,8,2 c2,9,2,0 c4,1,7,1 c6,6,0,1 >b.csv
}

@test '--dry-run prints what pipeline.sh will hold, and makes nothing' {
    stand_in tts-count 'touch ran'
    tts-fit --dry-run --stages stages -k 2 -o run "$TOY" | grep '^tts-count '
    tts-fit --dry-run -k 2 -o - <"$TOY" | grep '^tts-count - '
    same "$(listing .)$(listing "$TMPDIR")" 'stages stages/tts-count'
    tts-fit --dry-run -k 2 --min-docs 2 -o run "$TOY" >planned.sh
    tts-fit -q -k 2 --min-docs 2 -o run "$TOY"
    cmp planned.sh run/pipeline.sh
}

@test 'every option in the table of every stage reaches that stage' {
    tables
    tts-import -q a.csv -o a.gz
    printf '%s\n' x x x y y y >file
    for stage in count vocab import filter threshold spectral scree vertex recover refine infer top report; do
        tts-$stage --list-options >options
        [[ -s options ]]
        while read -r _ option type least _ argument; do
            [[ ! $option =~ ^(-[koqvh]|--(output|plain|threads|quiet|verbose|help|version|memory|format|detect|counts|topics|k-from|after|scree|documents))$ ]] || continue
            case $type in
                flag) value=() ;;
                choice) value=("${argument##*|}") ;;
                text) value=(file) ;;
                *) value=("$least") ;;
            esac
            case $stage$option in
                import--from) value=(table) ;;
                import--rank) value=(genus) ;;
                import--like) value=(a.gz) ;;
                import--delimiter) value=(',') ;;
                import--quote | import--id-column) value=(none) ;;
                *--encoding) value=(latin1) ;;
                filter--where) value=(kind=x) ;;
                refine--trace) value=(trace) ;;
                report--by) value=(1) ;;
                *--meta-type) value=('1=text') ;;
            esac
            case $stage in
                count) input=(--lines "$TOY") ;;
                vocab) input=(--lines --min-count 1 "$TOY") ;;
                import) input=(--from table a.csv) ;;
                filter) input=(--meta file --where kind=x a.gz) ;;
                report) input=(--lines --labels file "$TOY") ;;
                *) input=(--lines "$TOY") ;;
            esac
            [[ $option != --meta-sheet ]] || input=("${input[@]/#file/$FIXTURES/matrices/book.xlsx}") value=(1)
            given=$option
            [[ $stage$option != top--lambda ]] || given=--top-lambda
            planned $stage "${input[@]}" "$given" "${value[@]}" | grep -E -- " $option${value[*]:+ (/.*/)?${value[*]}}( |$)" >/dev/null || complain "$option of tts-$stage"
        done <options
    done
}

@test 'a name that two stages share goes by its value' {
    flags=(--method wls --method=aa --lambda 3 --top-lambda 0.2 --seed 7 -n4 "$TOY")
    same "$(planned vertex "${flags[@]}")" 'tts-vertex --polish 0 --method aa --lambda 3 --seed 7 -o cloud.tsv.gz'
    same "$(planned infer "${flags[@]}")" 'tts-infer --method wls --topics topics.tsv.gz counts.gz -o weights.tsv.gz'
    same "$(planned top "${flags[@]}")" 'tts-top --lambda 0.2 -n 4 topics.tsv.gz -o top.tsv'
    planned spectral "${flags[@]}" | grep -- '--seed 7'
    printf '%s\n' doc,kind {1..3},pets {4..6},money >kinds.csv
    flags=(--labels kinds.csv --by kind --by relevance "$TOY")
    same "$(planned top "${flags[@]}")" 'tts-top --by relevance topics.tsv.gz -o top.tsv'
    planned report "${flags[@]}" | grep -- 'kinds.csv --by kind \. '
    exits 2 'one of .*robust.*wls' tts-fit -k 2 -o run --method best "$TOY"
    exits 2 'for refinement' tts-fit -k 2 -o run --paper --max-passes 3 "$TOY"
    exits 2 "--mass wants .* to 1, not '2'" tts-fit -k 2 -o run --mass 2 "$TOY"
}

@test 'tts-refine writes the top words and the weights, unless they need a stage of their own' {
    last_stages() { tts-fit -k 2 -o run --no-report --dry-run "$@" "$TOY" | grep -oE 'tts-(top|infer)|--(top|weights)-out' | xargs; }
    same "$(last_stages)" '--top-out --weights-out'
    same "$(last_stages -n 3)" '--weights-out tts-top'
    same "$(last_stages --prior 1)" '--top-out tts-infer'
    same "$(last_stages --paper)" 'tts-top tts-infer'
    stand_in tts-refine 'exit 1'
    same "$(last_stages --stages stages)" 'tts-top tts-infer'
    tts-fit -q -k 2 --weights-out mine.tsv --top-out my-top.tsv -o run "$TOY"
    same_output "$(body mine.tsv)" "$(body run/weights.tsv.gz)"
    cmp my-top.tsv run/top.tsv
}

@test 'files named by relative paths are found, and odd names survive in pipeline.sh' {
    name=$'-a\nb\xff'
    cp -- "$TOY" "$name"
    printf '%s\n' cat dog bond stock >words
    tts-count -q "$TOY" -o all.gz
    tts-fit -q -k 2 --vocab words --trace trace.tsv --method wls --frequencies all.gz -o run -- "$name"
    same "$(first_column run/topics.tsv.gz)" 'bond cat dog stock'
    [[ -s trace.tsv ]]
    bash run/pipeline.sh
    cmp weights.tsv.gz run/weights.tsv.gz
}

@test 'a script can take the place of a stage, and is run once' {
    stand_in tts-vertex "echo ran >>'$PWD/log'; exec '$TTS_BUILD/bin/tts-vertex' \"\$@\" --method svs"
    stand_in tts-top 'for last; do :; done; echo my own words >"$last"'
    tts-fit -q -k 2 --stages stages -o run "$TOY"
    same "$(<log) $(<run/top.tsv)" 'ran my own words'
    gzip -cd run/cloud.tsv.gz | grep -- '--method svs'
    bash run/pipeline.sh
    cmp cloud.tsv.gz run/cloud.tsv.gz
    cp "$TTS_BUILD/bin/tts-fit" stages
    stages/tts-fit -q -k 2 -o run "$TOY"
    same "$(wc -l <log)" 3
    tts-fit -q -k 2 -o run "$TOY"
    grep ^topic1 run/top.tsv
}

@test "a failing stage's status is passed on, and one that writes nothing is named" {
    stand_in tts-vertex 'cat >/dev/null; exit 7'
    run -7 tts-fit -q -k 2 --stages stages -o run "$TOY"
    stand_in tts-vertex 'cat >/dev/null'
    refuses 'tts-vertex did not write cloud.tsv.gz' tts-fit -k 2 --stages stages -o run "$TOY"
    [[ ! -e run ]]
}

@test 'an option for text does not turn a table into text' {
    tables
    echo ash >stop.txt
    tts-fit -q -k 2 --no-report --stop stop.txt -o run a.csv
    same "$(first_column run/topics.tsv.gz)" 'elm oak'
    tts-fit -q -k 2 --no-report --stop <(echo ash) -o run a.csv b.csv
    same "$(first_column run/topics.tsv.gz)" 'elm oak'
    refuses '--raw is for text, and a.csv is not' tts-fit -k 2 --raw -o run a.csv
    refuses '--stem is for text' tts-fit -k 2 --stem english -o run a.csv
    refuses '--depth is for a count matrix' tts-fit -k 2 --depth 9 -o run "$TOY"
    refuses 'counts already' tts-fit -k 2 --stop stop.txt -o new run/counts.gz
    planned count --lines a.csv
    planned count --column cell a.csv
    planned count --mallet a.csv
}

@test 'inputs of mixed kinds are each read as what they are, or refused' {
    tables
    tail -n +2 b.csv | sed 's/^c/d/; 1i cell,oak,elm,ash' | tts-import -q -o b.gz
    tts-fit -q -k 2 --no-report -o run a.csv b.gz
    same "$(first_column run/topics.tsv.gz)" 'ash elm oak'
    same "$(first_column run/weights.tsv.gz)" 'c1 c2 c3 c5 d1 d2 d4 d6'
    tts-count -q "$TOY" -o toy.gz
    tts-fit -q -k 2 --no-report -o run "$TOY" toy.gz
    same_output "$(cells <run/counts.gz)" "$(tts-count -q "$TOY" "$TOY" | cells)"
    refuses 'toy.txt looks like text, but a.csv like a count matrix' tts-fit -k 2 -o new "$TOY" a.csv
    for i in {1..20}; do cp "$TOY" "text$i"; done
    refuses 'but a.csv like a count matrix' tts-fit -k 2 -o new text* a.csv
    : >empty.csv
    refuses 'empty.csv is empty' tts-fit -k 2 -o new a.csv empty.csv
}

@test 'a warning from the detection is given once' {
    printf 'cell,oak,caf\xe9\nc1,9,1\nc2,1,9\nc3,8,0\n' >latin.csv
    tts-fit -q -k 1 --no-report -o run latin.csv 2>said
    same "$(grep -c 1252 said) $(grep -c 1252 run/warnings.txt)" '1 1'
    stand_in tts-import "exec '$TTS_BUILD/bin/tts-import' --encoding latin1 \"\$@\""
    tts-fit -q -k 1 --no-report --stages stages -o run latin.csv 2>said
    same "$(grep -c 1252 said) $(grep -c 1252 run/warnings.txt)" '1 1'
}

@test 'documents of one name in two inputs come out distinct, on ranks too' {
    tables
    tts-fit -q -k 2 -o run a.csv b.csv 2>said
    same "$(first_column run/weights.tsv.gz | tr ' ' '\n' | uniq | wc -l) $(grep -c warning said)" '8 1'
    [[ -x $TTS_BUILD/bin/tts-spectral-mpi ]] || skip 'built without MPI'
    ASAN_OPTIONS+=:detect_leaks=0 # Open MPI leaks
    tts-fit -q -k 2 --no-report --mpi 2 -o ranks a.csv b.csv
    same_output "$(first_column ranks/weights.tsv.gz)" "$(first_column run/weights.tsv.gz)"
}
