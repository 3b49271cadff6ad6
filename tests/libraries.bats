#!/usr/bin/env bats
# The corners of the libraries that the tools call.
load common

@test 'documents of one word each are named as the cause, whatever ARPACK makes of them' {
    for size in 30 97 100 300; do
        seq -f 'w%g' $size | tts-count -q -o counts.gz
        for options in '-k 2' '-k auto' '-k 2 --scale auto --doc-weights capped'; do
            # shellcheck disable=SC2086
            refuses 'documents are too short' tts-spectral $options counts.gz
        done
        same "$(tts-scree -q counts.gz | body | awk '$1 == 2 { print $2, $3 }')" '0 1'
    done
}

@test 'tts-simulate, out of memory at any point, says so and leaves nothing' {
    is_sanitized && skip 'ASan needs terabytes of address space'
    local failures=0
    for ((megabytes = 100; megabytes < 330; megabytes += 16)); do
        run bash -c "ulimit -v ${megabytes}000; OPENBLAS_NUM_THREADS=1 tts-simulate -q --threads 1 -n 1 -k 8 -p 600000 --words uniform -o out --true-topics /dev/null"
        ((status)) || break
        [[ $status == 1 && $output == *'out of memory'* && ! $(ls -A) ]] || complain "$megabytes MB: $status $output"
        failures=$((failures + 1))
    done
    ((failures > 2))
}

@test 'no two batches of a simulation are the same' {
    same "$(tts-simulate -q --seed 1015299 -n 8580 --to text | sort -u | wc -l)" 8580
}

@test 'a character that stands for several letters is converted wherever it falls' {
    # In each encoding, a word that is one character. The first two are ka with a combining ring.
    for case in EUC-JISX0213:'\xa4\xf7' SHIFT_JISX0213:'\x82\xf5' TSCII:'\x82'; do
        word=$(printf '%b' "${case#*:}")
        for lead in '' ' ' '  '; do
            { printf '%s' "$lead" && seq 60000 | LC_ALL=C sed "s/.*/$word/"; } >text
            same "$(tts-vocab -q --encoding "${case%:*}" text | body | tail -n +2 | cut -f1,2)" \
                "$(iconv -f "${case%:*}" -t UTF-8 <<<"$word")"$'\t60000'
        done
    done
}
