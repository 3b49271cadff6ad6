#!/usr/bin/env bats
# What counts keep of their text: its excerpts, and how it was read, for --like.
load common

SOTU=$SAMPLES/sotu.txt.gz
said() { tts-count -q "$@" | tts-cat -q --to text; }

# The excerpts in counts on standard input that hold the mark "Doc", each on a line.
excerpts() { gzip -cdf | grep -aoP 'Doc \d+[^\x00]*(?=\x00)'; }
has_no_excerpts() { gzip -cdf "$1" | lacks -aP 'Doc \d'; }

@test 'an excerpt is the start of the text as written, cut at a word' {
    long=$(printf ' Wörter%.0s' {1..40})
    printf '%s\n' $'  Doc 1:\tThe  Fox, www.example.org ' '' "Doc 3$long" >docs.txt
    tts-count -q --raw --excerpts docs.txt -o counts.gz
    same "$(excerpts <counts.gz)" "Doc 1: The Fox, www.example.org"$'\n'"Doc 3$(printf ' Wörter%.0s' {1..24})…"
    same_output "$(cells <counts.gz)" "$(tts-count -q --raw docs.txt | cells)"
    tts-count -q --raw docs.txt -o bare.gz
    has_no_excerpts bare.gz
    printf '经%.0s' {1..99} | tts-count -q --excerpts 2>/dev/null | tts-cat -q --plain | grep -aqF "$(printf '经%.0s' {1..66})…"
}

@test 'excerpts stay with their documents through joining, dealing and filtering' {
    for n in {1..40}; do echo "Doc $n$( ((n % 4)) || echo ' and more')"; done >docs.txt
    head -n 20 docs.txt | tts-count -q --excerpts -o a.gz
    tail -n 20 docs.txt | tts-count -q --excerpts -o b.gz
    echo 'no excerpt' | tts-count -q -o c.gz
    cat a.gz c.gz b.gz | tts-cat -q -o all.gz
    excerpts <all.gz | diff - docs.txt
    tts-cat -q --part 1/3 a.gz b.gz -o part.gz
    same_output "$(excerpts <part.gz)" "$(tts-cat -q --to text part.gz)"
    tts-filter -q --min-docs 1 --min-length 3 all.gz | excerpts | diff - <(grep more docs.txt)
    tts-threshold -q all.gz -o kept.gz
    has_no_excerpts kept.gz
}

@test 'excerpts thin out in a large corpus, alike at any thread count' {
    awk 'BEGIN { for (n = 0; n < 600000; n++) print "Doc", n % 10 }' >docs.txt
    tts-count -q --excerpts --threads 1 docs.txt -o one.gz
    tts-count -q --excerpts --threads 4 docs.txt -o four.gz
    cmp one.gz four.gz
    near "$(excerpts <one.gz | wc -l)" 419722 2000 # 200,000 (1 + ln 3)
}

@test '--like reads as the run did, when the folder has moved and the stop file is gone' {
    printf '%s\n' Congress years >stop.txt
    gzip -cd "$SOTU" >docs.txt
    mkdir run
    flags=(-q --raw --stem english --stop 'english,stop.txt' --phrases)
    tts-vocab "${flags[@]}" --min-docs 20 docs.txt | tts-count "${flags[@]}" --vocab - docs.txt | tts-cat -q -o run/counts.gz
    mv run moved
    rm stop.txt
    tts-count -q --like moved docs.txt -o again.gz
    cells <moved/counts.gz >wanted
    cells <again.gz | cmp - wanted
    tts-cat -q again.gz -o again.tsv
    for run in moved again.gz again.tsv; do
        same "$(echo 'The United States Congress taxes aardvarks' | said --like $run)" 'unit_state tax'
    done
    tts-cat --summary moved/counts.gz | lacks 'phrase\b\|stop-words'
}

@test '--like keeps to the words of a filtered run, and options given now win' {
    echo 'The Foxes and the Owls hunt' | tts-count -q --raw --stem english -o all.gz
    tts-filter -q --drop-matching owl all.gz -o some.gz
    same "$(echo 'The Owls, Foxes, Bats' | said --like all.gz)" 'owl fox bat'
    same "$(echo 'The Owls, Foxes, Foxes' | said --like some.gz)" 'fox fox'
    same "$(echo 'The Owls' | said --like all.gz --stop none)" 'the owl'
    same "$(echo 'The Owls, Bats' | said --like some.gz --vocab <(echo bat))" bat
    warns '75% of the words .* not in the vocabulary' tts-count --like some.gz <(echo cats dogs bats foxes)
}

@test '--like follows the layout where it fits the new input' {
    printf '%s\n' "id;it's text" 'a;Red fox' >old.csv
    tts-count -q --raw --column "it's text" --id-column id --delimiter ';' --encoding latin1 old.csv -o run.gz
    counted() { tts-count -q --like run.gz "$@" | cells; }
    printf "it's text;id\nCaf\xe9;b\n" >same.txt
    same "$(counted same.txt)" 'b:café:1'
    same "$(counted <(cat same.txt))" 'b:café:1'
    printf '%s\n' "year,it's text" 2001,Café >other.csv
    same "$(counted other.csv)" '1:café:1'
    echo 'Café, owl' >plain.txt
    same "$(counted plain.txt)" '1:café:1 1:owl:1'
    same "$(echo 'Café, owl' | counted)" '1:café:1 1:owl:1'
    mkdir folder
    echo Owl >folder/a
    same "$(counted folder)" 'folder/a:owl:1'
    tar -czf texts.tar.gz folder
    same "$(said --like run.gz texts.tar.gz)" owl
    printf '%s\n' id,body c,Owl >renamed.csv
    refuses "no column 'it's text'" tts-count --like run.gz renamed.csv
    same "$(counted --column body renamed.csv)" 'c:owl:1'
}

@test '--like takes counts that record only their command, and names what they lack' {
    printf '%s\n' '# kind: counts' "# command: tts-count --raw --stop 'my stop.txt' old.txt" \
        $'doc\tword\tcount' $'1\tl\'état\t1' >old.tsv
    echo "L'État voilà moi" >new.txt
    warns 'does not record its stop words.*my stop.txt' tts-count --like old.tsv new.txt
    same "$(said --like old.tsv new.txt 2>/dev/null)" "l'état"
    echo moi >'my stop.txt'
    same "$(said --like old.tsv new.txt)" "l'état voilà"
    same "$(printf '%s\n' id,text 'one,Dog dog' | tts-count -q --like "$FIXTURES/v1" | cells)" 'one:Dog:1 one:dog:1'
}

@test '--like refuses what is no model for text' {
    mkdir empty
    refuses 'empty has no counts.gz' tts-count --like empty "$TOY"
    printf '%s\n' doc,a,b x,1,2 y,3,4 | tts-import -q -o table.gz
    refuses 'read by tts-import' tts-count --like table.gz "$TOY"
    simulate
    refuses 'do not record' tts-count --like counts.gz "$TOY"
    tts-count -q "$TOY" -o run.gz
    exits 2 'run.gz is both an input and an output' tts-count --like run.gz "$TOY" -o run.gz
}
