#!/usr/bin/env bats
# Inputs on which a fuzzer found a fault. Some of the faults show only under clang's sanitizers.
load common

@test 'a table of zeros, transposed' {
    refuses 'no counts but zeros' tts-import --docs-in columns <(printf 'sample,a,total\ns,0,0\n')
}

@test 'a MALLET file of blank lines' {
    refuses 'no documents' tts-count --mallet <(printf '\n \n')
}
