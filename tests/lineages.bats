#!/usr/bin/env bats
# Finding a rank in lineages that have more ranks than seven, or fewer.
load common

# at_rank RANK LINEAGE...: the words' counts, where the Nth lineage has 2^N.
at_rank() {
    printf '%s\n' "${@:2}" | awk '{ print "ASV" NR "\t" $0 }' >taxa.tsv
    awk 'BEGIN { print "#OTU ID\ts" } { print $1 "\t" 2 ^ NR + 1 }' taxa.tsv >t.tsv
    tts-import -q --taxonomy taxa.tsv --rank "$1" t.tsv 2>&1 -o counts.gz && cells <counts.gz | sed 's/\<s://g'
}

LOWER='Dinophyceae;Gymnodiniales;Gymnodiniaceae;Gyrodinium;Gyrodinium_spirale'

@test "PR2's nine ranks and its eight" {
    local up
    for up in 'Eukaryota;TSAR;Alveolata;Dinoflagellata' 'Eukaryota;TSAR;Alveolata'; do
        set -- "$up;$LOWER" "$up;Dinophyceae;Gymnodiniales;Kareniaceae;Karenia;brevis" "$up;Syndiniales"
        same "$(at_rank genus "$@")" 'Gyrodinium:3 Karenia:5 Syndiniales_unclassified:9'
        same "$(at_rank species "$@")" 'Gyrodinium_spirale:3 Karenia_brevis:5 Syndiniales_unclassified:9'
        same "$(at_rank class "$@")" 'Dinophyceae:8 Syndiniales:9'
        same "$(at_rank phylum "$@")|$(at_rank domain "$@")|$(at_rank 2 "$@")" 'Alveolata:17|Eukaryota:17|TSAR:17'
    done
    exits 0 'taking level 7 for the genus' tts-import --taxonomy taxa.tsv --rank genus t.tsv
}

@test 'a domain and a kingdom, a strain, or no kingdom at all' {
    same "$(at_rank genus 'Eukaryota;Metazoa;Chordata;Mammalia;Primates;Hominidae;Homo')" Homo:3
    same "$(at_rank genus 'E;T;A;D;C;O;Clade-I;Pelagomonas;Pelagomonas_calceolata')" Pelagomonas:3
    same "$(at_rank genus 'Bacteria;P;C;O;Bacillaceae;Bacillus;Bacillus cereus;ATCC 14579')" Bacillus:3
    same "$(at_rank genus 'Firmicutes;Bacilli;Bacillales;Bacillaceae;Bacillus')" Bacillus:3
    same "$(at_rank phylum 'Firmicutes;Bacilli;Bacillales;Bacillaceae;Bacillus')" Firmicutes:3
    refuses 'lineages have no kingdom' tts-import --taxonomy taxa.tsv --rank kingdom t.tsv
}

@test 'lineages whose ranks cannot be told get a warning' {
    [[ $(at_rank genus 'A;B;C;D;E;F;G;H;I') == *'warning: '*'level 6 for the genus, but 1 of the 1 lineages'* ]]
    [[ $(at_rank genus 'B;P;C;O;Bacillaceae;Bacillus' "E;T;A;D;$LOWER") == *'warning: '*'1 of the 2 lineages'* ]]
    same "$(at_rank 8 'A;B;C;D;E;F;G;H;I')" H:3
}

@test 'prefixes and heads name the ranks, wherever they stand' {
    same "$(at_rank genus 'd__E;sg__TSAR;p__P;ps__Q;c__C;sf__S;f__Faceae;fs__Finae;g__G' 'd__E;p__P;f__Faceae;fs__Finae')" 'Faceae_unclassified:5 G:3'
    same "$(at_rank domain 'd__E;sp__X;p__P')" E:3
    printf '%s\n' id,Domain,Supergroup,Class,Family,Genus ASV1,E,TSAR,Faceae,F,G >taxa.csv
    same "$(tts-import -q --taxonomy taxa.csv --rank genus t.tsv | cells)" s:G:3
    { echo "id$(seq -f ,Rank%g -s '' 9)" && echo "ASV1,E,T,A,D,${LOWER//;/,}"; } >taxa.csv
    same "$(tts-import -q --taxonomy taxa.csv --rank genus t.tsv | cells)" s:Gyrodinium:3
}
