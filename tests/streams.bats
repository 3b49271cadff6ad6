#!/usr/bin/env bats
# The tools as Unix filters: tables on pipes, live input, and tts-assign.
load common

setup_file() {
    export RUN=$BATS_FILE_TMPDIR/run SPEECHES=$BATS_FILE_TMPDIR/speeches.txt PETS=$BATS_FILE_TMPDIR/pets
    gzip -cd "$SAMPLES/sotu.txt.gz" | sed -n '1~4p' >"$SPEECHES"
    tts-fit -q -k 5 --raw --phrases --stem english --starts 1 --no-report -o "$RUN" "$SPEECHES"
    tts-fit -q -k 2 --no-report -o "$PETS" "$TOY"
}

pet_topic() { tts-assign -q "$PETS" <<<'cat dog' | cut -f1; }

has_rows() { (($(grep -cv '^#' shown) >= $1)); }

# follow COMMAND: it reads what is written to descriptor 7, and writes to the file `shown`.
follow() {
    rm -f feed && mkfifo feed && : >shown
    bash -o pipefail -c "$1" <feed >shown 3>&- &
    follower=$!
    exec 7>feed
}

unfollow() {
    exec 7>&-
    wait "$follower"
}

@test 'a table on a pipe is gzip that cannot pass for text, however short it is' {
    tts-threshold -q "$RUN" | tts-spectral -q -k 3 | cat >cloud.gz
    holds "$(body cloud.gz | grep -c ^word) > 1000"
    lacks -aq '^word.' cloud.gz
    for word in a 'ёж' 検査 "$(seq 300 | gzip -n | base64 -w 0)"; do
        tts-vocab -q <<<"$word" | cat >short.gz
        same "$(body short.gz | tail -n 1 | cut -f1)" "$word"
        lacks -aqe 'count.documents' short.gz
    done
}

@test 'TTS_PLAIN makes tables on standard output plain, and nothing else' {
    export TTS_PLAIN=1
    same "$(tts-vocab -q "$TOY" | grep -c '^cat')" 1
    same "$(tts-fit -q -k 2 -o - "$TOY" | grep -c '^cat')" 1
    tts-vocab -q "$TOY" -o words.gz
    tts-count -q "$TOY" >counts.gz
    TTS_PLAIN=0 tts-vocab -q "$TOY" >zero.gz
    gzip -t words.gz counts.gz zero.gz
}

@test 'gzip that is redirected into a file named as text gets a warning' {
    warns 'gzip into x.tsv' sh -c "tts-cat --to tsv '$PETS' >x.tsv"
    gzip -t <x.tsv
    warns 'gzip into X.CSV' sh -c "tts-fit -k 2 -o - '$TOY' >X.CSV"
    warns 'gzip into x.txt' sh -c "tts-count '$TOY' >x.txt"
    says_nothing sh -c "tts-cat -q --to tsv '$PETS' >x.tsv.gz; tts-cat -q --to tsv --plain '$PETS' >x.tsv; tts-top -q '$PETS' >y.tsv"
}

@test 'each row of weights comes out before the next line goes in' {
    for count in "--like '$RUN'" '--raw --line-buffered'; do
        follow "tts-count -q $count | tts-infer -q --plain --topics '$RUN'"
        echo war >&7
        await has_rows 2
        printf 'taxes and jobs\nhalf a li' >&7
        await has_rows 3
        echo ne >&7
        await has_rows 4
        unfollow
        same "$(body shown)" "$(printf '%s\n' war 'taxes and jobs' 'half a line' >lines && eval "tts-count -q $count lines" | tts-infer -q --topics "$RUN" | body -)"
    done
}

@test 'tts-filter and tts-cat pass each line on as it comes' {
    follow "tts-count -q --like '$PETS' | tts-filter -q --drop-matching ^c --min-length 1 | tts-cat -q | tts-infer -q --plain --topics '$PETS'"
    echo dog >&7
    await has_rows 2
    printf 'cat\nbond\n' >&7
    await has_rows 3
    unfollow
    same "$(body shown | cut -f1 | xargs)" 'doc 1 3'
    follow "tts-count -q --like '$PETS' | tts-cat -q --to text"
    echo dog >&7
    await has_rows 1
    unfollow
}

@test 'tts-assign follows lines, CSV, JSON and UTF-16 as they come' {
    lines() {
        follow "tts-assign -q '$PETS' $1"
        local sent=0 line
        for line in "${@:2}"; do
            printf '%b' "$line" >&7
            [[ $line == id,* ]] || await has_rows $((sent + 1))
            sent=$((sent + 1))
        done
        unfollow
        cut -f1 shown | sed "s/$(pet_topic)/pet/; s/topic./money/" | paste -sd ' '
    }
    same "$(lines '' 'cat\n' '\n' 'bond\n')" 'pet NA money'
    same "$(lines '--column text' 'id,text\n' 'bond,cat\n' 'cat,bond\n')" 'NA pet money'
    same "$(lines '--column text' '{"text": "cat", "a": "bond bond"}\n' '{"text": "bond"}\n')" 'pet money'
    same "$(lines --mallet 'a bond cat\n' 'b cat bond\n')" 'pet money'
    same "$(lines '' '\xff\xfec\0a\0t\0\n\0' 'b\0o\0n\0d\0\n\0')" 'pet money'
}

@test 'a live JSON record that is cut short is an error at once' {
    for cut in '{"text": "cat", "n": 1' '{"text": "cat",' '{"text": "cat", "a": [{"b": 2}'; do
        follow "tts-assign -q --column text '$PETS' 2>said"
        echo '{"text": "cat", "a": [{"b": {}}, {}]}' >&7
        await has_rows 1
        printf '%s\n' "$cut" '{"text": "dog"}' >&7
        await grep -q ':2: the JSON record .* has no end' said
        unfollow || same $? 1
    done
}

@test 'a pause in the input changes no file, nor the counts of a fit on a pipe' {
    slowly() { head -n 50 "$SPEECHES" && sleep 0.3 && tail -n +51 "$SPEECHES"; }
    slowly | tts-count -q --like "$RUN" >slow.gz
    tts-count -q --like "$RUN" <"$SPEECHES" | cat >piped.gz
    tts-count -q --like "$RUN" <"$SPEECHES" >quick.gz
    cmp slow.gz quick.gz
    slowly | tts-count -q --like "$RUN" | tts-infer -q --topics "$RUN" >slow.tsv.gz
    tts-infer -q --topics "$RUN" <piped.gz >quick.tsv.gz
    cmp slow.tsv.gz quick.tsv.gz
    cmp <(slowly | tts-count -q) <(tts-count -q <"$SPEECHES")
}

@test 'words that are forgotten change no count, at any number of threads' {
    seq 600000 | awk '{ print "cat w" $1 " w" $1 % 1000 ($1 % 3 ? "" : " bond bond") }' >new.txt
    tts-count -q --like "$PETS" --threads 1 new.txt -o one.gz
    exits 0 '600000 documents .* at least' tts-count --like "$PETS" --threads 3 new.txt -o three.gz
    cmp one.gz three.gz
    tts-count -q new.txt -o whole.gz
    cmp <(tts-cat -q --to tsv one.gz | body -) <(tts-cat -q --to tsv whole.gz | body -)
    cmp <(tts-infer -q --topics "$PETS" one.gz | body -) <(tts-infer -q --topics "$PETS" whole.gz | body -)
    for stage in 'tts-cat --part 1/2' 'tts-filter --drop-matching 7$ --min-length 4'; do
        # shellcheck disable=SC2086
        cmp <(gzip -cd one.gz | $stage 2>said | tts-cat -q --to text) <($stage -q whole.gz | tts-cat -q --to text)
        grep -E '(at least|the latest) [0-9]+ words' said
    done
}

@test 'ever new words are weighed and assigned in little memory' {
    is_sanitized && skip 'the sanitizer holds freed memory back'
    endless() { seq 250000 | tr 0-9 a-j | sed 's/.*/war s& t& u& v& w& x& y& &z/'; }
    same "$(endless | in_little_memory tts-count -q --like "$RUN" | in_little_memory tts-infer -q --plain --topics "$RUN" | tail -n 1 | cut -f1)" 250000
    same "$(endless | in_little_memory tts-assign -q "$RUN" | grep -c ^topic)" 250000
}

@test "tts-assign reads lines as the run did, agrees with the run's weights, and leaves them unchanged" {
    tts-assign -q "$RUN" "$SPEECHES" >assigned
    cut -f4- assigned | cmp - "$SPEECHES"
    cmp assigned <(tts-assign -q --threads 1 "$RUN" <"$SPEECHES")
    body "$RUN/weights.tsv.gz" | tail -n +2 | paste - assigned | awk -F '\t' '
        $2 == "NA" { bad += $7 != "NA"; next }
        { own = $(substr($7, 6) + 1); bad += (own - $8) ^ 2 > 1e-10; for (k = 2; k <= 6; k++) bad += $k > own }
        END { exit bad || NR < 800 }'
    for only in topic3 3; do
        same_output "$(tts-assign -q --only "$only" "$RUN" "$SPEECHES")" "$(grep ^topic3 assigned | cut -f4-)"
    done
    exits 2 "no topic 'topic6'" tts-assign --only topic6 "$RUN" "$SPEECHES"
    exits 2 'run folder' tts-assign "$SPEECHES"
}

@test 'tts-assign says what to do with a fit of a matrix' {
    tts-cat -q --to mtx -o pets.mtx "$PETS"
    tts-fit -q -k 2 --no-report --docs-in rows -o run pets.mtx
    refuses 'fit of a count matrix.*tts-infer' tts-assign run "$TOY"
}

@test 'every line gets one row and keeps its bytes, whatever it holds' {
    printf 'cat\tdog \\ \r\n\nzebra\ncaf\xe9 cat\ncat \0 dog\nbond' >odd.txt
    tts-assign -q "$PETS" odd.txt >assigned
    cut -f4- assigned | cmp - <(cat odd.txt && echo)
    same "$(sed -n 2,3p assigned)" $'NA\tNA\tNA\t\nNA\tNA\tNA\tzebra'
    same "$(printf 'cat\rbond\rdog\r' | tts-assign -q --only "$(pet_topic)" "$PETS")" $'cat\rdog\r'
    printf '%s\n' id,text '1,"cat' 'and dog"' '' 2,bond '' >records.csv
    same "$(tts-assign -q --column text "$PETS" records.csv | cut -f1,4 | sed "s/$(pet_topic)/pet/; s/topic./money/" | paste -sd '|')" \
        $'NA\tid,text|pet\t1,"cat|pet\tand dog"|NA\t|money\t2,bond|NA\t'
    says_nothing tts-assign -q "$PETS" /dev/null
    refuses 'several documents' tts-assign --column t "$PETS" <<<'[{"t": "cat"}, {"t": "bond"}]'
}

@test 'the gain is the mean log ratio to the corpus, and is low for what no topic explains' {
    mkdir run
    cp "$PETS/counts.gz" run
    printf 'word\ttopic1\ttopic2\na\t0.5\t0\nb\t0.5\t0.5\nc\t0\t0.5\n' | gzip >run/topics.tsv.gz
    # With equal shares the corpus has a, b and c at 1/4, 1/2 and 1/4, and log 2 is 0.6931.
    same "$(printf '%s\n' 'a a' 'a b' 'a x x x' 'a c' | tts-assign -q run | cut -f3 | paste -sd ' ')" '0.6931 0.3466 0.1733 0'
    median() { tts-assign -q "$RUN" | cut -f3 | sort -n | awk '{ gain[NR] = $1 } END { print gain[int(NR / 2)] }'; }
    shuffled=$(tr -s ' ' '\n' <"$SPEECHES" | shuf --random-source="$SPEECHES" | awk '{ printf "%s%s", $0, NR % 80 ? " " : "\n" }' | median)
    holds "$(median <"$SPEECHES") > 3 * $shuffled"
}

@test 'an option that a later one replaces says so' {
    warns "-n takes one value, so '2' is ignored and '3' is used" tts-top -n 2 -n 3 "$PETS"
    says_nothing tts-top -q -n 2 -n 2 "$PETS" -o top.tsv
    says_nothing tts-fit -q -k 2 --starts 1 --tolerance 0.01 --title Pets --scale 0 -o run "$TOY"
}
