#!/usr/bin/env bats
# The C tests of tests/unit.
load common

# TTS_EMULATOR runs the tests of a build for another processor.
unit() { ${TTS_EMULATOR-} "$TTS_BUILD/tests/test_$1" "${@:2}"; }

# Runs a test of vector kernels, and shows which of them it reports.
kernels() {
    unit "$@" >reported
    [[ -s reported ]]
    awk -F ': ' '!seen[$0]++ { ran[$1] = ran[$1] " " $2 } END { for (k in ran) print "# " k " ran as:" ran[k] }' reported >&3
}

@test 'numbers are read and written as the C library has them' { unit numbers; }
@test 'a spool gives its bytes back, wherever they lie' { unit spool; }
@test 'the set of names agrees with a plain search' { unit names; }
@test 'the operator is the dense G, at every vector width, from memory or a spool' { kernels gram; }
@test 'the eigensolver finds equal eigenvalues, and passes over negative ones' { kernels eigen; }
@test 'the rough eigensolver meets its tolerance, or declines' { kernels rough; }
@test 'each EM kernel matches the plain loop, and weights are optimal' { kernels mixture; }
@test "a long document's extrapolated steps end where EM does" { kernels document_em; }
@test 'gzip gives the same bytes wherever its memory lies, and never shows its text' { unit deflate; }
@test 'EM stops when it gains little, or only fits noise' { unit convergence; }
@test 'projections and k-means meet their optimality conditions' { kernels geometry; }
@test 'the hunters find known corners, and aa those that are cut off' { kernels hunters; }
@test 'the assignment and its products match brute force, and Sinkhorn is optimal' { unit matching; }
@test 'numbers are packed and widened as by a loop over their bytes' { kernels narrow; }
@test "the guard of HDF5 counts the library's time, and not ours" {
    unit hdf5_guard
    refuses 'cells.h5 .*no headway' unit hdf5_guard stuck
}
@test "GSL's errors are our own" { refuses 'GSL failed .*non-negative' unit gsl; }

@test 'counts cut at any byte, or with any bit flipped, are refused' {
    count() { ${TTS_EMULATOR-} "$TTS_BUILD/bin/tts-count" -q - "$@" <"$TOY"; }
    count -o packed.gz
    count | cat >piped.gz
    count --plain >plain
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

@test 'a control group offers what it has free, and its cache counts as free' {
    mkdir -p proc/self sys/fs/cgroup/{job/step,memory/old}
    echo '0::/job/step' >proc/self/cgroup
    cd sys/fs/cgroup
    echo 9000 | tee job/memory.max >memory/old/memory.limit_in_bytes
    echo 8000 | tee job/memory.current >memory/old/memory.usage_in_bytes
    printf 'anon 4000\nfile 3900\nshmem 900\ninactive_file 2000\nactive_file 1000\nslab_reclaimable 100\n' >job/memory.stat
    unit budget ../../.. 4100
    echo 6000 >job/memory.high
    unit budget ../../.. 1100
    echo 1000 >job/memory.high
    unit budget ../../.. 0
    echo '7:memory:/old' >../../../proc/self/cgroup
    printf 'inactive_file 1\nactive_file 2\ntotal_inactive_file 500\ntotal_active_file 200\n' >memory/old/memory.stat
    unit budget ../../.. 1700
}

@test "the processors on offer are the least of the control groups' quotas, rounded up" {
    mkdir -p proc/self sys/fs/cgroup/{job/step,cpu/old}
    echo 'MemAvailable: 1 kB' >proc/meminfo
    echo '0::/job/step' >proc/self/cgroup
    echo 'max 100000' >sys/fs/cgroup/job/step/cpu.max
    unit budget . 1024
    echo '125000 50000' >sys/fs/cgroup/job/cpu.max
    unit budget . 1024 3
    echo 100000 | tee sys/fs/cgroup/cpu/{,old/}cpu.cfs_period_us
    echo -1 >sys/fs/cgroup/cpu/cpu.cfs_quota_us
    echo 200000 >sys/fs/cgroup/cpu/old/cpu.cfs_quota_us
    printf '3:cpuset:/old\n2:cpu,cpuacct:/\n' >proc/self/cgroup
    unit budget . 1024
    echo '2:cpu,cpuacct:/old' >proc/self/cgroup
    unit budget . 1024 2
}
