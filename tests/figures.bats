#!/usr/bin/env bats
# The figures of tts-plot: structure, effects, top words and the sweep.
# shellcheck disable=SC2016 # the dollars and backquotes are hostile words
load common

table() { printf '%s\n' "$@" | tr ' ~' '\t '; }

# The texts of an SVG, a line each.
texts() { sed -nE 's,.*<text>(.*)</text>.*,\1,p' "$1" | sed -E 's/<\/?tspan[^>]*>//g'; }

# draws PATTERN ARGUMENT...: as SVG and as PNG with no word from gnuplot, and in text.
draws() {
    local svg_messages png_messages
    svg_messages=$(tts-plot -q "${@:2}" -o plot.svg 2>&1)
    png_messages=$(tts-plot -q "${@:2}" -o plot.png 2>&1)
    same "$svg_messages$png_messages" ''
    same "$(head -c 4 plot.png | tail -c 3)" PNG
    texts plot.svg | grep -e "$1"
    tts-plot -q "${@:2}" | grep -e "$1"
}

small_weights() {
    table 'doc topic1 topic2' 'a 1 0' 'b 1 0' 'c 0 1' 'd 0 1' 'e NA NA' >weights.tsv
    table 'id site' 'd skin' 'c skin' 'a gut' 'b gut' 'e gut' >meta.tsv
}

@test 'a sweep marks the best K of each measure, and leaves out one that is missing' {
    table 'k perplexity coherence stability' '20 700 0.1 NA' '5 900 0.3 NA' '10 800 NA NA' >sweep.tsv
    draws 'Held-out perplexity' sweep.tsv
    run ! grep Stability plot.svg
    grep -c 'font-family="sans-serif".*font-weight="bold"' plot.svg
    tts-plot . | grep -E '^ +700 +\* '
    tts-plot . | grep -E '^ +900 +o.* \*'
    table 'k perplexity coherence stability' '5 900 0.3 1' >one.tsv
    draws Stability one.tsv
    refuses 'no fits' tts-plot <(head -n 1 sweep.tsv)
}

@test 'the structure plot groups documents by name, from a file or a pipe' {
    small_weights
    draws 'skin' weights.tsv --meta meta.tsv --by site
    tts-plot weights.tsv --meta meta.tsv --by site >picture
    grep -E ' 1{20,} +2{20,}$' picture
    grep -E 'gut +skin' picture
    same "$(gzip <weights.tsv | tts-plot -q --labels <(printf '%s\n' gut gut skin skin gut))" "$(<picture)"
    exits 0 '4 of 5 documents drawn; 1 have no weights' tts-plot weights.tsv
    refuses "no column 'age'" tts-plot weights.tsv --meta meta.tsv --by age
    exits 2 'only weights can be grouped' tts-plot "$FIXTURES/v1/cloud.tsv.gz" --meta meta.tsv
    exits 2 'a number or a file' tts-plot weights.tsv --labels nowhere
}

@test 'a run folder gives each of its figures, with topics named by their words' {
    cp -r "$FIXTURES/v1" run
    word=$(tts-top -n 1 --by relevance run | sed -n 2p | cut -f3)
    { echo 'doc,kind' && body run/weights.tsv.gz | awk 'NR > 1 { print $1 "," (NR % 2 ? "odd" : "even") }'; } >run/meta.tsv
    draws "1 $word" run --by kind
    draws "$word" run --show words
    tts-plot -q run/scree.tsv >picture
    same "$(tts-plot -q run --show scree)" "$(<picture)"
    refuses 'no sweep.tsv' tts-plot run --show sweep
}

@test 'effects are dots for groups, curves for time, and one panel for a test' {
    table 'topic level documents estimate low high' 'topic1 gut 9 0.2 0.1 0.3' 'topic1 skin 1 0.8 NA NA' >groups.tsv
    draws skin groups.tsv
    tts-plot groups.tsv | grep -E 'gut .* -+\*-+$'
    tts-plot groups.tsv | grep -E 'skin [ |]+\*$'
    table 'topic level documents estimate low high' topic3\ {1950-01,1970-01,2010-01}' 9 0.2 0.1 0.3' >time.tsv
    draws 'Topic 3' time.tsv
    texts plot.svg | grep -x 1980
    table 'topic level documents estimate low high p q' 'topic1 ill 9 -0.2 -0.3 -0.1 0.001 0.002' 'topic2 ill 9 0.1 -0.1 0.3 0.4 0.4' >tests.tsv
    draws 'q > 0.05' tests.tsv
    tts-plot tests.tsv | grep -E 'Topic 1 .*-\*-'
    tts-plot tests.tsv | grep -E 'Topic 2 .*-o-'
    small_weights
    tts-effect -q weights.tsv --meta meta.tsv --by site | tts-plot --topics "$FIXTURES/v1" | grep -E '^ +1 [a-z]+.* 2 [a-z]+'
}

@test 'top words are drawn from topics, and from the tables of tts-top and tts-markers' {
    table 'word topic1 topic2' 'most 0.6 0' 'half 0.3 0' 'other 0.1 1' >topics.tsv
    draws most topics.tsv
    tts-plot --rank probability <topics.tsv >picture
    near "$(grep -oE 'most #+' picture | tr -cd '#' | wc -c) / $(grep -oE 'half #+' picture | tr -cd '#' | wc -c)" 2 0.2
    same "$(tts-top --long topics.tsv | tts-plot -q)" "$(<picture)"
    tts-top topics.tsv | tts-plot | grep half
    tts-plot -n 1 topics.tsv >picture
    grep most picture
    run ! grep half picture
    tts-markers -q "$FIXTURES/v1" | tts-plot | grep 'log2 fold change'
}

@test 'words and levels stay text in every figure, without the escapes of their table' {
    table 'topic word lfc z' 'topic1 `touch${IFS}ran` 3 1' 'topic1 \=a\x22b\\c 2 1' '</text> <b> 1 1' | tts-plot -q --title '`touch ran`' -o words.svg
    same "$(texts words.svg | grep -cFx -e '`touch${IFS}ran`' -e '=a"b\c' -e '&lt;/text>' -e '`touch ran`')" 4
    table 'topic level documents estimate low high' 'topic1 `touch~ran` 9 0.2 0.1 0.3' 'topic1 \-1\x22 9 0.2 0.1 0.3' | tts-plot -q -o effects.svg
    same "$(texts effects.svg | grep -cFx -e '`touch ran`' -e '-1"')" 2
    same "$(listing .)" 'effects.svg words.svg'
}

@test 'a PNG has the size and the scale that are asked for' {
    small_weights
    tts-plot -q --size 300x200 --scale 2 weights.tsv -o plot.png
    same "$(od -An -j16 -N8 -tu1 plot.png | xargs)" '0 0 2 88 0 0 1 144' # 600 by 400
}
