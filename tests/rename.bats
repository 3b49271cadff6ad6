# tts-rename names and merges the topics of a table, or of a whole run.
load common

RUN=$BATS_FILE_TMPDIR/run

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    tts-simulate -q -k 4 -n 100 -p 120 -o docs.txt
    (echo doc,side && seq 100 | awk '{ print $1 "," ($1 % 2 ? "odd" : "even") }') >sides.csv
    tts-fit -q -k 4 --refits 2 -n 3 --title 'My page' --meta "$PWD/sides.csv" --by side -o "$RUN" "$PWD/docs.txt"
}

header() { body "$@" | sed -n 1p | tr '\t' '|'; }
topics_of() { tail -n +2 | cut -f1 | uniq | paste -sd '|'; }
key() { gzip -cdf "$2" | sed -n "s/^# $1: //p"; }
contents() { (cd "$1" && find . -mindepth 1 \( -type f -exec cksum {} + -o -print \) | sort); }
names() { printf '%b\n' "$@" >names.txt; }
renamed() { tts-rename -q --names names.txt "$RUN/topics.tsv.gz" | header; }

@test 'merged topics are mixed by their shares, in the place of the first' {
    printf '%b\n' '# shares: 0.1 0.6 0.3' '# doc-prior: 1 2 4' '# leave-out: 0.5' '# concentration: 70' \
        'word\ttopic1\ttopic2\ttopic3' 'a\t1\t0.5\t0' 'b\t0\t0.5\t1' >topics.tsv
    names 'topic3\tx' 'topic1\tx'
    exits 0 "'x' merges 'topic1', 'topic3'" tts-rename --names names.txt topics.tsv -o merged.tsv
    same "$(body merged.tsv | xargs)" 'word x topic2 a 0.25 0.5 b 0.75 0.5'
    same "$(for name in shares doc-prior leave-out concentration; do key $name merged.tsv; done | paste -sd '|')" '0.4 0.6|5 2|0.5|70'
    same "$(printf 'doc\ttopic1\ttopic2\ttopic3\nd\t0.1\t0.7\t0.2\ne\tNA\tNA\tNA\n' | tts-rename -q --names names.txt | body | xargs)" \
        'doc x topic2 d 0.3 0.7 e NA NA'
    warns 'count equally' tts-rename --names names.txt <(body topics.tsv) -o even.tsv
    same "$(body even.tsv | xargs)" 'word x topic2 a 0.5 0.5 b 0.5 0.5'
}

@test 'a name alone changes no number, and may be swapped, changed again or taken back' {
    for table in topics weights; do
        tts-rename -q --name 1=a --name topic4='b=c' "$RUN/$table.tsv.gz" -o once.tsv
        same_output "$(body once.tsv | tail -n +2)" "$(body "$RUN/$table.tsv.gz" | tail -n +2)"
        same "$(tts-rename -q --name 'a=b=c' --name 'b=c=a' once.tsv | header | cut -d '|' -f2-)" 'b=c|topic2|topic3|a'
        same_output "$(tts-rename -q --name a=topic1 --name 'b=c=Topic 4' once.tsv | body)" "$(body "$RUN/$table.tsv.gz")"
    done
    same "$(tts-rename -q --name 1=topic3 "$RUN" -o - | tts-top | topics_of)" 'topic3|topic2|topic4'
}

@test 'the names may come from a hand, a spreadsheet, R or pandas' {
    wanted='word|Jobs, wages|topic2|cold war|topic4'
    reads() { names "$@" && same "$(renamed)" "$wanted"; }
    reads 'topic1\tJobs, wages' 'topic3\tcold war'
    reads 'topic name' 'topic1 Jobs, wages' '' '# later' 'Topic 3 cold war'
    reads '1: Jobs, wages' '3 cold war'
    reads '\xef\xbb\xbfTopic,Name\r' '1,"Jobs, wages"\r' '2,\r' '3, cold war \r'
    reads 'label;topic' 'Jobs, wages;topic1' 'cold war;topic3'
    reads '"","topic","name"' '"1","topic3","cold war"' '"2","topic1","Jobs, wages"' '"3","topic4",NA'
    reads '"topic" "name"' '"1" "topic3" "cold war"' '"2" "topic1" "Jobs, wages"'
    reads ',0' 'topic1,"Jobs, wages"' 'topic3,cold war'
    reads 'old\tnew' 'topic1\tJobs, wages' 'topic3\tcold war' 'topic3\tcold war'
    paste "$RUN/top.tsv" <(printf '%s\n' name 'Jobs, wages' '' 'cold war' '') | iconv -t UTF-16 >names.txt
    same "$(renamed)" "$wanted"
    names 'topic1 a, b' 'topic2 c, d'
    same "$(renamed)" 'word|a, b|c, d|topic3|topic4'
    names 'topic1\tWar' 'topic2\twar'
    warns "'War' and 'war' stay two" renamed
}

@test 'a bad table gets an error that names its row, and nothing is written' {
    bad() { names "${@:2}" && refuses "$1" tts-rename --names names.txt "$RUN" -o out && [[ ! -e out ]]; }
    bad "row 3: there is no topic 'topic5', only topic1 to topic4" topic,name topic1,a topic5,b
    bad "row 1: there is no topic 'topc1'" 'topc1\ta' 'topic2\tb'
    bad "row 1: there is no topic '0'" '0\ta' '1\tb'
    bad "row 2: topic1 has been named 'a' already" 'topic1 a' '1 b'
    bad "row 4: 'wages' is in no column" topic,name topic2,a topic3,b 'topic1,jobs, wages'
    bad "row 1: a topic cannot be called 'Word'" 'topic1\tWord'
    bad "row 1: 'war' is not a topic and then its name" war peace
    bad 'names no topic' topic,name
    refuses "needs a column 'topic' and a column 'name'" tts-rename --names "$RUN/top.tsv" "$RUN" -o out
    exits 2 'TOPIC=NAME' tts-rename --name war "$RUN" -o out
    exits 2 '-o is needed' tts-rename --name 1=a "$RUN"
    refuses 'neither a run' tts-rename --name 1=a "$RUN/cloud.tsv.gz"
    same "$(listing .)" names.txt
}

@test 'a merged run is whole, its tools work, and its script makes it again' {
    before=$(contents "$RUN")
    names "topic1\t=it's <b>" 'topic2\twar' 'topic4\twar'
    says_nothing tts-rename -q --names names.txt "$RUN" -o named
    same "$(contents "$RUN")" "$before"
    same "$(listing named)" "$(listing "$RUN")"
    wanted="\\=it's <b>|war|topic3"
    same "$(topics_of <named/top.tsv) $(topics_of <named/stability.tsv)" "$wanted $wanted"
    same "$(header named/weights.tsv.gz) $(header named/refits/2.tsv.gz)" "doc|$wanted word|$wanted"
    cmp named/top.tsv <(tts-top -n 3 named)
    holds "$(figure war <named/stability.tsv) > 0.8"
    grep -q '"title":"My page"' named/report.html
    grep -q '"name":"war"' named/report.html
    grep -q '"by":"side"' named/report.html
    same "$(tts-markers -q named | topics_of)" "$wanted"
    exits 0 'between 2 refits' tts-effect --by side named -o effects.tsv
    same "$(topics_of <effects.tsv)" "$wanted"
    same "$(tts-count -q --like named "$BATS_FILE_TMPDIR/docs.txt" | tts-infer -q --topics named | header)" "doc|$wanted"
    holds "$(tts-assign -q --only war named "$BATS_FILE_TMPDIR/docs.txt" | wc -l) > 20"
    rm names.txt
    mkdir again
    (cd again && bash ../named/pipeline.sh 2>/dev/null)
    for file in {topics,weights,refits/1}.tsv.gz {top,stability,meta}.tsv counts.gz; do cmp "named/$file" "again/$file"; done
}

@test "a run may be renamed where it is, twice, and is then still a fit's to replace" {
    cp -R "$RUN" run
    echo mine >run/notes.txt
    sed -i 's/odd/left/' run/meta.tsv
    says_nothing tts-rename -q --name 2=war run -o run
    same "$(cut -f2 run/stability.tsv)" "$(cut -f2 "$RUN/stability.tsv")"
    says_nothing tts-rename -q --name 3=war run -o run/
    same "$(topics_of <run/top.tsv)" 'topic1|war|topic4'
    same "$(grep -c left run/meta.tsv) $(cat run/notes.txt)" '50 mine'
    says_nothing tts-fit -q -k 2 --no-report -o run "$BATS_FILE_TMPDIR/docs.txt"
    same "$(listing run)" 'cloud.tsv.gz counts.gz meta.tsv notes.txt pipeline.sh top.tsv topics.tsv.gz warnings.txt weights.tsv.gz'
}

@test "a failure leaves the run as it was, and no file of the user's is replaced" {
    cp -R "$RUN" run
    gzip -cd "$RUN/weights.tsv.gz" | sed '$s/\t.*/\tx\t0\t0\t0/' | gzip >run/weights.tsv.gz
    before=$(contents run)
    refuses "'x' in column 2" tts-rename --name 1=a --name 2=a run -o run
    same "$(contents run)" "$before"
    mkdir mine
    echo notes >mine/top.tsv
    refuses 'mine/top.tsv is not a file that tts-fit left' tts-rename --name 1=a "$RUN" -o mine
    same "$(listing mine)" top.tsv
}

@test 'a released run can be renamed' {
    tts-rename -q --name 1=first --name 3=first "$FIXTURES/v1-runs/run" -o named
    same "$(topics_of <named/top.tsv)" 'first|topic2'
    grep -q '"name":"first"' named/report.html
}

@test 'names go to the matching topics of another fit, and through tts-refine' {
    tts-rename -q --name 1=a --name 2=b --name 3=c "$RUN" -o - | gzip -cdf >named.tsv
    body named.tsv | awk -F '\t' -v OFS='\t' 'NR == 1 { print "word\ttopic1\ttopic2\ttopic3\ttopic4"; next } { print $1, $4, $5, $2, $3 }' >other.tsv
    same_output "$(tts-rename -q --match named.tsv other.tsv | body)" "$(body named.tsv)"
    tts-refine -q --counts "$RUN/counts.gz" named.tsv --weights-out weights.tsv --top-out top.tsv -o refined.tsv
    same "$(header weights.tsv) $(topics_of <top.tsv)" 'doc|a|b|c|topic4 a|b|c|topic4'
    same "$(tts-eval l1 --by-topic refined.tsv named.tsv | tail -n +3 | cut -f1 | xargs)" 'a:a:l1 b:b:l1 c:c:l1 topic4:topic4:l1'
    # This table has lost a topic, so the second start wins.
    body named.tsv | awk -F '\t' -v OFS='\t' 'NR > 1 { $4 = $3 } 1' >poor.tsv
    exits 0 'start 2 of 2' tts-refine --counts "$RUN/counts.gz" poor.tsv other.tsv -o refined.tsv
    same "$(tts-eval l1 --by-topic refined.tsv named.tsv | grep -c '^a:a:\|^topic4:topic4:')" 2
    exits 0 "warning: '[bc]' has a likeness of only" tts-refine --counts "$RUN/counts.gz" poor.tsv other.tsv -o refined.tsv
}
