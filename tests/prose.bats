#!/usr/bin/env bats
# What --raw leaves out of untidy prose, and what it must not.
load common

# The words of standard input, sorted, as a line for each document.
words() {
    local line
    tts-count -q --raw --stop none "$@" | tts-cat -q --to text | while read -r line; do
        tr ' ' '\n' <<<"$line" | LC_ALL=C sort | paste -sd ' '
    done
}
gives() { same "$(words <<<"$1")" "$2"; }

# The same for one document of many lines.
file_words() { mkdir -p one && cat >one/file && words one; }

# Counts that were made by the second edition of the rules.
older_run() { printf '%s\n' '# kind: counts' '# command: tts-count --raw --stop none' '# prose-rules: 2' $'doc\tword\tcount' $'1\ta\t1' >older.tsv; }

noise() { seq "$1" | gzip -n; }

# uuencode's lines are base64's with another alphabet, each after its length.
uuencoded() {
    echo 'begin 644 picture.gif'
    # shellcheck disable=SC2016 # the backquote is one of its letters
    base64 -w 60 | tr 'A-Za-z0-9+/=' '`!-_`' | awk '{ printf "%c%s\n", 32 + length($0) * 3 / 4, $0 }'
    printf '%s\n' '`' end
}

@test 'tags, comments, scripts and styles are no words' {
    printf '%s\n' '<div class="note"><p>Printer<br>jams</p></div>' '<span style="color: red">Toner</span>' >docs.txt
    same "$(tts-count -q --raw docs.txt | cells)" '1:jams:1 1:printer:1 2:toner:1'
    gives '<!DOCTYPE html><HTML><Style>p { color: red }</STYLE><script src=x>if (a<b) go()</script>oak<!-- <p>note --><BR/>elm' 'elm oak'
    gives "<a href='/a>b' title=\"<i>x</i>\" data-new>oak</a><TD NOWRAP width=5>elm<img src=a.png />" 'elm oak'
    gives '<?xml version="1.0"?><jats:abstract><w:t xml:space="preserve">oak</w:t><![CDATA[elm]]></jats:abstract>' 'elm oak'
    gives '<b>W</b>ord CO<sub>2</sub> <b>oak</b><i>elm</i> fir<sup>1</sup> caf&eacute;<li>tea' 'café co2 elm fir oak tea word'
    gives $'<!-- oak\nelm --> <script>fir\n<abstract> ash\n</abstract>' $'oak\nelm fir\nabstract ash'
}

@test 'ordinary prose loses no word' {
    older_run
    cat >docs.txt <<'END'
a < b and c > d, x<y or z>w, if a<b and c>d, when i<p and q=2 or r>s, love <3 you >
Ann <ann@example.org>, <https://example.org/a>, <www.example.org>, #include <stdio.h> <sys/types.h> <grin> <stuff deleted>
mail <address> at <time>, vector<int> and Map<String, List<Item>>
pneumonoultramicroscopicsilicovolcanoconiosis Rindfleischetikettierungsueberwachungsaufgabenuebertragungsgesetz
AbstractSingletonProxyFactoryBeanDefinitionReaderUtf8Impl2 src/main/java/org/Example/Http2/ClientConnectionPool
N-(4-hydroxyphenyl)-2-[3,5-bis(trifluoromethyl)phenyl]acetamide METHYL 2,3,7,8-TETRACHLORO-N-(4-HYDROXYPHENYL)DIBENZO-P-DIOXIN
CC(C)Cc1ccc(cc1)[C@@H](C)C(=O)OCC1=CC=C(C=C1)C(C)C(=O)OCCN2CCOCC2 Cd4/Cd8a/Il2ra/Foxp3/Ifng/Gzmb/Prf1/Ccl5/Nkg7/Cd3e/Cd3d
e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855 E3B0C44298FC1C149AFBF4C8996FB92427AE41E4649B934CA495991B7852B855
MAKE MONEY FAST!!! MANY PEOPLE (MORE THAN 1,000) MADE $50,000 IN MAY & MORE IN JUNE; MAIL ME, "MR. X", AT #12 MAIN ST.
MAX=A(I,J)*B(J)+1.0 IF(MAX.GT.LIMIT)GOTO 10 MIN=C(I)/2-1 CALL SWAP(MAX,MIN) MEAN=(MAX+MIN)/2
pre- and post-war, a dash- like this
END
    for line in ACGTTGCAacgtTTAGGCCA MKTAYIAKQRQISFVKSHFS; do
        echo "$line$line$line $line$line$line $line$line$line M$line$line$line M$line$line$line"
    done >>docs.txt
    same_output "$(words <docs.txt)" "$(words --like older.tsv <docs.txt)"
    tts-count -q --raw --stop none "$SAMPLES/sotu.txt.gz" | cells >now
    tts-count -q --like older.tsv "$SAMPLES/sotu.txt.gz" | cells | cmp - now
}

@test 'base64 is no words, at any width, length and place, quoted or on one line' {
    for size in {200..211}; do
        for width in 60 64 76 0; do
            printf "%$((size % 32))s%s\n" '' "Holiday $(noise "$size" | base64 -w $width | paste -sd ' ') This"
        done
        echo "Holiday $(noise "$size" | base64 | sed 's/^/> >/' | paste -sd ' ') This"
        echo "Holiday <img src=\"data:image/png;base64,$(noise "$size" | base64 -w 0)\"> This"
    done >docs.txt
    same "$(words <docs.txt | uniq -c | xargs)" '72 holiday this'
    same "$({ echo Holiday picture && noise 200 | base64 -w 60; } | file_words)" 'holiday picture'
    same "$({ echo Plain && { printf BM6 && head -c 300 /dev/zero && echo pixels; } | base64 && echo Good; } | file_words)" 'good plain'
}

@test 'uuencode is no words, whole or in part, quoted or with its spaces squeezed' {
    { noise 300 && head -c 200 /dev/zero && noise 100; } | uuencoded >whole
    around() { { echo 'Look HERE' && cat && echo 'MANY THANKS TO ALL OF MY MOST PATIENT READERS'; } | file_words; }
    wanted='all here look many most my of patient readers thanks to'
    same "$(around <whole)" "$wanted"
    same "$(sed 's/^/>> /' whole | around)" "$wanted"
    same "$(sed -n 3,9p whole | around)" "$wanted"
    same "$(tr '`\n' '  ' <whole | tr -s ' ' | around)" "$wanted"
    sed -n 2,3p whole | paste -sd ' ' >part
    same "$({ echo First && cat part part && echo Last; } | words | xargs)" 'first last'
    same "$(yes abc | head -n 90 | uuencoded | sed -n 2,6p | around)" "$wanted"
}

@test 'BinHex is no words' {
    # shellcheck disable=SC2016 # the dollar is one of BinHex's letters
    code=$(noise 300 | base64 -w 0 | tr -d = | tr 'A-Za-z0-9+/' '!-,\-0-689@A-NP-VX-[`a-fh-mp-r')
    same "$({ echo Program && fold -w 64 <<<":$code:" && echo Regards; } | file_words)" 'program regards'
}

@test 'a word broken at the end of a line is joined, in a file, a field or a string' {
    same "$(printf 'The govern-\nment fell.\n' | file_words)" 'fell government the'
    same "$(printf 'Prü- \r\n   fung, при‐\r\nмер, GOVERN-\r\nMENT, soft\302\255\r\nly\r\n' | file_words)" 'government prüfung softly пример'
    printf '%s\n' text,more '"govern-' 'ment, dash-",like' >docs.csv
    same "$(words --column text --column more docs.csv)" 'dash government like'
    same "$(printf '%s\n' '{"text": "govern-\r\nment"}' | words --column text)" government
    same "$(printf '%s\n' govern- ment | words)" $'govern\nment'
}

@test "a hyphen that is a word's own parts it at the end of a line as anywhere else" {
    printf '%s\n' pre- 'and post-war Anglo-' 'Saxon DNA-' 'binding e-' 'mail 1990-' '95 state-of-' 'the-art mother-' \
        'in-law well-' 'known dash --' 'here, minus -' one end- >text
    same_output "$(file_words <text)" "$(paste -sd ' ' text | words)"
}

@test 'the summary says what was dropped and joined' {
    mkdir docs
    { printf '%s\n' '<p>The govern-' 'ment</p>' && noise 200 | base64; } >docs/a
    exits 0 '2 HTML tags dropped; 1 encoded block dropped; 1 hyphenated word joined' tts-count --raw docs -o counts.gz
}

@test 'a few NULs in a row are skipped, but a sector of them is damage' {
    page() { printf 'line %s of the page\n' {1..300} && printf oak && head -c "$1" /dev/zero && echo ' elm'; }
    page 40 >page.txt
    warns 'page.txt:301: .*NUL' tts-count page.txt -o counts.gz
    same "$(words <page.txt | tail -n 1)" 'elm oak'
    same "$(tail -n 20 page.txt | file_words | tr ' ' '\n' | uniq | xargs)" 'elm line oak of page the'
    refuses ':301: .*damaged' tts-count <(page 512)
}

@test 'full-width and half-width letters are the usual ones, in a stop list too' {
    gives 'ＤＮＡ ｍｐ３ ２０２０ ｄｏｎ＇ｔ ｗｗｗ' "dna don't mp3 www"
    same "$(echo 'DNA ＲＮＡ oak' | words --stop <(echo ＤＮＡ rna))" oak
    printf '%s\n' 'ＤＮＡの検査' 'DNAの検査' 'ﾃﾞｰﾀの検査' >docs.txt
    same "$(tts-count -q --raw --stop japanese docs.txt | cells)" '1:dna:1 1:検査:1 2:dna:1 2:検査:1 3:データ:1 3:検査:1'
    same "$(echo ＤＮＡ | tts-count -q | cells)" '1:ＤＮＡ:1'
}

@test 'a run made under older rules reads new text by them, and so does its successor' {
    older_run
    mkdir new
    printf '%s\n' '<div>ＤＮＡ govern-' 'ment' "$(printf 'aB3dE6gH9jK%.0s' {1..5})" >new/a
    wanted="$(printf 'ab3de6gh9jk%.0s' {1..5}) div govern ment ｄｎａ"
    same "$(words --like older.tsv new)" "$wanted"
    same "$(words --like "$FIXTURES/v1-runs/run" new)" "$wanted"
    tts-count -q --like older.tsv new -o next.gz
    same "$(words --like next.gz new)" "$wanted"
    tts-count -q --raw "$TOY" -o now.tsv
    grep -x '# prose-rules: 3' now.tsv
    same "$(echo '<div>ＤＮＡ' | words --like now.tsv)" dna
    sed -i 's/rules: 3/rules: 4/' now.tsv
    refuses 'upgrade tts' tts-count --like now.tsv new
}

@test "a stop list of one's own gets a hint if it leaves the commonest words in" {
    yes 'It was the best of the flights that I had, and the crew was kind to us.' | head -n 60 >docs.txt || :
    echo crew >my.txt
    warns '--stop english,my.txt' tts-count --raw --stop my.txt docs.txt
    echo 'it was the of that had and to' >long.txt
    for stop in english,my.txt none,my.txt none long.txt; do says_nothing tts-count -q --raw --stop $stop docs.txt -o counts.gz; done
    says_nothing tts-count -q --raw --stop my.txt <(yes 'oak elm ash fir crew' | head -n 60) -o counts.gz
}
