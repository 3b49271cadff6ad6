#!/usr/bin/env bats
# Texts in JSON Lines and in arrays of JSON objects.
load common

rows() { printf '%s\n' "$@"; }
counted() { tts-count -q "$@" | cells; }

@test 'every layout of the same records gives the same counts' {
    local a='{"id": "p", "text": "fox owl"}' b='{"text": "owl", "id": "q"}'
    rows "$a" "$b" >form1
    rows "[$a,$b]" >form2
    rows '[' "  $a," '  {' '    "text": "owl",' '    "id": "q"' '  }' ']' >form3
    printf '\xef\xbb\xbf%s\r\n\r\n%s' "$a" "$b" >form4
    rows "[$a]" "[$b]" >form5
    iconv -t UTF-16 form3 >form6
    zstd -q <form1 >form7
    rows '// a remark' '```json' "$a" '# [another]' "$b" '```' >form8
    for file in form?; do
        same "$(counted --column text --id-column id <"$file")" 'p:fox:1 p:owl:1 q:owl:1'
    done
}

@test 'null, NaN and a missing key keep their rows' {
    rows '{"text": null}' '{"text": NaN, "x": -Infinity}' '{}' 'null' '{"text": ""}' '{"text": "fox"}' >docs
    same "$(counted --column text docs)" '6:fox:1'
    exits 0 "2 of 6 records have no 'text'" tts-count --column text docs
}

@test 'escapes are decoded, and none is refused' {
    rows '{"text": "caf\u00e9\n\ud83d\ude00\tx\u0000y \ud83d \/ \\u0000"}' >docs
    same "$(counted --column text docs)" '1:/:1 1:\\u0000:1 1:café:1 1:x:1 1:y:1 1:�:1 1:😀:1'
    printf '{"text": "caf\xe9"}\n' >latin
    same "$(counted --column text latin)" '1:café:1'
    warns 'not UTF-8' tts-count --column text latin
}

@test 'a path goes into objects and lists' {
    rows '{"a": {"b": "in"}, "c.d": "dot", "Up": "case", "t": ["x", ["y"]], "m": [{"s": "hi"}, {"s": "ho"}]}' '{"a": null}' >docs
    same "$(counted --column a.b --column c.d --column up docs)" '1:case:1 1:dot:1 1:in:1'
    same "$(counted --column t --column m.s docs)" '1:hi:1 1:ho:1 1:x:1 1:y:1'
    same "$(counted --column m.2.s docs)" '1:ho:1'
    refuses "'a' holds an object.*'b'" tts-count --column a docs
    same "$(rows '["fox", "owl"]' | counted --column .)" '1:fox:1 2:owl:1'
    same "$(rows '["fox", "owl"]' '["a", "b"]' | counted --column 2)" '1:owl:1 2:b:1'
}

@test 'a number is an id as it is spelled' {
    rows '{"id": 18446744073709551617, "t": "a"}' '{"id": 1.10, "t": "b"}' '{"id": -7, "t": "c"}' '{"t": "d"}' >docs
    same "$(counted --column t --id-column id docs)" '1.10:b:1 18446744073709551617:a:1 4:d:1 \-7:c:1'
}

@test 'the keys are listed when none is named, or a wrong one' {
    rows '{"id": 1, "user": {"name": "x"}}' '{"body": "y"}' >docs
    refuses "--column .*'id', 'user.name', 'body'" tts-count docs
    refuses "no column 'text', only 'id', 'user.name', 'body'" tts-vocab --column text docs
    refuses "no column 'key'" tts-count --column body --id-column key docs
    refuses "'data.text'.*jq" tts-count --column text <(rows '{"data": [{"text": "a"}, {"text": "b"}]}')
    warns 'one record' tts-count --column text <(rows '{"text": ["a", "b"]}')
}

@test 'broken JSON is refused at its line, and nothing is written' {
    refuses ':2: .*not valid JSON' tts-count --column t -o out <(rows '{"t": "a"}' '{"t": oops}')
    refuses ':2: .*no end' tts-count --column t -o out <(rows '{"t": "a"}' '{"t": "b' '{"t": "c"}')
    refuses ':2: .*cut short' tts-count --column t -o out <(rows '{"t": "a"}' '{"t": "b"')
    refuses 'array has no end' tts-count --column t -o out <(printf '[{"t": "a"},{"t": "b"}')
    refuses 'not valid JSON.*depth' tts-count --column t -o out <(printf '{"t": %s1%s}' "$(printf '[%.0s' {1..5000})" "$(printf ']%.0s' {1..5000})")
    same "$(listing .)" ''
}

@test 'an array on one line may be longer than the limit of a line' {
    awk 'BEGIN { pad = sprintf("%7000s", ""); printf "["; for (i = 0; i < 10000; i++) printf "{\"t\":\"\\ud83d\\ude00 w\"%s},", pad; print "{}]" }' >docs
    same "$(tts-vocab -q --column t docs | body | tail -n +2 | paste -sd ' ')" $'w\t10000\t10000 😀\t10000\t10000'
}
