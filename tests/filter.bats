#!/usr/bin/env bats
# tts-filter drops words and documents from counts.
load common

rows() { printf '%b\n' "$@"; }
counts() { rows 'MT-1 MT-1 RPL3 cd4' 'cd4 cd8 cd8 cd8' 'MT-1' 'cd4 RPS6 жук' | tts-count -q; }
filtered() { counts | tts-filter -q "$@" | cells; }
words() { counts | tts-filter -q "$@" | tts-cat -q --to tsv | body | tail -n +2 | cut -f2 | LC_ALL=C sort -u | paste -sd ' '; }
documents() { counts | tts-filter -q "$@" | tts-cat -q --to tsv | body | tail -n +2 | cut -f1 | uniq | paste -sd ' '; }
metadata() { rows 'doc,site,age,day' '4,gut,10,2021-03-01' '3,skin,NA,' '2,gut,9.0,2020-01-05' '1,"left, palm",31,2020-12-31' >meta.csv; }

@test 'with no option the counts stay as they are' {
    same "$(filtered)" "$(counts | cells)"
    same "$(filtered)" '1:MT-1:2 1:RPL3:1 1:cd4:1 2:cd4:1 2:cd8:3 3:MT-1:1 4:RPS6:1 4:cd4:1 4:жук:1'
}

@test "the manual's pattern drops the genes of ribosomes, and not those that are only named after them" {
    dropped='MT-CO1 RPL3 RPL13A RPL22L1 RPL36AL RPLP0 RPS4X RPS4Y1 RPS6 RPSA RPS10P7'
    for page in tts.7 tts-fit.1 tts-filter.1; do
        pattern=$(grep -o "[^']*RP\[LS[^']*" "$PROJECT/man/$page")
        same "$(echo "$dropped RPS6KA1 RPS6KB2 RPS6KL1 RPS19BP1 MTOR RPA1" | tts-count -q |
            tts-filter -q --drop-matching "$pattern" | tts-cat -q --to text)" 'RPS6KA1 RPS6KB2 RPS6KL1 RPS19BP1 MTOR RPA1'
    done
}

@test 'words go by pattern and by list, and dropping wins' {
    same "$(words --drop-matching '^(MT-|RP[LS])')" 'cd4 cd8 жук'
    same "$(words --drop-matching '^MT' --drop-matching '\d$')" 'жук'
    same "$(words --ignore-case --keep-matching '^mt' --keep <(rows CD4 ЖУК))" 'MT-1 cd4 жук'
    same "$(words --keep-matching ^cd --drop <(rows cd8 other))" 'cd4'
    warns "--drop-matching '.mt-' matches no word" tts-filter --drop-matching '^mt-' <(counts)
    exits 2 'wants an extended regular expression' tts-filter --drop-matching '(' <(counts)
}

@test 'a pattern sees characters, in any locale' {
    for pattern in '^.{3}$' '^[а-я]+$' '^[^]0-9[:upper:]]+$' '^[z-я]'; do
        same "$(LC_ALL=C words --keep-matching "$pattern" --drop-matching ^cd)" 'жук'
    done
}

@test 'the limits of frequency keep the words that tts-vocab keeps' {
    tts-count -q --raw "$SAMPLES/sotu.txt.gz" -o all.gz
    limits=(--min-count 5 --min-docs 3 --max-docs 0.1 --max-words 700)
    tts-vocab -q --raw "${limits[@]}" "$SAMPLES/sotu.txt.gz" | tts-count -q --raw --vocab - "$SAMPLES/sotu.txt.gz" | cells >wanted
    tts-filter -q "${limits[@]}" all.gz | cells | cmp - wanted
    same "$(tr ' ' '\n' <wanted | cut -d : -f2 | LC_ALL=C sort -u | wc -l)" 700
    same "$(listing "$TMPDIR")" ''
}

@test 'lengths are counted again, and dropped words leave the vocabulary' {
    counts | tts-filter -q --drop-matching '^(MT|R)' --format tsv --plain | grep -v '^# command' >found
    rows 'cd4' 'cd4 cd8 cd8 cd8' '' 'cd4 жук' | tts-count -q --format tsv --plain | grep -vE '^# (command|read)' >wanted
    diff <(grep -v '^# read' found) wanted
    exits 0 '4 documents, 3 words' tts-cat <(counts | tts-filter -q --drop-matching '^(MT|R)')
}

@test 'documents go by the length that is left, and keep their numbers' {
    same "$(documents --min-length 2)" '1 2 4'
    same "$(documents --min-length 2 --max-length 3)" '4'
    same "$(filtered --drop-matching ^MT --min-length 3)" '2:cd4:1 2:cd8:3 4:RPS6:1 4:cd4:1 4:жук:1'
    same "$(awk 'BEGIN { for (i = 1; i < 30000; i++) print "a"; print "a b" }' | tts-count -q | tts-filter -q --min-length 2 | cells)" '30000:a:1 30000:b:1'
}

@test 'documents go by their metadata, which is joined by name' {
    metadata
    same "$(documents --meta meta.csv --where site=gut)" '2 4'
    same "$(documents --meta meta.csv --where site=skin --where 'site=left, palm')" '1 3'
    same "$(documents --meta meta.csv --where site=gut --where age=9)" '2'
    same "$(documents --meta meta.csv --where 'site!=gut')" '1 3'
    same "$(documents --meta meta.csv --where 'age >= 10')" '1 4'
    same "$(documents --meta meta.csv --where 'day<2021')" '1 2'
    same "$(words --meta meta.csv --where site=gut --min-docs 2)" 'cd4'
    sed -i /skin/d meta.csv
    same "$(documents --meta meta.csv)" '1 2 4'
    warns 'no row for 1 of the 4 documents' tts-filter --meta meta.csv <(counts)
}

@test 'it says how much went' {
    exits 0 'kept 3 of 4 documents, 4 of 6 words, 8 of 12 tokens .66.7%.; lists and patterns removed 2 words; --min-length removed 1 document$' \
        tts-filter --drop-matching '^(MT|RPL)' --min-length 1 <(counts)
    exits 0 '1 document is left empty' tts-filter --drop-matching ^MT <(counts)
}

@test 'mistakes are named, and nothing is written' {
    metadata
    counts >counts.gz
    exits 2 '--where needs --meta' tts-filter --where site=gut counts.gz -o out
    exits 2 'COLUMN=VALUE' tts-filter --meta meta.csv --where gut counts.gz -o out
    exits 2 'meta.csv' tts-filter --meta meta.csv counts.gz -o meta.csv
    refuses "no column 'place'" tts-filter --meta meta.csv --where place=gut counts.gz -o out
    exits 1 "that column has 'gut', 'skin'" tts-filter --meta meta.csv --where site=Gut counts.gz -o out
    refuses 'none of the 12 tokens is left' tts-filter --min-count 99 counts.gz -o out
    refuses 'cut short' tts-filter <(head -c -9 counts.gz) -o out
    [[ ! -e out ]]
    tts-filter --min-length 99 --allow-empty counts.gz | tts-cat - counts.gz | cells | diff - <(cells <counts.gz)
    warns 'were thresholded' tts-filter <(tts-threshold -q counts.gz)
}
