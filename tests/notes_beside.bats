#!/usr/bin/env bats
# Tables with a note typed beside them, which a spreadsheet saves with every row padded as far.
load common

# noted ROW GAP FILE: the table with a note in this row, beyond so many empty columns.
noted() {
    awk -v row="$1" -v gap="$2" '{ for (i = 0; i <= gap; i++) $0 = $0 ","; print $0 (NR == row ? "to check" : "") }' "$3"
}

# Wherever the note stands in clean.csv, the command prints the same for t.csv.
ignores_notes() {
    local row gap wanted
    cp clean.csv t.csv
    wanted=$("$@")
    for row in ${ROWS:-1 2 3 9}; do
        for gap in ${GAPS:-0 1 6}; do
            noted "$row" "$gap" clean.csv >t.csv
            same_output "$("$@")" "$wanted" || complain "with a note in row $row, after $gap empty columns"
        done
    done
}

imported() { tts-import -q t.csv | cells; }
counted() { tts-count -q "$@" t.csv | cells; }

@test 'a matrix' {
    awk 'BEGIN { print "plot,oak,elm"; for (i = 1; i < 9; i++) print "s" i "," i % 3 "," 1 + i * i % 5 }' >clean.csv
    ignores_notes imported
}

@test 'a long table' {
    awk 'BEGIN { print "doc,word,count"; for (i = 1; i < 9; i++) print "d" i % 3 ",w" i "," i }' >clean.csv
    ignores_notes imported
}

@test 'texts, by the name or the number of their column' {
    { echo who,text && seq 8 | sed 's/.*/p&,word&/'; } >clean.csv
    ignores_notes counted --column 2
    ignores_notes counted --column text
}

@test 'a single column of texts' {
    { echo text && seq -f word%g 8; } >clean.csv
    ROWS='2 3 9' GAPS='1 6' ignores_notes counted --column text
    ROWS='2 3 9' GAPS='1 6' ignores_notes counted --column 1
    ROWS=9 GAPS=0 ignores_notes counted --column 1
}

@test 'a legend beside every row' {
    printf '%s\n' id,oak,elm,,,,, s1,1,2,,,,oak,Quercus s2,3,5,,,,elm,Ulmus >t.csv
    same "$(imported)" 's1:elm:2 s1:oak:1 s2:elm:5 s2:oak:3'
}

@test 'titles are still skipped, however many, and above a column that is mostly blank' {
    { seq -f 'Remark %g,,' 9 && printf '%s\n' plot,oak,elm s1,1,2 s2,3,5; } >t.csv
    same "$(imported)" 's1:elm:2 s1:oak:1 s2:elm:5 s2:oak:3'
    printf '%s\n' Survey, who,said a, b, c, d, e, f,fine >t.csv
    same "$(counted --column 2)" '6:fine:1'
}

@test 'a number under no head is no note' {
    printf '%s\n' id,oak,elm,, s1,1,2,, s2,3,5,7, >t.csv
    refuses ':3: the row has' tts-import t.csv
}
