// Fills in the heading, shows the sections that have data, and redraws them on demand.
/* global data, view, byId, element, colourOf, topicName, whole, say, prepareTopics, drawTopics, drawMap, drawEffects, prepareCloud, drawCloud, drawWeights, drawFlow, drawScree, drawFrequencies */

const sections = Object.entries({ topics: drawTopics, effects: drawEffects, map: drawMap, cloud: drawCloud, weights: drawWeights, flow: drawFlow, scree: drawScree, frequencies: drawFrequencies })
  .filter(([id]) => data[id] && !(id === "cloud" && data.cloud.axes === 0));

function drawAll() {
  byId("legend").querySelectorAll("button").forEach((button, k) => button.setAttribute("aria-pressed", view.topic === k));
  for (const [, draw] of sections) draw();
}

// A window that is hidden, or is about to be captured, is for a moment too narrow to draw in.
function fitWidth() {
  const width = byId("topics").clientWidth;
  if (width !== view.width && width >= 150) drawAll();
  view.width = width;
}

function legendButton(k) {
  const button = element("button", { type: "button" }, element("span", { class: "swatch", style: { background: colourOf(k) } }), topicName(k));
  button.addEventListener("click", () => {
    view.topic = view.topic === k ? null : k;
    drawAll();
  });
  return button;
}

// The page's own sentences are put in the subject's terms before any of the user's text comes in.
function nameThings() {
  const texts = document.createTreeWalker(document.querySelector("main"), NodeFilter.SHOW_TEXT);
  while (texts.nextNode()) texts.currentNode.data = say(texts.currentNode.data);
  byId("search").placeholder = say(byId("search").placeholder);
}

function fillHeading() {
  const K = data.topics.length;
  const sizes = [[data.weights?.documents, "documents"], [data.frequencies?.words ?? data.wordCount, "words"], [data.frequencies?.tokens, "tokens"]];
  document.title = byId("title").textContent = `${K} topic${K === 1 ? "" : "s"} in ${data.title}`;
  byId("summary").textContent = sizes.filter(([size]) => size).map(([size, what]) => `${whole(size)} ${say(what)}`).join(" · ");
  byId("warnings").append(...data.warnings.map((warning) => element("li", {}, warning)));
  byId("legend").append(...data.topics.map((_, k) => legendButton(k)), element("span", { class: "note" }, "Click one to pick it out."));
  byId("pipeline").textContent = data.pipeline.join("\n");
  byId("lacks").append(...data.lacks.map((lack) => element("li", {}, `The run has no ${lack}.`)));
  byId("made-by").textContent = `By tts ${data.version}, with ${data.warnings.length ? "the warnings shown at the top" : "no warnings on record"}.`;
}

nameThings();
fillHeading();
prepareTopics();
for (const [id] of sections) byId(id).hidden = false;
if (data.cloud) prepareCloud();
byId("ranking").addEventListener("change", drawTopics);
for (const id of ["across", "up", "whole", "search"]) byId(id).addEventListener("input", drawCloud);
byId("one-scale").addEventListener("change", drawEffects);
addEventListener("resize", fitWidth);
fitWidth();
