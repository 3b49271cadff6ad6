# A column's header is its topic's name, in every table, picture and page.
# shellcheck disable=SC2016 # the dollars are part of the names
load common

RUN=$BATS_FILE_TMPDIR/run
ODD='=1+1 <b>"so"</b> \ $x_1'
ODD_CELL='\=1+1 <b>\x22so\x22</b> \\ $x_1'

setup_file() {
    tts-simulate -q -k 4 -n 80 -p 120 -o "$BATS_FILE_TMPDIR/counts.gz"
    (echo doc,side && seq 80 | awk '{ print $1 "," ($1 % 2 ? "odd" : "even") }') >"$BATS_FILE_TMPDIR/sides.csv"
    tts-fit -q -k 4 --no-report --meta "$BATS_FILE_TMPDIR/sides.csv" -o "$RUN" "$BATS_FILE_TMPDIR/counts.gz"
}

# edited FILE COLUMNS [OLD NEW]...: the run's table with those columns, in that order, some renamed.
edited() {
    gzip -cd "$RUN/$1.tsv.gz" | RENAMED=$(IFS='|' && echo "${*:3}") awk -F '\t' -v columns="$2" '
        BEGIN { for (i = split(ENVIRON["RENAMED"], r, "|"); i > 0; i -= 2) new[r[i - 1]] = r[i]; n = split(columns, c, ",") }
        /^#/ && !seen { print; next }
        { printf "%s", $1; for (i = 1; i <= n; i++) { cell = $(c[i] + 1); printf "\t%s", !seen && cell in new ? new[cell] : cell } print ""; seen = 1 }'
}

header() { body "$@" | sed -n 1p | tr '\t' '|'; }
topics_of() { tail -n +2 | cut -f1 | uniq | paste -sd '|'; }
row_of() { tts-top "$RUN" | grep "^$1" | cut -f2-; }
key() { gzip -cdf "$2" | sed -n "s/^# $1: //p"; }

@test 'a topic keeps its name, its share and its words when columns are renamed, cut or moved' {
    shown() { edited topics "$@" | tts-top | tail -n +2; }
    wanted() { for pair; do printf '%s\t%s\n' "${pair%:*}" "$(row_of "topic${pair#*:}")"; done; }
    same "$(shown 1,2,4)" "$(wanted topic1:1 topic2:2 topic4:4)"
    same "$(shown 4,2,1,3)" "$(wanted topic1:1 topic2:2 topic3:3 topic4:4)"
    same "$(shown 1,2,3,4 topic2 'cold war' topic4 count)" "$(wanted topic1:1 'cold war:2' topic3:3 count:4)"
    same "$(shown 1,2,3,4 topic1 a topic2 b topic3 c topic4 d)" "$(wanted a:1 b:2 c:3 d:4)"
    same "$(shown 1,2,4 topic1 war)" "$(wanted war:1 topic2:2 topic4:4)"
    same "$(shown 3,4,1,2 topic3 war)" "$(wanted war:3 topic4:4 topic1:1 topic2:2)"
    # This column could have been topic2 or topic3.
    same "$(shown 1,3,4 topic3 war | cut -f1,2 | xargs)" 'topic1 NA war NA topic4 NA'
}

@test 'tts-infer names its columns, and the pseudo-counts follow their topics' {
    edited topics 3,4,1,2 topic3 war >moved.tsv
    tts-infer -q --topics moved.tsv "$RUN/counts.gz" -o weights.tsv
    same "$(header weights.tsv)" 'doc|war|topic4|topic1|topic2'
    paste <(body weights.tsv) <(body "$RUN/weights.tsv.gz") | awk 'NR > 1 { bad += ($2 - $9) ^ 2 + ($5 - $8) ^ 2 > 1e-8 } END { exit bad || NR != 81 }'
}

@test "weights that lost their comments still show a last named topic, and not a user's column" {
    effect() { tts-effect -q --meta "$RUN/meta.tsv" --by side "$1" | topics_of; }
    edited weights 1,2,3,4 topic4 war | body >named.tsv
    same "$(effect named.tsv)" 'topic1|topic2|topic3|war'
    awk -v OFS='\t' '{ print $0, NR == 1 ? "treated" : NR % 2 }' named.tsv >noted.tsv
    same "$(effect noted.tsv)" 'topic1|topic2|topic3|war'
    warns "leaving out 'treated'" effect noted.tsv
}

@test 'so do topics, where others have names too' {
    edited topics 1,2,3,4 topic1 peace topic4 war | body | awk -v OFS='\t' '{ print $0, NR == 1 ? "rank" : NR - 1 }' >named.tsv
    same "$(tts-top named.tsv | topics_of)" 'peace|topic2|topic3|war'
    warns "leaving out 'rank';" tts-top named.tsv
}

@test 'topics and weights are matched by name' {
    markers() { tts-markers -q -n 3 --counts "$RUN" --weights "$2" "$1"; }
    edited topics 1,2,3,4 topic1 a topic2 b >topics.tsv
    edited weights 4,2,3,1 topic1 a topic2 b >weights.tsv
    same_output "$(markers topics.tsv weights.tsv)" "$(tts-markers -q -n 3 "$RUN" | sed 's/^topic1/a/; s/^topic2/b/')"
    same_output "$(markers topics.tsv "$RUN")" "$(markers topics.tsv weights.tsv)"
    refuses "has no topic 'topic4'" markers <(edited topics 1,2,4) <(edited weights 1,2,3)
    warns "no topic 'b', so its 'c' is taken" markers topics.tsv <(edited weights 1,2,3,4 topic1 a topic2 c)
}

@test 'every table of a run has the names, as text' {
    cp -R "$RUN" run
    edited topics 1,2,3,4 topic1 war topic3 "$ODD_CELL" | gzip >run/topics.tsv.gz
    wanted="war|topic2|$ODD_CELL|topic4"
    same "$(tts-top run | topics_of)" "$wanted"
    same "$(tts-top --long run | topics_of)" "$wanted"
    same "$(tts-top -q --documents run | topics_of)" "$wanted"
    same "$(tts-markers -q run | topics_of)" "$wanted"
    same "$(tts-effect -q --by side run | topics_of)" "$wanted"
    same "$(tts-eval -q coherence --by-topic run | grep :npmi | cut -d: -f1 | paste -sd '|')" "$wanted"
    same "$(tts-eval -q l1 --by-topic run "$RUN" | sed -n 5p)" "$ODD_CELL:topic3:l1"$'\t0'
    same "$(tts-simulate -q --topics run -n 2 -o counts.gz --true-weights w.tsv && header w.tsv)" "doc|$wanted"
    tts-fit -q -k 2 --no-report -o two "$RUN/counts.gz"
    same "$(tts-align -q two run | awk -F '\t' '$1 == "topic" && $2 == 4 { print $13 }' | paste -sd '|')" "$wanted"
    same "$(tts-align -q two "$RUN" | head -n 1 | cut -f12-)" words
    warns 'war sums to' tts-top <(gzip -cd run/topics.tsv.gz | head -n 60)
}

@test 'so has every picture, and the page' {
    cp -R "$RUN" run
    edited topics 1,2,3,4 topic1 war topic3 '<b>x_1 \x22$' | gzip >run/topics.tsv.gz
    tts-fit -q -k 2 --no-report -o two "$RUN/counts.gz"
    tts-plot -q run -o cloud.svg
    tts-plot -q --show words run -o words.svg
    tts-plot -q --show structure run -o structure.svg
    tts-infer -q --topics run run/counts.gz | tts-plot -q -o piped.svg
    tts-markers -q run | tts-plot -q -o markers.svg
    tts-effect -q --by side run | tts-plot -q --topics run -o effects.svg
    tts-align -q two run | tts-plot -q -o flow.svg
    for picture in *.svg; do
        grep -q '>war<' "$picture"
        grep -qF '&lt;b>x_1 "$' "$picture"
    done
    tts-report -q run -o page.html
    grep -q '"topics":\[{"name":"war","share":[0-9.]*},{"share"' page.html
    lacks -F '<b>x_1' page.html
}

@test 'tts-assign prints names, and takes them for --only' {
    tts-fit -q -k 2 --no-report -o run "$TOY"
    pet=$(tts-assign -q run <<<cat | cut -f1)
    gzip -cd run/topics.tsv.gz | ODD=$ODD_CELL awk -F '\t' -v OFS='\t' -v pet="$pet" '$1 == "word" { $(substr(pet, 6) + 1) = ENVIRON["ODD"] } 1' | gzip >topics.gz
    mv topics.gz run/topics.tsv.gz
    same "$(tts-assign -q run <<<cat | cut -f1)" "$ODD_CELL"
    same "$(printf 'bond\ncat\n' | tts-assign -q --only "$ODD" run)" cat
    exits 2 "no topic '$pet', only .*=1\+1" tts-assign --only "$pet" run /dev/null
}

@test 'the topics that are left after a cut make up the whole corpus for the gain' {
    printf '%b\n' '# shares: 0.1 0.8 0.1' 'word\ttopic1\ttopic3' 'a\t1\t0' 'b\t0\t1' >cut.tsv
    near "$(echo a a | tts-count -q | tts-eval -q documents cut.tsv - | tail -n 1 | cut -f4)" 0.6931 1e-3
}

@test 'no name can drive a terminal' {
    same "$(edited topics 1,2,3,4 topic1 $'a\e[2Jb\\tc' | tts-top | sed -n 2p | cut -f1)" 'a [2Jb c'
}

@test 'a consensus has the names of its first fit, and stability goes by name' {
    edited topics 3,4,1,2 topic3 war topic4 topic4 >first.tsv
    tts-consensus -q first.tsv "$RUN" "$RUN" -o agreed.tsv --stability-out stability.tsv
    same "$(header agreed.tsv)" 'word|war|topic4|topic1|topic2'
    same "$(tts-top agreed.tsv | sed -n 2p | cut -f3)" "$(row_of topic3 | cut -f2)"
    same "$(topics_of <stability.tsv)" 'war|topic4|topic1|topic2'
    printf 'topic\tstability\ntopic1\t0.1\ntopic2\t0.2\ntopic3\t0.3\ntopic4\t0.4\n' >old.tsv
    shown() { tts-top --stability old.tsv | tail -n +2 | cut -f1,4 | xargs; }
    same "$(shown <first.tsv)" 'war 0.3000 topic4 0.4000 topic1 0.1000 topic2 0.2000'
    same "$(edited topics 1,2,4 | shown)" 'topic1 0.1000 topic2 0.2000 topic4 0.4000'
    refuses 'no row for war' shown < <(edited topics 1,3,4 topic3 war)
}
