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
        # Some builds of OpenBLAS take more than this as they load, before any code of ours has run.
        bash -c "ulimit -v ${megabytes}000; OPENBLAS_NUM_THREADS=1 tts-simulate --version" || continue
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
        [[ $case == TSCII:* ]] && grep -q libiconv_open "$TTS_BUILD/bin/tts-vocab" && continue # GNU libiconv lacks it
        word=$(printf '%b' "${case#*:}")
        for lead in '' ' ' '  '; do
            { printf '%s' "$lead" && seq 60000 | LC_ALL=C sed "s/.*/$word/"; } >text
            same "$(tts-vocab -q --encoding "${case%:*}" text | body | tail -n +2 | cut -f1,2)" \
                "$(iconv -f "${case%:*}" -t UTF-8 <<<"$word")"$'\t60000'
        done
    done
}

@test 'a library that cannot be loaded is named with a package that scripts/bootstrap installs' {
    local name
    mkdir broken
    while read -r name; do touch "broken/$name"; done < <(grep -o 'lib[^"]*' "$TTS_BUILD/sonames.c")
    names_package() {
        LD_LIBRARY_PATH=broken refuses "cannot be loaded.*install the package $1\$" "${@:2}"
        grep -F "|$1|" "$PROJECT/scripts/bootstrap"
    }
    names_package libhdf5-dev tts-import "$FIXTURES/matrices/csr.h5ad.gz"
    names_package libarchive-dev tts-import "$FIXTURES/matrices/book.xlsx"
    names_package libicu-dev tts-count --raw <<<'我们今天在北京学习中文'
}

@test 'sound data that libarchive cannot unpack is named, with the way round' {
    echo 'oak elm' | zstd -q --long=31 >long.zst
    refuses "zstd with a window.*'zstd -dc --long=31'" tts-count long.zst
    same "$(zstd -dc --long=31 long.zst | tts-count -q | cells)" '1:elm:1 1:oak:1'
    same "$(echo 'oak elm' | zstd -q --long=27 | tts-count -q | cells)" '1:elm:1 1:oak:1'
    # with_method NUMBER: a zip gives its file's method in the file's header and in its list.
    with_method() {
        local list at
        rm -f toy.zip
        zip -qj toy.zip "$TOY"
        list=$(grep -abo $'PK\x01\x02' toy.zip | tail -n 1 | cut -d: -f1)
        for at in 8 $((list + 10)); do printf '%b' "$1" | dd of=toy.zip bs=1 seek="$at" conv=notrunc status=none; done
    }
    with_method '\x09'
    refuses 'is a zip packed with Deflate64.*unzip' tts-count toy.zip
    with_method '\x06'
    refuses 'method that is not read.*7z' tts-count toy.zip
}
