#!/usr/bin/env bats
# Compressed files and archives are read as what is inside.
load common

counted() { tts-count -q "$@" | cells; }

# The names sort differently as whole paths than folder by folder.
make_folder() {
    mkdir -p docs/a docs/.git docs/__MACOSX
    for name in b a-1 a/z é {10..80}; do echo "word-$name all" >"docs/$name.txt"; done
    echo packed | xz >docs/c.txt.xz
    echo hidden | tee docs/.git/config docs/._b.txt >docs/__MACOSX/b.txt
}

@test 'every reader takes zstd, xz and bzip2, from a pipe, in one stream or several' {
    tts-count -q --plain "$TOY" -o counts
    for packer in zstd xz bzip2; do
        same_output "$({ head -c 9 "$TOY" | $packer && tail -c +10 "$TOY" | $packer; } | counted)" "$(cells <counts)"
        same_output "$($packer <counts | cells)" "$(cells <counts)"
        same "$(printf 'doc,x,y\np,1,2\nq,3,0\n' | $packer | tts-import -q | cells)" 'p:x:1 p:y:2 q:x:3'
        same_output "$(counted <($packer </dev/null) "$TOY")" "$(cells <counts)"
    done
}

@test 'a zip or a tar of one file is that file' {
    cp "$TOY" toy.txt
    zip -q one.zip toy.txt
    tar -cf one.tar toy.txt
    tar --format=v7 -cjf old.tbz toy.txt
    zip -q nested.zip old.tbz
    zip -q - - <toy.txt | cat >streamed.zip
    for file in one.zip one.tar old.tbz nested.zip streamed.zip; do
        same_output "$(counted $file)" "$(counted toy.txt)"
        same_output "$(counted <(cat $file))" "$(counted toy.txt)"
    done
    same "$(listing "$TMPDIR")" ''
}

@test 'the name of what is inside still says that it is CSV' {
    printf 'id,text\n1,fox\n' >docs.csv
    zip -q docs.zip docs.csv
    zstd -q docs.csv
    for file in docs.zip docs.csv.zst; do
        refuses 'is CSV.*--column' tts-count $file
        same "$(counted --column text $file)" '1:fox:1'
    done
}

@test 'an archive of texts is the folder, in the same order' {
    make_folder
    ln docs/b.txt docs/twin.txt
    find docs -type f | sort -r >names
    zip -q docs.zip -@ <names
    tar -czf docs.tgz -T names
    tar --zstd --format=pax -cf docs.tzst ./docs
    rm -r docs/__MACOSX
    tts-count -q --format tsv docs | body >wanted
    grep -q 'docs/c.txt.xz.packed' wanted
    for file in docs.zip docs.tgz docs.tzst; do
        LC_ALL=C tts-count -q --format tsv <(cat $file) | body | diff - wanted
    done
    refuses 'zip archive of 77 files .docs/10.txt' tts-top docs.zip
}

@test 'with --column or --lines, each file of an archive holds many documents' {
    printf 'id,text\np,fox\nq,owl\n' >a.csv
    echo '{"id": "r", "text": "hen"}' | gzip >b.jsonl.gz
    zip -q tables.zip b.jsonl.gz a.csv
    same "$(counted --column text tables.zip)" '1:fox:1 2:owl:1 3:hen:1'
    tar -cf lines.tar -C "$FIXTURES" toy.txt -C "$PWD" a.csv
    same_output "$(counted --lines lines.tar)" "$(counted --lines a.csv "$TOY")"
}

@test 'what is no text in an archive is skipped with a warning' {
    mkdir docs
    echo fox >docs/a.txt
    echo '%PDF-1.4' >docs/b.pdf
    ln -s a.txt docs/link
    zip -qj docs/copy.zip docs/a.txt
    tar -cf docs.tar docs
    same "$(counted docs.tar)" 'docs/a.txt:fox:1'
    for skipped in 'b.pdf, which is a PDF' 'link, which is a link' 'copy.zip, which is a zip'; do
        warns "skipping docs.tar/docs/$skipped" tts-count docs.tar
    done
}

@test 'documents that happen to be zips are named as what they are' {
    mkdir word
    echo words | tee '[Content_Types].xml' word/document.xml mimetype >content.xml
    zip -q -nw letter '[Content_Types].xml' word/document.xml
    zip -q sheet mimetype content.xml
    refuses 'Word document.*pandoc' tts-count letter.zip
    refuses 'OpenDocument' tts-count sheet.zip
    zip -q -P secret locked.zip mimetype
    refuses 'encrypted' tts-count locked.zip
}

@test 'a stream that is cut or damaged fails, wherever that is' {
    seq 30000 >a.txt
    seq 9 >b.txt
    zip -q packed.zip a.txt b.txt
    tar -cJf packed.txz a.txt b.txt
    for packer in zstd xz bzip2; do $packer <a.txt >packed.$packer; done
    for file in packed.*; do
        size=$(wc -c <"$file")
        for length in 12 $((size / 2)) $((size - 1)); do
            refuses 'cut short' tts-count -o out <(head -c "$length" "$file")
        done
        refuses 'damaged' tts-count -o out <(head -c $((size / 2)) "$file" && printf 'flip' && tail -c +$((size / 2 + 5)) "$file")
    done
    refuses 'cut short' tts-count -o out <(cat packed.bzip2 && head -c 5 packed.bzip2)
    for length in 600 1024; do
        refuses 'cut short' tts-count -o out <(tar -c b.txt a.txt | head -c $length)
    done
    [[ ! -e out ]]
}

@test 'what nests or unpacks without end is refused' {
    echo fox >z0
    cp z0 layers
    for i in {1..10}; do
        zip -q next.zip "z$((i - 1))"
        mv next.zip "z$i"
        gzip -n <layers >next
        mv next layers
    done
    same "$(counted z5)" '1:fox:1'
    refuses 'nested more than' tts-count z10
    refuses 'nested more than' tts-count layers
    truncate -s 100G hole
    tar -cSf hole.tar hole
    refuses 'unpacks to more than the limit' tts-count hole.tar
}

@test 'a file in a zip may not be longer than it declares' {
    seq 30000 >a.txt
    zip -qX a.zip a.txt
    # The size lies 22 bytes into the file's own header, and 24 into its entry in the list.
    for at in 22 $(($(wc -c <a.zip) - 22 - 51 + 24)); do
        printf '\1\0\0\0' | dd of=a.zip bs=1 seek="$at" conv=notrunc status=none
    done
    refuses 'damaged' tts-count a.zip
}

@test 'a text that packs very tightly is not refused' {
    awk 'BEGIN { for (i = 0; i < 2000000; i++) print "fox owl" }' >same.txt
    zip -q same.zip same.txt
    tar --zstd -cf same.tzst same.txt
    for file in same.zip same.tzst; do
        same "$(tts-vocab -q $file | body | figure fox)" 2000000
    done
}

@test 'an output that is one of the inputs is refused before any is read' {
    mkdir docs
    echo fox >docs/z.txt
    printf '\x1f\x8b' | tee docs/a.gz >cut.gz
    exits 2 'z.txt is both an input and an output' tts-count cut.gz docs/z.txt -o docs/z.txt
    exits 2 'z.txt is both an input and an output' tts-vocab docs -o docs/z.txt
}

@test 'a table of texts has a limit of fields' {
    refuses 'limit of 1048576 fields' tts-count --column text <(head -c 3000000 /dev/zero | tr '\0' , | sed 's/,/a,/g')
}

@test 'no tool is linked with a library that only some inputs need' {
    for tool in "$TTS_BUILD"/bin/tts-{count,import,filter,fit}; do
        readelf -d "$tool" | grep NEEDED >needed
        lacks -E 'hdf5|archive|jansson|expat|icu' needed
    done
}
