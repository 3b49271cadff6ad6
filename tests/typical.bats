#!/usr/bin/env bats
# tts-top --documents, and the data that tts-report puts in its page.
load common

# run_of 'WEIGHT TEXT'...: a run in which each document has that weight of topic 1.
run_of() {
    mkdir -p run
    printf '%s\n' "$@" | cut -d ' ' -f2- | tts-count -q --excerpts -o run/counts.gz
    printf '%s\n' "$@" | awk 'BEGIN { print "doc topic1 topic2" } { print NR, $1, 1 - $1 }' | gzip >run/weights.tsv.gz
    printf 'word topic1 topic2\na1 1 0\nb1 0 1\n' | gzip >run/topics.tsv.gz
}

words() { seq -f "$1%g" -s ' ' "$2"; }
docs_of() { tts-top --documents "${@:2}" | awk -v topic="$1" '$1 == topic { print $2 }' | paste -sd ' '; }
page_data() { tts-report -q "$@" | grep '^<script id="data"'; }

@test 'a very short document does not win by luck, nor one that repeats a word' {
    run_of '1 x y' "0.9 $(words a 100)" "0.1 $(words b 100)" "0.95 $(words c 100)" "1 $(printf 'z %.0s' {1..100})"
    same "$(docs_of topic1 run)" '4 2 5 1'
    same "$(docs_of topic1 -n 1 run)" 4
    same "$(tts-top --documents run | sed -n '1p; $p' | cut -c1-21)" $'topic\tdoc\tweight\ttext\ntopic2\t3\t0.9\tb1 b2 b3'
}

@test 'copies of one text do not fill the list' {
    run_of "0.97 first $(words a 60)" "0.98 $(words a 60)" "0.98 $(words a 60)" "0.99 last $(words a 59)" "0.8 $(words c 60)" "0.7 $(words a 30) $(words d 30)"
    same "$(docs_of topic1 -n 3 run)" '4 5 6'
}

@test 'deep samples that are much alike are no copies' {
    mkdir run
    printf 'id,x,y\na,1000,10\nb,1001,10\nc,1000,10\n' | tts-import -q -o run/counts.gz
    printf 'doc topic1\na 1\nb 1\nc 1\n' | gzip >run/weights.tsv.gz
    printf 'word topic1\nx 0.99\ny 0.01\n' | gzip >run/topics.tsv.gz
    same "$(docs_of topic1 run)" 'b a'
}

@test 'weights are matched with the counts by name' {
    run_of "0.9 $(words a 50)" "0.1 $(words b 50)" "0.8 $(words c 50)"
    tts-top --documents run >expected
    printf 'doc topic1 topic2\n3 0.8 0.2\n1 0.9 0.1\n2 0.1 0.9\n' | gzip >run/weights.tsv.gz
    same "$(tts-top --documents run/topics.tsv.gz)" "$(<expected)"
    page_data run | grep '"name":"1","weight":0.9,"text":"a1 a2'
    printf 'doc topic1 topic2\nx 0.8 0.2\n' | gzip >run/weights.tsv.gz
    refuses 'matched by name' tts-top --documents run
    warns 'no markers and no typical documents' tts-report run
    exits 2 'wants a run folder' tts-top --documents <expected
}

@test 'texts stay text in a terminal, a spreadsheet and the page' {
    run_of $'1 =1+1 "q" \xc2\x9b31m </script><b>' '0 b1'
    same "$(tts-top --documents run | sed -n 2p | cut -f4 | cut -d ' ' -f1,2)" '\=1+1 \x22q\x22'
    tts-top --documents run >table
    grep 31m table
    run -1 grep $'\xc2\x9b' table
    same "$(tts-report -q run | grep -o '</script' | wc -l)" 2
}

@test 'a run of the first release opens, and what it lacks is named' {
    warns 'keeps no texts' tts-top --documents "$FIXTURES/v1"
    tts-top --documents "$FIXTURES/v1" | grep -E $'^topic2\tfour\t1\t\\[bond stock market\\]$'
    exits 0 'the run has no texts' tts-report "$FIXTURES/v1"
    mkdir bare
    cp "$FIXTURES"/v1/{topics,weights}.tsv.gz bare
    warns 'no counts.gz' tts-top --documents bare
    page_data bare | grep '"lacks":\["counts.gz, so .*"cloud.tsv.gz, so .*"typical":\[\[{"name"'
}

@test 'the markers and the effects of the page are those of their tools' {
    tts-fit -q -k 4 --starts 1 --no-report -o run "$SAMPLES/simulated.tsv"
    seq 120 | awk 'BEGIN { print "id,site,subject" } { print "sample" $1 "," ($1 % 3 ? "gut" : "skin") "," $1 % 20 }' >run/meta.tsv
    page_data run --by site --cluster subject >data
    tts-markers -q -n 2 run | tail -n +2 >markers
    same "$(wc -l <markers)" 8
    while read -r _ word lfc z; do
        IFS=, read -r _ _ _ our_lfc our_z < <(grep -oE "\"$word\"(,[-0-9.e]+){4}" data)
        near "$our_lfc / $lfc" 1 0.002
        near "$our_z / $z" 1 0.002
    done <markers
    read -r _ _ size estimate _ high < <(tts-effect -q run --by site --cluster subject | grep $'^topic1\tskin')
    read -r our_size mean margin < <(sed -E 's/.*"skin","documents":([0-9]+),"means":\[([^,]+)[^]]*\],"margins":\[([^,]+).*/\1 \2 \3/' data)
    same "$our_size" "$size"
    near "$mean" "$estimate" 1e-4
    near "$mean + $margin" "$high" 2e-4
}

@test 'the page is the same at any memory and number of threads' {
    mkdir run
    tts-simulate -q -k 3 -n 30000 -p 500 -N 40 -o run/counts.gz --true-topics run/topics.tsv.gz --true-weights run/weights.tsv.gz
    tts-report -q --threads 3 run -o first.html
    tts-report -q --threads 1 --memory 64K run | cmp - first.html
    grep -c '"markerDocuments":30000' first.html
}

@test 'of many groups the largest are kept, and neighbouring years are joined' {
    mkdir run
    tts-simulate -q -k 2 -n 500 -p 50 -N 20 -o run/counts.gz --true-topics run/topics.tsv.gz --true-weights run/weights.tsv.gz
    page_data run --labels <(seq 500 | awk '{ print $1 % 50 }') >classes
    grep -c '"label":"(other labels)","size":100,' classes
    grep -c '"total":50,"levels":\[{"name":"0","documents":10,"means"' classes
    page_data run --labels <(seq 500 | awk '{ print 1950 + $1 % 50 }') >years
    grep -c '"label":"1950 to 1951","size":20,' years
    grep -c '"name":"1999","documents":10,"position":1999,' years
}

@test 'the page knows cells, samples and taxa from documents and words' {
    subject_of() {
        rm -rf run
        mkdir run
        printf 'doc topic1\n%s 1\n' "$1" | gzip >run/weights.tsv.gz
        printf '# command: %s\nword topic1\n%s 0.5\n%s 0.5\n' "${@:2}" | gzip >run/topics.tsv.gz
        page_data run | sed -E 's/.*"subject":"([a-z]+)".*/\1/'
    }
    same "$(subject_of AAACATACAACCAC-1 'tts-import x' u v)" cells
    same "$(subject_of c1 'tts-import blood.h5ad' u v)" cells
    same "$(subject_of liver 'tts-import x.csv' ENSG00000000003 v)" genes
    same "$(subject_of s1 'tts-import x.csv' Lactobacillus_iners v)" taxa
    same "$(subject_of s1 'tts-import table.qza' u v)" taxa
    same "$(subject_of 1 'tts-import bloomberg.mtx' stock bond)" text
    same "$(subject_of 1 'tts-count papers.txt' lactobacillus RPL13)" text
}

@test 'FREX over a large vocabulary is that of ranking every word' {
    awk 'BEGIN { srand(1); print "word topic1 topic2"; for (j = 1; j <= 3000; j++) { a[j] = int(1000 * rand() ^ 3); b[j] = 1 + int(a[j] * a[j] * rand()); A += a[j]; B += b[j] }
        for (j = 1; j <= 3000; j++) printf "w%d %.12g %.12g\n", j, a[j] / A, b[j] / B }' >topics.tsv
    tts-top --long --by frex -n 3000 topics.tsv | awk 'NR == 1 || $2 <= 8' >wanted
    same "$(wc -l <wanted)" 17
    tts-top --long --by frex -n 8 topics.tsv | cmp - wanted
}
