#!/usr/bin/env bats
# Our own exports, and long tables, on their way back in.
load common

rows() { printf '%b\n' "$@"; }
odd_counts() { printf '%s\n' 'a\b -x "q" =1' '-x \textbf' | tts-count -q -o counts.gz; }

@test "an export spares a user's lists, and replaces its own" {
    tts-count -q "$TOY" -o counts.gz
    for list in vocab docs; do
        echo mine >"x.mtx.$list"
        refuses "x.mtx.$list.*--$list" tts-cat --to mtx counts.gz -o x.mtx
        same "$(<"x.mtx.$list") $(listing .)" "mine counts.gz x.mtx.$list"
        rm "x.mtx.$list"
    done
    tts-cat -q --to mtx counts.gz -o x.mtx
    echo 'p q' | tts-count -q | tts-cat -q --to mtx -o x.mtx
    same "$(tts-import -q x.mtx | cells)" '1:p:1 1:q:1'
}

@test 'our TSV without its # lines keeps its words' {
    odd_counts
    same_output "$(tts-cat -q --to tsv counts.gz | body - | tts-import -q | cells)" "$(cells <counts.gz)"
    same_output "$(tts-cat -q --to tsv counts.gz | body - | tail -n +2 | tts-import -q | cells)" "$(cells <counts.gz)"
    tts-cat -q --to tsv counts.gz | body - |
        awk -F '\t' 'NR > 1 { head = head "\t" $2 NR; row = row "\t" NR } END { print "sample" head; print "s" row }' >table.tsv
    same "$(tts-import -q table.tsv | cells | sed 's/[0-9]:[0-9]//g')" 's:\-x s:\-x s:\=1 s:\\textbf s:\x22q\x22 s:a\\b'
}

@test "other people's backslashes stay" {
    same "$(printf 'sample\t\\textbf\tb\ns\t1\t2\n' | tts-import -q | cells)" 's:\\textbf:1 s:b:2'
    same "$(printf 'doc\tword\tcount\nd\t\\theta\t1\nd\t\\alpha\t2\n' | tts-import -q | cells)" 'd:\\alpha:2 d:\\theta:1'
}

@test "R's long table, with columns moved, added or empty" {
    local table
    for table in '"","Var1","Var2","Freq","group"\n"1","d","a",2,"x"\n"2","e","b",3,"y"' \
        'Var1,Var2,Freq,share\nd,a,2,0.4\ne,b,3,0.6' 'Freq,Var2,Var1\n2,a,d\n3,b,e' \
        'n,book,stem\n2,d,a\n3,e,b' 'book,note,stem,n\nd,,a,2\ne,,b,3' \
        '"","book","word","n","note"\n"1","d","a",2,NA\n"2","e","b",3,NA' \
        '"Freq"\t"site"\t"kind"\n"1"\t2\t"d"\t"a"\n"2"\t3\t"e"\t"b"'; do
        same "$(rows "$table" | tts-import -q | cells)" 'd:a:2 e:b:3'
    done
    refuses 'call the three doc, word and count' tts-import <(rows 'p,q,r,n' 'd,x,a,2' 'e,y,b,3')
}
