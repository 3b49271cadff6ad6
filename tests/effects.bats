#!/usr/bin/env bats
# tts-effect. The figures to agree with are from R 4.2, with sandwich 3.0 and clubSandwich 0.5.
load common

# Leaves weights.tsv and meta.csv: 60 samples of 12 subjects, who gave from 1 to 13 each.
study() {
    awk 'BEGIN {
        print "doc\ttopic1\ttopic2\ttopic3" >"weights.tsv"
        print "sample,group,age,site,subject,date" >"meta.csv"
        split("control mild severe", groups); split("north south", sites); split("1 1 2 3 3 4 5 6 8 12 2 13", sizes)
        for (s = 1; s <= 12; s++) for (j = 1; j <= sizes[s]; j++) {
            i++
            a = 1.2 + sin(i * i) + s % 3 * 0.5 + cos(s * s) / 6; b = 1.1 + cos(7 * i) + i / 40
            printf "s%d\t%.6f\t%.6f\t%.6f\n", i, a / (a + b + 1), b / (a + b + 1), 1 / (a + b + 1) >"weights.tsv"
            printf "s%d,%s,%d,%s,p%d,%d-%02d-15\n", i, groups[s % 3 + 1], 20 + (i * 17) % 45, sites[i % 2 + 1], s,
                2000 + i / 6, i % 6 * 2 + 1 >"meta.csv"
        }
    }'
}

effect() { tts-effect weights.tsv --meta meta.csv "$@"; }
levels() { awk -F '\t' '$1 == "topic1" { print $2 ":" $3 }' | paste -sd ' '; }

# agrees TOPIC LEVEL 'FIGURE...': the table on standard input has these, from `estimate` on.
agrees() {
    local found wanted i
    read -ra found < <(awk -F '\t' -v topic="$1" -v level="$2" '$1 == topic && $2 == level' | cut -f4-)
    read -ra wanted <<<"$3"
    for i in "${!wanted[@]}"; do near "${found[i]}" "${wanted[i]}" 1e-5 || return; done
}

# column_of VALUE...: weights for as many documents, and a table whose column x has these values.
column_of() {
    seq $# | awk 'BEGIN { print "doc\ttopic1\ttopic2" } { print "d" $1 "\t" $1 / 100 "\t" 1 - $1 / 100 }' >weights.tsv
    printf '%s\n' "$@" | awk 'BEGIN { print "doc;x" } { print "d" NR ";" $0 }' >meta.csv
}

@test 'shares, differences, trends and q agree with R' {
    study
    same "$(effect --by group | sed -n 1p)" "$(printf 'topic\tlevel\tdocuments\testimate\tlow\thigh')"
    effect --by group | agrees topic1 mild '0.3376973 0.292377 0.3830176'
    effect --by group --adjust age --adjust site | agrees topic1 severe '0.4446204 0.3702084 0.5190323'
    effect --by group --versus control --adjust age --adjust site >table
    same "$(levels <table)" 'mild:21 severe:12'
    agrees topic1 severe '0.1137349 0.02497817 0.2024916 0.01297451 0.07784708' <table
    near "$(awk '$1 $2 == "topic3mild" { print $8 }' table)" 0.48491287 1e-5
    effect --by date --trend | agrees topic2 date '0.02011986 0.01022893 0.03001078 0.0001431474'
}

@test 'clustered errors agree with R, with the subjects as a term too' {
    study
    flags=(--by group --versus control --adjust age --adjust site --cluster subject)
    effect "${flags[@]}" | agrees topic1 severe '0.11373 -0.02815 0.25562 0.087759284'
    effect "${flags[@]}" --cr1 | agrees topic1 severe '0.1137349 0.02437513 0.2030946 0.01723281'
    near "$(effect --by date --trend --cluster subject | awk '$1 == "topic2" { print $7 }')" 0.01977037 1e-6
    effect --by site --versus north --adjust subject --cluster subject >table
    near "$(awk '$1 == "topic1" { print $7 }' table)" 0.01210615 1e-6
}

# Each of three sites has most of 120 subjects. These figures are from the first release, which
# formed every matrix of the formulas in full.
@test 'clusters that hold many levels give the errors of the plain formulas' {
    awk 'BEGIN {
        print "doc\ttopic1\ttopic2" >"weights.tsv"; print "doc,group,subject,site,age" >"meta.csv"
        for (i = 1; i <= 900; i++) {
            share = 0.5 + sin(i * i) / 3; printf "d%d\t%.4f\t%.4f\n", i, share, 1 - share >"weights.tsv"
            print "d" i ",g" (cos(i * i * 3) > 0) ",p" int(60 + 60 * sin(i * 7)) ",s" int(i * i / 7) % 3 "," i * 17 % 45 >"meta.csv"
        }
    }'
    effect --by group --versus g0 --adjust subject --adjust age --cluster site | agrees topic1 g1 '-0.03946204 -0.1429456 0.06402155'
    effect --by subject --versus p0 --cluster site | agrees topic1 p119 '-0.01542075 -0.3153412 0.2844997'
    effect --by subject --adjust age --cluster site | agrees topic1 p119 '0.49622 0.2249755 0.7674646'
}

# Each group has three weights, 0.01 apart. So HC3 gives its mean a standard error of 0.01 / sqrt(2),
# and the difference of the two one of 0.01. The quantiles are Student's, for 4 degrees of freedom.
@test '--confidence sets the width of the intervals, and leaves p as it is' {
    column_of a a a b b b
    for pair in 0.5:0.740697 0.9:2.131847 0.95:2.776445 0.99:4.604095; do
        confidence=${pair%:*} t=${pair#*:}
        effect --by x --confidence "$confidence" | agrees topic1 a "0.02 0.02-$t*0.00707107 0.02+$t*0.00707107"
        effect --by x --versus a --confidence "$confidence" | agrees topic1 b "0.03 0.03-$t*0.01 0.03+$t*0.01 0.03994197"
    done
    exits 2 '--confidence' effect --by x --confidence 95
}

# Each of 1,000 topics is a trial, in which the groups do not differ. The weights are past the size
# that is held in memory, and each subject's documents are far apart.
@test 'intervals cover 93 to 97 times in 100, with few and uneven clusters too' {
    for spread in 0 1; do
        awk -v spread=$spread 'function random() { return (seed = (seed * 16807) % 2147483647) / 2147483647 }
        BEGIN {
            seed = 1; printf "doc"; for (k = 1; k <= 1000; k++) printf "\ttopic%d", k; print ""
            print "doc,group,subject" >"meta.csv"
            for (s = 0; s < 12; s++) for (k = 1; k <= 1000; k++) own[s, k] = spread * (random() + random()) / 2
            for (i = 1; i <= 600; i++) {
                s = int(12 * random() ^ 1.7); print "d" i ",g" s % 2 ",p" s >"meta.csv"
                printf "d%d", i; for (k = 1; k <= 1000; k++) printf "\t%.3f", own[s, k] + random(); print ""
            }
        }' >weights.tsv
        covered() { effect -q --by group --versus g0 "$@" | awk 'NR > 1 { n += $5 < 0 && 0 < $6 } END { print n / 10 }'; }
        if ((spread)); then
            near "$(covered --cluster subject)" 95 2
            holds "$(covered) < 70"
            holds "$(covered) > 20"
        else
            near "$(covered)" 95 2
        fi
    done
}

@test 'rows are joined by name, and all that is left out is counted' {
    study
    effect -q --by group >wanted
    { head -n 1 meta.csv && tail -n +2 meta.csv | sort -r; } | awk -F , -v OFS='\t' '{ print $2, $3, $1 }' >moved.tsv
    tts-effect -q --meta moved.tsv --by GROUP <weights.tsv | cmp - wanted
    sed '1i Who,,What,,,' meta.csv | tts-effect -q weights.tsv --meta - --by group | cmp - wanted
    sed '2s/mild/Mild/' meta.csv >slip.csv
    warns "'Mild' and 'mild'" tts-effect weights.tsv --meta slip.csv --by group
    sed -i '/^s5,/d; s/^s6,[a-z]*/s6,NA/; s/^\(s7,[a-z]*\),[0-9]*/\1,unknown/; $a s99,mild,1,north,p1,' meta.csv
    sed -i 's/^s8\t.*/s8\tNA\tNA\tNA/' weights.tsv
    exits 0 '56 of 60 documents; left out 1 with no row.*1 with no weights.*1 with no value of group, 1 with no value of age' \
        effect --by group --adjust age
    exits 0 "1 of 60 rows name no document, such as 's99'" effect --by group
    echo s9,control,1,north,p1, >>meta.csv
    refuses "gives 's9' two values of 'group'" effect --by group
}

@test 'numbers and dates come in their order, in any spelling, and gather into ranges' {
    column_of 10 9 -1,5 9,0 10 -1,5
    same "$(effect -q --by x | levels)" '-1,5:2 9:2 10:2'
    same "$(effect -q --by x --versus 9.0 | levels)" '-1,5:2 10:2'
    same "$(effect -q --by x --step 5 | levels)" '-5:2 5:2 10:2'
    column_of day10 day2 =x day2
    same "$(effect -q --by x | levels)" '\=x:1 day2:2 day10:1'
    for dates in '2021-01-31|2020-12-01|2021-01-02' '31.01.2021|01.12.2020|02.01.2021' '1/31/2021|12/1/2020|1/2/2021' \
        '31/1/2021|1/12/2020|2/1/2021' 'January 31, 2021|Dec 1, 2020|Jan 2, 2021' '2021-01-31T08:00:00Z|2020-12-01 23:59|2021-01-02'; do
        IFS='|' read -ra values <<<"$dates"
        column_of "${values[@]}"
        same "$(effect -q --by x --step month | levels)" '2020-12:1 2021-01:2'
    done
    column_of 1/2/2021 3/4/2021 5/6/2021
    refuses 'the day could come first or the month' effect --by x --trend
    column_of 1 2 '>89' 4
    refuses "needs numbers.*'>89'" effect --by x --trend
    column_of {1961..2020}
    same "$(effect -q --by x | levels)" '1960:19 1980:20 2000:20 2020:1'
    effect --by x --trend | agrees topic1 x 0.01
}

@test 'what cannot be estimated is NA or an error, and never a number' {
    study
    same "$(effect -q --by subject | awk '$1 $2 == "topic1p1" { print $5, $6 }')" 'NA NA'
    warns 'no interval for 3 of 3' effect --by group --cluster group
    refuses 'cannot be told' effect --by group --adjust subject
    effect -q --by site --adjust subject >wanted
    effect -q --by site --adjust subject --adjust group | cmp - wanted
    exits 0 "'age' as 45 groups" effect --by site --adjust 'factor(age)'
    refuses "no level 'healthy', only 'control', 'mild', 'severe'" effect --by group --versus healthy
    refuses "no column 'colour'" effect --by colour
    exits 2 'neither --versus' effect --by age --trend --versus 1
    exits 2 '--meta is needed' tts-effect --by age weights.tsv
    awk -v OFS='\t' '{ print $1, NR == 1 ? $2 : 1 }' weights.tsv >one.tsv
    same "$(tts-effect -q one.tsv --meta meta.csv --by site --versus north | tail -n 1 | cut -f4-)" "$(printf '0\t0\t0\tNA\tNA')"
}

@test 'a run folder brings its weights and its metadata' {
    study
    mkdir run
    gzip <weights.tsv >run/weights.tsv.gz
    exits 2 'run has no meta.tsv' tts-effect run --by group
    tr , '\t' <meta.csv >run/meta.tsv
    effect -q --by group >wanted
    tts-effect -q run --by group | cmp - wanted
    exits 2 'both an input' tts-effect run --by group -o run/meta.tsv
    refuses 'has no weights.tsv.gz' tts-effect . --meta meta.csv --by group
}
