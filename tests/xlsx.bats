#!/usr/bin/env bats
# Workbooks, which the tests put together from their XML.
load common

counted() { tts-count -q "$@" | cells; }
as_text() { tts-count -q "$@" | tts-cat -q --to text | paste -sd '|'; }
inline() { printf '<c t="inlineStr"><is><t>%s</t></is></c>' "$@"; }
header() { echo "<row>$(inline "$@")</row>"; }

# workbook ROWS...: makes book.xlsx, with a sheet S1, S2 and so on for each argument. STRINGS, STYLES
# and SETTINGS go into the other parts. The sheets' files are numbered backwards.
workbook() {
    local types=http://schemas.openxmlformats.org/officeDocument/2006/relationships i=0 sheets links rows
    rm -rf xl book.xlsx
    mkdir -p xl/{_rels,worksheets}
    for rows; do
        i=$((i + 1))
        echo "<worksheet><dimension ref=\"A1\"/><sheetData>$rows</sheetData></worksheet>" >xl/worksheets/sheet$((9 - i)).xml
        sheets+="<sheet name=\"S$i\" r:id=\"r$i\"/>"
        links+="<Relationship Id=\"r$i\" Type=\"$types/worksheet\" Target=\"${ROOT-}worksheets/sheet$((9 - i)).xml\"/>"
    done
    echo "<workbook xmlns:r=\"$types\">${SETTINGS-}<sheets>$sheets</sheets></workbook>" >xl/workbook.xml
    echo "<Relationships>$links<Relationship Id=\"s\" Type=\"$types/styles\" Target=\"styles.xml\"/></Relationships>" >xl/_rels/workbook.xml.rels
    echo "<sst>${STRINGS-}</sst>" >xl/sharedStrings.xml
    echo "<styleSheet>${STYLES-}</styleSheet>" >xl/styles.xml
    echo '<Types/>' >'[Content_Types].xml'
    pack
}
pack() { rm -f book.xlsx && zip -qr -nw book.xlsx '[Content_Types].xml' xl; }

@test 'strings may be shared, inline, in runs, or escaped' {
    STRINGS='<si><t>text</t></si><si><t/></si><si><r><rPr><b/></rPr><t>fo</t></r> <r><t xml:space="preserve">x owl</t></r><rPh><t>guide</t></rPh></si>' \
        workbook "<row><c t=\"s\"><v>0</v></c></row><row><c t=\"s\"><v>2</v></c></row>
        $(header 'a_x000D_b_x005F_x0041_') $(header '_xD83D__xDE00_') $(header '"c",&amp;;&#10;é')"
    same "$(counted --column text book.xlsx)" '1:fox:1 1:owl:1 2:a:1 2:b_x0041_:1 3:😀:1 4:\x22c\x22,&;:1 4:é:1'
    same_output "$(counted --column text --encoding latin1 <(gzip <book.xlsx))" "$(counted --column text book.xlsx)"
}

@test '--meta-sheet picks the sheet of metadata' {
    workbook "$(header line kind)$(header 1 bird)$(header 2 beast)" "$(header line kind)$(header 1 beast)$(header 2 bird)"
    printf 'owl\nfox\n' | tts-count -q -o counts.gz
    exits 0 "sheet 'S1'.*--meta-sheet picks" tts-meta --meta book.xlsx counts.gz
    same "$(tts-meta -q --meta book.xlsx --meta-sheet S2 counts.gz | figure 1)" beast
    refuses "no sheet 'S3'" tts-meta --meta book.xlsx --meta-sheet S3 counts.gz
}

@test 'cells and rows that are left out keep the others in their places' {
    workbook '<row r="3"><c r="Z3" t="str"><v>id</v></c><c t="str"><v>x</v></c><c r="AC3" t="str"><v>text</v></c></row>
        <row r="4"><c r="Z4"><v>7</v></c><c r="AC4" t="str"><v>fox</v></c></row>
        <row r="6"><c r="Z6"><v>8</v></c><c r="AA6" t="str"><v>no</v></c></row>
        <row><c r="Z7"><v>9</v></c><c r="AC7" t="str"><v>owl</v></c><c r="XFD7" s="1"/></row><row r="1048576"/>'
    same "$(counted --column text --id-column id book.xlsx)" '7:fox:1 9:owl:1'
    same "$(counted --column text book.xlsx)" '1:fox:1 3:owl:1'
    refuses "xlsx.*--column.*1 'id', 2 'x', 3 '', 4 'text'" tts-count book.xlsx
}

@test 'a table may begin millions of rows down' {
    workbook "<row r='8700043'>$(inline id text)</row>$(header a fox)"
    same "$(counted --column text --id-column id book.xlsx)" a:fox:1
}

@test 'a formula is its saved value, and an error is no word' {
    workbook "$(header text)"'<row><c t="str"><f>A1&amp;"s"</f><v>texts</v></c></row><row><c t="e"><v>#DIV/0!</v></c></row>
        <row><c><f>1+1</f><v/></c></row><row><c t="b"><v>1</v></c></row><row><c><f>1+1</f><v>2</v></c></row>'
    same "$(counted --column text book.xlsx)" '1:texts:1 4:TRUE:1 5:2:1'
    warns ':3: a cell holds an error' tts-count --column text book.xlsx
    warns ':4: a formula has no saved value' tts-count --column text book.xlsx
}

@test 'dates and times are spelled as ISO 8601 has them' {
    # shellcheck disable=SC2034 # workbook reads it
    STYLES='<numFmts><numFmt numFmtId="164" formatCode="d/m/yy h:mm"/><numFmt numFmtId="165" formatCode="[Red]0.0 &quot;days&quot;\h"/>
        <numFmt numFmtId="166" formatCode="[h]:mm"/><numFmt numFmtId="167" formatCode="0000"/></numFmts>
        <cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs>'$(printf '<xf numFmtId="%s"/>' 0 14 164 165 166 167)'</cellXfs>'
    workbook "$(header text; printf '<row><c s="%s"><v>%s</v></c></row>' 0 43861 1 43861 1 59 1 61 2 43861.520833333336 3 2.5 4 1.25 5 42)"
    same "$(as_text --column text book.xlsx)" '43861|2020-01-31|1900-02-28|1900-03-01|2020-01-31 12:30:00|2.5|30:00:00|0042'
    SETTINGS='<workbookPr date1904="1"/>' workbook "$(header text)"'<row><c s="1"><v>42399</v></c></row>'
    same "$(as_text --column text book.xlsx)" 2020-01-31
}

# styled CODE VALUE...: the values as cells of this format spell them.
styled() {
    STYLES="<numFmts><numFmt numFmtId='164' formatCode='$1'/></numFmts><cellXfs><xf/><xf numFmtId='164'/></cellXfs>" \
        workbook "$(header text; printf '<row><c s="1"><v>%s</v></c></row>' "${@:2}")"
    as_text --column text book.xlsx
}

@test 'a number is spelled as it was typed, however it was saved' {
    same "$(styled General 4.0 1.2345678E7 -2e+03 1.234567890123456789E18 1234567890123456789 0.0 1.5E0)" \
        '4|12345678|-2000|1234567890123456789|1234567890123456789|0|1.5'
    same "$(styled 0.00 1.1000000000000001 5.0000000000000003E-2 0.30000000000000004 2.25 1E+300)" \
        '1.1|0.05|0.30000000000000004|2.25|1e+300'
}

@test 'a format of zeros spells an id, unless it has a unit' {
    same "$(styled 0000 42 42.0 4.2E1 0 123456 1.5 -3)" '0042|0042|0042|0000|123456|1.5|-3'
    same "$(styled '0000;@' 42)|$(styled '[Blue]0000_ ' 42)" '0042|0042'
    same "$(styled '"S0"000' 7)|$(styled '00000\-0000' 21340001 12345678901)" 'S0007|02134-0001|1234567-8901'
    same "$(styled '00" min"' 5)|$(styled '"n="0' 5)|$(styled '#,##0' 5000)|$(styled '00.0' 5)" '5|5|5000|5'
}

@test 'a time of day keeps its date, and only a format in brackets counts hours on' {
    same "$(styled h:mm 43861.520833333336 0.25)" '2020-01-31 12:30:00|06:00:00'
    same "$(styled '[mm]:ss' 1.25)" 30:00:00
    STYLES="<cellXfs>$(printf '<xf numFmtId="%s"/>' 0 20 46)</cellXfs>" \
        workbook "$(header text; printf '<row><c s="%s"><v>%s</v></c></row>' 1 43861.5 2 1.25)"
    same "$(as_text --column text book.xlsx)" '2020-01-31 12:00:00|30:00:00'
}

@test 'what is said twice, for new readers and old, is read once' {
    twice() { echo "<mc:AlternateContent><mc:Choice Requires='x'>$1</mc:Choice><mc:Fallback>$2</mc:Fallback></mc:AlternateContent>"; }
    STYLES="<cellXfs><xf/>$(twice '<xf numFmtId="14"/>' '<xf numFmtId="0"/>')<xf numFmtId='14'/><xf numFmtId='1'/></cellXfs>" \
        STRINGS="$(twice '<si><t>new</t></si>' '<si><t>old</t></si>')<si><t>next</t></si>" \
        workbook "$(header text; printf '<row><c %s><v>%s</v></c></row>' 's="1"' 5 's="2"' 43861 's="3"' 31 't="s"' 0 't="s"' 1)"
    same "$(as_text --column text book.xlsx)" '5|2020-01-31|31|old|next'
}

@test 'the parts lie wherever the relationships say' {
    workbook "$(header text; header fox)"
    # repack TARGET FOLDER...: with the main part at TARGET.
    repack() {
        echo "<Relationships><Relationship Type='urn:x/officeDocument' Target='$1'/></Relationships>" >_rels/.rels
        rm book.xlsx
        zip -qr -nw book.xlsx '[Content_Types].xml' _rels "${@:2}"
    }
    mkdir -p _rels my/book/_rels
    mv xl/worksheets 'my/all sheets'
    cp xl/workbook.xml my/book/main.xml
    sed 's,"worksheets/,"../all%20sheets/,' xl/_rels/workbook.xml.rels >my/book/_rels/main.xml.rels
    repack /my/book/main.xml my
    same "$(as_text --column text book.xlsx)" fox
    repack my/book/main.xml my xl # a stale part has the usual name
    same "$(as_text --column text book.xlsx)" fox
    echo '<drawing/>' >my/book/main.xml
    repack my/book/main.xml my
    refuses 'is an Office file' tts-count --column text book.xlsx
}

@test 'a note beside the table hides no row of it' {
    local note='<c r="G9" t="str"><v>to check</v></c>'
    workbook "$(header id oak elm)<row>$(inline s1)<c><v>1</v></c><c><v>2</v></c></row><row>$(inline s2)<c><v>3</v></c><c><v>5</v></c>$note</row>"
    same "$(tts-import -q book.xlsx | cells)" 's1:elm:2 s1:oak:1 s2:elm:5 s2:oak:3'
    exits 0 ':3: leaving out what stands beside the table.*to check' tts-import book.xlsx
    workbook "$(header id text; header a oak)<row>$(inline b elm)$note</row>$(header c ash)"
    same "$(counted --column 2 book.xlsx)" '1:oak:1 2:elm:1 3:ash:1'
}

@test 'a sheet goes by its name or its number, or is the first with data' {
    ROOT=/xl/ workbook '<row><c s="1"/></row>' "$(header text; header fox)" "$(header text; header owl)"
    exits 0 "reading the sheet 'S2'.*3 'S3'.*--sheet" tts-count --column text book.xlsx
    same "$(as_text --column text book.xlsx)" fox
    same "$(as_text --column text --sheet s3 book.xlsx)$(as_text --column text --sheet 3 book.xlsx)" owlowl
    refuses "no sheet 'S4', only 1 'S1'" tts-count --column text --sheet S4 book.xlsx
    refuses "'S1' is empty" tts-count --column text --sheet 1 book.xlsx
    sed -i 's/name="S2"/& state="hidden"/' xl/workbook.xml
    pack
    same "$(as_text --column text book.xlsx)" owl
}

@test 'elements may have a namespace prefix' {
    workbook "$(header text; header fox)"
    sed -i -E 's,<(/?),<\1x:,g; 1s,>, xmlns:x="urn:sheet">,' xl/workbook.xml xl/worksheets/*.xml
    grep '<x:row>' xl/worksheets/*.xml
    pack
    same "$(as_text --column text book.xlsx)" fox
}

@test 'a workbook serves as a list of words, or as metadata' {
    workbook "$(header doc kind; header 1 bird; header 2 beast)"
    same "$(printf 'owl\nfox\n' | tts-count -q | tts-filter -q --meta book.xlsx --where kind=beast | cells)" '2:fox:1'
    workbook "$(header owl; header hen)"
    same "$(echo 'owl fox' | counted --vocab book.xlsx)" '1:owl:1'
}

@test 'a damaged workbook is refused' {
    broken() {
        workbook "$(header text)$2"
        refuses "$1" tts-count --column text book.xlsx
    }
    broken 'string that the workbook lacks' '<row><c t="s"><v>5</v></c></row>'
    broken 'rows are out of order' '<row r="1"/>'
    broken 'past the limit' '<row><c r="ZZZZZZZZZZZZZZZZ2"><v>1</v></c></row>'
    broken 'XML has a fault' '<row><c>'
    broken 'nested more than' "$(printf '<a>%.0s' {1..200})"
    broken 'unpacks to more than' '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'
    { echo '<worksheet>' && head -c 20000000 /dev/zero | tr '\0' ' '; } >xl/worksheets/sheet8.xml
    pack
    refuses 'without a tag' tts-count --column text book.xlsx
    echo '<!DOCTYPE a [<!ENTITY b "c">]><worksheet/>' >xl/worksheets/sheet8.xml
    pack
    refuses 'DOCTYPE' tts-count --column text book.xlsx
    rm xl/worksheets/sheet8.xml
    pack
    refuses "lacks .*sheet 'S1'" tts-count --column text book.xlsx
}

@test "one workbook may have the texts, and on the same sheet or another their metadata" {
    texts=$(header id text) kinds=$(header id kind)
    for i in 1 2 3 4 5 6; do
        texts+=$(header $((2 * i)) 'oak elm ash oak fir')
        kinds+=$(header $((2 * i - 1)) metal)$(header $((2 * i)) tree)
    done
    for i in 1 2 3 4 5 6; do texts+=$(header $((2 * i - 1)) 'tin zinc lead tin iron'); done
    workbook "$texts" "$kinds"
    tts-fit -q -k 2 --column text --meta book.xlsx --meta-sheet S2 --by kind -o run book.xlsx
    same "$(tail -n +2 run/meta.tsv | cut -f2 | uniq | paste -sd ' ')" 'tree metal'
    tts-fit -q -k 2 --column text --meta book.xlsx --meta-sheet S1 -o run book.xlsx
    same "$(sed -n 2p run/meta.tsv | cut -f1,2)" $'1\t2'
}
