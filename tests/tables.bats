#!/usr/bin/env bats
# Small tables as R, pandas, spreadsheets and people write them: labels, word lists, lists of
# names, and our own tables on their way back.
load common

put() {
    mkdir -p "$(dirname "$1")"
    printf '%b\n' "${@:2}" >"$1"
}

weights() { put weights.tsv 'doc\ttopic1\ttopic2' '1\t1\t0' '2\t0\t1' '3\t0\t1' '4\t1\t0' '5\t1\t0' '6\t1\t0'; }

# agrees FILE [OPTION]...: its labels are A for the documents of topic1, and B for the others.
agrees() {
    weights
    same "$(tts-eval labels "${@:2}" weights.tsv "$1" | grep -E '^(nmi|S:)' | sort | xargs)" 'S:A 1 S:B 1 nmi 1'
}

@test 'labels: any delimiter, with a header or without, in any order' {
    for delimiter in ',' ';' '|' ' ' '\t'; do
        printf "%s$delimiter%s\n" 6 A 2 B 3 B 4 A 5 A 1 A >pairs.txt
        agrees pairs.txt
        printf "%s$delimiter%s\n" Gruppe Nr A 6 B 2 B 3 A 4 A 5 A 1 >turned.txt
        agrees turned.txt
    done
}

@test 'labels: numbered from 0, as pandas does' {
    put pandas.csv ,label 0,A 1,B 2,B 3,A 4,A 5,A
    agrees pandas.csv
    warns 'from 0' tts-eval labels weights.tsv pandas.csv
    put named.tsv 'doc\ttopic1\ttopic2' 'x\t1\t0' 'y\t0\t1' 'z\t0\t1'
    put sorted.csv ,0 2,B 0,A 1,B
    same "$(tts-eval labels named.tsv sorted.csv | figure nmi)" 1
}

@test 'labels: a column of ids outranks the row numbers of R' {
    put r.tsv '"id"\t"site"' '"1"\t6\t"A"' '"2"\t5\t"A"' '"3"\t4\t"A"' '"4"\t3\t"B"' '"5"\t2\t"B"' '"6"\t1\t"A"'
    agrees r.tsv
    sed '1s/^/""\t/; s/\t/,/g' r.tsv >r.csv
    agrees r.csv
}

@test 'labels: a line each stays whole, whatever it holds' {
    weights
    printf '%s\n' '1 star' '2 stars' '2 stars' '1 star' '1 star' '1 star' >stars.txt
    same "$(tts-eval labels weights.tsv stars.txt | figure 'S:2 stars')" 1
    printf '%s\n' -1 'b, c' 'b, c' -1 -1 -1 >signs.txt
    same "$(tts-eval labels weights.tsv signs.txt | grep ^S: | xargs)" 'S:-1 1 S:b, c 1'
    warns "'gut' and 'Gut'" tts-eval labels weights.tsv <(printf '%s\n' gut palm palm Gut gut gut)
    put quoted.csv '"x"' '"A"' '"B"' '"B"' '"A"' NA '"A"'
    agrees quoted.csv
}

@test 'labels: --by picks a column of QIIME metadata, and a barcode is no grouping' {
    put meta.tsv '#SampleID\tbarcode\tsite\tday' '#q2:types\tcategorical\tcategorical\tnumeric' \
        '1\tAA\tA\t1' '2\tAC\tB\t1' '# a remark' '3\tAG\tB\t2' '4\tAT\tA\t2' '5\tCA\tA\t3' '6\tCC\tA\t3'
    agrees meta.tsv
    agrees meta.tsv --by Site
    agrees meta.tsv --by 3
    warns "'barcode' is no grouping.*'site'.*--by" tts-eval labels weights.tsv meta.tsv
    warns "'barcode' .*no grouping" tts-eval labels --by barcode weights.tsv meta.tsv
    same "$(tts-eval labels --by day weights.tsv meta.tsv | grep -c ^S:)" 3
    refuses "no column 'place', only .*3 'site'" tts-eval labels --by place weights.tsv meta.tsv
    exits 2 '--by goes with' tts-eval l1 --by site weights.tsv weights.tsv
}

@test 'labels: rows with no names go by their order, and wrong names are refused' {
    put papers.csv title,field u,A v,B w,B x,A y,A z,A
    agrees papers.csv --by field
    warns 'in their order' tts-eval labels --by field weights.tsv papers.csv
    sed 's/^[0-9]/s&/' weights.tsv >named.tsv
    refuses "names none .*'u'.*'s1'" tts-eval labels named.tsv papers.csv
}

@test 'the report groups by the column of --by' {
    put meta.csv id,size,home one,big,house two,small,house four,big,bourse five,small,bourse
    tts-report --labels meta.csv --by home "$FIXTURES/v1" >page.html
    same "$(grep -oE '"label":"[a-z]+","size":[0-9]+' page.html | xargs)" 'label:house,size:2 label:bourse,size:2'
    exits 2 '--by goes with --labels' tts-report --by home "$FIXTURES/v1"
}

@test 'word lists: quoted, with a header, an index or more columns' {
    echo 'the apple and x 0 word SMART 7' >docs.txt
    put lists/r.txt '"the"' '"and"'
    put lists/r.csv '"","x"' '"1","the"' '"2","and"'
    put lists/table.txt '"x"' '"1" "the"' '"2" "and"'
    put lists/tidy.csv word,lexicon the,SMART and,SMART
    put lists/tidy.tsv 'lexicon\tword' 'SMART\tthe' 'SMART\tand'
    put lists/kinds.csv word,kind the,article and,conjunction
    put lists/pandas.csv ,0 0,the 1,and
    put lists/series.csv 0 the and
    put lists/uniq.txt '      7 the' '      3 and'
    put lists/german.csv 'Wort;Anzahl' 'the;7' 'and;3'
    put lists/line.txt '"the", "and"'
    for list in lists/*; do
        same "$(tts-count --stop "$list" docs.txt | tts-cat --to text)" 'apple x 0 word SMART 7'
        same "$(tts-count --vocab "$list" docs.txt | tts-cat --to text)" 'the and'
    done
}

@test 'word lists: a bare list keeps every word as it stands' {
    printf '%s\n' '#metoo' word '"so"' "'tis" , '1,000' 'a;b' '\textbf' >list.txt
    same "$(tts-count --vocab list.txt list.txt | tts-cat --to text)" "$(<list.txt)"
    put stop.txt ' | Snowball, with comments' 'i\t| subject, always' 'me my\t| object, often' '# so does this'
    same "$(echo 'i me my subject so' | tts-count --stop stop.txt | tts-cat --to text)" 'subject so'
    warns "'word', is read as a word" tts-count --vocab <(tail -n +2 list.txt) list.txt
}

@test 'word lists: folded as the text is' {
    put list.txt London rain
    same "$(echo 'London rain london' | tts-count --raw --vocab list.txt | cells)" '1:london:2 1:rain:1'
    same "$(echo 'London rain london' | tts-count --vocab list.txt | cells)" '1:London:1 1:rain:1'
}

matrix() { put m.mtx '%%MatrixMarket matrix coordinate integer general' '2 3 4' '1 1 5' '1 2 1' '2 2 7' '2 3 12'; }

@test 'lists of names: a header, more columns, an index, or ids out of order' {
    matrix
    put lists/gensim.dict 2 '2\tant\t1' '0\tcow\t1' '1\tpig\t2'
    put lists/ids.txt '3 ant' '1 cow' '2 pig'
    put lists/sklearn.tsv 'ant\t2' 'cow\t0' 'pig\t1'
    put lists/genes.csv gene_id,genome cow,hg38 pig,hg38 ant,hg38
    put lists/turned.csv genome,gene hg38,cow hg38,pig hg38,ant
    put lists/sorted.csv ,0 2,cow 0,pig 1,ant
    put lists/var.csv ,n_cells cow,4 pig,2 ant,9
    put lists/r.txt '"x"' '"1" "cow"' '"2" "pig"' '"3" "ant"'
    put lists/one.csv Wort cow pig ant
    put lists/ours.tsv 'word\tcount\tdocuments' 'cow\t5\t1' 'pig\t8\t2' 'ant\t12\t1'
    for list in lists/*; do
        same "$(tts-import --vocab "$list" m.mtx | cells)" '1:cow:5 1:pig:1 2:ant:12 2:pig:7'
    done
    put cells.csv bc_wells,sample c1,a c2,a
    same "$(tts-import --vocab lists/one.csv --docs cells.csv m.mtx | cells)" 'c1:cow:5 c1:pig:1 c2:ant:12 c2:pig:7'
    put gaps.dict 2 '5\tant\t1' '0\tcow\t1' '1\tpig\t2'
    refuses 'gaps in its ids' tts-import --vocab gaps.dict m.mtx
}

@test 'lists of names: a name may be "word", or hold a delimiter' {
    matrix
    put words.txt word 'k__A;p__B' 'k__A;p__C'
    put docs.txt 'Sample 0' 'Sample 1'
    same "$(tts-import --vocab words.txt --docs docs.txt m.mtx | cells)" 'Sample 0:k__A;p__B:1 Sample 0:word:5 Sample 1:k__A;p__B:7 Sample 1:k__A;p__C:12'
    put taxa.csv 'k__A;p__B' 'k__A;p__C' 'k__A;p__D'
    put years.txt '2001 report' '2005 plan'
    same "$(tts-import --vocab taxa.csv --docs years.txt m.mtx | cells)" '2001 report:k__A;p__B:5 2001 report:k__A;p__C:1 2005 plan:k__A;p__C:7 2005 plan:k__A;p__D:12'
    put long.txt cow pig ant bee
    refuses 'has 4 names' tts-import --vocab long.txt m.mtx
}

tenx() {
    put "${1}matrix$2.mtx" '%%MatrixMarket matrix coordinate integer general' '2 2 3' '1 1 5' '2 1 1' '2 2 7'
    put "${1}barcodes$2.tsv" A-1 C-1
}

@test '10x: peaks in BED' {
    tenx m/
    put m/peaks.bed 'chr1\t100\t600' 'chr1\t900\t1400'
    same "$(tts-import m | cells)" 'A-1:chr1:100-600:5 A-1:chr1:900-1400:1 C-1:chr1:900-1400:7'
}

@test '10x: the names that GEO gives, and one list of features for many samples' {
    tenx GSM1-
    tenx '' _day3
    refuses 'no features.tsv.*--vocab' tts-import GSM1-matrix.mtx
    put GSE9_features.tsv 'Ga\tGa\tGene Expression' 'Gb\tGb\tGene Expression'
    wanted='A-1:Ga:5 A-1:Gb:1 C-1:Gb:7'
    same "$(tts-import GSM1-matrix.mtx | cells)" "$wanted"
    same "$(tts-import --docs-in columns --vocab GSE9_features.tsv --docs GSM1-barcodes.tsv GSM1-matrix.mtx | cells)" "$wanted"
    put genes_day3.tsv 'gene_id\tsymbol' 'E1\tGa' 'E2\tGb'
    same "$(tts-import matrix_day3.mtx | cells)" "$wanted"
    cp GSE9_features.tsv GSE8_features.tsv
    refuses 'no features.tsv' tts-import GSM1-matrix.mtx
}

@test '10x: a feature that is left out gives no other a suffix' {
    tenx m/
    put m/features.tsv 'E1\tCD19\tGene Expression' 'A1\tCD19\tAntibody Capture'
    same "$(tts-import --feature-type 'Antibody Capture' m | cells)" 'A-1:CD19:1 C-1:CD19:7'
    says_nothing tts-import -q m -o counts.gz
}

@test 'topics come back from R, pandas and spreadsheets, by the names of their columns' {
    put back/pandas.csv ,word,topic1,topic2 0,car,0.9,0.2 1,apple,0.1,0.8
    put back/r.tsv '"word"\t"topic1"\t"topic2"' '"1"\t"car"\t0.9\t0.2' '"2"\t"apple"\t0.1\t0.8'
    put back/names.txt '"topic1" "topic2"' '"car" 0.9 0.2' '"apple" 0.1 0.8'
    put back/comma.tsv 'word\ttopic1\ttopic2' 'car\t0,9\t0,2' 'apple\t0,1\t0,8'
    put back/swapped.tsv 'topic2\ttopic1\tword' '0.2\t0.9\tcar' '0.8\t0.1\tapple'
    put back/renamed.tsv 'word\tmotors\ttopic2' 'car\t0.9\t0.2' 'apple\t0.1\t0.8'
    put back/renamed-last.tsv '# shares: 0.4 0.6' 'word\ttopic1\tfruit' 'car\t0.9\t0.2' 'apple\t0.1\t0.8'
    put back/annotated.tsv '# shares: 0.4 0.6' 'word\ttopic1\ttopic2\trank' 'car\t0.9\t0.2\t1' 'apple\t0.1\t0.8\t2'
    put back/excel.csv '# kind: topics;;;' '"# command: x;y";;;' 'My topics;;;' 'word;topic1;topic2;note' 'car;0,9;0,2;"a;b"' 'apple;0,1;0,8;'
    for file in back/*; do
        case $file in
        */renamed.tsv) wanted='motors car 0.9 topic2 apple 0.8' ;;
        */renamed-last.tsv) wanted='topic1 car 0.9 fruit apple 0.8' ;;
        *) wanted='topic1 car 0.9 topic2 apple 0.8' ;;
        esac
        same "$(tts-top -n 1 --long "$file" | tail -n +2 | cut -f1,3,4 | xargs)" "$wanted"
    done
    refuses "two columns 'topic1'" tts-top <(printf 'word,topic1,topic1\na,1,1\n')
    refuses 'wants topics' tts-top <(printf 'a\t.5\nword\ttopic1\nb\t.5\n')
}

@test 'weights, clouds and counts come back too' {
    put w.tsv 'doc\ttopic1\ttopic2\tyear' '1\t1\t0\t2001' '2\t0\t1\t2002' '3\t\t\t2003'
    put labels.txt A B B
    same "$(tts-eval labels w.tsv labels.txt | figure nmi)" 1
    warns "leaving out 'year'" tts-eval labels w.tsv labels.txt
    put r.tsv 'doc\ttopic1\ttopic2' '7\t1\t1\t0' '8\t2\t0\t1' '9\t3\tNA\tNA'
    same "$(tts-eval labels r.tsv labels.txt | figure nmi)" 1
    refuses ':2: the row has 4 fields' tts-eval labels <(sed '1s/\tyear//' w.tsv) labels.txt
    refuses ':2: the row has 4 fields' tts-cat <(printf 'doc word count\n1 a 2 2001\n')
    put counts.csv '"","count","word","doc"' '"1","2,0","a,b","x"' '"2",3,"c","y"'
    same "$(cells <counts.csv)" 'x:a,b:2 y:c:3'
    body "$FIXTURES/v1/cloud.tsv.gz" | awk -v OFS=';' '{ print NR == 1 ? "" : NR, $5, $2, $1, $4, $3 }' | tr . , >cloud.csv
    same_output "$(tts-recover cloud.csv | body)" "$(tts-recover "$FIXTURES/v1/cloud.tsv.gz" | body)"
}

AWKWARD='"so 5" "both" =1+1 -x +y @z \=old \x22 a\b a=b'

@test 'no cell holds a quote or starts a formula, and every word comes back' {
    echo "=sum label $AWKWARD" | tts-count --mallet -o counts.tsv
    same "$(body counts.tsv | tail -n +2 | cut -f2 | paste -sd ' ')" '\x22so 5\x22 \x22both\x22 \=1+1 \-x \+y \@z \\=old \\x22 a\\b a=b'
    same "$(body counts.tsv | tts-cat --to text)" "$AWKWARD"
    tts-cat counts.tsv --to mtx -o m.mtx
    same_output "$(tts-import m.mtx | tts-cat --to tsv | body)" "$(body counts.tsv)"
    echo "$AWKWARD" | tts-vocab -o vocabulary.tsv
    body vocabulary.tsv | awk 'NR > 1 { print $1 }' | sort >bare.txt
    for list in vocabulary.tsv bare.txt; do
        same "$(echo "$AWKWARD more" | tts-count --vocab $list | tts-cat --to text)" "$AWKWARD"
        same "$(echo "$AWKWARD more" | tts-count --stop $list | tts-cat --to text)" more
    done
    body vocabulary.tsv | awk 'NR == 1 { print "word topic1"; next } { print $1, 0.1 }' >topics.txt
    tts-infer --topics topics.txt counts.tsv -o weights.tsv
    tts-top --long topics.txt >top.tsv
    same "$(body weights.tsv | tail -n 1)" $'\\=sum\t1'
    lacks -E $'"|(^|\t)[-=+@]' counts.tsv vocabulary.tsv weights.tsv top.tsv m.mtx.vocab m.mtx.docs
}

@test 'words that an earlier release wrote bare come back as they were' {
    printf 'doc\tword\tcount\n' >old.tsv
    tr ' ' '\n' <<<"${AWKWARD//\\/\\\\}" | sed 's/.*/1\t&\t1/' >>old.tsv
    same "$(tts-cat --to text old.tsv)" "$AWKWARD"
}

@test 'joined counts keep documents of one name apart, and say so' {
    printf '%s\n' 'c1 x a' 'c2 x b' | tts-count -q --mallet -o named.gz
    printf '%s\n' 'c1 x d' '1 x e' '4 x f' | tts-count -q --mallet -o more.gz
    echo g | tts-count -q -o numbered.gz
    same "$(tts-cat named.gz more.gz named.gz | cells)" '1:e:1 4:f:1 c1:a:1 c1.1:d:1 c1.2:a:1 c2:b:1 c2.1:b:1'
    cat named.gz more.gz >both.gz
    warns "1 repeated name .*'c1.1'" tts-cat both.gz
    same "$(tts-cat numbered.gz more.gz | cells)" '1:g:1 1.1:e:1 4:f:1 c1:d:1'
    same "$(tts-cat more.gz numbered.gz numbered.gz | cells)" '1:e:1 4:f:1 4.1:g:1 5:g:1 c1:d:1'
    says_nothing tts-cat -q named.gz numbered.gz numbered.gz -o joined.gz
}
