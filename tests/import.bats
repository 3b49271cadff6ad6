#!/usr/bin/env bats
# Count matrices as other programs write them.
load common

CLEAN='s1:a:12 s1:c:1500 s2:b:3 s2:c:1000000'
imported() { tts-import -q "$@" | cells; }
is_clean() { same "$(imported "$@")" "$CLEAN"; }
rows() { printf '%b\n' "$@"; }
table() { rows 'sample,a,b,c' 's1,12,0,1500' 's2,0,3,1000000'; }

@test 'table: commas' { table | is_clean; }
@test 'table: tabs' { table | tr , '\t' | is_clean; }
@test 'table: spaces' { table | tr , ' ' | is_clean; }
@test 'table: UTF-16 and CRLF' { table | sed 's/$/\r/' | iconv -t UTF-16 | is_clean; }
@test 'table: gzip and no last newline' { table | head -c -1 | gzip | is_clean; }
@test 'table: semicolons and decimal commas' { rows 'sample;a;b;c' 's1;12,0;0;1500,0' 's2;0,0;3;1000000' | is_clean; }
@test 'table: points and exponents' { rows 'sample,a,b,c' 's1,12.0,0,1.5E3' 's2,0,3,1e+06' | is_clean; }
@test 'table: thousands by commas' { rows 'sample,a,b,c' 's1,12,0,"1,500"' 's2,0,3,"1,000,000"' | is_clean; }
@test 'table: thousands by points' { rows 'sample;a;b;c' 's1;12;0;1.500' 's2;0;3;1.000.000' | is_clean; }
@test "table: R's header, one short" { rows '"a" "b" "c"' '"s1" 12 0 1500' '"s2" 0 3 1e+06' | is_clean; }
@test "table: R's empty corner" { table | sed '1s/sample/""/' | is_clean; }
@test 'table: blank cells' { table | sed 's/,0,/,,/' | is_clean; }

@test 'table: a title and empty rows' {
    { rows 'Counts by sample' '' && table | sed '2a,,,'; } | is_clean
}

@test 'table: a row of units' { table | sed '1a,reads,reads,reads' | is_clean; }
@test 'table: a column of text' { paste -d, <(table) <(rows site gut skin) | is_clean; }

@test 'table: a row of totals' {
    { table && echo 'Total,12,3,1001500'; } | is_clean
}

@test 'table: --ignore' { paste -d, <(table) <(rows age 31 45) | is_clean --ignore age; }
@test 'table: --docs-in columns' { rows 'taxon,s1,s2' 'a,12,0' 'b,0,3' 'c,1500,1000000' | is_clean --docs-in columns; }

@test 'table: it says which way it took the matrix' {
    exits 0 '2 documents in rows \(s1, s2\), 3 words \(a, b, c\).*--docs-in columns' tts-import <(table)
}

@test 'table: what is ambiguous names the flag' {
    refuses '--decimal' tts-import <(rows 'sample\ta\tb' 's1\t1.000\t2' 's2\t3\t4')
    same "$(rows 'sample\ta' 's1\t1.000' | imported --decimal comma)" 's1:a:1000'
    refuses '--header or --no-header' tts-import <(rows 1,2,3 4,5,6)
}

@test 'table: values that are not counts are refused by line' {
    refuses ':3: .*negative' tts-import <(table | sed 's/,3,/,-3,/')
    for value in NaN inf NA; do refuses ':3: .*missing or infinite' tts-import <(table | sed "s/,3,/,$value,/"); done
    refuses ':3: .*2 fields' tts-import <(table | sed '3s/,3.*//')
}

@test 'proportions are refused, and scaled by --depth' {
    rows 'sample,a,b' 's1,0.25,0.75' 's2,10,90' >shares.csv
    refuses 'proportions.*--depth' tts-import shares.csv
    same "$(imported --depth 100 shares.csv)" 's1:a:25 s1:b:75 s2:a:10 s2:b:90'
}

@test 'BIOM has documents in columns, and perhaps text after them' {
    rows '# Constructed from biom file' '#OTU ID\ts1\ts2\ttaxonomy\tnote' 'a\t12.0\t0.0\tk__A; p__B\tx' 'b\t0.0\t3.0\tk__A\ty' 'c\t1500.0\t1000000.0\tk__C\tz' | is_clean
}

@test 'mothur keeps one label' {
    rows 'label\tGroup\tnumOtus\ta\tb\tc' '0.03\ts1\t3\t12\t0\t1500' '0.03\ts2\t3\t0\t3\t1000000' '0.05\ts1\t3\t7\t0\t0' >x.shared
    is_clean x.shared
    same "$(imported --label 0.05 x.shared)" 's1:a:7'
}

@test 'triplets come in any order, and repeats add up' {
    rows 's2,c,1000000' 's1,a,5' 's2,b,3' 's1,c,1500' 's1,a,7' >rows.csv
    is_clean rows.csv
    { echo 'document,term,n,tf_idf' && sed 's/$/,0.5/' rows.csv; } | is_clean
}

@test 'Matrix Market in each of its forms' {
    mtx() { rows "%%MatrixMarket matrix $1" '% a remark' "${@:2}" | imported; }
    same "$(mtx 'coordinate integer general' '2 3 2     ' '2 3 7' '1 1 4')" '1:1:4 2:3:7'
    same "$(mtx 'coordinate real general' '2 3 1' '1 2 4.0e0')" '1:2:4'
    same "$(mtx 'coordinate pattern symmetric' '2 2 2' '1 1' '2 1')" '1:1:1 1:2:1 2:1:1'
    same "$(mtx 'array integer general' '2 2' 1 2 0 4)" '1:1:1 2:1:2 2:2:4'
    refuses 'ends after 1 ' mtx 'coordinate integer general' '2 3 2' '1 1 4'
    refuses ':4: ' mtx 'coordinate integer general' '2 3 1' '3 1 4'
}

@test '10x, versions 2 and 3: repeats stay apart, and antibodies are left out' {
    mkdir v2 v3
    rows '%%MatrixMarket matrix coordinate integer general' '%metadata_json: {}' '3 2 4' '1 1 5' '2 1 1' '3 2 9' '1 2 2' >v2/matrix.mtx
    rows AA-1 AA-1 >v2/barcodes.tsv
    rows 'e1\tCD3' 'e2\tCD3' 'e3\tIgG' >v2/genes.tsv
    cp v2/{matrix.mtx,barcodes.tsv} v3
    paste v2/genes.tsv <(rows 'Gene Expression' 'Gene Expression' 'Antibody Capture') >v3/features.tsv
    gzip v3/*
    same "$(imported v2)" 'AA-1:CD3:5 AA-1:CD3.1:1 AA-1.1:CD3:2 AA-1.1:IgG:9'
    same "$(imported v3 --feature-ids)" 'AA-1:e1:5 AA-1:e2:1 AA-1.1:e1:2'
    same "$(imported v3 --feature-type 'Antibody Capture')" 'AA-1.1:IgG:9'
}

@test 'UCI counts from 1 and LDA-C from 0, and both keep empty documents' {
    rows a b >words
    rows '3  ' 2 2 '1 2 4' '3 1 1' >docword.txt
    rows '1 1:4.0' 0 '1 0:1' >corpus.dat
    for file in docword.txt corpus.dat; do same "$(imported --vocab words $file)" '1:b:4 3:a:1'; done
    refuses ':1: .*promises 2 pairs' tts-import --from ldac <(rows '2 0:1')
}

@test 'text is not taken for a matrix' {
    for file in "$TOY" "$SAMPLES/sotu.txt.gz" "$SAMPLES/sotu.tokens.txt.gz"; do same "$(tts-import --detect "$file")" text; done
    refuses 'does not look like a count matrix' tts-import "$TOY"
}

@test 'no size in a header is trusted' {
    for size in 1000000000000000000 1999999999; do
        refuses 'limit|claims' in_little_memory tts-import <(rows '%%MatrixMarket matrix coordinate integer general' "$size 2 1" '1 1 1')
        refuses 'limit|claims' in_little_memory tts-import <(rows $size 2 1 '1 1 1')
        refuses 'limit|ends after' in_little_memory tts-import <(rows 2 2 $size '1 1 1')
    done
}

@test 'a wide table takes memory for its non-zero cells only' {
    awk 'BEGIN { printf "sample"; for (j = 0; j < 30000; j++) { printf ",g%d", j; zeros = zeros ",0" }; print ""
        for (i = 0; i < 1000; i++) print "s" i ",2" substr(zeros, 3) }' | in_little_memory tts-import -o counts.gz
    same "$(tts-cat --summary counts.gz | figure tokens)" 2000
}

@test '--stop drops words, and says how much went' {
    rows 'sample,oak,the,ash' 's1,9,5,1' 's2,1,3,1' >t.csv
    rows ash >stop.txt
    same "$(imported --stop stop.txt t.csv)" 's1:oak:9 s1:the:5 s2:oak:1 s2:the:3'
    same "$(imported --stop english t.csv)" 's1:ash:1 s1:oak:9 s2:ash:1 s2:oak:1'
    exits 0 '1 of 3 words, with 8 tokens \(40.0%\)' tts-import --stop english t.csv
    refuses 'stop words' tts-import --stop stop.txt <(cut -d, -f1,4 t.csv)
}
