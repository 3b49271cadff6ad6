#!/usr/bin/env bats
# The C tests of tests/unit.
load common

unit() { "$TTS_BUILD/tests/test_$1" "${@:2}"; }

@test 'numbers are read and written as the C library has them' { unit numbers; }
@test 'the set of names agrees with a plain search' { unit names; }
@test 'the operator is the dense G, at every vector width, from memory or a spool' { unit gram; }
@test 'the eigensolver finds equal eigenvalues, and passes over negative ones' { unit eigen; }
@test 'each EM kernel matches the plain loop, and weights are optimal' { unit mixture; }
@test 'projections and k-means meet their optimality conditions' { unit geometry; }
@test 'the hunters find known corners, and aa those that are cut off' { unit hunters; }
@test 'the assignment matches brute force, and Sinkhorn is optimal' { unit matching; }

@test 'counts cut at any byte, or with any bit flipped, are refused' {
    tts-count -q - -o packed.gz <"$TOY"
    tts-count -q - <"$TOY" | cat >piped.gz
    tts-count -q - --plain <"$TOY" >plain
    for file in packed.gz piped.gz plain; do unit damage counts "$file"; done
}

@test 'tables cut at any byte, or with any bit flipped, are refused' {
    for kind in cloud topics weights; do unit damage "$kind" "$FIXTURES/v1/$kind.tsv.gz"; done
}

@test 'the memory on offer is the least of the machine and its control groups' {
    mkdir -p proc/self sys/fs/cgroup/{job/step,memory/old}
    printf 'MemTotal: 9000 kB\nMemAvailable:    8000 kB\n' >proc/meminfo
    unit budget . 8192000
    echo '0::/job/step' >proc/self/cgroup
    echo max >sys/fs/cgroup/job/step/memory.max
    echo 5000000 >sys/fs/cgroup/job/memory.max
    unit budget . 5000000
    echo '7:memory:/old' >proc/self/cgroup
    echo 3000000 >sys/fs/cgroup/memory/old/memory.limit_in_bytes
    unit budget . 3000000
}
