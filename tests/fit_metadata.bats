#!/usr/bin/env bats
# tts-fit with tts-filter, with metadata and with chosen vertices; and tts-meta.
load common

export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
export OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_oob_tcp_if_include=lo

fit() { tts-fit -q -k 2 "$@"; }
names() { body "$1" | tail -n +2 | cut -f1 | LC_ALL=C sort | paste -sd ' '; }
rows() { tr '\t' : <"$1" | paste -sd ' '; }

tables() {
    printf '%s\n' cell,oak,elm,ash,MT-1 c1,9,1,1,1 c2,1,9,1,0 c3,8,2,1,0 c5,0,7,2,0 c7,1,0,0,0 >a.csv
    printf '%s\n' cell,oak,elm,ash c1,1,8,2 c4,1,7,1 c6,6,0,1 >b.csv
}

# An importer for which every document has the file's name as its source.
talkative_importer() {
    # shellcheck disable=SC2016 # the stand-in expands its own variables
    stand_in tts-import "'$TTS_BUILD/bin/tts-import'"' "$@" || exit
for word; do case $last in --meta-out) meta=$word ;; esac; case $word in *.csv) input=$word ;; esac; last=$word; done
awk -F , "{ print NR == 1 ? \"doc\tsource\todd\" : \$1 \"\t\" FILENAME \"\t\" (NR + 1) % 2 }" "$input" >"$meta"'
}

@test "the filter's flags work on any input, and say how much went" {
    tables
    exits 0 'tts-filter: .*removed 1 word' tts-fit -k 2 --no-report --drop-matching '^MT-' -o run a.csv
    same "$(names run/topics.tsv.gz)" 'ash elm oak'
    fit --no-report --min-count 2 --min-length 2 -o run a.csv
    same "$(names run/topics.tsv.gz), $(names run/weights.tsv.gz)" 'ash elm oak, c1 c2 c3 c5'
    same "$(fit --min-docs 2 -o - a.csv b.csv | names -)" 'ash elm oak'
    same "$(fit --max-words 2 -o - run/counts.gz | names -)" 'elm oak'
    same "$(fit --drop <(printf '%s\n' cat bond) -o - <"$TOY" | names -)" 'dog fur market pet stock trade'
    same "$(fit --dry-run --min-docs 2 -o run "$TOY" | grep -o 'tts-vocab --min-docs\|tts-filter')" 'tts-vocab --min-docs'
    exits 2 'exclude each other' fit --min-docs 2 --vocab a.csv -o new "$TOY"
    refuses 'counts.gz is an input' fit --min-count 2 -o run run/counts.gz
}

@test 'ranks fit what the filter leaves of all the shards' {
    [[ -x $TTS_BUILD/bin/tts-spectral-mpi ]] || skip 'built without MPI'
    ASAN_OPTIONS+=:detect_leaks=0 # Open MPI leaks
    tables
    fit --no-report --min-docs 5 --min-length 2 --mpi 2 -o run a.csv b.csv
    same "$(names run/topics.tsv.gz), $(names run/weights.tsv.gz)" 'ash elm oak, c1 c1.1 c2 c3 c4 c5 c6'
}

@test '--meta is checked before the fit, and kept where tts-effect finds it' {
    printf '%s\n' 'line;kind' {6..4}';-/-' {1..3}';say "pets"' 9\;other >kinds.csv
    stand_in tts-threshold 'exit 9'
    refuses "no column 'colour'" fit --stages stages --meta kinds.csv --by colour -o run "$TOY"
    refuses "no column 'donor'" fit --stages stages --meta kinds.csv --by kind --cluster donor -o run "$TOY"
    refuses 'needs numbers' fit --stages stages --meta kinds.csv --by kind --step 5 -o run "$TOY"
    refuses 'cannot read the meta in nowhere' fit --meta nowhere -o run "$TOY"
    exits 2 'with --meta FILE' fit --by kind -o run "$TOY"
    fit --meta <(cat kinds.csv) --by kind -o run "$TOY"
    same "$(names run/meta.tsv)" '1 2 3 4 5 6'
    same "$(tts-effect -q run --by kind --versus -/- | cut -f2,3 | tail -n 1)" "$(printf 'say \\x22pets\\x22\t3')"
    grep -c -- '"-\\\?/-"' run/report.html
    tts-fit -q -k 1 --no-report -o other run
    cmp run/meta.tsv other/meta.tsv
    tts-fit -q -k 1 --no-report -o run run/counts.gz
    cmp run/meta.tsv other/meta.tsv
    fit --no-report -o run "$TOY"
    [[ ! -e run/meta.tsv ]]
}

@test 'tables in the order of the documents still match after some are dropped' {
    tables
    printf '%s\n' wet dry wet dry tiny >soils
    fit --min-length 2 --labels soils -o run a.csv
    grep -c '"label":"dry","size":2' run/report.html
    printf '%s\n' soil,depth wet,1 dry,2 wet,3 dry,4 wet,5 >soils
    fit --meta soils --where 'depth>1' --by soil -o run a.csv
    same "$(names run/weights.tsv.gz)" 'c2 c3 c5 c7'
    same "$(tts-effect -q run --by depth | awk '$1 == "topic1" { print $2 }' | paste -sd ' ')" '2 3 4 5'
    mv soils soils.csv
    fit --meta soils.csv --min-length 2 --by 1 -o run a.csv
    grep -- '--by soil' run/pipeline.sh
}

@test 'what the inputs say of their documents is kept, under the names that those get' {
    tables
    fit --no-report -o run a.csv
    [[ ! -e run/meta.tsv ]]
    exits 2 'says nothing' fit --by source -o run a.csv
    talkative_importer
    fit --stages stages --by odd -o run b.csv
    same "$(rows run/meta.tsv)" 'doc:source:odd c1:b.csv:1 c4:b.csv:0 c6:b.csv:1'
    printf '%s\n' cell,odd,note c1.1,7,x c5,8,y >more.csv
    fit --stages stages --meta more.csv --where source=a.csv --by odd -o run a.csv b.csv
    same "$(sed -n '1p; 2p; 5p; 7p' run/meta.tsv | rows /dev/stdin)" \
        'cell:odd:note:source:source_file c1:1:NA:a.csv:a.csv c5:8:y:a.csv:a.csv c1.1:7:x:b.csv:b.csv'
    same "$(names run/weights.tsv.gz)" 'c1 c2 c3 c5 c7'
    bash run/pipeline.sh
    cmp meta.tsv run/meta.tsv
}

@test "a user's meta.tsv is never replaced, in the run folder or by pipeline.sh" {
    tables
    talkative_importer
    printf '%s\n' doc,kind c{1,4},x c6,y | tee mine >meta.tsv
    fit --no-report --stages stages -o run b.csv
    bash run/pipeline.sh
    cmp mine meta.tsv
    sed -i s/b.csv/edited/ run/meta.tsv
    warns 'meta.tsv is left as it is' fit --no-report --stages stages -o run b.csv
    refuses 'meta.tsv is not a file that tts-fit left' fit --meta mine -o run b.csv
    fit --no-report --meta run/meta.tsv -o run b.csv
    grep edited run/meta.tsv
}

@test 'tts-meta keeps every row of a document, and values as text' {
    tts-count -q "$TOY" -o counts.gz
    printf '%s\n' 'id,tag,n' '2,=a,-1' '1,"b' 'c",2' '2,C:\temp,3' >tags.csv
    tts-meta -q --meta tags.csv counts.gz -o joined.tsv
    same "$(rows joined.tsv)" 'id:tag:n 1:b c:2 2:\=a:-1 2:C:\temp:3'
    tts-meta -q --meta joined.tsv counts.gz | cmp - joined.tsv
    exits 2 '1 files of counts but 2 --own' tts-meta --own none --own none counts.gz
}

@test "the run's cloud shows the words that were chosen as vertices" {
    point() { body "$1" | awk -v kind="$2" -v word="$3" '$1 == kind && (!word || $2 == word) { print $5 }' | sed -n 1p; }
    tts-simulate -q -k 2 -n 100 -p 50 -N 100 -o counts.gz
    fit --no-report -o first counts.gz
    read -r one other < <(body first/cloud.tsv.gz | awk '$1 == "word"' | sort -gk5 | sed -n '10p; 40p' | cut -f2 | paste -sd ' ')
    fit --no-report --vertices "$one,$other" -o run counts.gz
    same_output "$(point run/cloud.tsv.gz vertex)" "$(point first/cloud.tsv.gz word "$one")"
    fit --no-report --vertices <(printf '%s\n' "$other" "$one") --cloud-out copy.tsv -o run counts.gz
    for cloud in run/cloud.tsv.gz copy.tsv; do
        same_output "$(point $cloud vertex)" "$(point first/cloud.tsv.gz word "$other")"
    done
}

@test "text keeps its excerpts in a run folder, which stands for its files in tts-eval" {
    fit --no-report -o run "$TOY"
    gzip -cd run/counts.gz | grep -ac "$(head -n 1 "$TOY")"
    fit --dry-run -o - "$TOY" | lacks excerpts
    tts-eval -q coherence run >by-folder
    [[ -s by-folder ]]
    tts-eval -q coherence run/topics.tsv.gz run/counts.gz | cmp - by-folder
    tts-eval -q perplexity run run --train run >by-folder
    [[ -s by-folder ]]
    tts-eval -q perplexity run/topics.tsv.gz run/counts.gz --train run/counts.gz | cmp - by-folder
    printf '%s\n' a a a b b b >labels
    same "$(tts-eval -q labels run labels | figure nmi)" 1
}

@test 'tts.mk filters again when a list changes, and finds markers' {
    echo cat >list
    printf '%s\n' "TTS_INPUT = $TOY" 'TTS_K = 2' 'TTS_FILTER_FLAGS = --drop list' "include $PROJECT/scripts/tts.mk" >Makefile
    make -s TTS_FLAGS=-q tts-markers
    same "$(cut -f2 tts-out/k2/markers.tsv | grep -x 'cat\|dog')" dog
    echo dog >list
    make -s -W list TTS_FLAGS=-q tts-markers
    same "$(cut -f2 tts-out/k2/markers.tsv | grep -x 'cat\|dog')" cat
}

@test 'phrases are found in all the shards together' {
    for i in {1..4}; do echo "new york a$i b$i"; done >a.txt
    for i in {5..8}; do echo "c$i new york d$i"; done >b.txt
    tts-count -q "$TOY" -o toy.gz
    fit --no-report --phrases --phrase-threshold 0.1 -o run a.txt b.txt toy.gz
    same "$(cells <run/counts.gz | grep -o 'new_york' | wc -l)" 8
}

@test 'the recipe tries several starts, but not against chosen vertices' {
    refinement() { fit --dry-run -o run "$@" "$TOY" | grep -o -- '--starts [0-9a-z]*' | tail -n 1; }
    same "$(refinement)" '--starts auto'
    same "$(refinement --vertices cat,bond), $(refinement --vertices cat,bond --starts 4)" '--starts 1, --starts 4'
}

@test 'tts-spectral writes the scree, and the fit is kept if it fails only at that' {
    fit -o run "$TOY"
    grep -c -- '--scree-out scree.tsv' run/pipeline.sh
    fit --seed 0 -o apart "$TOY"
    grep -c tts-scree apart/pipeline.sh
    cmp run/scree.tsv apart/scree.tsv
    stand_in tts-spectral "'$TTS_BUILD/bin/tts-spectral' \"\$@\"; rm scree.tsv; exit 5"
    cp "$TTS_BUILD/bin/tts-fit" stages
    exits 5 'could not make scree.tsv.*kept in run' stages/tts-fit -k 2 -o run "$TOY"
    [[ -s run/report.html && ! -e run/scree.tsv ]]
}

@test "each field's own format is told by its content, and brings its metadata" {
    files=$FIXTURES/matrices
    for name in csr.h5ad.gz v3.h5.gz cells.loom.gz hdf5.biom.gz json.biom table.qza book.xlsx; do
        cp "$files/$name" input
        fit --dry-run -o run input | grep '^tts-import '
    done
    mkdir texts
    split -l 1 "$TOY" texts/
    tar -czf input texts
    fit --dry-run -o run input | grep '^tts-count '
    tts-fit -q -k 1 --where kind=T --by age -o run < <(cat "$files/csr.h5ad.gz")
    same "$(names run/weights.tsv.gz), $(names run/meta.tsv)" 'c1, c1 c2 c3'
    tts-fit -q -k 1 --no-report -o run "$files"/{v3.h5,0.7.h5ad}.gz
    same "$(grep -v v3.h5 run/meta.tsv | cut -f1,2 | rows /dev/stdin)" 'doc:kind c1.1:T c2.1:NA c3.1:B'
    same "$(figure c1 <run/meta.tsv)" NA
}

@test 'metadata that names only a few of the documents is joined, and a missing run is named' {
    printf '%s\n' sample,a,b s{1..8},1,2 | tts-import -q -o counts.gz
    printf '%s\n' sample,site s1,gut x{2..8},skin >meta.csv
    exits 0 '7 of 8 rows name no document' tts-meta --meta meta.csv counts.gz -o joined.tsv
    same "$(figure s1 <joined.tsv)" gut
    refuses 'cannot open nosuch' tts-effect nosuch --by site
    refuses 'cannot open nosuch' tts-markers nosuch
}
