#!/usr/bin/env bats
# tts-markers.
load common

# 40 documents, each of one topic alone, so that rates and errors are those of two Poisson counts.
pure() {
    awk 'BEGIN {
        print "doc\tword\tcount"; print "doc\ttopic1\ttopic2" >"weights.tsv"
        for (i = 1; i <= 40; i++) {
            first = i <= 20
            print "d" i "\t" first "\t" 1 - first >"weights.tsv"
            print "d" i "\tcommon\t" (first ? 500 : 400); print "d" i "\tmarker\t" (first ? 80 : 5)
            print "d" i "\tfiller\t" (i == 1 ? 417 : first ? 420 : 545)
            if (!first) print "d" i "\town\t" 50
            if (i == 1) print "d1\trare\t3"
        }
    }' >counts.tsv
    printf 'word\ttopic1\ttopic2\ncommon\t0.5\t0\nfiller\t0.5\t1\n' >topics.tsv
}

markers() { tts-markers --weights weights.tsv --counts counts.tsv topics.tsv "$@"; }
value() { awk -v word="$1" -v column="$2" '$2 == word { print $column }'; }

@test 'neither a common word nor a rare one leads, and zeros give no infinity' {
    pure
    markers -q >table
    same "$(cut -f1,2 table | paste -sd ' ' | tr '\t' :)" 'topic:word topic1:marker topic1:common topic1:rare topic2:own topic2:filler'
    # With half a token added to each: log2(1600.5 / 100.5), over sqrt(1 / 1600.5 + 1 / 100.5) / log(2).
    near "$(value marker 3 <table)" 3.99326 1e-3
    near "$(value marker 4 <table)" 26.916 1e-2
    near "$(value own 3 <table)" 10.9665 1e-3
    same "$(markers -q -n 1 | wc -l)" 3
}

@test 'a word with nearly all its tokens in one document is no sure marker, and does not lead' {
    pure
    printf '%s\t%s\t%s\n' d2 burst 831 d3 burst 2 d21 burst 4 d4 lone 900 >>counts.tsv
    markers -q >table
    holds "$(value burst 4 <table) < 2 && $(value lone 4 <table) < 2 && $(value burst 3 <table) > 7"
    same "$(value burst 5 <table) $(value lone 5 <table) $(value own 5 <table)" '3 1 20'
    same "$(sed -n 2,3p table | cut -f2 | xargs)" 'marker common'
}

@test 'counts that vary far more than Poisson, but not by topic, give z of the usual size' {
    awk 'BEGIN {
        srand(1); print "doc\tword\tcount"; print "doc\ttopic1\ttopic2" >"weights.tsv"
        for (i = 1; i <= 120; i++) {
            share = rand(); print i "\t" share "\t" 1 - share >"weights.tsv"
            for (j = 1; j <= 300; j++) if (rand() < 0.7) print i "\tw" j "\t" int(1 - 200 * log(rand()))
        }
    }' >counts.tsv
    printf 'word\ttopic1\ttopic2\nw1\t1\t1\n' >topics.tsv
    near "$(markers -q --all | awk '$1 == "topic1" { sum += $4 * $4; n++ } END { print sqrt(sum / n) }')" 1 0.2
}

@test '--all has every word in every topic, each against the highest other' {
    pure
    markers -q --all >all
    same "$(grep ^topic2 all | cut -f2 | sort | xargs)" 'common filler marker own rare'
    near "$(grep ^topic2 all | value marker 3)" -3.99326 1e-3
    near "$(grep ^topic2 all | value marker 4)" -26.916 1e-2
    same_output "$(awk '$3 > 0' all)" "$(markers -q)"
    simulate -k 30 -n 300 -p 400 -N 200
    tts-markers -q --all --weights true-weights.tsv --counts counts.gz truth.tsv | tail -n +2 >all
    words=$(cut -f2 all | sort -u | wc -l)
    same "$(wc -l <all) $(awk '$3 > 0' all | wc -l) $(cut -f3,4 all | grep -c '[a-df-zA-Z]')" "$((30 * words)) $words 0"
}

@test 'mixed documents give the true fold changes, within errors of the right size' {
    simulate -k 3 -n 1500 -p 300 -N 400
    tts-markers -q -n 300 --weights true-weights.tsv --counts counts.gz truth.tsv >table
    read -r words spread < <(body truth.tsv | awk 'NR == FNR { for (k = 2; k <= 4; k++) rate[$1, "topic" k - 1] = $k; next }
        FNR > 1 && $4 > 4 {
            second = 0
            for (k = 1; k <= 3; k++) if ("topic" k != $1 && rate[$2, "topic" k] > second) second = rate[$2, "topic" k]
            if (second > 1e-4) { n++; sum += (($3 - log(rate[$2, $1] / second) / log(2)) * $4 / $3) ^ 2 }
        } END { print n, sqrt(sum / n) }' - table)
    holds "$words > 50"
    near "$spread" 1 0.25
}

@test 'documents go by name, and the bytes are the same on any number of threads' {
    simulate -k 30 -n 300 -p 400 -N 200
    flags=(-q --counts counts.gz truth.tsv)
    tts-markers "${flags[@]}" --threads 1 --weights true-weights.tsv >one
    { body true-weights.tsv | sed -n 1p && body true-weights.tsv | tail -n +2 | sort -r; } >sorted.tsv
    tts-markers "${flags[@]}" --threads 3 --weights sorted.tsv | cmp - one
    holds "$(wc -l <one) > 200"
    same "$(tail -n +2 one | cut -f3,4 | grep -c '[a-df-zA-Z]')" 0
    head -n 201 sorted.tsv >some.tsv
    warns '100 documents .* are left out' tts-markers "${flags[@]}" --weights some.tsv
    sed '2,$s/^/x/' sorted.tsv >others.tsv
    refuses 'matched by name' tts-markers "${flags[@]}" --weights others.tsv
}

@test 'it reads a run folder, of the first release too, and names what one lacks' {
    tts-fit -q -k 2 --no-report -o run "$TOY"
    same "$(tts-markers -q run | tail -n +2 | cut -f2 | sort | paste -sd ' ')" 'bond cat dog fur market pet stock trade'
    holds "$(tts-markers -q "$FIXTURES/v1" | wc -l) > 2"
    pure
    cut -f1,2 weights.tsv >narrow.tsv
    refuses 'has 1 topics, where its fit has 2' tts-markers run --weights narrow.tsv
    rm run/counts.gz
    refuses 'run has no counts.gz' tts-markers run
    exits 2 'name a run folder' tts-markers run/topics.tsv.gz
    tts-fit -q -k 1 --no-report -o one "$TOY"
    warns 'one topic' tts-markers one
}
