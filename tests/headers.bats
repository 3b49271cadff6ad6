#!/usr/bin/env bats
# Every reader finds a table's titles, header, index and ids by the same rules, and cuts JSON alike.
load common

put() { printf '%s\n' "${@:2}" >"$1"; }

weights() { put w.tsv $'doc\ttopic1\ttopic2' $'a\t0.1\t0.9' $'b\t0.3\t0.7' $'c\t0.7\t0.3' $'d\t0.9\t0.1'; }

# The first topic's mean in each group of column $2 of the table $1.
means() { tts-effect -q --meta "$1" --by "$2" w.tsv | awk '$1 == "topic1" { print $2 ":" $4 }' | paste -sd ' '; }

@test 'a header that a spreadsheet has padded with empty columns is no title' {
    put counts.csv 'id,cat,dog,,,,,' 'a,1,2,,,,,' 'b,3,0,,,,,'
    same "$(tts-import --from table counts.csv | cells)" 'a:cat:1 a:dog:2 b:cat:3'
    sed -i 1s/id// counts.csv
    same "$(tts-import --from table counts.csv | cells)" 'a:cat:1 a:dog:2 b:cat:3'
    put texts.csv 'id,text,,,,' 'a,cat,,,,' 'b,dog,,,,' 'c,emu,,,see below,this note'
    same "$(tts-count --column text --id-column id texts.csv | cells)" 'a:cat:1 b:dog:1 c:emu:1'
    weights
    put meta.csv 'id,group,,,,' 'a,x,,,,' 'b,x,,,,' 'c,y,,,,' 'd,y,,,,'
    same "$(means meta.csv group)" 'x:0.2 y:0.8'
}

@test 'a title of two cells is a title above counts, metadata and our own tables' {
    title='Exported,2020-01-31,,,'
    put counts.csv "$title" 'id,cat,dog,emu,fox' 'a,1,2,0,0' 'b,0,0,3,4'
    same "$(tts-import counts.csv | cells)" 'a:cat:1 a:dog:2 b:emu:3 b:fox:4'
    weights
    put meta.csv "$title" 'id,group,age,site,kit' a,x,1,s,k b,x,2,s,k c,y,3,s,k d,y,4,s,k
    same "$(tts-meta --meta meta.csv <(printf 'doc\tword\tcount\na\tw\t1\n') | head -n 1)" $'id\tgroup\tage\tsite\tkit'
    put topics.csv "$title" word,topic1,topic2,topic3,topic4 cat,1,0,0,0 dog,0,1,0,0 emu,0,0,1,0 fox,0,0,0,1
    same "$(word_sets 1 topics.csv)" 'cat|dog|emu|fox'
}

@test 'titles of two cells are skipped above a padded or a sparse table too' {
    put padded.csv 'Source:,Lab A,,,,' id,cat,dog,,, a,1,2,,, b,3,0,,,
    same "$(tts-import padded.csv | cells)" 'a:cat:1 a:dog:2 b:cat:3'
    put sparse.csv 'Source:,Lab A,,,,' Date:,2020,,,, id,cat,dog,emu,fox,gnu a,1,,,, b,3,,,, c,2,,,, d,,,,1,2
    same "$(tts-import --from table sparse.csv | cells)" 'a:cat:1 b:cat:3 c:cat:2 d:fox:1 d:gnu:2'
    put texts.csv Exported,2020-01-31,,, id,text,note,tag,by a,cat,,, b,dog,,, c,emu,n,t,me
    same "$(tts-count --column 2 texts.csv | cells)" '1:cat:1 2:dog:1 3:emu:1'
}

@test 'a short first row of a list stays, though a row below it has a usual name' {
    put stop.csv the,and,of but,a,b,c,d,word e,f,cat,dog,emu,x
    same "$(echo 'the but cat owl' | tts-count --stop stop.csv | cells)" '1:owl:1'
    weights
    put meta.csv a,x,,, b,x,1,cell,k c,y,1,tissue,k d,y,1,tissue,k
    same "$(means meta.csv 2)" 'x:0.2 y:0.8'
    put meta.tsv $'#SampleID\tgroup\t\t' $'a\tx\t1\tk' $'b\tx\t1\tk' $'c\ty\t1\tk' $'d\ty\t1\tk'
    same "$(means meta.tsv group)" 'x:0.2 y:0.8'
}

@test 'a first record with a missing value, or one that sort put above the header, is no title' {
    weights
    put labels.csv a, b,x c,y d,y
    same "$(means labels.csv 2)" 'x:0.3 y:0.8'
    put sorted.csv cat,1,0 word,topic1,topic2 zebra,0,1
    refuses 'wants topics' tts-top sorted.csv
}

@test 'every name for an index is one above counts and above our own tables' {
    for index in '' index level_0 row rowname row.names 'Unnamed: 0' 'Unnamed: 0.1' X ...1; do
        put counts.csv "$index,id,cat,dog" 0,a,1,2 1,b,3,0
        same "$(tts-import -q counts.csv | cells)" 'a:cat:1 a:dog:2 b:cat:3'
        put topics.csv "$index,word,pets,money" 0,cat,1,0 1,bond,0,1
        same "$(word_sets 1 topics.csv)" 'bond|cat'
    done
}

@test 'every name for an id is one above counts and above a list of names' {
    put m.mtx '%%MatrixMarket matrix coordinate integer general' '2 2 2' '1 1 5' '2 2 7'
    for id in sample_id sample.id subject_id cell_id cell_barcode gene_name 'feature id' taxid; do
        put counts.csv "$id,cat,dog" 17,1,2 4,3,0
        same "$(tts-import -q counts.csv | cells)" '17:cat:1 17:dog:2 4:cat:3'
        put names.txt "$id" one two
        same "$(tts-import -q --docs names.txt m.mtx | cells)" 'one:1:5 two:2:7'
    done
}

@test 'a word that only sometimes heads ids stays a word' {
    put counts.csv label,cat,dog 1,1,2 1,3,0
    same "$(tts-import -q counts.csv | cells)" '1:cat:1 1:dog:2 1:label:1 2:cat:3 2:label:1'
    put words.tsv $'patient\t9' $'nurse\t4'
    same "$(echo 'patient nurse emu' | tts-count --vocab words.tsv | cells)" '1:nurse:1 1:patient:1'
}

@test "what Python writes in JSON is read in BIOM as it is in texts" {
    odd='"depth": Infinity, "ph": NaN, "note": "half \ud83d pair"'
    put texts.jsonl "{\"text\": \"cat\", $odd}"
    same "$(tts-count --column text texts.jsonl | cells)" '1:cat:1'
    put table.biom '{"matrix_type": "dense", "shape": [1, 1], "data": [[3]], "rows": [{"id": "cat"}],' \
        "\"columns\": [{\"id\": \"a\", \"metadata\": {$odd}}]}"
    same "$(tts-import --meta-out meta.tsv table.biom | cells)" 'a:cat:3'
    same "$(paste -sd '|' meta.tsv)" $'doc\tnote|a\thalf \xef\xbf\xbd pair'
}
