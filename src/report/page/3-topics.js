// A card for each topic: its share, its top words as bars, and its most typical documents.
/* global data, view, byId, element, colourOf, clipped, percent, brief */
/* exported drawTopics */

const RANKING_NOTES = {
  probability: "The likeliest words, common ones included.",
  relevance: "Likely words, set against how common they are everywhere.",
  frex: "Words that are both frequent here and rare in the other topics.",
};

function bar(className, share, background) {
  return element("div", { class: className, style: { width: `${Math.min(100, 100 * share)}%`, background } });
}

// Cards widen to the names that they hold, taxa for one, up to a limit.
function nameLetters() {
  const lengths = data.topics.flatMap((topic) => topic[byId("ranking").value].map(([word]) => [...word].length));
  return Math.min(32, Math.max(14, lengths.sort((a, b) => a - b)[Math.floor(0.95 * lengths.length)] ?? 0));
}

function wordRow([word, here, overall], longest, colour, letters) {
  return element("div", { class: "word", title: `${word}\n${brief(100 * here)}% of this topic, ${brief(100 * overall)}% of the corpus` },
    element("span", { dir: "auto" }, clipped(word, letters + 1)),
    element("div", {}, bar("bar", here / longest, colour), bar("corpus", overall / longest, "")));
}

function typicalList(documents) {
  const row = ({ name, weight, words = [] }) =>
    element("li", { title: `${name}: ${percent(weight)} this topic\n${words.join(", ")}` },
      element("b", {}, clipped(/^\d+$/.test(name) ? `#${name}` : name, 20)), ` ${percent(weight)} ${words.join(", ")}`);
  return element("ul", { class: "typical" },
    element("li", {}, documents.length ? "Typical documents" : "No document is mainly of this topic"), ...documents.map(row));
}

function topicCard(topic, k, ranking, letters) {
  const words = topic[ranking];
  const longest = Math.max(...words.map(([, here]) => here));
  const largestShare = Math.max(...data.topics.map(({ share }) => share ?? 1));
  return element("div", { class: view.topic === null || view.topic === k ? "card" : "card dimmed" },
    element("h3", {}, element("span", {}, `Topic ${k + 1}`), element("span", {}, topic.share === undefined ? "" : percent(topic.share))),
    element("div", { class: "share" }, bar("bar", (topic.share ?? 0) / largestShare, colourOf(k))),
    ...words.map((word) => wordRow(word, longest, colourOf(k), letters)),
    data.typical ? typicalList(data.typical[k]) : "");
}

function drawTopics() {
  const ranking = byId("ranking").value;
  byId("ranking-note").textContent = `${RANKING_NOTES[ranking]} Bars are a word’s probability in the topic and, in grey, in the corpus.`;
  const letters = nameLetters();
  byId("cards").style.setProperty("--name", `${letters * 8.5}px`);
  byId("cards").replaceChildren(...data.topics.map((topic, k) => topicCard(topic, k, ranking, letters)));
}
