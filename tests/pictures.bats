#!/usr/bin/env bats
# tts-plot, and what can be told of tts-report without a browser.
# shellcheck disable=SC2016 # the dollars and backquotes are hostile words
load common

hostile_run() {
    sed 's,cat,</script><b>,g; s/dog/`touch${IFS}ran`/g; s/bond/"x_1@y/g; s/fur/<!--/g' "$TOY" | tts-fit -q -k 2 -o run
}

@test 'tts-plot draws each table, as SVG, PNG and text' {
    tts-fit -q -k 4 -o run "$SAMPLES/simulated.tsv"
    tts-fit -q -k 2 -o run2 "$SAMPLES/simulated.tsv"
    tts-align run2 run >alignment.tsv
    for case in run/cloud.tsv.gz:taxon run/scree.tsv:'knee, after 4' alignment.tsv:'K = 4'; do
        same "$(tts-plot -q "${case%:*}" -o plot.svg 2>&1)" ''
        grep -q "<text>.*${case#*:}" plot.svg
        tts-plot <"${case%:*}" | grep "${case#*:}"
        tts-plot "${case%:*}" -o plot.png
        same "$(head -c 4 plot.png | tail -c 3)" PNG
    done
    refuses 'no r7' tts-plot -x 7 run/cloud.tsv.gz
    refuses 'not a cloud' tts-plot <(tts-vocab -q "$TOY")
    refuses 'cut short' tts-plot <(head -c 900 run/cloud.tsv.gz)
}

@test 'a far point does not squash the plot' {
    awk 'BEGIN { print "kind word frequency weight r1 r2\nword far 0.01 1 1e6 0"; for (i = 0; i < 200; i++) print "word w" i, 0.01, 1, rand(), rand() }' >cloud.txt
    tts-plot cloud.txt | tail -n 4 | grep ' 0\.[46] '
    tts-plot --whole cloud.txt | tail -n 4 | grep 400000
}

@test 'words stay text in a plot' {
    printf 'kind word frequency weight r1 r2\nword `touch${IFS}ran` .1 1 0 0\nword </text><b>&x_1 .1 1 1 0\nword "q"@a .1 1 0 1\n' |
        tts-plot --title '`touch ran`' -o plot.svg
    grep -F '<text>`touch${IFS}ran`</text>' plot.svg
    grep -F '<text>&lt;/text>&lt;b>&amp;x_1</text>' plot.svg
    grep -F '<text>"q"@a</text>' plot.svg
    refuses 'not a number' tts-plot <(printf 'k eigenvalue\n2 `touch${IFS}ran`\n')
    same "$(ls)" plot.svg
}

@test 'the report is one file, in which no word closes a script' {
    hostile_run
    same "$(grep -o '</script' run/report.html | wc -l)" 2
    run ! grep -E '<b>|<!--|(src|href)="(http|/)' run/report.html
    same "$(ls)" run
}

@test 'the report stays under 5 MB for a large vocabulary and many documents' {
    tts-simulate -q -k 10 -n 40000 -p 100000 -N 10 --words uniform --true-topics topics.tsv.gz --true-weights weights.tsv.gz -o counts.gz
    body topics.tsv.gz | awk 'NR == 1 { print "kind word frequency weight r1 r2 r3 r4 r5 r6 r7 r8 r9"; next } { $1 = "word " $1 " 1e-5"; print }' | gzip -1 >cloud.tsv.gz
    holds "$(tts-report . | wc -c) < 5000000"
}

@test 'the report needs a run folder' {
    refuses 'no topics.tsv.gz' tts-report .
    refuses 'not a run folder' tts-report "$TOY"
}
