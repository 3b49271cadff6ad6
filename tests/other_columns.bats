#!/usr/bin/env bats
# The other columns of a table of texts, and each document's source, as metadata.
load common

export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
export OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_oob_tcp_if_include=lo

rows() { printf '%s\n' "$@"; }
shown() { tr '\t' : <"$1" | paste -sd ' '; }
columns() { tts-count -q --meta-out columns.tsv -o counts.gz "$@" && shown columns.tsv; }
fit() { tts-fit -q -k 2 -o run "$@"; }

# Forty rows of id,g,text, in which the text tells the group.
pets() {
    awk 'BEGIN { print "id,g,text"; s = 1; for (d = 1; d <= 40; d++) { g = d % 2 ? "cat" : "dog"; t = "the"
        for (i = 0; i < 40; i++) { s = s * 16807 % 2147483647; t = t " " g s % 12 }; print d "," g "," t } }'
}
sorted_pets() { echo id,g,text && pets | tail -n +2 | sort -s -t, -k2,2; }
as_json() { awk -F, 'NR > 1 { printf "{\"id\":%s,\"g\":\"%s\",\"text\":\"%s\"}\n", $1, $2, $3 }'; }

# cats_are_cats N [RUN]: the group of cats has N documents, and holds the topic of the cats' words.
cats_are_cats() {
    local run=${2:-run} topic size mean
    topic=$(tts-top -q -n 2 "$run" | awk '/cat[0-9]/ { print $1 }')
    read -r size mean < <(tts-effect -q "$run" --by g | awk -v t="$topic" '$1 == t && $2 == "cat" { print $3, $4 }')
    holds "$size == $1 && $mean > 0.9"
}

@test "a table's other columns are written, under distinct names" {
    rows 'A title' 'g,text,,g,doc,none,' 'x,oak,1,"a' 'b",=2,,' ',elm,-3,"""q""",d' >t.csv
    same "$(columns --column text t.csv)" 'doc_name:g:column3:g.1:doc:none 1:x:1:a b:\=2:NA 2:NA:-3:\x22q\x22:d:NA'
    tts-count -q --column text t.csv -o plain.gz
    cmp plain.gz counts.gz
    same "$(rows oak,x elm,y | columns --column 1 --no-header)" 'doc:column2 1:x 2:y'
    same "$(rows '"g","text"' '"r1","x","oak"' | columns --column text)" 'doc:column1:g 1:r1:x'
    same "$(rows text oak '' elm | columns --column text)" doc
    exits 2 'both an input and an output' tts-count --column text --meta-out t.csv t.csv
}

@test 'the column of ids heads the names, unless it had to be made distinct' {
    same "$(rows g,key,text x,a,oak y,b,elm | columns --column text --id-column key)" 'key:g a:x b:y'
    same "$(rows key,text a,oak a,elm | columns --column text --id-column key)" 'doc:key a:a a.1:a'
    same "$(rows key,text a,oak | columns --column text --id-column key)" doc
}

@test 'the keys of JSON are columns, however nested or late' {
    rows '{"t":"oak","u":{"n":1.10,"ok":true},"tags":["a","b"],"m":[{"x":1}],"no":null}' '{"t":"elm","late":"z"}' >docs
    same "$(columns --column t docs)" 'doc:u.n:u.ok:tags:late 1:1.10:true:a; b:NA 2:NA:NA:NA:z'
    rows '{"on":"p","data":[{"t":"oak","g":"x"},{"t":"elm","g":"y"}]}' >page
    same "$(columns --column 'data[].t' page)" 'doc:on:data.g 1:p:x 2:p:y'
}

@test 'huge and rare columns are left out and named, unless all are wanted' {
    awk 'BEGIN { pad = sprintf("%07000d", 1); for (i = 0; i < 3000; i++)
        printf "{\"t\":\"oak\",\"html\":\"%s\",\"g\":\"x\",\"seen\":{\"k%d\":1}}\n", pad, i }' >docs
    exits 0 "leaves out .*'html'.*--meta-all" tts-count --column t --meta-out columns.tsv -o counts.gz docs
    same "$(head -n 2 columns.tsv | cut -f1,2 | shown /dev/stdin)" 'doc:g 1:x'
    holds "$(wc -c <columns.tsv) < 17000000"
    tts-count -q --column t --meta-all --meta-out columns.tsv -o counts.gz docs
    same "$(head -n 1 columns.tsv | cut -f1-4 | tr '\t' :)" doc:t:html:g
}

@test "several inputs are matched by their columns' names, and each is a source" {
    rows g,text x,oak >a.csv
    rows text,n,g elm,2,y >b.csv
    rows text,Source ash,bbc >c.csv
    same "$(columns --column text a.csv b.csv)" 'doc:g:n:source 1:x:NA:a.csv 2:y:2:b.csv'
    same "$(columns --column text a.csv c.csv)" 'doc:g:Source:source_file 1:x:NA:a.csv 2:NA:bbc:c.csv'
    same "$(columns --lines a.csv /dev/null b.csv)" 'doc:source 1:a.csv 2:a.csv 3:b.csv 4:b.csv'
}

@test 'a fit needs no --meta for the columns of its texts' {
    sorted_pets >t.csv
    fit --column text --by g t.csv
    cats_are_cats 20
    grep -c '"label":"cat","size":20' run/report.html
    lacks cat1 run/meta.tsv
    cp run/meta.tsv kept.tsv
    tts-count -q --like run t.csv -o new.gz
    same "$(ls)" "$(rows kept.tsv new.gz run t.csv)"
    bash run/pipeline.sh
    for file in meta.tsv counts.gz weights.tsv.gz; do cmp $file run/$file; done
    as_json <t.csv | fit --column text --where 'id>10' --by g
    cats_are_cats 15
    tts-fit -q -k 2,3 --no-report --column text --min-length 2 -o sweep t.csv
    cats_are_cats 20 sweep/k2
    refuses "no column 'h'" fit --column text --by h t.csv
    exits 2 'says nothing' fit --column text --by g <(cut -d, -f3 t.csv)
}

@test 'one file may be both the texts and the metadata, however its rows are ordered' {
    sorted_pets >t.csv
    fit --no-report --column text --meta t.csv t.csv
    cats_are_cats 20
    pets | sed 2d >t.csv
    fit --column text --meta t.csv --where '1>10' --where 'text!=x' --by 2 < <(gzip <t.csv)
    cats_are_cats 15
    fit --column text --labels t.csv t.csv
    grep -c '"label":"cat","size":19' run/report.html
    pets >t.csv
    fit --no-report --column text --meta t.csv t.csv
    tr , '\t' <t.csv | cmp - run/meta.tsv
}

@test 'with --meta too, both sets of columns are there' {
    sorted_pets >t.csv
    rows id,age {1..30},9 >m.csv
    fit --column text --id-column id --meta m.csv --where age=9 --by g t.csv
    same "$(head -n 2 run/meta.tsv | shown /dev/stdin)" 'id:age:g 1:9:cat'
    cats_are_cats 15
    fit --no-report --column text --id-column id --meta m.csv --where 'age!=1' t.csv
    cats_are_cats 15
}

@test 'a fit of several inputs of any kind records their sources' {
    sizes() { tts-effect -q run --by source | awk '$1 == "topic1" { print $2, $3 }' | paste -sd ' '; }
    head -n 2 "$TOY" >a
    tail -n 4 "$TOY" >b
    fit --by source a b
    same "$(sizes)" 'a 2 b 4'
    for name in a b; do tts-count -q $name -o $name.gz; done
    fit --no-report a.gz b.gz
    same "$(sizes)" 'a.gz 2 b.gz 4'
    fit --no-report --where source=b a.gz b
    same "$(body run/weights.tsv.gz | cut -f1 | paste -sd ' ')" 'doc 3 4 5 6'
    rows cell,oak,elm,ash c1,9,1,1 c2,1,9,1 | tee a.csv >b.csv
    fit --no-report a.csv b.csv
    same "$(shown run/meta.tsv)" 'doc:source c1:a.csv c2:a.csv c1.1:b.csv c2.1:b.csv'
}

@test 'tables are put end to end only if their rows are in the order of the documents' {
    rows g,text x,oak y,elm >t.csv
    tts-count -q --column text --meta-out own.tsv t.csv -o a.gz
    rows doc,text 2,ash | tts-count -q --column text --id-column doc -o b.gz
    tts-meta -q --source a --own own.tsv --source b --own none a.gz b.gz -o all.tsv
    same "$(shown all.tsv)" 'doc:g:source 1:x:a 2:y:a 2.1:NA:b'
    refuses ":2: the row of '1' should come next" tts-meta --source a --own <(sed 2d own.tsv) a.gz
    refuses 'not TSV' tts-meta --source a --own t.csv a.gz
}

@test 'ranks keep the same metadata' {
    [[ -x $TTS_BUILD/bin/tts-spectral-mpi ]] || skip 'built without MPI'
    ASAN_OPTIONS+=:detect_leaks=0 # Open MPI leaks
    sorted_pets >a.csv
    pets | as_json >b.jsonl
    fit --no-report --column text a.csv b.jsonl
    mv run alone
    fit --mpi 2 --column text --where 'id>10' --by g a.csv b.jsonl
    cmp alone/meta.tsv run/meta.tsv
    cats_are_cats 30
}

@test "a table is joined by the ids that the texts have too, with no --id-column" {
    pets | cut -d, -f1,2 >m.csv
    sorted_pets | cut -d, -f1,3 >t.csv
    exits 0 "joined to the documents by column 'id', which their texts have too" \
        tts-fit -k 2 --column text --meta m.csv --by g -o run t.csv
    lacks warning: "$BATS_TEST_TMPDIR/stderr"
    cats_are_cats 20
    wanted=$(tts-effect -q run --by g)
    fit --column text t.csv
    same_output "$(tts-effect -q run --meta m.csv --by g)" "$wanted"
    same_output "$(tts-effect -q run --meta m.csv --meta-key id --by g)" "$wanted"
    holds "$(tts-eval -q labels run m.csv | figure nmi) > 0.99"
    tts-filter -q --meta m.csv --where g=cat run | cells >kept
    grep -q cat kept
    lacks dog kept
    fit --column text --labels m.csv --where 'id>2' t.csv 2>said
    lacks warning: said
    same "$(tts-meta -q --meta m.csv --own run/meta.tsv run | cut -f1,2 | sed -n 1,3p | shown /dev/stdin)" 'doc:g 2:cat 3:cat'
    fit --column text --meta m.csv --where g=cat t.csv
    same "$(tts-cat -q --to tsv run/counts.gz | body | grep -c dog)" 0
}

@test "ids of the texts that repeat are not passed over in silence" {
    pets | cut -d, -f1,2 >m.csv
    pets | cut -d, -f1,3 | sed '3s/^2,/1,/' >t.csv
    warns "'id' is taken for the documents' line numbers.*repeat" fit --column text --meta m.csv t.csv
}

@test 'one file may be both text and --meta, with a key and no report' {
    sorted_pets >t.csv
    fit --column text --meta t.csv --meta-key id --no-report t.csv 2>said
    lacks warning: said
    cats_are_cats 20
}

@test "numbers keep their values where a file has semicolons and decimal commas" {
    rows 'bmi;dose;reads;text' '18,5;1,200;1.250;oak' '30;2;900;elm' >t.csv
    same "$(columns --column text t.csv)" 'doc:bmi:dose:reads 1:18,5:1.2:1250 2:30:2:900'
    rows 'bmi,dose,text' '"1,2","1,200",oak' >t.csv
    same "$(columns --column text t.csv)" 'doc:bmi:dose 1:1,2:1,200'
}

@test 'a fit --like a run of texts reads its input as text' {
    pets >t.csv
    tts-fit -q -k 2 --column text --no-report -o first t.csv
    fit --like first --by g t.csv
    cats_are_cats 20
}
