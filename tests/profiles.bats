# Topics from elsewhere: any table of words and their counts or proportions.
load common

put() { printf '%b\n' "${@:2}" >"$1"; }

weighed() { printf 'a a a a\nb b b c\n' | tts-count -q | tts-infer -q --plain --topics "$1" | body | awk -F '\t' '
    NR == 1 { print $2 "|" $3; next } { printf "%.2f\n", $2 }' | paste -sd ' '; }

@test 'tts-infer takes a table of counts or proportions, and keeps its names' {
    mkdir in
    put in/genes.tsv 'Gene symbol\tB cell\tT cell' 'a\t40\t0' 'b\t0\t30' 'c\t0\t10'
    put in/word.csv 'word,B cell,T cell' a,100,0 b,0,75 c,0,25
    put in/pandas.csv ',B cell,T cell' a,1.0,0.0 b,0.0,0.75 c,0.0,0.25
    put in/index.csv ',Type,B cell,T cell' 0,a,1,0 1,b,0,0.75 2,c,0,0.25
    put in/r.txt '"B cell" "T cell"' '"a" 4 0' '"b" 0 3' '"c" 0 1'
    put in/r.tsv 'B cell\tT cell' 'a\t4\t0' 'b\t0\t3' 'c\t0\t1'
    put in/excel.csv 'Signatures;;' 'Type;B cell;T cell' 'a;1;' 'b;;0,75' 'c;;0,25'
    for table in in/*; do
        same "$table $(weighed "$table" 2>&1)" "$table B cell|T cell 1.00 0.00"
    done
    put clusters.csv Type,0,1 a,4,0 b,0,3 c,0,1
    same "$(weighed clusters.csv)" '0|1 1.00 0.00'
    put bare.tsv 'a\t4\t0' 'b\t0\t3' 'c\t0\t1'
    same "$(weighed bare.tsv)" 'topic1|topic2 1.00 0.00'
    put notes.csv gene,about,B,T a,first,4,0 b,second,0,3 c,,0,1
    warns "leaving out 'about'" weighed notes.csv
    put short.csv gene,B,T a,1,0 b,0,0.75
    warns 'T sums to 0.75' weighed short.csv
}

@test 'a profile that cannot be used gets an error that names it' {
    bad() { put bad.tsv 'gene\tB\tT' "${@:2}" && refuses "$1" weighed bad.tsv; }
    bad "'b' has '-1' in 'T'" 'a\t4\t1' 'b\t0\t-1'
    bad "'b' has 'NA' in 'B'" 'a\t4\t1' 'b\tNA\t1'
    bad "'a' has '1,234' in 'B'" 'a\t1,234\t1' 'b\t12\t1'
    bad "'b' has '1.234' in 'B'" 'a\t0,5\t1' 'b\t1.234\t1'
    bad 'T sums to 0' 'a\t4\t0' 'b\t1\t0'
    put twice.csv gene,B,B a,1,0 b,0,1
    refuses "two columns 'B'" weighed twice.csv
    refuses 'wants topics' weighed "$TOY"
}

@test "tts-eval names each topic's nearest in a catalogue of another size" {
    put fit.tsv '# shares: 0.5 0.5' 'word\ttopic1\tmine' 'a\t0.9\t0' 'b\t0.1\t0.4' 'c\t0\t0.6'
    put catalogue.csv Type,SBS1,SBS2,SBS3 a,0,1,10 b,5,1,0 c,5,1,0
    same "$(tts-eval -q l1 fit.tsv catalogue.csv | xargs)" 'measure value l1 0.2 topic1:SBS3:l1 0.2 mine:SBS1:l1 0.2'
    near "$(tts-eval -q resolution fit.tsv catalogue.csv | figure mine:SBS1:resolution)" 0.98058 1e-5
    same "$(tts-eval -q l1 catalogue.csv fit.tsv | tail -n +3 | cut -f1 | xargs)" 'SBS1:mine:l1 SBS2:mine:l1 SBS3:topic1:l1'
    refuses 'resolution, l1 and tts-align' tts-eval stability fit.tsv catalogue.csv
}
