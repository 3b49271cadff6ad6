#!/usr/bin/env bats
# Words as the corners of a cloud, in tts-recover and tts-plot.
load common

small_cloud() {
    printf '%s\n' 'kind|word|frequency|weight|r1|r2' 'word|tax|.3|1|0|0' 'word|OTU 12|.2|1|1|0' 'word|1990|.2|1|0|1' \
        'word|\=a\x22b|.2|1|1|1' 'word|the|.1|1|.25|.25' | tr '|' '\t' >cloud.tsv
}

corners() { tts-recover -q --vertices "$1" --cloud-out used.tsv -o topics.tsv cloud.tsv && grep ^vertex used.tsv | cut -f5,6 | tr '\t' , | paste -sd ' '; }

@test 'a list of words gives the corners, in its order, however it is written' {
    small_cloud
    same "$(corners '1990,tax, OTU 12')" '0,1 0,0 1,0'
    for list in '1990\ntax\nOTU 12\n' '1990,tax,OTU 12' 'word\r\n1990\r\ntax\r\n\r\nOTU 12\r\n' '"","x"\n"1","1990"\n"2","tax"\n"3","OTU 12"\n'; do
        same "$(printf '%b' "$list" | corners -)" '0,1 0,0 1,0'
    done
    same "$(corners <(echo the tax 1990))" '0.25,0.25 0,0 0,1'
    same "$(corners <(printf 'tax\n=a"b\n1990\n'))" '0,0 1,1 0,1'
    same "$(corners <(cut -f2 cloud.tsv | sed -n '2p; 4,5p'))" '0,0 0,1 1,1'
}

@test 'an unknown, repeated or missing corner is named' {
    small_cloud
    for tool in tts-recover tts-plot; do
        refuses "no word 'Tax', 'war'" $tool --vertices Tax,1990,war cloud.tsv
        refuses "no word 'war'" $tool --vertices <(printf 'war\ntax\n1990\n') cloud.tsv
        refuses "'tax' twice" $tool --vertices tax,1990,tax cloud.tsv
        refuses 'has 2 words.*needs 3' $tool --vertices tax,1990 cloud.tsv
    done
    refuses 'affinely dependent' tts-recover --vertices 'tax,the,=a"b' --cloud-out used.tsv cloud.tsv
    same "$(ls)" cloud.tsv
}

@test 'the cloud that is written gives the same topics again' {
    small_cloud
    corners 1990,tax,'OTU 12'
    same "$(tts-recover -q used.tsv | body -)" "$(body topics.tsv)"
    exits 2 'both an input and an output' tts-recover --cloud-out used.tsv used.tsv
}

@test 'tts-plot labels the chosen corners, without the escapes of the table' {
    small_cloud
    tts-plot -q --vertices 'tax,=a"b,1990' cloud.tsv -o plot.svg
    grep -F '>2 =a"b<' plot.svg
}

@test 'a run folder stands for its cloud' {
    tts-recover -q "$FIXTURES/v1" -o topics.tsv
    tts-plot -q "$FIXTURES/v1" >plot
    same "$(body topics.tsv)" "$(tts-recover -q "$FIXTURES/v1/cloud.tsv.gz" | body -)"
    same "$(<plot)" "$(tts-plot -q "$FIXTURES/v1/cloud.tsv.gz")"
    refuses 'has no cloud.tsv.gz' tts-recover .
}
