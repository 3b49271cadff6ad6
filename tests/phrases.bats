#!/usr/bin/env bats
# --phrases: which pairs are joined, and how the list travels.
load common

SOTU=$SAMPLES/sotu.txt.gz
phrases() { gzip -cdf | sed -n 's/^# phrase: //p'; }
said() { tts-count -q "$@" | tts-cat -q --to text; }
listed() { printf '%s\n' '# kind: vocabulary' "${@/#/# phrase: }" $'word\tcount\tdocuments' {new,york,city,new_york,york_city,.}$'\t1\t1'; }

@test 'the phrases are those that the formula gives' {
    gzip -cd "$SAMPLES/sotu.tokens.txt.gz" >docs.txt
    awk '{ for (i = 1; i <= NF; i++) { kinds += !word[$i]++; if (i > 1) kinds += !pair[$(i - 1) " " $i]++ } }
        END { for (p in pair) { split(p, w); if ((pair[p] - 3) / (word[w[1]] * word[w[2]]) * kinds > 25) print p } }' docs.txt | sort >expected
    holds "$(wc -l <expected) > 500"
    tts-vocab -q --phrase-count 3 --phrase-threshold 25 docs.txt | phrases | sort | diff - expected
}

@test 'no phrase reaches across a document, punctuation, or what was dropped' {
    listed 'new york' >vocabulary.tsv
    for gap in '. ' ', ' ' — ' ' of ' ' 12 ' ' www.example.org ' ' (' '。'; do
        same "$(echo "new${gap}york" | said --raw --vocab vocabulary.tsv)" 'new york'
    done
    for gap in ' ' - $' \t' $'\xc2\xa0'; do
        same "$(echo "New${gap}York." | said --raw --vocab vocabulary.tsv)" new_york
    done
    same "$(printf 'new\nyork\n' | said --vocab vocabulary.tsv)" $'new\nyork'
    for n in {1..9}; do echo "a$n stop. Then b$n ; c$n red fox d$n ; ; ;"; done >docs.txt
    same "$(tts-vocab -q --phrase-threshold 0.01 docs.txt | phrases)" 'red fox'
}

@test 'joining goes from left to right, and a bare list of words can give the phrases' {
    same "$(echo 'new york city york city' | said --vocab <(listed 'york city' 'new york'))" 'new_york city york_city'
    same "$(echo 'new york city' | said --phrases --vocab <(printf '%s\n' new_york city))" 'new_york city'
    warns 'give --phrases to tts-vocab' tts-count --phrases --vocab <(echo new) <(echo new york)
}

@test 'a vocabulary carries its phrases, even one that comes late' {
    tts-vocab -q --raw --phrases "$SOTU" -o vocabulary.tsv
    grep -q '^health_care' vocabulary.tsv
    tts-count -q --raw --phrases "$SOTU" | cells >expected
    grep -q ':health_care:' expected
    tts-count -q --raw --excerpts --vocab - "$SOTU" <vocabulary.tsv >prompt.gz
    cells <prompt.gz | cmp - expected
    { sleep 0.5 && cat vocabulary.tsv; } | tts-count -q --raw --excerpts --vocab - "$SOTU" | gzip -cd | cmp - <(gzip -cd prompt.gz)
    same "$(tts-cat --summary prompt.gz | figure tokens)" "$(body vocabulary.tsv | awk '{ sum += $2 } END { print sum }')"
}

@test 'phrases from a pipe are the same bytes at any thread count' {
    for tool in tts-vocab 'tts-count --excerpts'; do
        $tool -q --raw --phrases --threads 1 <"$SOTU" -o one.gz
        gzip -cd "$SOTU" | $tool -q --raw --phrases --threads 5 -o five.gz
        cmp one.gz five.gz
    done
    same "$(listing "$TMPDIR")" ''
}

@test 'a text with no phrases is counted as without the option' {
    printf '%s\n' id,text 'a,red fox red' b, c,owl >docs.csv
    same "$(tts-count -q --phrases --column text --id-column id docs.csv | cells)" 'a:fox:1 a:red:2 c:owl:1'
}
