#!/usr/bin/env bats
# Prose in other languages than English, and prose from the web.
load common

# The words of standard input, in the order of their first occurrences.
said() { tts-count -q --raw "$@" | tts-cat -q --to text; }

is_silent() {
    tts-count -q "$@" 2>messages >/dev/null
    same "$(<messages)" ''
}

prose() {
    case $1 in
        english) echo 'The dog and the cat are not in the house, but they were with us when it was dark.' ;;
        german) echo 'Der Hund und die Katze sind nicht im Haus, aber sie waren bei uns, als es dunkel wurde.' ;;
        french) echo "Le chien et le chat ne sont pas dans la maison, mais ils étaient avec nous jusqu'à l'aube." ;;
        spanish) echo 'El perro y el gato no están en la casa, pero estaban con nosotros cuando llegó una tormenta.' ;;
        portuguese) echo 'O cão e o gato não estão na casa, mas eles estavam com você quando chegou uma tempestade.' ;;
        italian) echo "Il cane e il gatto non sono nella casa, ma erano con noi anche prima dell'alba." ;;
        dutch) echo 'De hond en de kat zijn niet in het huis, maar ze waren bij ons toen het donker werd.' ;;
        russian) echo 'Собака и кошка не в доме, но они были с нами, когда уже стемнело.' ;;
        chinese) echo '我们的经济和他们的文化都在发展，但是这个问题也很重要。' ;;
        japanese) echo 'これは私の犬ですが、その猫も東京にいます。' ;;
        thai) echo 'ผมและเขาจะไปที่ตลาดแต่เธอไม่กินข้าว' ;;
    esac
}

@test '--stop LANGUAGE leaves the words that carry meaning' {
    while read -r language words; do
        same "$(prose "$language" | said --stop "$language")" "$words"
    done <<'END'
english dog cat house dark
german hund katze haus dunkel
french chien chat maison aube
spanish perro gato casa llegó tormenta
portuguese cão gato casa chegou tempestade
italian cane gatto casa alba
dutch hond kat huis donker
russian собака кошка доме стемнело
chinese 经济 文化 发展 问题 重要
japanese 犬 猫 東京
thai ตลาด กิน ข้าว
END
}

@test '--stop combines lists, and a file comes before a language of its name' {
    echo hund >pets.txt
    same "$(echo 'der Hund the Katze' | said --stop de,english,pets.txt)" katze
    mkdir german
    same "$(echo 'der Hund' | said --stop german)" hund
    for name in dutch a,b; do
        cp pets.txt $name
        same "$(echo 'het Hund' | said --stop $name)" het
    done
    refuses 'klingon.*german french' tts-count --stop klingon "$TOY"
}

@test 'a text in another language than its stop list gets a warning that names the flag' {
    for language in german french spanish portuguese italian dutch russian chinese japanese thai; do
        for _ in {1..5}; do prose $language; done >docs.txt
        warns "--stop $language " tts-vocab --raw docs.txt
        is_silent --raw --stop $language docs.txt
        is_silent --raw --stop none docs.txt
    done
    warns '--stop english ' tts-count --raw --stop dutch "$SAMPLES/sotu.txt.gz"
    for _ in {1..9}; do echo 'Ο σκύλος και η γάτα δεν είναι στο σπίτι'; done >greek.txt
    warns 'not seem to be in English.*--stop' tts-count --raw greek.txt
    is_silent --raw "$SAMPLES/sotu.txt.gz"
    is_silent --raw "$SAMPLES/sotu.tokens.txt.gz"
}

@test 'scripts without spaces are cut into words, unless that was done before' {
    same "$(echo '苹果iPhone手机，经济发展' | said)" '苹果 iphone 手机 经济 发展'
    same "$(echo '我们 讨论 经济发展 问题' | said)" '我们 讨论 经济发展 问题'
    same "$(echo '经济发展' | tts-count -q | cells)" '1:经济发展:1'
}

@test 'prose is cut alike with any vector instructions' {
    { gzip -cd "$SAMPLES/sotu.txt.gz" && prose russian && printf '%b ' '\0'{0,1}{1..7}{0..7}x && echo; } >docs.txt
    TTS_CPU=portable tts-count -q --raw docs.txt -o portable.gz
    tts-count -q --raw docs.txt -o best.gz
    cmp portable.gz best.gz
}

@test 'ICU is loaded only for a text that needs it' {
    echo 'naïve “café” हिन्दी 한국어' | LD_DEBUG=files tts-count --raw --stop chinese 2>loaded >/dev/null
    same "$(grep -c libicuuc loaded)" 0
    prose chinese | LD_DEBUG=files tts-count --raw --stop chinese 2>loaded >/dev/null
    grep -q libicuuc loaded
}

@test 'web and mail addresses are dropped, and what only looks like one is not' {
    for address in 'https://example.org/a-b?c=d&e=f#g' WWW.Example.org/x jo.doe+x@mail.example.org \
        bit.ly/3xYz '<ftp://host/Öl_x>' '(http://example.org).'; do
        same "$(printf '%s\n' "$address" "red $address fox" "owl $address" | said)" $'\nred fox\nowl'
    done
    same "$(echo 'input/output node.js/react awww.cute @fox meet@noon' | said)" 'input output node js react awww cute fox meet noon'
    same "$(echo '经济http://example.org/a发展' | said)" '经济 发展'
    exits 0 '2 \(66.7%\) as web or mail addresses' tts-count --raw <(echo 'fox www.a.org a@b.org')
}

@test 'entities are spelled out within words, and dropped between them' {
    same "$(echo 'Caf&eacute;&nbsp;&quot;fox&quot; &amp; owl&#x2014;don&#39;t &amp;lt;won&rsquo;t&#10;na&#239;ve' | said --stop none)" "café fox owl don't won't naïve"
    same "$(echo 'AT&T; Smith&Wesson; fish&chips &#99999999; &#xD800;' | said --stop none)" 'at t smith wesson fish chips'
}

@test 'elisions are cut, and English is left whole' {
    same "$(echo "L’État qu'il dell'arte d'Italie aujourd'hui" | said --stop none)" "l état qu il dell arte d italie aujourd'hui"
    english="don't o'brien o'clock all's dell's c'mon ma'am d'you y'all"
    same "$(echo "$english D'Arcy" | said --stop none)" "$english d'arcy"
}
