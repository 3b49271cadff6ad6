#include "text/tokens/stop_words.h"

#include <strings.h>
#include <unistd.h>

#include "base/error.h"
#include "base/path.h"
#include "format/vocabulary.h"

// Function words: articles, pronouns, auxiliaries with their contractions and elisions,
// prepositions, conjunctions, the commonest adverbs, and single letters. Those of Chinese (in both
// its scripts), Japanese and Thai include the fragments and compounds that ICU cuts such words
// into.

static const char ENGLISH[] =
    "a an the this that these those each every either neither some any no none all both few many "
    "much more most less least several such other others another own same enough i me my mine "
    "myself we us our ours ourselves you your yours yourself yourselves he him his himself she "
    "her hers herself it its itself they them their theirs themselves one ones who whom whose "
    "which what whatever whoever whichever anybody anyone anything everybody everyone everything "
    "nobody nothing somebody someone something am is are was were be been being have has had "
    "having do does did doing done can cannot could may might must shall should will would ought "
    "i'm i've i'd i'll we're we've we'd we'll you're you've you'd you'll he's he'd he'll she's "
    "she'd she'll it's it'd it'll they're they've they'd they'll that's that'll there's here's "
    "what's who's where's when's why's how's let's isn't aren't wasn't weren't hasn't haven't "
    "hadn't don't doesn't didn't can't couldn't mustn't shan't shouldn't won't wouldn't needn't "
    "ain't about above across after against along amid among amongst around as at before behind "
    "below beneath beside besides between beyond by despite down during except for from in inside "
    "into near of off on onto out outside over per since through throughout till to toward "
    "towards under unless until up upon via with within without and but or nor so yet if because "
    "although though while whereas whether than then therefore thus hence however moreover "
    "furthermore nevertheless otherwise when whenever where wherever why how not yes also again "
    "almost already always anyway ever else even here there just never now often once only "
    "perhaps quite rather really sometimes still too very well etc mr mrs ms b c d e f g h j k l "
    "m n o p q r s t u v w x y z";

static const char GERMAN[] =
    "der die das des dem den ein eine einer eines einem einen kein keine keiner keines keinem "
    "keinen dies diese dieser dieses diesem diesen jene jener jenes jenem jenen jede jeder jedes "
    "jedem jeden alle aller alles allem allen all manche mancher manches manchen solche solcher "
    "solches solchen welche welcher welches welchem welchen einige einiger einiges einigen andere "
    "anderer anderes anderem anderen anders beide beider beides beiden viel viele vieler vieles "
    "vielen mehr mehrere mehreren meist meisten wenig wenige weniger wenigen derselbe dieselbe "
    "dasselbe deren dessen denen ich mich mir du dich dir er ihn ihm sie ihr ihnen es wir uns "
    "euch sich man selbst selber einander mein meine meiner meines meinem meinen dein deine "
    "deiner deines deinem deinen sein seine seiner seines seinem seinen ihre ihrer ihres ihrem "
    "ihren unser unsere unserer unseres unserem unseren euer eure eurer eures eurem euren wer wen "
    "wem wessen was etwas nichts jemand niemand bin bist ist sind seid war warst waren wart sei "
    "seien wäre wären gewesen habe hab hast hat haben habt hatte hattest hatten hätte hätten "
    "gehabt werde wirst wird werden werdet wurde wurden würde würden worden geworden kann kannst "
    "können könnt könne konnte konnten könnte könnten muss muß musst müssen müsse musste mussten "
    "müsste müssten soll sollst sollen solle sollte sollten will willst wollen wolle wollte "
    "wollten darf dürfen dürfe durfte dürfte dürften mag möchte möchten lassen lässt ließ gibt "
    "gab gebe tun tut ab an am ans auf aufs aus außer außerhalb bei beim bis durch für fürs gegen "
    "gegenüber hinter in im ins innerhalb laut mit nach neben ohne per pro seit statt trotz über "
    "um ums unter von vom vor während wegen zu zum zur zwischen und oder aber denn sondern doch "
    "als wie wenn weil dass daß ob obwohl damit bevor nachdem sobald sodass indem falls sowie "
    "sowohl weder entweder desto je wo wann warum wieso weshalb woher wohin wobei wodurch womit "
    "nicht nie niemals ja nein auch also allerdings außerdem bald bereits besonders bisher da "
    "dabei dadurch dafür dagegen daher dahin damals danach dann daran darauf daraus darin darüber "
    "darum darunter davon davor dazu demnach dennoch deshalb deswegen derzeit dort eben ebenfalls "
    "ebenso eher eigentlich einmal erst etwa fast ganz gar genug gerade her hier hin hingegen "
    "immer insgesamt inzwischen jedoch jetzt kaum mal nämlich noch nun nur oft schon sehr so "
    "sogar somit sonst trotzdem überhaupt vielleicht weiter weitere weiteren wieder wohl zudem "
    "zunächst zurück zusammen zuvor zwar bzw usw etc ca a b c d e f g h i j k l m n o p q r s t u "
    "v w x y z";

static const char FRENCH[] =
    "le la les un une des du de au aux ce cet cette ces ceci cela ça celui celle ceux celles ci "
    "là chaque chacun chacune tout toute tous toutes aucun aucune autre autres même mêmes tel "
    "telle tels telles quel quelle quels quelles quelque quelques plusieurs certains certaines je "
    "me moi tu te toi il elle on nous vous ils elles se soi lui leur leurs eux en y mon ma mes "
    "ton ta tes son sa ses notre nos votre vos mien mienne sien sienne nôtre vôtre qui que quoi "
    "dont où lequel laquelle lesquels lesquelles auquel duquel rien qu jusqu lorsqu puisqu quoiqu "
    "quelqu être suis es est sommes êtes sont étais était étions étiez étaient été étant fus fut "
    "furent fût serai seras sera serons serez seront serais serait serions seriez seraient sois "
    "soit soyons soyez soient avoir ai as avons avez ont avais avait avions aviez avaient eu eue "
    "eus eut eurent eût ayant aurai auras aura aurons aurez auront aurais aurait aurions auriez "
    "auraient aie ait ayons ayez aient peux peut pouvons pouvez peuvent pouvait pourra pourrait "
    "pu dois doit devons devez doivent devait devrait dû faut fallait faire fais fait font "
    "faisait vais va vont à après avant avec chez contre dans depuis derrière dès devant durant "
    "entre envers hors jusque lors malgré par parmi pendant pour près sans sauf selon sous sur "
    "vers via afin et ou mais donc or ni car si comme quand lorsque puisque quoique parce tandis "
    "comment pourquoi combien cependant pourtant toutefois néanmoins ne pas non oui plus moins "
    "très trop peu assez beaucoup tant autant aussi alors ainsi bien déjà encore enfin ensuite "
    "également ici jamais maintenant parfois plutôt presque puis seulement souvent surtout "
    "toujours voici voilà vraiment aujourd'hui etc mme mlle a b c d e f g h i j k l m n o p q r s "
    "t u v w x z";

static const char SPANISH[] =
    "el la los las lo un una uno unos unas al del este esta esto estos estas ese esa eso esos "
    "esas aquel aquella aquello aquellos aquellas éste ésta éstos éstas ése ésa cada todo toda "
    "todos todas otro otra otros otras mismo misma mismos mismas algún alguno alguna algunos "
    "algunas ningún ninguno ninguna mucho mucha muchos muchas poco poca pocos pocas tanto tanta "
    "tantos tantas varios varias ambos ambas cualquier tal tales demás yo me mí conmigo tú te ti "
    "contigo vos él ella ello ellos ellas le les se sí consigo usted ustedes nosotros nosotras "
    "nos vosotros vosotras os mi mis tu tus su sus mío mía míos mías tuyo tuya suyo suya suyos "
    "suyas nuestro nuestra nuestros nuestras vuestro vuestra vuestros vuestras que qué quien "
    "quién quienes quiénes cual cuál cuales cuáles cuyo cuya cuyos cuyas algo alguien nada nadie "
    "ser soy eres es somos sois son era eras éramos eran fui fue fuimos fueron será serán sería "
    "serían sea seas seamos sean fuera fueran fuese sido siendo estar estoy estás está estamos "
    "estáis están estaba estaban estuvo estuvieron estará estarán estaría esté estén estando "
    "haber he has ha hemos habéis han hay había habían hubo habrá habrán habría habrían haya "
    "hayan hubiera hubieran hubiese habido tener tengo tienes tiene tenemos tienen tenía tenían "
    "tuvo tendrá tenga tenido puedo puede podemos pueden podía pudo podrá podría podrían pueda "
    "debe deben debería hacer hace hacen hizo voy va vamos van ante antes bajo con contra de "
    "desde después dentro durante en entre hacia hasta mediante para por según sin sobre tras "
    "través ni pero sino aunque porque pues si como cómo cuando cuándo donde dónde cuanto cuánto "
    "mientras embargo no más mas menos muy tan también tampoco ya aún aun así ahora aquí ahí allí "
    "allá además apenas bastante bien casi demasiado entonces incluso jamás luego nunca quizá "
    "quizás siempre solo sólo solamente todavía vez veces etc sr sra a b c d e f g h i j k l m n "
    "o p q r s t u v w x y z";

static const char PORTUGUESE[] =
    "os as um uma uns umas ao aos à às do da dos das no na nos nas pelo pela pelos pelas num numa "
    "dum duma este esta isto estes estas esse essa isso esses essas aquele aquela aquilo aqueles "
    "aquelas deste desta disto destes destas desse dessa disso desses dessas daquele daquela "
    "neste nesta nisto nestes nestas nesse nessa nisso nesses nessas naquele naquela cada todo "
    "toda todos todas tudo outro outra outros outras mesmo mesma mesmos mesmas algum alguma "
    "alguns algumas nenhum nenhuma muito muita muitos muitas pouco pouca poucos poucas tanto "
    "tanta tantos tantas vários várias ambos ambas qualquer quaisquer tal tais eu me mim comigo "
    "tu te ti contigo você vocês ele ela eles elas lhe lhes lo la los las se si consigo nós "
    "conosco connosco vós vos dele dela deles delas nele nela meu minha meus minhas teu tua teus "
    "tuas seu sua seus suas nosso nossa nossos nossas vosso vossa que quê quem qual quais cujo "
    "cuja cujos cujas algo alguém nada ninguém ser sou és é somos são era éramos eram fui foi "
    "fomos foram será serão seria seriam seja sejam fosse fossem for forem sido sendo estar estou "
    "estás está estamos estão estava estavam esteve estiveram estará estaria esteja estejam "
    "estiver ter tenho tens tem têm temos tinha tinham tive teve tiveram terá terão teria teriam "
    "tenha tenham tivesse tiver tido tendo haver há havia houve haverá haja posso pode podemos "
    "podem podia pôde poderá poderia possa deve devem deveria fazer faz fazem fez vou vai vamos "
    "vão ante antes após até com contra de desde depois dentro durante em entre para pra perante "
    "por sem sob sobre através ou nem mas porém contudo todavia embora porque porquê pois "
    "portanto como quando onde quanto enquanto não sim mais menos tão também já ainda assim agora "
    "aqui aí ali lá cá além apenas bastante bem quase então jamais logo nunca talvez sempre só "
    "somente vez vezes etc sr sra a b c d e f g h i j k l m n o p q r s t u v w x y z";

static const char ITALIAN[] =
    "il lo la gli le un uno una del dello della dei degli delle al allo alla ai agli alle dal "
    "dallo dalla dai dagli dalle nel nello nella nei negli nelle sul sullo sulla sui sugli sulle "
    "col coi questo questa questi queste quel quello quella quei quegli quelli quelle ciò ogni "
    "ciascuno ciascuna tutto tutta tutti tutte altro altra altri altre stesso stessa stessi "
    "stesse qualche qualsiasi alcuno alcuna alcuni alcune nessun nessuno nessuna molto molta "
    "molti molte poco poca pochi poche tanto tanta tanti tante troppo tale tali io me mi tu te ti "
    "lui lei egli ella esso essa essi esse noi ci ce voi vi ve loro li ne si se sé mio mia miei "
    "mie tuo tua tuoi tue suo sua suoi sue nostro nostra nostri nostre vostro vostra vostri "
    "vostre proprio propria propri proprie che chi cui cosa qual quale quali qualcosa qualcuno "
    "niente nulla dell all dall nell sull coll quest quell quant tutt senz anch ciascun com cos "
    "dov ch gl essere sono sei è siamo siete ero eri era eravamo erano fui fu furono sarò sarà "
    "saremo saranno sarei sarebbe sarebbero sia siano fosse fossero stata stati state essendo "
    "avere aver ho hai ha abbiamo avete hanno avevo aveva avevamo avevano ebbe ebbero avrò avrà "
    "avranno avrei avrebbe avrebbero abbia abbiano avesse avessero avuto avendo stato stare sto "
    "stai sta stiamo stanno stava posso puoi può possiamo possono poteva potrà potrebbe possa "
    "devo deve dobbiamo devono doveva dovrà dovrebbe fare far fa fanno fatto viene vengono venne "
    "va di ad da in con su per tra fra contro dentro dopo durante fino fuori oltre presso prima "
    "senza sopra sotto tramite verso attraverso ed od oppure né ma però anzi perché poiché perciò "
    "quindi dunque come quando dove quanto mentre tuttavia benché cioè infatti invece inoltre non "
    "no sì più meno anche pure ancora già così ora adesso allora qui qua lì là appena abbastanza "
    "ben bene circa comunque ecco forse insieme mai neanche nemmeno ormai po poi quasi sempre "
    "solo soltanto soprattutto spesso ecc a b c d e f g h i j k l m n o p q r s t u v w x y z";

static const char DUTCH[] =
    "de het een der des den deze dit die dat elk elke ieder iedere al alle alles allen allemaal "
    "geen enkele enige sommige ander andere anderen anders beide veel vele meer meest meeste "
    "weinig minder zulk zulke zo'n dezelfde hetzelfde ik me mij mijn m'n jij je jou jouw uw hij "
    "hem zijn z'n zij ze haar wij we ons onze jullie hen hun zich zichzelf zelf elkaar men wie "
    "wat welk welke iets niets niks iemand niemand iedereen ben bent is was waren geweest wezen "
    "heb hebt heeft hebben had hadden gehad word wordt worden werd werden geworden zal zult "
    "zullen zou zouden kan kun kunt kunnen kon konden moet moeten moest moesten mag mogen mocht "
    "wil wilt willen wilde doe doet doen deed gedaan ga gaat gaan ging laat laten aan achter af "
    "bij binnen boven buiten door in langs met mee na naar naast om onder op over per rond sinds "
    "te ten ter tegen tijdens toe tot tussen uit van vanaf vanuit vanwege via volgens voor zonder "
    "en of maar want dus noch als dan omdat doordat zodat hoewel terwijl toen nadat voordat "
    "totdat indien tenzij zoals zowel hoe waar wanneer waarom waarbij waardoor waarin waarmee "
    "waarop waarvan niet nooit ja nee ook alleen altijd bijna daar daarbij daardoor daarin "
    "daarmee daarna daarnaast daarom daarop daarvan daarvoor echter echt eens eerder eerst "
    "eigenlijk er erg ervan ervoor even heel hier hoor immers juist misschien natuurlijk net nog "
    "nu ongeveer ooit pas reeds slechts soms steeds toch vaak verder vooral weer wel zeer zelfs "
    "zo enz etc a b c d e f g h i j k l m n o p q r s t u v w x y z";

static const char RUSSIAN[] =
    "я меня мне мной ты тебя тебе тобой он его него ему нему им ним нём нем она её ее неё нее ей "
    "ней ею оно мы нас нам нами вы вас вам вами они их них ими ними себя себе собой мой моя моё "
    "мое мои моего моей моих мою твой твоя твои наш наша наше наши нашего нашей наших ваш ваша "
    "ваше ваши вашего вашей ваших свой своя своё свое свои своего своей своих своим своими своём "
    "своем свою этот эта это эти этого этой этому этим этими этих этом эту тот та то те того той "
    "тому тем теми тех том ту такой такая такое такие такого таких таким весь вся всё все всего "
    "всей всему всем всеми всех всю сам сама само сами самый самая самое самые самом каждый "
    "каждая каждого любой другой другая другое другие другого других один одна одно одного одной "
    "некоторые несколько кто кого кому кем ком что чего чему чем чём какой какая какое какие "
    "каких который которая которое которые которого которой которому которым которыми которых "
    "котором которую чей сколько никто ничто ничего быть был была было были буду будешь будет "
    "будем будете будут будь есть является являются стал стала стало стали мочь могу может можем "
    "могут мог могла могли можно нельзя надо нужно должен должна должно должны в во на с со к ко "
    "у о об обо от до из изо за по под над при про для без через между перед после около среди "
    "кроме против вместо вокруг ради и а но или либо да ни если чтобы чтоб как когда где куда "
    "откуда почему зачем потому поэтому хотя хоть пока будто словно однако также тоже зато причём "
    "причем не нет бы б же ж ли ль вот вон ведь даже уж уже ещё еще лишь только именно ну разве "
    "неужели пусть нибудь так там тут здесь туда сюда тогда теперь сейчас потом затем всегда "
    "никогда иногда опять снова вдруг очень более менее больше меньше много мало почти совсем "
    "слишком просто конечно например вообще впрочем раз г т д п";

static const char CHINESE[] =
    "的 地 得 之 了 着 著 过 過 吗 嗎 呢 吧 啊 呀 哦 嘛 啦 么 麼 所 者 们 們 等 等等 的话 的話 我 "
    "你 您 他 她 它 咱 我们 我們 你们 你們 他们 他們 她们 她們 它们 它們 咱们 自己 大家 别人 別人 "
    "我的 你的 您的 他的 她的 它的 其 其他 其它 其中 此 该 該 本 各 每 某 另 这 這 那 哪 这个 "
    "這個 那个 那個 这些 這些 那些 这样 這樣 那样 那樣 这种 這種 那种 那種 这么 這麼 那么 那麼 "
    "这里 這裡 那里 那裡 哪里 哪裡 哪些 谁 誰 什么 什麼 怎么 怎麼 怎样 怎樣 如何 为什么 為什麼 "
    "多少 如此 任何 所有 一切 有些 有的 一 一个 一個 一些 一种 一種 一样 一樣 一下 一点 一點 个 "
    "個 些 种 種 几 幾 多 很多 许多 許多 是 有 没 沒 没有 沒有 无 無 不 不是 就是 也是 都是 还是 "
    "還是 只是 而是 这是 這是 那是 的是 我是 他是 还有 還有 也有 只有 会 會 不会 不會 能 不能 "
    "能够 能夠 可 可以 可能 要 不要 应 應 应该 應該 必须 必須 需要 将 將 来 來 去 到 做 让 讓 使 "
    "进行 進行 成为 成為 作为 作為 在 于 於 从 從 自 向 往 对 對 对于 對於 关于 關於 把 被 给 給 "
    "为 為 为了 為了 以 由 由于 由於 比 按 按照 根据 根據 通过 通過 至 除了 随着 隨著 上 下 中 里 "
    "裡 内 內 外 前 后 後 时 時 时候 時候 之间 之間 之前 之后 之後 以前 以后 以後 以上 以下 当 當 "
    "我在 他在 是在 和 与 與 及 以及 跟 同 或 或者 并 並 并且 並且 而 而且 且 但 但是 可是 不过 "
    "不過 然而 却 卻 因 因为 因為 因此 所以 于是 於是 如 如果 若 虽然 雖然 即使 只要 无论 無論 "
    "不仅 不僅 然后 然後 此外 另外 同时 同時 则 則 即 例如 比如 也 都 就 才 又 再 还 還 只 仅 僅 "
    "很 太 更 最 较 較 非常 比较 比較 已 已经 已經 曾 曾经 曾經 正 正在 一直 仍 仍然 便 也不 都不 "
    "并不 並不 也许 也許 其实 其實 当然 當然 甚至 是否 现在 現在 未 "
    "一是 不在 不就 不把 不被 也在 也对 也就 也把 也能 也要 了一 他不 他有 他要 你会 你在 你是 "
    "你有 你要 却能 却要 又在 又是 又有 又能 又要 只在 只能 她不 她在 她是 它是 将会 将能 将要 "
    "就不 就在 就把 就有 就要 已对 已是 已有 很不 很是 很有 我不 我也 我把 我有 我能 我被 我要 "
    "我还 才是 才有 才能 是不 是有 是能 更不 更是 更有 更能 更要 有一 有了 有人 正是 没能 而不 "
    "而有 还把 还被 那就 都会 都在 都很 都有 都能 都要 中的 上的 用于 用於 第";

static const char JAPANESE[] =
    "ぁ あ ぃ い ぅ う ぇ え ぉ お か が き ぎ く ぐ け げ こ ご さ ざ し じ す ず せ ぜ そ ぞ た "
    "だ ち ぢ っ つ づ て で と ど な に ぬ ね の は ば ぱ ひ び ぴ ふ ぶ ぷ へ べ ぺ ほ ぼ ぽ ま "
    "み む め も ゃ や ゅ ゆ ょ よ ら り る れ ろ ゎ わ ゐ ゑ を ん ー から まで より など ほど "
    "だけ しか ばかり くらい ぐらい こそ さえ でも では には とは にも とも への での との のは "
    "のが のに ので けど けれど ながら たり だり つつ って とか という といった として について "
    "によって により による における において に対して にとって とともに です でし でしょう だっ "
    "だろう ます まし ませ ましょう ない なかっ なく なら なければ たい たら れる られる られ "
    "れた れて せる させる ある あり あっ ありま いる いた いて いま いく いう おり おる する "
    "した して しま しない され すれ なる なり なっ なった できる でき くる きた くだ さい "
    "ください てい てる ている てき った であ である てく これ それ あれ どれ この その あの どの "
    "ここ そこ あそこ どこ こう そう ああ どう こんな そんな あんな どんな これら それら こちら "
    "そちら 私 わたし 僕 俺 あなた 彼 彼女 彼ら 我々 自分 誰 何 なに なん いつ なぜ たち さん "
    "こと もの ところ とき ため よう ほう わけ はず うち ほか 事 時 為 方 的 等 中 上 後 前 他 "
    "そして しかし また または および 及び さらに だから ただ ただし なお つまり もう まだ とても "
    "もっと よく すぐ かなり ほとんど すべて "
    "ですが せん しょう しよう にし すると に関する に関して 他の 上の 次に 時に "
    "後に 後で 例えば もし もしくは かつ なので たとえ われ われる かも のみ "
    "これらの それらの それぞれ いくつか すべ 全て いるか 無い んで えて まれ しな "
    "おく つい いかなる 何らかの 最も 常に";

static const char THAI[] =
    "ที่ ซึ่ง อัน และ หรือ แต่ กับ ของ ใน บน จาก ถึง แก่ แด่ ต่อ โดย ด้วย เพื่อ สำหรับ ตาม "
    "ระหว่าง ตั้งแต่ จน เกี่ยว ว่า ถ้า หาก เพราะ เนื่องจาก จึง ดังนั้น เมื่อ ขณะ แม้ ทั้ง เช่น "
    "คือ เป็น อยู่ มี ได้ ให้ ไป มา จะ แล้ว กำลัง เคย ยัง ต้อง ควร อาจ คง สามารถ ถูก ทำ ทำให้ ไว้ "
    "ขึ้น ลง ออก เข้า ไม่ ไม่มี ไม่ใช่ ใช่ ก็ การ ความ อย่าง นี้ นั้น นี่ นั่น โน้น เหล่า ทุก บาง "
    "แต่ละ อื่น อีก หลาย มาก กว่า ที่สุด เท่านั้น เพียง เลย กัน เอง ผม ฉัน ดิฉัน เรา คุณ ท่าน เขา "
    "เธอ มัน พวก ใคร อะไร ไหน ทำไม อย่างไร ไหม ครับ ค่ะ คะ นะ ๆ ฯ ก่อน หลัง";

const StopList STOP_LISTS[STOP_LIST_COUNT] = {
    {"english", "en", ENGLISH},
    {"german", "de", GERMAN},
    {"french", "fr", FRENCH},
    {"spanish", "es", SPANISH},
    {"portuguese", "pt", PORTUGUESE},
    {"italian", "it", ITALIAN},
    {"dutch", "nl", DUTCH},
    {"russian", "ru", RUSSIAN},
    {"chinese", "zh", CHINESE},
    {"japanese", "ja", JAPANESE},
    {"thai", "th", THAI},
};

// A folder called german is more likely the corpus than a list.
static bool is_file(const char *name) {
    return access(name, F_OK) == 0 && !is_folder(name);
}

static const StopList *stop_list_named(const char *name) {
    if (strcmp(name, "english") != 0 && is_file(name))
        return NULL;
    for (const StopList *list = STOP_LISTS; list < STOP_LISTS + STOP_LIST_COUNT; list++)
        if (strcasecmp(name, list->language) == 0 || strcasecmp(name, list->code) == 0)
            return list;
    return NULL;
}

static _Noreturn void fail_unknown_list(const char *name) {
    Buffer known = {0};
    for (size_t i = 0; i < STOP_LIST_COUNT; i++)
        buffer_format(&known, " %s", STOP_LISTS[i].language);
    fail("cannot open %s: --stop finds no such file, and knows only these languages:%s", name,
         buffer_text(&known));
}

// A bare word that no file has was probably meant as a language.
static void add_file(const char *path, Buffer *words) {
    if (!strpbrk(path, "./-") && access(path, F_OK) != 0)
        fail_unknown_list(path);
    Buffer entries = {0};
    read_stop_list(path, &entries);
    for (size_t at = 0; at < entries.size; at++)
        buffer_add_byte(words, (char)(entries.bytes[at] ? entries.bytes[at] : '\n'));
    buffer_free(&entries);
}

bool read_stop_option(const char *value, Buffer *words) {
    char *copy = copy_text(value), *rest = copy;
    const char *separators = is_file(value) ? "" : ",";
    bool has_built_in = false;
    for (const char *name; (name = strsep(&rest, separators));) {
        if (strcmp(name, "none") == 0)
            continue;
        const StopList *list = stop_list_named(name);
        if (list)
            buffer_add_text(words, list->words);
        else
            add_file(name, words);
        buffer_add_byte(words, '\n');
        has_built_in |= list != NULL;
    }
    free(copy);
    return has_built_in;
}
