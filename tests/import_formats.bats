#!/usr/bin/env bats
# The formats that each field saves. fixtures/matrices/make.py wrote the files.
load common

FILES=$FIXTURES/matrices
CLEAN='c1:a:1 c1:c:3 c1:d:2 c2:b:300 c3:a:4 c3:b:1 c3:c:2 c3:d:7'
imported() { tts-import -q "$@" | cells; }
is_clean() { same "$(imported "$@")" "$CLEAN"; }
rows() { printf '%b\n' "$@"; }
words() { tts-import -q "$@" | tts-cat -q --to tsv | body - | awk -F '\t' 'NR > 1 { n[$2] += $3 } END { for (w in n) print w "=" n[w] }' | LC_ALL=C sort | paste -sd ' '; }
facts() { tts-import -q --meta-out meta.tsv -o counts.gz "$@" && tr '\t' , <meta.tsv | paste -sd ' '; }

@test 'every layout gives the same counts, from a file, gzip or a pipe, under any name' {
    local name
    for name in {csr,csc,dense,layers,raw,0.6,0.7}.h5ad v2.h5 v3.h5 cells.loom; do
        gzip -dc "$FILES/$name.gz" >plain
        is_clean plain
        is_clean "$FILES/$name.gz"
        gzip -dc "$FILES/$name.gz" | is_clean
    done
    is_clean <plain
    same "$(listing "$TMPDIR")" ''
}

@test '--detect and --from know each format' {
    local pair
    for pair in csr.h5ad.gz=h5ad v2.h5.gz=10x-h5 cells.loom.gz=loom json.biom=biom hdf5.biom.gz=biom table.qza=qza book.xlsx=xlsx; do
        same "$(tts-import -q --detect <"$FILES/${pair%=*}")" "${pair#*=}"
        tts-import -q --from "${pair#*=}" "$FILES/${pair%=*}" -o counts.gz 2>/dev/null
    done
    same "$(tts-import -q --detect --sheet Notes "$FILES/book.xlsx")" text
    refuses 'is not loom.*shows h5ad' tts-import --from loom "$FILES/csr.h5ad.gz"
    refuses 'is not qza.*shows text' tts-import --from qza "$TOY"
    refuses 'is HDF5, but not.*holds weights' tts-import "$FILES/other.h5.gz"
}

@test 'text loads neither HDF5 nor the other libraries' {
    rows 'sample,a,b' 's,1,2' | LD_DEBUG=files tts-import -q -o counts.gz 2>loaded
    lacks -E 'libhdf5|libarchive|libjansson' loaded
    LD_DEBUG=files tts-import -q "$FILES/v2.h5.gz" -o counts.gz 2>loaded
    grep -q libhdf5 loaded
}

@test 'h5ad: the counts are found and named, or the choices listed' {
    exits 0 'h5ad, layers/counts: 3 documents' tts-import "$FILES/layers.h5ad.gz"
    exits 0 'h5ad, raw/X: .*4 words' tts-import "$FILES/raw.h5ad.gz"
    same "$(words --layer spliced "$FILES/layers.h5ad.gz")" 'a=2 b=150 c=2 d=4'
    same "$(words --feature-ids "$FILES/layers.h5ad.gz")" 'ENSG0000=5 ENSG0001=301 ENSG0002=5 ENSG0003=9'
    refuses 'X \(fractions\), estimated \(fractions\), unspliced \(whole numbers\)' tts-import "$FILES/logs.h5ad.gz"
    refuses "no layer 'nope'.*X \(scaled\), raw \(whole" tts-import --layer nope "$FILES/raw.h5ad.gz"
    refuses 'not counts' tts-import --layer estimated "$FILES/logs.h5ad.gz"
    is_clean --layer estimated --round "$FILES/logs.h5ad.gz"
}

@test 'h5ad: logarithms are never taken' {
    refuses logarithms tts-import --round "$FILES/logs.h5ad.gz"
    refuses logarithms tts-import --layer X --depth 1000 "$FILES/layers.h5ad.gz"
}

@test '10x .h5 and loom: features, genomes and layers' {
    same "$(words --feature-type 'Antibody Capture' "$FILES/v3.h5.gz")" 'a=9'
    refuses 'each genome.*hg19, mm10' tts-import "$FILES/genomes.h5.gz"
    same "$(words --layer mm10 "$FILES/genomes.h5.gz")" 'a=10 b=602 c=10 d=18'
    same "$(imported --layer one --feature-ids "$FILES/cells.loom.gz")" 'c3:ENSG0003:5'
}

@test 'loom: an index of any name names its side, and a doubt or a lack is told' {
    says_nothing tts-import -q "$FILES/named.loom.gz" -o counts.gz
    is_clean "$FILES/named.loom.gz"
    same "$(facts "$FILES/named.loom.gz")" 'doc,kind,size c1,T,5 c2,T,6 c3,B,7'
    is_clean "$FILES/rivals.loom.gz"
    warns "naming the cells by 'sample', of the attributes donor, sample; --id-column" tts-import "$FILES/rivals.loom.gz"
    same "$(facts --id-column donor "$FILES/rivals.loom.gz")" 'doc,sample p,c1 q,c2 r,c3'
    warns "'nope', which is no attribute" tts-import --id-column nope "$FILES/cells.loom.gz"
    warns 'cells go by number.*\(kind\)' tts-import "$FILES/nameless.loom.gz"
    warns 'genes go by number.*--vocab' tts-import "$FILES/nameless.loom.gz"
    rows a b c d >genes
    rows c1 c2 c3 >barcodes
    says_nothing tts-import -q --vocab genes --docs barcodes "$FILES/nameless.loom.gz" -o counts.gz
    same "$(cells <counts.gz)" "$CLEAN"
}

@test 'h5ad: long ids stay apart, and an unknown encoding is named' {
    local most=18446744073709551615 next=18446744073709551614 half=9223372036854775808 part
    same "$(facts "$FILES/ids.h5ad.gz" 2>&1)" \
        "doc,unsigned,real,kind c1,$most,1234567890123456,$most c2,$next,1234567890123457,$next c3,$half,0.3,$half"
    for part in file=anndata X=csr_matrix obs=dataframe; do
        refuses "${part%=*} has encoding-type '${part#*=}' and encoding-version '9.0.0'" tts-import "$FILES/later-${part%=*}.h5ad.gz"
    done
    warns "left out the column obs/kind.*'9.0.0'" tts-import --meta-out meta.tsv "$FILES/later-column.h5ad.gz"
    same "$(head -n 1 meta.tsv)" $'doc\tunsigned\treal'
}

@test 'a newer format of HDF5 is not called damaged' {
    if grep -qE 'libhdf5[a-z_]*\.so\.(3[2-9]|[4-9][0-9])[0-9]' "$TTS_BUILD/sonames.c"; then
        is_clean "$FILES/newer.h5.gz" # HDF5 2 wrote it
    else
        refuses 'is in a newer format than HDF5.*save it again' tts-import "$FILES/newer.h5.gz"
    fi
    gzip -dc "$FILES/v2.h5.gz" >future.h5
    printf '\x09' | dd of=future.h5 bs=1 seek=8 conv=notrunc status=none
    refuses 'is in a newer format than HDF5.*superblock' tts-import future.h5
}

@test 'BIOM metadata may have what Python writes and JSON lacks' {
    same "$(facts "$FILES/nan.biom.gz")" 'doc,ph c1,NA c2,NA c3,1234567890123456'
    rows '{"format": "Biological Observation Matrix 1.0.0", "matrix_type": "dense", "shape": [1, 2], "data": [[1, 2]],' \
        '"rows": [{"id": "o"}], "columns": [{"id": "s", "metadata": {"v": Infinity, "w": 1.5}}, {"id": "t", "metadata": {"v": 18446744073709551615, "w": NaN}}]}' >t.biom
    same "$(facts t.biom)" 'doc,v,w s,NA,1.5 t,18446744073709551615,NA'
}

@test '--meta-out has what the file says of each document' {
    same "$(facts "$FILES/csr.h5ad.gz")" 'doc,kind,score,ok,age c1,T,-0.1,True,7 c2,NA,NA,False,NA c3,B\tcell,2,True,-1'
    same "$(facts "$FILES/0.7.h5ad.gz")" 'doc,kind c1,T c2,NA c3,B'
    rows x y z >names
    same "$(facts --docs names --ignore y "$FILES/0.6.h5ad.gz")" 'doc,kind x,T z,B'
    same "$(facts "$FILES/cells.loom.gz")" 'doc,Site c1,Malmö c2,a&b c3,NA'
    same "$(facts "$FILES/json.biom")" 'doc,site,mg/l c1,gut,1.5 c2,skin,1.5 c3,gut,1.5'
    same_output "$(facts "$FILES/2.0.biom.gz")" "$(facts "$FILES/json.biom")"
    same "$(facts "$FILES/hdf5.biom.gz")" 'doc,mg/l,site c1,1.5,gut c2,1.5,skin c3,1.5,gut'
    same "$(facts "$FILES/v3.h5.gz" 2>&1)" doc
}

@test '--meta-out has the columns, or the rows, that a table left out' {
    rows 'id,site,age,a,b' 's,gut,0,1,2' 't,,31,3,1' >table.csv
    same "$(facts --ignore age table.csv)" 'doc,site,age s,gut,0 t,NA,31'
    rows 'gene,s,t' 'group,ill,well' 'a,1,2' 'b,4,1' >table.csv
    same "$(facts --docs-in columns table.csv)" 'doc,group s,ill t,well'
    awk 'BEGIN { print "id,note,a,b"; for (i = 0; i < 9000; i++) print "s" i ",a remark on " i "," i % 7 "," i % 5 }' >long.csv
    tts-import -q --meta-out meta.tsv -o counts.gz long.csv
    cmp <(tail -n +2 meta.tsv) <(tail -n +2 long.csv | cut -d, -f1,2 | tr , '\t')
    exits 2 'both an input and an output' tts-import --meta-out table.csv table.csv
    refuses 'index outside' tts-import --meta-out new.tsv "$FILES/bad-index.h5ad.gz"
    [[ ! -e new.tsv ]]
}

NAMED='Bacillus=9 Bacteroidetes:ACGTACGTACGTACGTAC=5 Lactobacillus:OTU_2=301 Lactobacillus_iners:101=5'
BARE='101=5 ACGTACGTACGTACGTAC=5 Bacillus=9 OTU_2=301'
GENERA='Bacillus=9 Bacteroidetes_unclassified=5 Lactobacillus=306'

@test 'BIOM and qza: taxa name the words, and --rank adds them up' {
    local name
    for name in json.biom hdf5.biom.gz 2.0.biom.gz; do
        same "$(words "$FILES/$name")" "$NAMED"
        same "$(words --taxonomy none "$FILES/$name")" "$BARE"
        same "$(words --rank Genus "$FILES/$name")" "$GENERA"
    done
    same "$(imported --rank 2 "$FILES/json.biom")" 'c1:Bacteroidetes:3 c1:Firmicutes:3 c2:Firmicutes:300 c3:Bacteroidetes:2 c3:Firmicutes:12'
    same "$(words "$FILES/table.qza")" "$BARE"
    same "$(words --taxonomy "$FILES/taxonomy.qza" "$FILES/table.qza")" "$NAMED"
    refuses 'no lineages.*--taxonomy' tts-import --rank genus "$FILES/table.qza"
    refuses 'FeatureData\[Sequence\], which holds sequences' tts-import "$FILES/rep-seqs.qza"
    refuses 'is for --taxonomy' tts-import "$FILES/taxonomy.qza"
    exits 2 'takes domain' tts-import --rank tribe "$FILES/json.biom"
}

@test 'taxonomy: as a column, as names, and as each tool lists it' {
    rows '#OTU ID\ts\ttaxonomy' 'o1\t1\tk__B; p__P' 'o2\t2\tk__B; p__P' 'o3\t4\tUnassigned' >table.tsv
    same "$(words table.tsv)" 'o1=1 o2=2 o3=4'
    same "$(words --rank phylum table.tsv)" 'P=3 Unassigned=4'
    local list
    for list in 'OTU\tSize\tTaxonomy\no1\t1\tB(100);P(98);\no2\t2\tB(100);B_unclassified(100);' \
        'o2\tD_0__B;D_1__uncultured bacterium\no1\tD_0__B;D_1__P' '"","Kingdom","Phylum"\n"o1","B","P"\n"o2","B",NA'; do
        rows "$list" >taxa
        same "$(words --taxonomy taxa table.tsv)" 'B:o2=2 P:o1=1 o3=4'
    done
    warns 'no lineage for 1 of the 3' tts-import --taxonomy taxa table.tsv
    refuses 'none of the words' tts-import --taxonomy taxa "$FILES/table.qza"
    refuses 'as deep as --rank genus' tts-import --rank genus table.tsv
    same "$(rows 'sample\tA;X;q\tA;X;r\tB;X;s\tB;Y;t' 's\t1\t2\t4\t9' | words --rank phylum)" 'A;X=3 B;X=4 Y=9'
}

biom() {
    rows "{\"columns\": [{\"id\": \"s\", \"metadata\": {\"x\": NaN}}, {\"id\": 7, \"metadata\": null}], \"data\": $2," \
        "\"matrix_type\": \"$1\", \"rows\": [{\"id\": \"a\\\\\"]\"}, {\"id\": \"b\"}], \"shape\": [${3:-2, 2}]}"
}

@test 'BIOM 1: sparse or dense, with its keys in any order' {
    same "$(biom sparse '[[1, 0, 2.0], [0, 1, 3e0]]' | imported)" '7:a\x22]:3 s:b:2'
    same "$(biom dense '[[0, 3], [2, 0]]' | imported)" '7:a\x22]:3 s:b:2'
    refuses 'data needs 3 by 1' tts-import <(biom sparse '[[2, 0, 1]]')
    refuses 'lists 2 rows' tts-import <(biom sparse '[[0, 0, 1]]' '2000000000, 2')
    refuses 'lists of 3 numbers' tts-import <(biom sparse '[[0, 0, 1], [1, 1]]')
    refuses 'lists of 2 numbers' tts-import <(biom dense '[[0, 3]]')
    refuses 'negative' tts-import <(biom dense '[[0, -3], [1, 1]]')
    refuses 'not a whole number' tts-import <(biom dense '[[0, 0.5], [1, 1]]')
    refuses 'cut short' tts-import <(head -c -40 "$FILES/json.biom")
}

@test 'xlsx: a sheet is read and checked as a CSV is' {
    warns "left out the column 'Total'" tts-import "$FILES/book.xlsx"
    is_clean "$FILES/book.xlsx"
    same "$(facts "$FILES/book.xlsx")" 'doc,site,Total c1,gut,6 c2,skin,300 c3,gut,14'
    same "$(imported --sheet Long --round "$FILES/book.xlsx")" 'x:p:1 y:q:2'
}

@test 'a 10x folder in a tar' {
    mkdir -p outs/filtered
    rows '%%MatrixMarket matrix coordinate integer general' '2 2 2' '1 1 5' '2 2 1' | gzip >outs/filtered/matrix.mtx.gz
    rows 'E1\ta' 'E2\tb' >outs/filtered/genes.tsv
    rows s t | gzip >outs/filtered/barcodes.tsv.gz
    same "$(tar -cz outs | imported)" 's:a:5 t:b:1'
    same "$(tar -c -C outs/filtered . | tts-import --detect)" 10x
    cp -r outs/filtered outs/raw
    rows u v | gzip >outs/raw/barcodes.tsv.gz
    tar -cf both.tar outs
    refuses 'several matrices.*--layer' tts-import both.tar
    same "$(imported --layer raw both.tar)" 'u:a:5 v:b:1'
}

@test 'other files are not opened, and false shapes and damage are errors' {
    gzip -dc "$FILES/csr.h5ad.gz" >csr.h5ad
    local fault
    for fault in 'link=external link' 'virtual=virtual dataset' 'external=externally stored' 'filter=filter 307' \
        'shape=shape of 4 by 4' 'vast=does not hold' 'hollow=does not hold' 'index=index outside' \
        'indptr=must rise' 'names=has 3 values' 'chunk=fails its check'; do
        refuses "${fault#*=}" tts-import "$FILES/bad-${fault%=*}.h5ad.gz" -o counts.gz
    done
    refuses 'row 2 and column 2.*missing' tts-import "$FILES/bad-value.h5.gz" -o counts.gz
    refuses 'cut short' tts-import <(head -c 5000 csr.h5ad) -o counts.gz
    same "$(listing .)|$(listing "$TMPDIR")" 'csr.h5ad|'
}

@test 'a heap of strings that would keep the library busy for ever is an error' {
    gzip -dc "$FILES/dense.h5ad.gz" >heap.h5ad
    local heap
    heap=$(grep -abo GCOL heap.h5ad | cut -d: -f1)
    dd if=/dev/zero of=heap.h5ad bs=1 seek=$((heap + 16)) count=16 conv=notrunc status=none
    refuses 'is damaged' tts-import heap.h5ad
}

@test '--like reads new input as the earlier one was read' {
    tts-import -q --rank genus --ignore c2 "$FILES/json.biom" -o run.gz
    rows '#OTU ID\ts\ttaxonomy' 'o1\t1\tk__B; g__G' 'o2\t2\tk__B; g__G' >new.tsv
    same "$(imported --like run.gz new.tsv)" 's:G:3'
    same "$(imported --like run.gz --rank kingdom new.tsv)" 's:B:3'
}

@test '--memory changes no byte, whichever way the cells come' {
    awk 'BEGIN { print "%%MatrixMarket matrix coordinate real general"; print "3001 501 120000"
        for (i = 0; i < 120000; i++) print i * 7 % 3001 + 1, i * i % 499 + 1, i % 300 + (i % 5000 ? 1 : 0.4) }' >m.mtx
    local way
    for way in rows columns; do
        tts-import -q --round --docs-in "$way" m.mtx -o held.gz
        tts-import -q --round --docs-in "$way" --memory 100K m.mtx -o spooled.gz
        cmp held.gz spooled.gz
    done
    same "$(tts-cat -q --to tsv spooled.gz | body - | awk 'NR > 1 { sum += $1 * $3 + $2 * $3 } END { printf "%.0f", sum }')" \
        "$(awk 'NR > 2 { sum += ($1 + $2) * int($3) } END { printf "%.0f", sum }' m.mtx)"
    TMPDIR=missing refuses 'scratch file' tts-import --round --memory 100K m.mtx
    TMPDIR=missing tts-import -q --round m.mtx -o held.gz
}

@test 'the checks run on a spooled table' {
    awk 'BEGIN { print "id,a,b,c,x"; for (i = 0; i < 9000; i++) print "s" i "," i % 7 "," i % 11 "," i % 13 "," i % 7 + i % 11 + i % 13 }' >table.csv
    warns "left out the column 'x'" tts-import --memory 1K table.csv -o spooled.gz
    tts-import -q table.csv -o held.gz 2>/dev/null
    cmp held.gz spooled.gz
}
