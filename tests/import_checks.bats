#!/usr/bin/env bats
# The step that looks at a matrix's numbers: what it leaves out, what it warns of, and when it is quiet.
load common

imported() { tts-import -q "$@" 2>>messages | cells; }
rows() { printf '%b\n' "$@"; }
gives() { same "$(imported "${@:2}")" "$1"; }
detects() { same "$(tts-import --detect -q "$2")" "$1"; }
turned() { awk -F, '{ for (j = 1; j <= NF; j++) row[j] = row[j] (NR > 1 ? "," : "") $j } END { for (j = 1; j <= NF; j++) print row[j] }' "$1"; }

quietly() {
    : >messages
    gives "$@"
    same "$(<messages)" ''
}

# either_way CELLS FILE [OPTION]...: the same from the file and from its transpose.
either_way() {
    gives "$@"
    turned "$2" >turned.csv
    gives "$1" turned.csv --docs-in columns "${@:3}"
}

SMALL='s1:a:1 s1:b:2 s1:c:3 s2:a:4 s2:b:5 s2:c:6 s3:a:1 s3:c:1'
WIDE='s1:a:10 s1:b:21 s1:c:33 s1:d:8 s2:a:47 s2:b:5 s2:c:62 s2:d:19 s3:a:13 s3:c:70 s3:d:24'
small() { paste -d, <(rows sample,a,b,c s1,1,2,3 s2,4,5,6 s3,1,0,1) <(rows "$@"); }
wide() { paste -d, <(rows sample,a,b,c,d s1,10,21,33,8 s2,47,5,62,19 s3,13,0,70,24) <(rows "$@"); }

@test 'a delimiter ends every row' {
    rows sample,oak,elm s1,2,3, s2,1,4, >t.csv
    quietly 's1:elm:3 s1:oak:2 s2:elm:4 s2:oak:1' t.csv
    rows doc,word,count s1,oak,3, s2,elm,4, >long.csv
    quietly 's1:oak:3 s2:elm:4' long.csv
}

@test 'an index stands before the names' {
    gives '1001:a:1 1001:b:2 1002:a:4 1002:b:5' <(rows ,sample_id,a,b 0,1001,1,2 1,1002,4,5)
    local want='s1:a:1 s1:b:2 s2:a:4 s2:b:5'
    quietly "$want" <(rows '"","sample","a","b"' '"1","s1",1,2' '"2","s2",4,5')
    quietly "$want" <(rows '"sample" "a" "b"' '"1" "s1" 1 2' '"2" "s2" 4 5')
    quietly "$SMALL" <(rows site,sample,a,b,c gut,s1,1,2,3 gut,s2,4,5,6 palm,s3,1,0,1)
    quietly '0:a:1 0:cell:3 1:a:4 1:cell:7' <(rows ,cell,a 0,3,1 1,7,4)
}

@test 'the names stand last' {
    quietly "$SMALL" <(rows a,b,c,sample 1,2,3,s1 4,5,6,s2 1,0,1,s3)
}

@test 'a header of several levels' {
    quietly "$SMALL" <(rows group,A,A,B word,a,b,c sample,,, s1,1,2,3 s2,4,5,6 s3,1,0,1)
}

@test 'a year among text is left out, and one beside the counts gets a warning' {
    rows 'index,k__A;p__B,k__A;p__C,site,year' s1,5.0,0.0,gut,2008 s2,1.0,7.0,palm,2009 >t.csv
    gives 's1:k__A;p__B:5 s2:k__A;p__B:1 s2:k__A;p__C:7' t.csv
    small Jahr 2008 2011 2009 >u.csv
    warns "column 'Jahr' .*a year; --ignore 'Jahr'.*--take 'Jahr'" tts-import u.csv
    either_way "$SMALL" u.csv --ignore Jahr
    : >messages
    [[ $(imported --take Jahr u.csv) == *s1:Jahr:2008* && ! -s messages ]]
    refuses "no column 'Yahr'" tts-import --ignore Yahr u.csv
    warns "--take names 'Yahr'" tts-import --take Yahr u.csv
}

@test 'featureCounts, coordinates and lengths' {
    rows '# Program:featureCounts v2.0.6' 'Geneid\tChr\tStart\tEnd\tStrand\tLength\ta.bam\tb.bam' \
        'g1\tchr1\t100\t701\t+\t602\t5\t0' 'g2\tchr1;chr1\t2000;2600\t2499;3099\t-;-\t1000\t1\t7' >t.txt
    quietly 'a.bam:g1:5 a.bam:g2:1 b.bam:g2:7' t.txt
    gives 'a:p1:5 a:p2:1 b:p2:7 b:p3:2' <(rows peak,chrom,von,bis,a,b p1,chr1,90100,90600,5,0 p2,chr1,712000,712400,1,7 p3,chr2,33000,33900,0,2)
    warns "'gene_length'" tts-import <(rows gene,gene_length,wt,ko g1,602,5,0 g2,1800,1,7)
}

@test 'summary rows among the genes' {
    local want='s1:g1:5 s1:g2:1 s2:g2:7'
    rows gene,s1,s2 g1,5,0 g2,1,7 __no_feature,900,800 __ambiguous,30,20 >htseq.csv
    gives "$want" --docs-in columns htseq.csv
    gives "$want" htseq.csv
    gives "$want" <(turned htseq.csv)
    gives "$want" <(rows gene,s1,s2 N_unmapped,90,80 N_multimapping,7,9 N_noFeature,30,20 g1,5,0 g2,1,7)
    gives "$want" --docs-in columns <(rows gene,s1,s2 UNMAPPED,90,80 g1,5,0 g2,1,7)
    gives '1:g1:5 1:g2:1' <(rows 'g1\t5' 'g2\t1' '__no_feature\t900' '__ambiguous\t0')
    gives "s1:__ambiguous:30 s1:g1:5 s1:g2:1 s2:__ambiguous:20 s2:g2:7" htseq.csv --take __ambiguous
}

@test "an aligner's summary rows, however few and wherever sorting has put them" {
    local want='s1:g1:5 s1:g2:1 s2:g2:7'
    gives "$want" <(rows gene,s1,s2 N_unmapped,9000,8000 N_multimapping,700,600 g1,5,0 g2,1,7)
    gives "$want" <(rows gene,s1,s2 g1,5,0 N_ambiguous,2,1 N_noFeature,30,20 g2,1,7)
    gives "$want" <(rows gene,s1,s2 __ambiguous,1,0 g1,5,0 g2,1,7)
    gives "$want" <(rows gene,s1,s2 g1,5,0 g2,1,7 no_feature,90,80 ambiguous,3,2 too_low_aQual,0,0 not_aligned,0,1)
    quietly 's1:ambiguous:9 s1:clear:2 s2:ambiguous:4 s2:not_aligned:3' <(rows sample,ambiguous,clear,not_aligned s1,9,2,0 s2,4,0,3)
}

@test 'totals under any name, or none' {
    for name in 'Total reads' Summe 合計 ''; do
        small "$name" 6 15 2 >t.csv
        either_way "$SMALL" t.csv
    done
    gives "$SMALL" <(rows sample,a,b,c,Sum s1,1,2,3,6 s2,4,5,6,15 s3,1,0,1,2 Sum,6,7,10,23)
    small Summe,Gesamt 6,6 15,15 2,2 >t.csv
    either_way "$SMALL" t.csv
    warns "left out the column 'Summe' .*--take 'Summe'" tts-import <(small Summe 6 15 2)
    [[ $(imported --take Summe <(small Summe 6 15 2)) == *s2:Summe:15* ]]
    [[ $(imported --take '*' t.csv) == *s2:Gesamt:15\ s2:Summe:15* ]]
}

@test 'a total that only bounds the sum, or that leaves a column out' {
    warns "'Total'.*never less" tts-import <(small Total 9 17 2)
    warns "'Tiefe'.*never less" tts-import <(small Tiefe 9 17 2)
    warns "'Alter'.*does not include" tts-import <(rows sample,a,b,c,Alter,Summe s1,100,210,330,31,640 s2,470,50,620,58,1140 s3,130,0,700,44,830)
}

@test 'subtotals, means and percentages' {
    rows sample,a,b,ab,c,d,cd,G s1,10,21,31,33,8,41,72 s2,47,5,52,62,19,81,133 s3,13,0,13,70,24,94,107 >t.csv
    either_way "$WIDE" t.csv
    wide Mittel,Anteil 18,23.08 33.25,42.63 26.75,34.29 >t.csv
    either_way "$WIDE" t.csv
    gives 's1:a:5 s1:b:4 s2:a:4 s2:b:8 s3:a:7 s3:b:3 s4:a:8 s4:b:11 s5:a:12 s5:b:20' <(rows 'Sum of n,Column Labels,,' \
        'Row Labels,a,b,Grand Total' gut,9,12,21 s1,5,4,9 s2,4,8,12 palm,7,3,10 s3,7,3,10 ear,20,31,51 s4,8,11,19 s5,12,20,32 'Grand Total,36,46,82')
}

@test 'totals in a long table' {
    gives 'd1:elm:30 d1:oak:20 d2:elm:10 d2:oak:5' <(rows Var1,Var2,Freq d1,oak,20 d2,oak,5 Sum,oak,25 d1,elm,30 d2,elm,10 Sum,elm,40 d1,Sum,50 d2,Sum,15 Sum,Sum,65)
}

@test 'every rank of a taxonomy in one table' {
    rows '#mpa_vJan21' 'clade_name\ts1\ts2' 'k__A\t100.0\t100.0' 'k__A|p__B\t60.5\t20.0' 'k__A|p__C\t39.5\t80.0' >t.tsv
    gives 's1:k__A|p__B:605 s1:k__A|p__C:395 s2:k__A|p__B:200 s2:k__A|p__C:800' --depth 1000 t.tsv
    # The reads of a collapsed table that could be placed no deeper are counts like any others.
    quietly 's1:A:3 s1:A;B:60 s1:A;C:9 s2:A;B:20' <(rows 'sample,A,A;B,A;C' s1,3,60,9 s2,0,20,0)
}

@test 'a row or a column that is all NA' {
    gives 's1:ACGT:5 s1:AGGT:1 s2:AGGT:7' --docs-in columns <(rows ,s1,s2,Kingdom,Species ACGT,5,0,Bacteria,NA AGGT,1,7,Bacteria,NA)
    small x NA NA NA >t.csv
    either_way "$SMALL" t.csv
    exits 0 '3 documents' tts-import --docs-in columns <(small x '' '' '')
    exits 0 '4 documents' tts-import --docs-in columns --take x t.csv
}

@test 'estimated counts' {
    rows 'gene_id\tgene_name\ts1\ts2' 'E1\tGa\t500\t10' 'E2\tGb\t120.6\t70.2' >t.tsv
    gives 's1:E1:500 s1:E2:121 s2:E1:10 s2:E2:70' --docs-in columns --round t.tsv
    refuses ":3: .*'E2'.*'s1'.*estimated counts want --round" tts-import t.tsv
    warns 'proportions' tts-import --round <(rows sample,a,b s1,25.5,74.5 s2,10.2,89.8)
}

@test 'long tables' {
    rows docID,wordID,count 1,11,2 1,12,3 2,12,1 2,13,4 >t.csv
    warns 'long table.*--from triplets' tts-import --detect t.csv
    gives '1:11:2 1:12:3 2:12:1 2:13:4' --from triplets t.csv
    quietly 'd1:elm:3 d1:oak:2 d2:elm:1' <(rows '"","Var1","Var2","Freq"' '"1","d1","oak",2' '"2","d2","oak",0' '"3","d1","elm",3' '"4","d2","elm",1')
    awk 'BEGIN { for (i = 0; i < 30; i++) print int(i / 5), i % 5 * 3 + i % 2, 1 + i % 4 }' >numbers.txt
    detects triplets numbers.txt
    quietly 's1:ASV1:7 s2:ASV1:2' <(rows ,OTU,Sample,Abundance,site,K,P,C,O,F 4,ASV1,s1,7,gut,k,p,c,o,f 9,ASV1,s2,2,palm,k,p,c,o,f)
}

@test 'a bare matrix of numbers' {
    awk 'BEGIN { for (i = 0; i < 30; i++) for (j = 0; j < 12; j++) printf "%d%s", (i * j + i) % 7 + 9 * (i % 2 == j % 2), j < 11 ? " " : "\n" }' >m.txt
    detects table m.txt
    exits 0 '30 documents in rows \(numbered\), 12 words' tts-import m.txt
    quietly '1:a:3 2:a:3 2:b:1' <(rows '# a b' '3.0e+00 0.0e+00' '3.0e+00 1.0e+00') --from table
    detects text <(rows '4 8 15' '16 23' '42 4 8')
}

@test 'a sparse file that is cut inside its last number' {
    local banner='%%MatrixMarket matrix coordinate real general'
    warns 'may be cut short' tts-import <(rows "$banner" '2 2 2' '1 1 4' '2 2 125' | head -c -2)
    warns 'may be cut short' tts-import <(rows '%%MatrixMarket matrix array integer general' '1 2' 4 125 | head -c -2)
    warns 'may be cut short' tts-import <(rows 2 2 2 '1 1 4' '2 2 125' | head -c -2)
    warns 'may be cut short' tts-import <(rows '1 0:4' '1 1:125' | head -c -2)
    exits 0 'may be cut short' tts-import <(rows d1,a,4 d2,b,125 | head -c -2)
    { rows "$banner" '9 1 9' && seq -f '%g 1 1.20e+01' 9; } >m.mtx
    refuses 'is cut short' tts-import <(head -c -2 m.mtx)
    quietly '1:1:4 2:2:125' <(rows "$banner" '2 2 2' '1 1 4.0' '2 2 125.0' | head -c -1)
    quietly '1:1:4 2:2:125' <(rows "$banner" '2 2 2' '1 1 4' '2 2 125 ' | head -c -1)
}

@test 'a symmetric file that lists both triangles' {
    local banner='%%MatrixMarket matrix coordinate integer symmetric'
    gives '1:1:4 1:2:3 2:1:3' <(rows "$banner" '2 2 3' '1 1 4' '2 1 3' '1 2 3')
    grep -q 'both triangles' messages
    quietly '1:2:3 1:3:5 2:1:3 3:1:5' <(rows "$banner" '3 3 2' '2 1 3' '1 3 5')
    refuses 'different values' tts-import <(rows "$banner" '2 2 2' '2 1 3' '1 2 5')
}

@test 'JSON is named as what it is' {
    refuses 'BIOM in JSON' tts-import --detect <(rows '{"id": null, "format": "1.0.0", "matrix_type": "sparse", "data": [[0,0,1]]}')
    refuses 'is JSON Lines' tts-import --detect <(rows '{"text": "a b"}' '{"text": "c"}')
    refuses 'is JSON,' tts-import --detect <(rows '[' ' {"text": "a b"}' ']')
    refuses 'is JSON,' tts-import --from table <(rows '[[1,2,3],' '[4,5,6]]')
    detects text <(rows '[1] a footnote' '{braces} too')
}

@test 'detection looks at a bounded sample, and still knows a very wide table' {
    head -c 40000000 < <(yes 1 | tr '\n' ,) >line.txt
    same "$(in_little_memory tts-import --detect line.txt)" text
    awk 'BEGIN { for (i = 0; i < 4; i++) for (j = 0; j < 90000; j++) printf "%s%s", !j ? "s" i : i ? j % 7 : "gene" j, j < 89999 ? "," : "\n" }' >wide.csv
    detects table wide.csv
}

@test 'honest tables are left alone' {
    quietly 's1:a:9 s1:year:2 s2:a:1 s2:total:1 s2:year:3' <(rows sample,a,year,total s1,9,2,0 s2,1,3,1)
    quietly 's1:a:1 s1:c:1 s2:b:1 s2:c:1' <(rows sample,a,b,c s1,1,0,1 s2,0,1,1)
    quietly 's1:a:40 s1:b:55 s1:iners:905 s2:a:130 s2:b:61 s2:iners:1809 s3:a:9 s3:b:44 s3:iners:447' <(rows sample,a,b,iners s1,40,55,905 s2,130,61,1809 s3,9,44,447)
    quietly 's1:__init__:9 s1:self:2 s1:unknown:1 s2:__init__:4 s2:unknown:3' <(rows sample,__init__,self,unknown s1,9,2,1 s2,4,0,3)
}

# Imports the tables of tables.awk, and prints a line for each that is wrong and for each warning.
random_tables() {
    local case lies doubted
    awk -v cases=120 -v dirty="$1" -f "$PROJECT/tests/tables.awk" | while read -r case lies doubted; do
        tts-import -q --docs-in "$lies" --format tsv --plain "$case.table" 2>"$case.log" >"$case.tsv" || echo "$case fails"
        if [[ $doubted != - ]] && grep -q "'$doubted'" "$case.log"; then continue; fi
        awk 'NR == FNR { want[$0]; left++; next } /^#/ || !seen++ { next }
            { gsub(/\t/, ":"); if ($0 in want) left--; else odd++ } END { if (left || odd) print FILENAME " differs" }' "$case.cells" "$case.tsv"
    done
}

@test 'a table in any dialect, with anything added, gives its counts or names what was added' {
    same "$(random_tables 1)" ''
    [[ -s 120.tsv ]]
}

@test 'honest random tables keep their counts, and get no warning' {
    same "$(random_tables 0)" ''
    [[ -s 120.tsv ]]
    same "$(cat ./*.log)" ''
}
