#!/usr/bin/env bats
# Text as users have it: each ordinary form gives what its clean twin gives.
load common

CLEAN='1:café:1 1:dog:2 3:naïve:1'
clean() { printf 'dog café dog\n\nnaïve\n'; }
counted() { tts-count -q "$@" | cells; }
is_clean() { same "$(counted "$@")" "$CLEAN"; }
words() { tts-vocab -q "$@" | body | tail -n +2 | cut -f1 | LC_ALL=C sort | paste -sd ' '; }

@test 'tokens are kept as they are' {
    same "$(echo 'c++ new_york #tag NA OTU12 Dog dog' | words)" '#tag Dog NA OTU12 c++ dog new_york'
}

@test 'text: CRLF' { clean | sed 's/$/\r/' | is_clean; }
@test 'text: CR' { clean | tr '\n' '\r' | is_clean; }
@test 'text: no last newline' { clean | head -c -1 | is_clean; }

@test 'text: a byte-order mark' {
    { printf '\xef\xbb\xbf' && clean; } | is_clean
}

@test 'text: UTF-16 with a mark' { clean | iconv -f UTF-8 -t UTF-16 | is_clean; }
@test 'text: UTF-16 without one' { clean | iconv -f UTF-8 -t UTF-16BE | is_clean; }
@test 'text: decomposed accents' { printf 'dog cafe\xcc\x81 dog\n\nnai\xcc\x88ve\n' | is_clean; }
@test 'text: tabs and no-break spaces' { printf ' dog\xc2\xa0café\t dog \n \nnaïve\n' | is_clean; }

@test 'text: gzip in several members' {
    { clean | head -c 8 | gzip && clean | tail -c +9 | gzip; } | is_clean
}

@test 'text: --encoding' { clean | iconv -f UTF-8 -t MACINTOSH | is_clean --encoding MACINTOSH; }

@test 'text: Windows-1252, with a warning' {
    clean | iconv -f UTF-8 -t CP1252 >docs.txt
    is_clean docs.txt
    warns 'docs.txt:1: .*Windows-1252.*--encoding' tts-count docs.txt
}

@test 'the threaded counter agrees with awk' {
    gzip -cd "$SAMPLES/sotu.tokens.txt.gz" >docs.txt
    awk -v OFS='\t' '{ split("", seen); for (i = 1; i <= NF; i++) { count[$i]++; documents[$i] += !seen[$i]++ } }
        END { for (word in count) print word, count[word], documents[word] }' docs.txt | sort >expected
    holds "$(wc -l <expected) > 1000"
    for level in portable avx2 avx512; do
        TTS_CPU=$level tts-vocab --threads 3 docs.txt | body | tail -n +2 | sort | diff - expected
    done
}

@test 'tts-vocab and tts-count, which add up apart, agree on tokens and on prose' {
    for option in --lines --raw --stem=english; do
        tts-vocab -q --threads 3 $option "$SAMPLES/sotu.txt.gz" 2>/dev/null | body | tail -n +2 | sort >expected
        tts-count -q --threads 3 $option --format tsv "$SAMPLES/sotu.txt.gz" 2>/dev/null | body |
            awk -F '\t' -v OFS='\t' 'NR > 1 { count[$2] += $3; documents[$2]++ } END { for (word in count) print word, count[word], documents[word] }' | sort | diff - expected
        holds "$(wc -l <expected) > 10000"
    done
}

@test 'the vocabulary has limits, and tts-count keeps to it' {
    printf '%s\n' 'a a a a b c' 'a b d d d' 'a' >docs.txt
    same "$(words --min-count 3 docs.txt)" 'a d'
    same "$(words --min-docs 2 docs.txt)" 'a b'
    same "$(words --max-docs 0.7 docs.txt)" 'b c d'
    same "$(words --max-words 2 docs.txt)" 'a d'
    same "$(printf 'd\nc\n' | counted --vocab - docs.txt)" '1:c:1 2:d:3'
    refuses 'no word of docs.txt is in the vocabulary' tts-count --vocab <(echo z) docs.txt
}

@test 'a vocabulary that comes late gives the same counts as one that is ready' {
    tts-vocab -q --raw --min-count 5 "$SAMPLES/sotu.txt.gz" -o vocabulary.tsv
    tts-count -q --raw --excerpts --vocab - "$SAMPLES/sotu.txt.gz" -o ready.gz <vocabulary.tsv
    { sleep 0.5 && cat vocabulary.tsv; } | tts-count -q --raw --excerpts --threads 3 --vocab - "$SAMPLES/sotu.txt.gz" -o late.gz
    cmp ready.gz late.gz
}

@test '--raw cuts prose into folded words, and drops numbers and stop words' {
    same "$(echo 'The Dogs, the DOGS (42) barked—loudly; Straße, Émile!' | words --raw)" 'barked dogs loudly strasse émile'
    same "$(echo "don't don’t 'twas" | counted --raw --stop none)" "1:don't:2 1:twas:1"
    same "$(echo 'हिन्दी भाषा।' | words --raw)" 'भाषा हिन्दी'
}

@test '--stop takes a file, and --stem a language' {
    same "$(echo 'The Cat sat' | words --raw --stop <(echo CAT))" 'sat the'
    same "$(echo 'Running runs' | counted --raw --stem english)" '1:run:2'
    exits 2 'no language .*english' tts-vocab --stem klingon "$TOY"
}

@test 'prose without --raw gets a hint, and unsegmented Chinese a warning' {
    warns 'looks like prose.*--raw' tts-vocab "$SAMPLES/sotu.txt.gz"
    for _ in {1..20}; do echo '我们今天在这里讨论经济发展的问题'; done >chinese.txt
    warns 'unsegmented' tts-vocab chinese.txt
    echo '我们 今天 讨论 经济' | tts-vocab -q 2>messages >/dev/null
    same "$(<messages)" ''
}

@test 'a folder is a document a file, and --mallet a document a line' {
    mkdir -p docs/more
    printf 'a\nb\n' >docs/1.txt
    echo c | gzip >docs/more/2.gz
    same "$(counted docs)" 'docs/1.txt:a:1 docs/1.txt:b:1 docs/more/2.gz:c:1'
    same "$(echo 'first sport a a' | counted --mallet)" 'first:a:2'
}

papers() { printf '%s\n' 'id,abstract,year' 'p1,"cats, dogs",2001' 'p2,"say ""mice""",2002'; }
as_papers() {
    cat >papers.csv
    same "$(counted --raw --stop none --column "${1:-abstract}" --id-column "${2:-id}" "${@:3}" papers.csv)" 'p1:cats:1 p1:dogs:1 p2:mice:1 p2:say:1'
}

@test 'CSV: clean' { papers | as_papers; }
@test 'CSV: columns by number' { papers | as_papers 2 1; }
@test 'CSV: header case' { papers | sed '1s/abstract/ Abstract/' | as_papers; }
@test 'CSV: no header' { papers | tail -n +2 | as_papers 2 1 --no-header; }
@test 'CSV: a quoted newline' { papers | sed 's/, /\n/' | as_papers; }

@test 'CSV: a title and empty rows' {
    { printf 'Papers of 2001\n\n' && papers | sed '2a,,'; } | as_papers
}

@test 'CSV: semicolons and sep=' {
    { echo 'sep=;' && papers | sed 's/,\([^ ]\)/;\1/g'; } | as_papers
}

@test 'CSV: single quotes' { papers | tr '"' "'" | as_papers; }
@test 'CSV: as Excel saves Unicode text' { papers | sed 's/,\([^ ]\)/\t\1/g; s/$/\r/' | iconv -t UTF-16 | as_papers; }
@test 'TSV: a lone quote is a character' { printf 'id\tabstract\np1\t"cats dogs\np2\tsay mice\n' | as_papers; }

@test 'CSV: faults name the line and the flag' {
    papers >papers.csv
    refuses 'is CSV: .*--column .*abstract' tts-count papers.csv
    refuses "no column 'text'" tts-count --column text papers.csv
    echo 'p3,"never closed,2003' >>papers.csv
    refuses 'papers.csv:4: .*never closed.*--quote' tts-count --column abstract --quote '"' papers.csv
}

@test 'files that are not text are named for what they are' {
    refuses 'PDF.*pdftotext' tts-count <(printf '%%PDF-1.4\n')
    refuses 'old Office.*CSV' tts-count <(printf '\xd0\xcf\x11\xe0..')
    refuses '7-Zip' tts-count <(printf '7z\xbc\xaf..')
    refuses 'lz4cat' tts-import <(printf '\x04\x22\x4d\x18..')
    refuses 'HDF5' tts-import <(printf '\x89HDF\r\n\x1a\n')
    refuses ':2: .*NUL' tts-count <(printf 'some words here\nand a \0\0\0\0\0\0\0\0\0 there\n')
}

@test 'an endless line is refused at its limit' {
    refuses 'limit of 64 MiB' in_little_memory tts-count <(yes | tr '\n' ' ')
    refuses 'limit of 64 MiB' in_little_memory tts-import <(yes 1 | tr '\n' ,)
    refuses 'limit of 64 MiB' in_little_memory tts-count --column 1 --quote '"' <(printf 'text\n"' && yes 'more words')
}

rows() { printf '%b\n' "$@"; }

@test 'CSV: a delimiter that ends each row is not the row names of R' {
    same "$(rows id,text,author 1,apple,aa, 2,car,bb, | counted --column text)" '1:apple:1 2:car:1'
    same "$(rows id,text 1,7,apple 2,8,car | counted --column text)" '1:apple:1 2:car:1'
}

@test 'CSV: a missing text keeps its row' {
    for missing in '""' ''; do
        rows text fox "$missing" owl '' >texts.csv
        same "$(counted --column text texts.csv)" '1:fox:1 3:owl:1'
        same "$(tts-count --column text texts.csv | tts-cat --summary | figure documents)" 3
    done
    same "$(rows '"id","text"' '"a","NA"' '"b",NA' '"",""' '"c","owl"' | counted --column text)" '1:NA:1 4:owl:1'
    same "$(rows id,text a,fox b,NA c,owl | counted --raw --column text)" '1:fox:1 3:owl:1'
}

@test 'CSV: the further header rows of surveys are no documents' {
    rows ResponseId,Q1 'Response ID,What about lunch?' '"{""ImportId"":""_recordId""}","{""ImportId"":""QID1""}"' >three.csv
    rows Nr,Q1 'Nummer,Und das Essen?' '"{""ImportId"":""a""}","{""ImportId"":""QID1""}"' >german.csv
    rows ResponseId,Q1 'Response ID,What about lunch?' >two.csv
    rows 'Respondent ID,Q1' ',Open-Ended Response' >monkey.csv
    rows 'ID du répondant,Début,Fin,Q1' ',,,Réponse ouverte' R_1,1,2,soup R_2,1,2,hours >french.txt
    same "$(counted --column Q1 french.txt)" '1:soup:1 2:hours:1'
    for file in *.csv; do
        rows R_1,soup R_2,hours >>"$file"
        same "$(counted --column Q1 --id-column 1 "$file")" 'R_1:soup:1 R_2:hours:1'
    done
}

@test 'TSV: a quoted newline or tab far down, even between two reads' {
    # The reader takes 256 KiB at a time, and these numbers of rows put the quotes around there.
    for count in 450 65533 65534 65535; do
        { printf 'n\ttext\n' && yes $'1\ta' | head -n $count || true; } >texts.tsv
        rows '2\t"b\nc ""d"""' '3\t"e\tf"' '4\t"g' '5\th"' >>texts.tsv
        same "$(tts-count --column text texts.tsv | tts-cat --to text | tail -n +$((count + 1)))" $'b c "d"\ne f\n"g\nh"'
    done
}

@test 'CSV: delimiters inside the only column are text' {
    for column in title 1; do
        same "$(rows title 'up | Wire' 'down | Wire' | counted --column $column)" '1:Wire:1 1:up:1 1:|:1 2:Wire:1 2:down:1 2:|:1'
    done
    same "$(rows text 1,000 2,000 | counted --column text)" '1:1,000:1 2:2,000:1'
    same "$(rows text a,b '"c,\nd"' 'e;f,g' | counted --column text)" '1:a,b:1 2:c,:1 2:d:1 3:e;f,g:1'
    same "$(rows '"text"' '"1"\t"a"' '"2"\t"b"' | counted --column text)" '1:a:1 2:b:1'
}

@test 'a stray NUL is skipped, but not in one of our own tables' {
    rows 'red fox' 'grey\0 owl' >docs.txt
    same "$(counted docs.txt)" '1:fox:1 1:red:1 2:grey:1 2:owl:1'
    warns 'docs.txt:2: .*NUL' tts-count docs.txt
    refuses ':3: .*NUL' tts-top <(rows '# kind: topics' 'word\ttopic1' 'a\0\t1')
}

@test 'in a folder, binary files and runs are no documents' {
    mkdir docs
    echo fox >docs/a.txt
    echo owl | iconv -t UTF-16LE >docs/b.txt
    rows '\0320\0317\021\0340\0\0\0\0' >docs/Thumbs.db
    head -c 2000 "$TTS_BUILD/bin/tts-cat" >docs/program
    echo '{"name": "corpus"}' >docs/about.json
    cp -R "$FIXTURES/v1" docs/run
    cp "$FIXTURES/v1/"{topics.tsv.gz,scree.tsv} docs
    same "$(counted docs)" 'docs/a.txt:fox:1 docs/b.txt:owl:1'
    warns 'skipping docs/program, which is binary' tts-count docs
}

@test 'JSON is not read as words, and a text that starts with a brace is' {
    for json in '{"text": "a \"b\""}\n{"text": null}' '[\n  {\n    "text": "a"\n  }\n]' '["a", "b"]' \
        '{"id":null,"format":"Biological Observation Matrix 1.0.0","data":[[0,0,1.0]]}'; do
        rows "$json" >docs.txt
        refuses 'is JSON.*--lines' tts-count docs.txt
        refuses 'is JSON' tts-vocab <(iconv -t UTF-16 docs.txt)
        tts-count --lines docs.txt -o counts.gz
    done
    for text in '{ a b }' '{"so"} said he' '[1] "a"' '[music] hello' '{"a": 1}\nplain words'; do
        same "$(rows "$text" | tts-count -q | tts-cat -q --to text)" "$(rows "$text")"
    done
}

@test 'case is folded alike in either normal form, and before stemming' {
    same "$(printf 'İstanbul I\xcc\x87stanbul i\xcc\x87stanbul istanbul\n' | counted --raw)" '1:istanbul:4'
    same "$(printf '\xe1\xbe\xb4 \xce\xb1\xcd\x85\xcc\x81\n' | counted --raw)" '1:άι:2'
    same "$(echo 'The RUNNING Runs run' | counted --stem english --stop <(echo THE))" '1:run:3'
}
