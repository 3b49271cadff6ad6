#!/usr/bin/env bats
# Every tool opens a run folder and a sweep that an earlier release wrote.
load common

# The tests work on a copy, since some of them write into the folders.
copy_runs() { cp -r "$FIXTURES"/v1-runs/* .; }

PHRASES='green_house|new_york|olive_oil'

@test 'a released run: the tools for counts open it, with its names, excerpts and phrases' {
    copy_runs
    for run in run sweep sweep/k2; do
        same "$(tts-cat --summary $run | figure tokens)" 504
        same "$(tts-filter --meta $run/meta.tsv --where place=garden $run | tts-cat --summary | figure documents)" 12
        same "$(echo 'The olive oil of New York' | tts-count --like $run | cells)" '1:new_york:1 1:olive_oil:1'
        same "$(echo 'A green house' | tts-vocab --like $run | body | tail -n +2 | cut -f1)" green_house
        tts-meta --meta places.csv $run | body | cmp - <(body $run/meta.tsv)
    done
    same "$(tts-cat --to mtx run -o run.mtx && tts-import run.mtx | cells)" "$(tts-cat run | cells)"
    same "$(tts-top --documents -n 1 run | awk -F '\t' '$2 == "n11" { print $4 }')" \
        "$(sed -n 's/^n11,"\(.*\)"/\1/p' notes.csv)"
}

@test 'a released run: the stages of the fit open it' {
    copy_runs
    for run in run sweep/k3; do
        tts-threshold $run | tts-spectral -k 3 | tts-vertex | tts-recover -o afresh.tsv
        tts-vertex $run | tts-recover -o hunted.tsv
        tts-recover $run -o recovered.tsv
        tts-refine --counts $run $run -o refined.tsv
        for topics in afresh.tsv hunted.tsv recovered.tsv refined.tsv; do near "$(l1 $topics $run)" 0 0.3; done
        same "$(tts-scree $run | body | sed -n 2p | cut -f1)" 1
        near "$(tts-infer --topics $run $run | body | figure n11)" "$(body $run/weights.tsv.gz | figure n11)" 0.001
    done
}

@test 'a released run: the tools that analyse and draw open it, with its metadata' {
    copy_runs
    for run in run sweep/k3; do
        same "$(word_sets 1 $run)" "$PHRASES"
        same "$(tts-markers -n 1 $run | body | tail -n +2 | cut -f2 | sort | paste -sd '|')" "$PHRASES"
        near "$(tts-effect $run --by place | awk '$1 == "topic1" && $2 == "kitchen" { print $4 }')" 0.99307 1e-5
        same "$(tts-eval labels $run $run | figure nmi)" 1
        holds "$(tts-eval perplexity $run $run | figure perplexity) < 20"
        same "$(tts-simulate --topics $run --weights $run -N 10 | tts-cat --summary | figure tokens)" 360
        for show in cloud words; do tts-plot --to svg --show $show $run | grep -c olive_oil; done
        tts-plot --to svg --show scree $run | grep -c '</svg>'
        tts-plot --to svg --by place $run | grep -c harbour
        tts-report --by place $run -o page.html
        for text in olive_oil kitchen 'The oven, flour, recipe'; do grep -c "$text" page.html; done
    done
}

@test 'a released sweep: its fits are compared again, and its tables are drawn' {
    copy_runs
    tts-align sweep/k2 sweep/k3 | body | cut -f1-5 | cmp - <(body sweep/alignment.tsv | cut -f1-5)
    same "$(tts-eval sweep sweep/k2 sweep/k3 | body | cut -f1 | paste -sd ' ')" 'k 2 3'
    tts-plot sweep | grep -i perplexity
    tts-plot sweep/alignment.tsv | grep 'K = 3'
    tts-report sweep/k3 sweep/k2 | grep -c '"flow":'
}

@test 'tts-fit knows a released run and a released sweep as its own, and refits them in place' {
    copy_runs
    for run in run sweep; do
        tts-fit -k 3 -o $run $run
        same "$(word_sets 1 $run)" "$PHRASES"
        same "$(tts-eval labels $run $run | figure nmi)" 1
    done
    [[ ! -e sweep/k2 && ! -e sweep/sweep.tsv ]]
}
