// A card for each topic: its share, its top words as bars, and its most typical documents.
/* global data, view, byId, element, colourOf, topicNumber, clipped, percent, brief, whole, say, SURE_Z, DOMINANT */
/* exported prepareTopics, drawTopics */

const RANKING_NOTES = {
  markers: "Words that set a topic apart: × is how many times as frequent one is here as in any other topic.",
  probability: "The likeliest words, common ones included.",
  relevance: "Likely words, set against how common they are everywhere.",
  frex: "Words that are both frequent here and rare in the other topics.",
};

// Where one word makes up much of a topic, as one taxon often does, the markers may be mere traces
// beside it. If many topics are so, relevance tells more.
function prepareTopics() {
  const dominated = data.probability.filter((words) => words.some(([, here]) => here >= DOMINANT));
  if (3 * dominated.length >= data.topics.length) byId("ranking").value = "relevance";
  if (!data.markers) byId("ranking").querySelector("[value=markers]").remove();
}

function bar(className, share, background) {
  return element("div", { class: className, style: { width: `${Math.min(100, 100 * share)}%`, background } });
}

// A topic with few markers has its card filled up with its most relevant words.
function wordsOf(k, ranking) {
  if (ranking !== "markers") return data[ranking][k];
  const marked = new Set(data.markers[k].map(([word]) => word));
  return [...data.markers[k], ...data.relevance[k].filter(([word]) => !marked.has(word))].slice(0, data.relevance[k].length);
}

// Cards widen to the names that they hold, taxa for one, up to a limit.
function nameLetters(lists) {
  const lengths = lists.flatMap((words) => words.map(([word]) => [...word].length));
  return Math.min(32, Math.max(14, lengths.sort((a, b) => a - b)[Math.floor(0.95 * lengths.length)] ?? 0));
}

const foldText = (lfc) => `×${2 ** lfc > 999 ? "999+" : (2 ** lfc).toFixed(lfc < 3.3 ? 1 : 0)}`;

function wordRow([word, here, overall, lfc, z, documents], { longest, colour, letters, hasFolds }) {
  const marking = lfc === undefined ? "" : `\nlog2 fold change ${brief(lfc)}${z === null ? "" : `, z = ${brief(z)}`}, ${say(`in ${whole(documents)} document${documents === 1 ? "" : "s"}`)}`;
  return element("div", { class: hasFolds && !(z >= SURE_Z) ? "word unsure" : "word", title: `${word}\n${brief(100 * here)}% of this topic, ${brief(100 * overall)}% ${say("of the corpus")}${marking}` },
    element("span", { dir: "auto" }, clipped(word, letters + 1)),
    element("div", {}, bar("bar", here / longest, colour), bar("corpus", overall / longest, "")),
    hasFolds ? element("small", {}, lfc === undefined ? "" : foldText(lfc)) : "");
}

function typicalList(documents) {
  const row = ({ name, weight, text, words = [] }) =>
    element("li", { class: text ? "excerpt long" : "excerpt", title: `${name}: ${percent(weight)} this topic\n${text ?? words.join(", ")}` },
      element("b", {}, clipped(/^\d+$/.test(name) ? `#${name}` : name, 20)), ` ${percent(weight)} `, element("bdi", {}, text ?? words.join(", ")));
  return element("ul", { class: "typical" },
    element("li", {}, say(documents.length ? "Typical documents" : "No document has much of this topic")), ...documents.map(row));
}

// Below this, refits often lack a topic or find it much changed.
const SURE_STABILITY = 0.7;

function stabilityLine(stability) {
  const isLow = stability < SURE_STABILITY;
  return element("p", { class: isLow ? "stability low" : "stability" }, `stability ${stability.toFixed(2)}${isLow ? ": refits disagree" : ""}`);
}

function topicCard({ name, share, stability }, k, words, layout) {
  const longest = Math.max(...words.map(([, here]) => here)) || 1;
  const largestShare = Math.max(...data.topics.map((topic) => topic.share ?? 1));
  return element("div", { class: view.topic === null || view.topic === k ? "card" : "card dimmed" },
    element("h3", {}, element("bdi", {}, name ?? `Topic ${topicNumber(k)}`), element("span", {}, share === undefined ? "" : percent(share))),
    element("div", { class: "share" }, bar("bar", (share ?? 0) / largestShare, colourOf(k))),
    stability === undefined ? "" : stabilityLine(stability),
    ...words.map((word) => wordRow(word, { ...layout, longest, colour: colourOf(k) })),
    data.typical ? typicalList(data.typical[k]) : "");
}

function rankingNote(ranking, lists) {
  const isMarkers = ranking === "markers";
  return say([
    RANKING_NOTES[ranking],
    isMarkers && lists.flat().some(([, , , , z]) => !(z >= SURE_Z)) ? "Pale words are no sure markers." : "",
    isMarkers && data.markerDocuments < data.weights.documents - data.weights.empty ? `They are from ${whole(data.markerDocuments)} of the documents.` : "",
    "Bars are a word’s probability in the topic and, in grey, in the corpus.",
    data.topics.some((topic) => "stability" in topic) ? "Stability is 1 if every refit to a part of the documents finds the same topic, and near 0 if none does." : "",
  ].join(" "));
}

function drawTopics() {
  const ranking = byId("ranking").value;
  const lists = data.topics.map((_, k) => wordsOf(k, ranking));
  const layout = { letters: nameLetters(lists), hasFolds: ranking === "markers" };
  byId("ranking-note").textContent = rankingNote(ranking, lists);
  byId("cards").style.setProperty("--name", `${layout.letters * 8}px`);
  byId("cards").replaceChildren(...data.topics.map((topic, k) => topicCard(topic, k, lists[k], layout)));
}
