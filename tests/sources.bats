#!/usr/bin/env bats
# Texts in tables and JSON as sites, chat programs and assistants export them.
# shellcheck disable=SC2016 # the backquotes are Markdown
load common

rows() { printf '%s\n' "$@"; }
counted() { tts-count -q "$@" | cells; }

@test "a column's number that the first row also holds is warned of" {
    rows 3,oak,elm 4,ash,fir 2,tin,zinc >t.csv
    warns "'3' is taken for the name of column 1.*--no-header" tts-count --column 3 t.csv
    warns "'3' is taken for the name" tts-count --column 2 --id-column 3 t.csv
    same "$(counted --column 3 --no-header t.csv)" '1:elm:1 2:fir:1 3:zinc:1'
    says_nothing tts-count -q --column 2019 -o out <(rows id,2019 a,oak)
    says_nothing tts-count -q --column 2 -o out <(rows 1,2 a,oak)
}

@test 'an empty row is warned of where it changes the numbers of documents' {
    for delimiter in ',' ';' $'\t'; do
        rows q1,q2 fox,x , owl,y | tr , "$delimiter" >t.csv
        warns ':3: an empty row' tts-count --column q1 t.csv
    done
    says_nothing tts-count -q --column q1 --id-column q2 -o out t.csv
    says_nothing tts-count -q --column q1 -o out <(rows q1,q2 fox,x owl,y , ,)
}

@test 'a table may lie in a block of Markdown' {
    rows '```csv' id,text a,oak b,elm '```' >form1
    rows 'Here it is, as you asked:' '' '```' id,text a,oak b,elm '```' '' >form2
    rows '```' text oak elm '```' >form3
    for file in form?; do same "$(counted --column text "$file")" '1:oak:1 2:elm:1'; done
    same "$(rows '```' oak,a elm,b '```' | counted --column 1 --no-header)" '1:oak:1 2:elm:1'
    warns ':5: .*leaves out 1 line' tts-count --column text <(cat form1 && echo '"Anything else?')
    same "$(rows id,text 'a,"x' '```' 'y"' b,z | counted --column text)" '1:```:1 1:x:1 1:y:1 2:z:1'
}

@test 'the posts on a page are documents, if each has an id or the path says so' {
    rows '{"data":[{"id":"a","text":"oak"},{"id":"b","text":"elm"}],"on":"p"}' '{"on":"q"}' '{"data":[]}' \
        '{"data":[{"id":"c"},{"id":"d","text":"tin"}],"on":"r"}' >pages
    same "$(counted --column data.text --id-column data.id pages)" 'a:oak:1 b:elm:1 d:tin:1'
    same "$(counted --column 'data[].text' --column on pages)" '1:oak:1 1:p:1 2:elm:1 2:p:1 3:r:1 4:r:1 4:tin:1'
    exits 0 '2 of 4 records have no such item' tts-count --column 'data[].text' pages
    same "$(rows '{"d":{"i":1,"t":"a"}}' '{"d":[{"i":2,"t":"b"}]}' '{"d":{"i":3,"t":"c"}}' | counted --column d.t --id-column d.i)" '1:a:1 2:b:1 3:c:1'
    warns 'joins the items of a list.*KEY\[\]' tts-count --column data.text pages
    same "$(counted --column data.1.text --id-column data.1.id <(head -n 1 pages))" a:oak:1
    rows '{"a":[{"n":"x","b":[{"i":1,"t":"oak"},{"i":2,"t":"elm"}]},{"n":"y","b":[{"i":3,"t":"tin"}]}]}' >threads
    same "$(counted --column a.b.t --column a.n --id-column a.b.i threads)" '1:oak:1 1:x:1 2:elm:1 2:x:1 3:tin:1 3:y:1'
    same "$(counted --column a.b.t --id-column a.n threads)" 'x:elm:1 x:oak:1 y:tin:1'
    same "$(rows '{"t":["oak","elm"]}' | counted --column 't[]')" '1:oak:1 2:elm:1'
    same "$(rows '{"t[]":"oak"}' | counted --column 't[]')" 1:oak:1
    says_nothing tts-count -q --column m.t -o out <(rows '{"id":'{1,2}',"m":[{"id":1,"t":"a"},{"id":2,"t":"b"}]}')
}

@test 'a text may be a list of strings and objects' {
    rows '{"text":"plums"}' '{"text":["prune ",{"type":"bold","text":"roses"}," early"]}' \
        '{"text":[{"type":"image","url":"x"},{"type":"p","content":[{"text":"deep"}]}]}' >docs
    same "$(counted --column text docs)" '1:plums:1 2:early:1 2:prune:1 2:roses:1 3:deep:1'
    exits 0 'left out 1 part with no text' tts-count --column text docs
    refuses "holds an object.*'body'" tts-count --column text <(rows '{"text":[{"body":"a"}]}')
}

@test 'JSON may stand behind JavaScript' {
    local a='{"post": {"text": "oak"}}' b='{"post": {"text": "elm"}}'
    rows 'window.archive.part0 = [' "$a," "$b" ']' >form1
    rows '// saved' "const posts=[$a,$b];" >form2
    rows "show([$a,$b]);" >form3
    rows ")]}'" "[$a,$b]" >form4
    rows "w[\"p0\"] = [$a]" 'w.p1 =' "[$b]" >form5
    rows "export default [$a,$b]" >form6
    for file in form?; do same "$(counted --column post.text "$file")" '1:oak:1 2:elm:1'; done
    refuses "is JSON.*'post.text'" tts-count form1
    same "$(rows 'f([x]),text' 1,oak | counted --column text)" 1:oak:1
    same "$(rows 'x = ["a"]' 'say x' | counted | wc -w)" 5
}

@test 'of a repeated key the last holds, and punctuation is strict' {
    same "$(rows '{"t":"oak","t":"elm"}' | counted --column t)" 1:elm:1
    for record in '{"t":"a",}' '{"t" "a"}' '{"t":"a" "u":1}' '{"t":["a",]}' '{"t":["a"}]' '{"t":"a",u:1}' \
        '{"t":"a","u":"\q"}' $'{"t":"a\tb"}' '{"t":,"u":1}' '{"t":nul}'; do
        refuses ':2: .*not valid JSON' tts-count --column t <(rows '{"t":"a"}' "$record")
    done
}

@test 'a record of many small values takes little memory, and a lack of it is named' {
    many() { awk -v item="$1," -v n="$2" 'BEGIN { printf "{\"t\":\"oak\",\"x\":["; while (n--) printf "%s", item; print "0]}" }'; }
    many '{}' 2000000 >docs
    same "$(in_little_memory tts-count -q --column t docs | cells)" 1:oak:1
    is_sanitized && return
    many '{}' 20000000 >docs
    refuses 'out of memory' in_little_memory tts-count --column t docs
    many '{}' 2000000 | sed 's/"t":"oak","x"/"format_url":"","shape":[1,1],"rows"/' >table.biom
    refuses 'out of memory' in_little_memory tts-import table.biom
}
