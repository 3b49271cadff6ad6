#!/usr/bin/env bats
# How a table of metadata is joined to the documents, and what files it may come in.
load common
load metadata

RIGHT='high:2:0.8 low:2:0.2'
joined() { shares "$@" --by group; }

@test 'a join says which column it used' {
    weights
    put m.csv group,sample high,d high,c low,b low,a
    quietly "$RIGHT" joined m.csv
    exits 0 "joined to the documents by column 'sample'" joined m.csv
}

@test 'ids that differ only in spelling are matched, and named' {
    while read -r documents ids; do
        IFS=, read -ra names <<<"$documents"
        IFS=, read -ra cells <<<"$ids"
        weights "${names[@]}"
        put m.csv id,group "${cells[3]},high" "${cells[2]},high" "${cells[1]},low" "${cells[0]},low"
        warning "column 'id' spells .* is taken for" "$RIGHT" joined m.csv
    done <<'END'
1,2,3,4 1.0,2.0,3.0,4.0
1,2,3,4 001,002,003,004
007,010,020,030 7,10,20,30
99998,99999,100000,200000 99998,99999,1e+05,2e+05
1-A,1-B,2-A,2-B X1.A,X1.B,X2.A,X2.B
AAACCTGA-1,AAACCTGC-1,AAACCTGG-1,AAACCTGT-1 AAACCTGA,AAACCTGC,AAACCTGG,AAACCTGT
S_1,S_2,S_3,S_4 s-1,s-2,s-3,s-4
t/x/a.txt,t/x/b.txt,t/y/c.txt,t/y/d.txt a,b.txt,y/c.txt,d
END
    weights 1 2 3000 4000
    put m.csv 'id;group' '4,000;high' '3000,0;high' '2,0;low' '1,0;low'
    warning 'spells 4 names' "$RIGHT" joined m.csv
}

@test 'ids that may be two are not made one' {
    weights 1.1 1.2 2.1 2.2
    put m.csv id,group 1.10,high 1.2,low 2.1,high 2.2,high
    quietly 'high:2:0.8 low:1:0.3' joined m.csv
    weights x/a.txt y/a.txt x/c.txt x/d.txt
    put m.csv id,group a.txt,low x/c.txt,high x/d.txt,high
    quietly high:2:0.8 joined m.csv
    weights 4 04 5 6
    put m.csv id,group 4,low 4.0,high 5,high 6,high
    quietly 'high:2:0.8 low:1:0.1' joined m.csv
}

@test 'row numbers are not ids: where both joins fit, the column is named' {
    weights 1 2 3 4
    put m.csv id,group 1,low 2,low 3,high 4,high
    quietly "$RIGHT" joined m.csv
    put m.csv id,group 3,low 4,low 1,high 2,high
    warning "column 'id' is taken for .*line numbers.*--meta-key order" 'high:2:0.2 low:2:0.8' joined m.csv
    quietly "$RIGHT" joined m.csv --meta-key order
    quietly 'high:2:0.2 low:2:0.8' joined m.csv --meta-key id
    sed -i 1s/id/line/ m.csv
    quietly 'high:2:0.2 low:2:0.8' joined m.csv
    sed -i 1s/line/rank/ m.csv
    warning "column 'rank' is not taken" "$RIGHT" joined m.csv
    put m.csv id,group 2,low 3,low 4,high 5,high
    warns "column 'id' is taken for .*line numbers" joined m.csv
    quietly "$RIGHT" joined m.csv --meta-key order
    put m.csv no,id,group 1,4,high 2,3,high 3,2,low 4,1,low
    warns "columns 'no' and 'id' could both" joined m.csv
    quietly "$RIGHT" joined m.csv --meta-key 2
    sed -i 1s/no/X/ m.csv
    same "$(joined m.csv)" "$RIGHT"
    put m.csv id,group p7,low p2,low p9,high p4,high
    warning "no column names the documents .'id' has 'p7'." "$RIGHT" joined m.csv
}

@test 'the table that the texts were counted from goes by its rows, sorted or not' {
    awk '{ print 7 - NR "," (NR <= 3 ? "pets" : "money") "," $0 }' "$TOY" | sed '1i id,kind,text' >t.csv
    tts-count -q --column text t.csv -o counts.gz
    warns "column 'id' is not taken" tts-filter --meta t.csv --where kind=pets counts.gz -o pets.gz
    same "$(cells <pets.gz | tr ' ' '\n' | cut -d: -f1 | uniq | xargs)" '1 2 3'
    same "$(tts-meta -q --meta t.csv counts.gz | sed -n 2p | cut -f1-3 | xargs)" '1 6 pets'
    tts-fit -q -k 2 --no-report --column text -o run t.csv
    exits 0 "column 'id', which their texts have too" tts-eval labels run t.csv --by kind
    same_output "$(tts-effect -q run --meta t.csv --by kind)" "$(tts-effect -q run --meta t.csv --meta-key order --by kind)"
}

@test 'order is a last resort, and never where a column nearly matches' {
    weights
    put m.csv group,sample low,x low,y high,c high,z
    refuses "column 'sample' names only 1 of the 4.*--meta-key" joined m.csv
    quietly high:1:0.7 joined m.csv --meta-key sample
    quietly "$RIGHT" joined m.csv --meta-key order
    refuses "column 'group' names none.*'low'.*'a'" joined m.csv --meta-key group
    refuses "no column 'donor'" joined m.csv --meta-key donor
    echo high,w >>m.csv
    refuses '5 rows for 4 documents' joined m.csv --meta-key order
}

@test 'numbered documents keep their rows after a filter' {
    weights 1 3 4 6
    put m.csv title,group u,low v,gone w,low x,high y,gone z,high
    refuses 'give --meta-key order' joined m.csv
    quietly "$RIGHT" joined m.csv --meta-key order
    put m.csv ,group 0,low 1,gone 2,low 3,high 4,gone 5,high
    warning 'from 0' "$RIGHT" joined m.csv
    put m.csv ,group 1,low 2,low 3,high 4,high
    warns 'its row numbers are taken' joined m.csv
    put m.csv ,id,group 1,6,high 2,4,high 3,9,low 4,8,low 5,7,low 6,10,low
    warns "columns 1 and 'id' could both" joined m.csv
}

@test 'metadata may be JSON, in the shapes that programs write' {
    weights
    rows=('{"id":"d","group":"high"}' '{"id":"c","group":"high","more":null}' '{"group":"low","id":"b"}' '{"id":"a","group":"low"}')
    list=$(IFS=, && echo "[${rows[*]}]")
    put lines.json "${rows[@]}"
    put list.json "$list"
    put index.json '{"d":{"group":"high"},"c":{"group":"high"},"b":{"group":"low"},"a":{"group":"low"}}'
    put columns.json '{"id":{"0":"d","1":"c","2":"b","3":"a"},"group":{"0":"high","1":"high","2":"low","3":"low"}}'
    put lists.json '{"id":["d","c","b","a"],"group":["high","high","low","low"]}'
    put split.json '{"columns":["id","group"],"index":[0,1,2,3],"data":[["d","high"],["c","high"],["b","low"],["a","low"]]}'
    iconv -t utf-16 list.json | gzip >packed.json
    for file in *.json; do quietly "$RIGHT" joined "$file"; done
    put page "{\"count\":4,\"data\":$list}"
    quietly "$RIGHT" shares page --by data.group
    put map '{"d":"high","c":"high","b":"low","a":"low"}'
    quietly "$RIGHT" shares map --by label
    weights 123456789012345678{6,7,8,9}
    printf '{"id":123456789012345678%s,"user":{"lang":"%s"}}\n' 9 en 8 en 7 de 6 de >nested
    quietly 'de:2:0.2 en:2:0.8' shares nested --by user.lang
    put cut "${rows[0]}" "${rows[1]}" '{"id":'
    refuses 'cut:3' joined cut
    put m.pdf '%PDF-1.7'
    refuses 'is a PDF' joined m.pdf
}

@test 'a header may have two rows' {
    put c.tsv 'doc\tword\tcount' {a,b}'\tw\t1'
    table() { tts-meta -q --meta m.csv c.tsv | tr '\t' : | paste -sd ' '; }
    put m.csv Who,Body,,Where id,age,sex,site b,30,f,gut a,40,m,gut
    same "$(table)" 'id:age:sex:site a:40:m:gut b:30:f:gut'
    put m.csv id,Body,Body ,age,sex b,30,f a,40,m
    same "$(table)" 'id:age:sex a:40:m b:30:f'
    put m.csv id,,site x,rare,skin b,f,gut a,m,gut z,f,gut
    same "$(table)" 'id:column2:site a:m:gut b:f:gut'
}

@test "a column whose name had to be escaped in a run's table keeps it" {
    weights
    put c.tsv 'doc\tword\tcount' {a,b,c,d}'\tw\t1'
    put m.csv 'id,@g,"say ""x"""' a,low,low b,low,low c,high,high d,high,high
    tts-meta -q --meta m.csv c.tsv -o meta.tsv
    for name in @g '\@g' 'say "x"'; do quietly "$RIGHT" shares meta.tsv --by "$name"; done
    tts-meta -q --meta meta.tsv c.tsv | cmp - meta.tsv
}

@test 'a joined table is read again as its source was' {
    weights 1 2 3 4
    put c.tsv 'doc\tword\tcount' {1..4}'\tw\t1'
    put m.csv 'id;nr;group;n' '1;4;high;1.500' '2;3;high;1.200' '3;2;low;950' '4;1;low;900'
    warns 'thousands' tts-meta --meta m.csv --meta-key nr c.tsv -o meta.tsv
    quietly "$RIGHT" joined meta.tsv
    quietly n:4:0.001278237 shares meta.tsv --by n --trend
}

@test 'tts-fit passes the options of metadata on to every stage that joins' {
    awk '{ print 7 - NR "," (NR <= 3 ? "pets" : "money") "," NR "/1/2020" }' "$TOY" | sed '1i id,kind,day' >m.csv
    for more in '' '--min-length 1' '--where day<2020-06-01'; do
        # shellcheck disable=SC2086 # it is several words
        tts-fit -q -k 2 --meta m.csv --meta-key order --meta-type day=mdy --by kind $more -o run "$TOY" 2>err
        lacks warning err
        same "$(sed -n 2p run/meta.tsv | cut -f1-3)" "$(printf '1\t6\tpets')"
        grep -c '"label":"pets","size":3' run/report.html
    done
    same "$(body run/weights.tsv.gz | cut -f1 | xargs)" 'doc 1 2 3 4 5'
    tts-fit -q -k 2 --labels m.csv --meta-key order --by kind --max-length 99 -o labelled "$TOY" 2>err
    lacks warning err
    refuses "no column 'donor'" tts-fit -k 2 --meta m.csv --meta-key donor -o run "$TOY"
    refuses 'not an Excel workbook' tts-fit -k 2 --meta m.csv --meta-sheet 2 -o run "$TOY"
    exits 2 '--meta-key goes with' tts-fit -k 2 --meta-key order -o run "$TOY"
}

# respell SEED: writes the study of clean.csv again, as m.csv, in a way that the seed picks. Its rows
# are shuffled, some are left out, and its ids, dates, numbers and delimiter are spelled otherwise.
# The same rows, spelled plainly and under the name `doc`, go to twin.csv.
respell() {
    awk -F , -v seed="$1" '
    function pick(n) { seed = seed * 16807 % 2147483647; return int(seed / 7) % n }
    function id(n) { return sprintf(ids == 0 ? "%d" : ids == 1 ? "%d.0" : "%04d", n) }
    function date(text, part) {
        split(text, part, "-")
        if (dates == 0) return text "T12:00:00Z"
        if (dates == 1) return part[2] + 0 "/" part[3] + 0 "/" part[1]
        if (dates == 2) return part[3] "." part[2] "." substr(part[1], 3)
        if (dates == 3) return part[3] + 0 " " substr("JanFebMarAprMayJunJulAugSepOctNovDec", 3 * part[2] - 2, 3) " " part[1]
        return part[1] part[2] part[3]
    }
    function dose(text) { if (mark == ";") sub(/\./, ",", text); return text }
    NR > 1 { rows[++n] = $0 }
    END {
        for (i = 0; i < 5; i++) pick(2)
        ids = pick(3); dates = pick(5); mark = substr(",;\t", pick(3) + 1, 1); drops = pick(2); layout = pick(3)
        for (i = n; i > 1; i--) { j = pick(i) + 1; row = rows[i]; rows[i] = rows[j]; rows[j] = row }
        print "doc,group,date,dose" >"twin.csv"
        head = "group" mark "date" mark "dose"
        print (layout == 0 ? "id" mark head : layout == 1 ? head mark "id" : mark "id" mark head) >"m.csv"
        for (i = 1; i <= n; i++) {
            if (drops && !pick(8)) continue
            split(rows[i], cell); rest = cell[2] mark date(cell[3]) mark dose(cell[4])
            print rows[i] >"twin.csv"
            print (layout == 0 ? id(cell[1]) mark rest : layout == 1 ? rest mark id(cell[1]) : ++written mark id(cell[1]) mark rest) >"m.csv"
        }
    }' clean.csv
}

@test 'a study gives the same effects when it is shuffled, filtered and respelled' {
    for first in 1 101; do
        awk -v first=$first 'BEGIN {
            print "doc\ttopic1\ttopic2" >"w.tsv"; print "id,group,date,dose" >"clean.csv"
            for (i = 0; i < 40; i++) {
                share = 0.3 + i % 3 / 10 + sin(i * i) / 5
                printf "%d\t%.4f\t%.4f\n", first + i, share, 1 - share >"w.tsv"
                printf "%d,g%d,%d-%02d-%02d,%.1f\n", first + i, i % 3, 2018 + i % 4, 1 + i * 5 % 12, 1 + i * 11 % 28, i * 7 % 23 / 2 >"clean.csv"
            }
        }'
        for seed in $(seq "$first" $((first + 24))); do
            respell "$seed"
            for model in 'group --adjust dose' 'date --step year' 'date --trend'; do
                echo "seed $seed: --by $model"
                # shellcheck disable=SC2086 # a model is several words
                same_output "$(tts-effect -q w.tsv --meta m.csv --by $model)" "$(tts-effect -q w.tsv --meta twin.csv --by $model)"
            done
        done
    done
}

@test "ids are matched through a spreadsheet's guards, and through zeros after a prefix" {
    weights 1 2 3 4
    put m.csv id,group '="004",high' '="003",high' "'002,low" "'001,low"
    warning 'spells 4 names otherwise' 'high:2:0.8 low:2:0.2' shares m.csv --by group
    weights S1 S2 S10 S100
    put m.csv group,sample high,S100 high,S010 low,S002 low,S001
    warning "'S010' is taken for 'S10'" 'high:2:0.8 low:2:0.2' shares m.csv --by group
}

@test "R's row numbers are not taken in silence for ids that stand in another order" {
    weights 4 3 2 1
    put m.csv '"","group"' '"1",low' '"2",low' '"3",high' '"4",high'
    warns 'row numbers are taken for the documents. ids' shares m.csv --by group
    quietly 'high:2:0.8 low:2:0.2' shares m.csv --by group --meta-key order
    put m.csv '"","group"' '"4",low' '"3",low' '"2",high' '"1",high'
    quietly 'high:2:0.8 low:2:0.2' shares m.csv --by group
}
