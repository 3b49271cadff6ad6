#!/usr/bin/env bats
# What lies between tts-plot and gnuplot.
load common

@test "the user's own gnuplot settings change no picture" {
    printf 'k\teigenvalue\n1\t5\n2\t2\n3\t1\n' >scree.tsv
    HOME=$PWD tts-plot -q scree.tsv -o before.svg
    printf '%s\n' 'set datafile separator ","' 'set grid' 'set output "stray"' >.gnuplot
    HOME=$PWD GNUTERM=nonsense says_nothing tts-plot -q scree.tsv -o after.svg
    cmp before.svg after.svg
    [[ ! -e stray ]]
}

@test 'no word or title is markup in SVG' {
    printf '%s\t0.25\t0.25\n' ']]>' '&#x41;' '&#xZ' $'a\xef\xbf\xbfb' | cat <(printf 'word\ttopic1\ttopic2\n') - >topics.tsv
    tts-plot -q --title $'caf\xe9 ]]>' topics.tsv -o plot.svg
    for text in ']]&gt;' '&amp;#x41;' '&amp;#xZ' 'a?b' 'caf? ]]&gt;'; do grep -qF ">$text<" plot.svg; done
    lacks -F ']]>' plot.svg
    printf 'k\teigenvalue\n1\t5\n2\t2\n3\t1\n' >scree.tsv
    for title in --help -V -e 'a\nb'; do
        tts-plot -q --title="$title" scree.tsv -o plot.svg
        grep -qF -- ">$title<" plot.svg
    done
}
