#!/usr/bin/env bats
# tts-plot, and what can be told of tts-report without a browser.
# shellcheck disable=SC2016 # the dollars and backquotes are hostile words
load common

hostile_run() {
    sed 's,cat,</script><b>,g; s/dog/`touch${IFS}ran`/g; s/bond/"x_1@y/g; s/fur/<!--/g' "$TOY" | tts-fit -q -k 2 -o run
}

# fit_of FOLDER HEADER WEIGHTS ROW...: a run with these rows of topics, and one document.
fit_of() {
    mkdir "$1"
    printf '%s\n' "word $2" "${@:4}" | gzip >"$1/topics.tsv.gz"
    printf '%s\n' "doc $2" "d $3" | gzip >"$1/weights.tsv.gz"
}

# page_has KEY: each list of numbers or names that the page on standard input has under that key.
page_has() { grep -oE "\"$1\":\[[^]]*" | cut -d '[' -f2- | tr -d '"' | paste -sd ' '; }

@test 'tts-plot draws each table, as SVG, PNG and text' {
    tts-fit -q -k 4 -o run "$SAMPLES/simulated.tsv"
    tts-fit -q -k 2 -o run2 "$SAMPLES/simulated.tsv"
    tts-align run2 run >alignment.tsv
    for case in run/cloud.tsv.gz:taxon run/scree.tsv:'knee, after 4' alignment.tsv:'K = 4'; do
        tts-plot -q "${case%:*}" -o plot.svg 2>messages
        same "$(<messages)" ''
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

@test 'in the flow of both tts-plot and the page, a topic stands by its widest ribbon' {
    # Topic 2 of the later fit is mostly from the top bar, and topic 1 is half from the middle one.
    fit_of k3 'topic1 topic2 topic3' '0.33 0.33 0.34' 'a 1 0 0' 'b 0 1 0' 'c 0 0 1'
    fit_of k4 'topic1 topic2 topic3 topic4' '0.3 0.3 0.18 0.22' 'a 0.5 0.6 0 0' 'b 0.5 0 1 0' 'c 0 0.4 0 1'
    same "$(tts-align -q --method transport k3 k4 | tts-plot -q | cut -c60- | grep -oE '[1-4] [abc]' | cut -c1 | xargs)" '2 1 3 4'
    same "$(tts-report -q k4 k3 | page_has order)" '0,1,2 1,0,2,3'
}

@test 'the page has the colours of tts-plot, and its bars in the same order' {
    fit_of run 'topic1 topic2' '1 0' 'a 1 0' 'b 0 1'
    printf '%s\n' 'doc topic1 topic2' 'p 0.6 0.4' 'q 0.3 0.7' 'r 0.9 0.1' 's 0 1' 't 0.2 0.8' | gzip >run/weights.tsv.gz
    tts-report -q run -o page.html
    same "$(grep -oE '\["[p-t]",' page.html | cut -c3 | xargs)" 's t q r p'
    same "$(tts-plot -q --show structure run | sed -n 10p | grep -oE '[12]+$' | tr -s 12)" 21
    IFS=, read -r _ second _ < <(page_has palette <page.html)
    same "$second" '#e69f00'
    tts-plot -q --show structure --to svg run | grep -c 'rgb(230, 159,   0)'
}

@test 'a corner has the same word in tts-plot and on the page, though the page thins the cloud' {
    fit_of run 'topic1 topic2' '1 0' 'a 1 0' 'b 0 1'
    awk 'BEGIN { print "kind word frequency weight r1\nvertex 1 0.5 1 100\nvertex 2 0.5 1 15002"
        for (j = 1; j <= 30000; j++) print "word w" j, 1 / j, 1, j }' | gzip >run/cloud.tsv.gz
    tts-report -q run -o page.html
    run ! grep -F '["w15002",' page.html
    same "$(page_has nearest <page.html)" w100,w15002
    tts-plot -q --to svg run | grep -c '2 w15002'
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
    tts-report . -o page.html
    holds "$(wc -c <page.html) < 5000000"
}

@test 'the report needs a run folder' {
    refuses 'no topics.tsv.gz' tts-report .
    refuses 'not a run folder' tts-report "$TOY"
}
