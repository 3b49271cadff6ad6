#!/usr/bin/env bats
# How a column of metadata is typed, and that --by, --trend, --step, --where and the plots agree.
load common
load metadata

# column_of NAME A B C D: weights, and m.csv with these values. DELIMITER is a comma by default.
column_of() {
    local d=${DELIMITER:-,}
    weights
    put m.csv "id$d$1" "a$d\"$2\"" "b$d\"$3\"" "c$d\"$4\"" "d$d\"$5\""
}

# kept CONDITION [OPTION]...: which of the documents a to d --where keeps, by m.csv.
kept() {
    put c.tsv 'doc\tword\tcount' {a,b,c,d}'\tw\t1'
    tts-filter --allow-empty --meta m.csv --where "$@" c.tsv | tts-cat -q --to tsv | body - | tail -n +2 | cut -f1 | paste -sd ' '
}

slope() { shares m.csv --trend --by "$@" | cut -d: -f3; }
BY_YEAR='2019:2:0.2 2020:2:0.8'

@test 'dates may have weekdays, names of months, zones, short years, or no day' {
    while IFS='|' read -ra dates; do
        column_of date "${dates[@]}"
        quietly "$BY_YEAR" shares m.csv --by date --step year
        quietly 'c d' kept 'date>=2020-01-01'
    done <<'END'
Fri Mar 15 14:03:09 +0000 2019|Fri Dec 20 08:00:00 +0000 2019|Fri Feb 14 09:30:00 +0000 2020|Mon Jun 15 23:10:05 +0000 2020
Fri, 15 Mar 2019 14:03:09 -0800 (PST)|Tue, 31 Dec 2019 23:00:00 GMT|Wed Jan  1 00:00:00 EST 2020|15/Jun/2020:23:10:05 +0200
2019 Mar 15|2019 Nov-Dec|2020|2020 Jun 15
3/31/19|12/25/19|1/15/20|7/4/20
31.03.19|25.12.19|15.01.20|04.07.20
15-Mar-19|Dec-19|Jan-20|4 July 20
Friday, March 15th, 2019 at 2:03 PM|Sept. 1, 2019|12:30 AM - 1 Jan 2020|the 4th of July, 2020
15. März 2019|1er décembre 2019|14 de febrero de 2020|2020年6月15日
2019-Q1|Q4 2019|2020Q1|2020-W25
20190315T140309Z|2019-12-31T23:59:59.999999-05:00|2020-01-01 00:00:00|2020-06-15T23:10Z
1552658589000|1576828800000|1581672600000|1592262605000
1552658589|1576828800.5|1581672600|1592262605
1552658589000000000|1576828800000000000|1581672600000000000|1592262605000000000
43539|43830.99|43831|43997
20190315|20191231|20200101|20200615
2019M03|2019 Spring|2020 Jun 15-21|15JUN2020:08:00:00
20190315140309|20191231235959|20200101000000|20200615231005
2019.03|2019.12|2020.01|2020.10
2019.0|2019|2020|2020.0
END
}

@test 'what only looks like a date is not one' {
    for odd in 2019-02-29 2019-13 'Mar 15' 1.2.10 1-2-10 2019_1 2019-W53 'may be 2019' '2019-03 10:00' '2019-03-15 25:00'; do
        column_of date 2019-01-01 2019-01-02 2019-01-03 "$odd"
        refuses "needs numbers, or dates.*'$odd'" slope date
    done
}

@test 'digits that may be dates are announced, with the way to the other reading' {
    column_of month 201911 201912 202001 202002
    warns "taken for dates, as years and months.*'month=number'" slope month
    near "$(slope month)" 3.33 0.01
    quietly 0.006690532 slope month --meta-type month=number
    quietly '201911:1:0.1 201912:1:0.3 202001:1:0.7 202002:1:0.9' shares m.csv --by month
    warning "plain numbers.*'month=date'" '201900:2:0.2 202000:2:0.8' shares m.csv --by month --step 100
    quietly 'b c d' kept 'month>=201912'
    warning 'taken for dates' 'c d' kept month=2020
    column_of created_at 1546300800 1577836800 1609459200 1640995200
    warns 'taken for dates, as seconds' slope created_at
    near "$(slope created_at)" 0.28 0.001
    warning 'taken for dates' 'c d' kept 'created_at>=20210101'
    sed -i 1s/created_at/reads/ m.csv
    warns "plain numbers.*'reads=date'" slope reads
    near "$(slope reads --meta-type reads=seconds)" 0.28 0.001
    column_of income 41000 42000 43000 44000
    quietly 0.00028 slope income
    refuses 'not what its --meta-type says' slope id --meta-type id=date
    exits 2 'COLUMN=TYPE, with one of text' slope income --meta-type income
    refuses "no column 'incme'" slope income --meta-type incme=text
}

@test 'the day or the month first is never guessed' {
    column_of date 1/2/2021 1/3/2021 2/1/2021 3/1/2021
    refuses "--meta-type 'date=dmy' or 'date=mdy'" kept 'date>=2021-02-01'
    refuses "--meta-type 'date=dmy'" shares m.csv --by date --step month
    quietly 'c d' kept 'date>=2021-02-01' --meta-type date=mdy
    quietly 'a b' kept 'date>=2021-02-01' --meta-type date=dmy
    quietly '2021-01:2:0.2 2021-02:1:0.7 2021-03:1:0.9' shares m.csv --by date --step month --meta-type date=mdy
    quietly b kept date=1/3/2021
    column_of date 2021-01-02 2021-01-03 2021-02-01 2021-03-01
    refuses 'the day could come first' kept 'date>=1/2/2021'
    column_of date 19-03-15 19-12-20 20-02-14 20-06-15
    warns "year is taken to come last.*'date=ymd'" slope date
    quietly "$BY_YEAR" shares m.csv --by date --step year --meta-type date=ymd
    column_of born 3/31/55 1/1/55 1/15/99 7/4/99
    warning 'from 1950 to 2049' '1955:2:0.2 1999:2:0.8' shares m.csv --by born --step year
}

@test '--where compares dates as dates, and a day covers all of its hours' {
    column_of date 3/31/2020 12/25/2021 1/15/2022 7/4/2019
    quietly 'b c' kept 'date>=2021-01-01'
    quietly 'a b c' kept 'date>7/4/2019'
    quietly 'a b d' kept 'date<=2021'
    quietly b kept 'date=Dec 2021'
    refuses "'date' has dates.*cannot compare with 'yesterday'" kept 'date>yesterday'
    column_of date '2020-12-31 10:00:00' 2020-12-30 '2021-01-01 10:00:00' 2020-12-31
    quietly 'a b d' kept 'date<=2020-12-31'
    quietly 'a d' kept date=2020-12-31
    quietly c kept 'date>2020-12-31'
    warning "cannot be decided for 1 row.*'2020-12-31'" 'a c' kept 'date>=2020-12-31 9:30 AM'
    column_of date 2021-01-01T00:30+01:00 2020-12-31T23:30-01:00 2021-01-01T00:00Z 2020-12-31T23:59Z
    quietly 'a c' kept 'date>=2021-01-01'
    quietly 'b c' kept 'date>=2021-01-01T00:00Z'
}

@test 'a value that a comparison cannot read is counted, and does not pass' {
    column_of date 2020-12-31 unknown 2021-01-01 'not provided'
    warning "cannot be decided for 2 rows.*'unknown'" c kept 'date>=2021-01-01'
    warning 'for 2 rows' c kept 'date!=2020-12-31'
    quietly b kept date=unknown
    column_of age 30 '>89' NA 50
    warning "for 1 row.*'>89'" d kept 'age>40'
    quietly 'b c d' kept 'age!=30'
    quietly c kept age=NA
    column_of when tbd soon later never
    warning 'for 4 rows' '' kept 'when>2020-01-01'
    column_of day day2 day10 day3 day4
    warning "byte by byte, so 'day10' is below 'day3'" 'c d' kept 'day>=day3'
}

@test '--where compares numbers as the column writes them' {
    DELIMITER=';' column_of bmi 18,5 31,2 30 27,9
    quietly 'b c d' kept 'bmi>25'
    quietly 'b c' kept 'bmi>27,9'
    quietly 'b c' kept 'bmi>27.900'
    column_of reads 900 12,000 950 1,500
    quietly 'b c d' kept 'reads>920'
    quietly b kept 'reads>1,500'
    column_of price '1.234,50 €' '999,00 €' '−5,00 €' '12 000,00 €'
    quietly 'a d' kept 'price>1.000'
    quietly c kept 'price<0'
    column_of mito 5% 12.5% 9% 40%
    quietly 'b d' kept 'mito>10'
}

@test 'a mark that may part thousands is announced' {
    DELIMITER=';' column_of n 900 950 1.200 1.500
    warning "point is taken to set thousands apart.*'n=decimal-point'" 0.001278237 slope n
    quietly 'a b' kept 'n>100' --meta-type n=decimal-point
    DELIMITER=';' column_of n 900 950 1,200 1,500
    warning "comma is taken for a decimal mark" 'a b' kept 'n>100'
    put m.csv 'id;n;bmi' 'a;900;18,5' 'b;950;20' 'c;1,200;20' 'd;1,500;20'
    quietly 'a b' kept 'n>100'
    column_of n 1.125 2.375 3.500 12.625
    quietly 'c d' kept 'n>3'
}

@test 'a level or an id keeps its spelling' {
    column_of version 1.1 1.1 1.10 1.10
    warning "both '1.1' and '1.10'.*'version=number'" '1.1:2:0.2 1.10:2:0.8' shares m.csv --by version
    warning 'both' 1.10:2:0.6 shares m.csv --by version --versus 1.1
    quietly 1.1:4:0.5 shares m.csv --by version --meta-type version=number
    quietly '1.1:2:0.2 1.10:2:0.8' shares m.csv --by version --meta-type version=text
    warning "takes '1.1' for another value" 'c d' kept version=1.10
    column_of code 7 7.0 007 007
    warning both '007:2:0.8 7:2:0.2' shares m.csv --by code
    column_of n 1,200 1200 1e+05 100000
    quietly '1,200:2:0.2 1e+05:2:0.8' shares m.csv --by n
    column_of date 2020 2020-01-01 2020-01-01T10:00 2020-01-02
    quietly '2020:1:0.1 2020-01-01:1:0.3 2020-01-01T10:00:1:0.7 2020-01-02:1:0.9' shares m.csv --by date
    column_of user 123456789012345678{8,8,9,9}
    quietly '1234567890123456788:2:0.2 1234567890123456789:2:0.8' shares m.csv --by user
    quietly 'c d' kept user=1234567890123456789
    quietly 'c d' kept 'user>1234567890123456788'
}

@test 'a date that is coarser than the step is named' {
    column_of date 2019-03-15 2019-03 2020 2020-01-15
    warning 'do not tell their month' '2019-03:2:0.2 2020-01:2:0.8' shares m.csv --by date --step month
    warns 'lack a day or a month' slope date
    column_of date 2019-02 2019-02 2020-01 2020-01
    quietly '2019-02:2:0.2 2020-01:2:0.8' shares m.csv --by date --step month
}

@test 'an axis of dates shows dates' {
    ticks() { tts-effect -q w.tsv --meta m.csv --by date | tts-plot -q --to svg --size 900x300 | grep -oE '>20[0-9][-.0-9 :]*<' | tr -d '<>' | sort -u | paste -sd ' '; }
    command -v gnuplot >/dev/null || skip 'no gnuplot'
    column_of date 2015-02-{05,12,19,26}
    same "$(ticks)" '2015-02-05 2015-02-12 2015-02-19 2015-02-26'
    column_of date 2015-{01,04,07,10}
    same "$(ticks)" '2015-01 2015-03 2015-05 2015-07 2015-09'
    column_of date 20{15..18}
    same "$(ticks)" '2015 2016 2017 2018'
    put m.csv id,date one,2015-02-05 two,2015-02-12 four,2015-02-19 five,2015-02-26
    tts-report -q --meta m.csv --by date "$FIXTURES/v1" | grep -E '"ticks":\[\[2015\.[0-9]+,"2015-02-05"\]' >/dev/null
}

@test 'the time of day counts in a trend, and tells levels apart' {
    column_of date '2020-01-01 00:00' '2020-01-01 12:00' '2020-01-02 12:00' '2020-01-03 00:00'
    near "$(slope date)" '0.4 * 365.2425' 0.001
    column_of date '2020-01-01 09:00' '2020-01-01 09:00' '2020-01-01 17:00' '2020-01-02 09:00'
    quietly '2020-01-01 09:00:2:0.2 2020-01-01 17:00:1:0.7 2020-01-02 09:00:1:0.9' shares m.csv --by date
}

@test 'a time may have other marks than colons, or none' {
    for time in 20190315{14,1403,140309,_140309} '2019-03-15 '{14.03.09,14h03} 2019-03-15_14-03-09 \
        '[15/Mar/2019:14:03:09 +0000]' '2:03 PM · Mar 15, 2019'; do
        column_of date "$time" "$time" "${time/2019/2020}" "${time/2019/2020}"
        quietly "$BY_YEAR" shares m.csv --by date --step year
        quietly 'c d' kept 'date>=2020-03-15 14:00'
    done
}

@test "days that R, Stata or SAS counted are not taken for a spreadsheet's in silence" {
    column_of date 17970 18250 18306 18428
    warns 'all before 1970.*days-1970' shares m.csv --by date --step year
    quietly "$BY_YEAR" shares m.csv --by date --step year --meta-type date=days-1970
    quietly a kept date=2019-03-15 --meta-type date=days-1970
    column_of date 21623 21903 21959 22081
    quietly a kept date=2019-03-15 --meta-type date=days-1960
}

@test "seasons and samples' names are not dates" {
    column_of season 2019-20 2020-21 2010-11 2011-12
    quietly 'a b d' kept 'season>=2011-12'
    column_of mouse M1_2020 M01_2020 W1_2020 W2_2020
    quietly a kept mouse=M1_2020
}

@test "other programs' marks of a missing value leave a column its type" {
    for mark in '<NA>' .a '#NULL!' '#DIV/0!' 'missing: not provided' 'restricted access' 0000-00-00; do
        column_of date "$mark" 2019-03-15 2020-02-14 2020-06-15
        quietly '2019:1:0.3 2020:2:0.8' shares m.csv --by date --step year
    done
}

@test 'a fraction that is compared with percentages gets a warning' {
    column_of share 5% 10% 20% 30%
    warning 'has percentages.*0.15%' 'a b c d' kept 'share>0.15'
    quietly 'c d' kept 'share>15'
    quietly 'a b c d' kept 'share>0.15%'
}

@test 'names that only begin with a date and a time stay apart' {
    column_of run 20200101_140309_{A,B} 20200102_140309_A{,}
    quietly '20200101_140309_A:1:0.1 20200101_140309_B:1:0.3 20200102_140309_A:2:0.8' shares m.csv --by run
    quietly a kept run=20200101_140309_A
    column_of stay '2020-01-01 2020-01-05'{,} '2020-01-01 2020-03-05'{,}
    quietly '2020-01-01 2020-01-05:2:0.2 2020-01-01 2020-03-05:2:0.8' shares m.csv --by stay
}
