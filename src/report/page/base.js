// What every part of the page uses. Users' words reach the page only as text nodes.
/* exported data, byId, element, shape, colourOf, paintOf, topicNumber, topicName, clipped, whole, percent, brief, tipOnHover, sharpCanvas, view, say, topicWords, SURE_Z, DOMINANT */
"use strict";

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const view = { topic: null, width: 0 }; // the topic picked out in the legend, and the width drawn for

// What the documents and the words are called, where they are no text.
const GENES = { word: "gene", words: "genes", tokens: "counts", corpus: "data" };
const SAMPLES = { document: "sample", documents: "samples" };
const NOUNS = {
  cells: { ...GENES, document: "cell", documents: "cells" },
  genes: { ...GENES, ...SAMPLES },
  taxa: { ...SAMPLES, word: "taxon", words: "taxa", tokens: "reads", corpus: "data" },
}[data.subject] ?? {};

// Puts those names into a sentence of ours. Users' text never goes through it.
function say(sentence) {
  return sentence.replace(/\b(words?|documents?|tokens|corpus)\b/gi, (noun) => {
    const name = NOUNS[noun.toLowerCase()] ?? noun;
    return noun[0] < "a" ? name[0].toUpperCase() + name.slice(1) : name;
  });
}

const UNPICKED = "#dfe3e8";
const colourOf = (index) => data.palette[index % data.palette.length];

function paintOf(topic) {
  return topic < data.topics.length && (view.topic === null || view.topic === topic) ? colourOf(topic) : UNPICKED;
}

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name === "style") Object.assign(node.style, value);
    else node.setAttribute(name, value);
  }
  node.append(...children);
  return node;
}

const element = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
const shape = (tag, attributes = {}, ...children) => fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

// Keeps the end as well as the start: taxa and paths differ at their ends.
function clipped(text, most) {
  const letters = [...text];
  if (letters.length <= most) return text;
  const head = Math.floor(most / 3);
  return `${letters.slice(0, head).join("")}…${letters.slice(head + 1 - most).join("")}`;
}

const whole = (number) => number.toLocaleString("en");
const percent = (share) => (share > 0 && share < 0.001 ? "under 0.1%" : `${(100 * share).toFixed(share < 0.0995 ? 1 : 0)}%`);
const brief = (number) => String(Number(number.toPrecision(3)));

// A topic goes by the words that add most to its divergence from the corpus. They are sought among
// its sure markers, which no other topic has as much of, unless one word makes up much of it.
const SURE_Z = 2;
const DOMINANT = 0.1;
const namingWords = data.topics.map((_, k) => {
  const byDivergence = (words) => words.filter(([, here]) => here > 0).toSorted(([, a, inAll], [, b, inAllToo]) => b * Math.log(b / inAllToo) - a * Math.log(a / inAll));
  const likely = byDivergence([...data.probability[k], ...data.relevance[k]]);
  const marking = byDivergence((data.markers?.[k] ?? []).filter(([, , , , z]) => z >= SURE_Z));
  return [...new Set([...likely.filter(([, here]) => here >= DOMINANT), ...marking, ...likely].map(([word]) => word))];
});

const topicNumber = (topic) => data.topics[topic].number ?? topic + 1;

// The user's name for a topic, or else its number and its first such word.
function topicName(topic, most = 26) {
  const { name } = data.topics[topic];
  return name ? clipped(name, most + 3) : `${topicNumber(topic)} ${clipped(namingWords[topic][0] ?? "", most)}`;
}

// The same, but a topic with no name gets as many of its next two words as fit.
function topicWords(topic, most) {
  const longer = (name, word) => (name.length + word.length + 2 <= most ? `${name}, ${word}` : name);
  return namingWords[topic].slice(1, data.topics[topic].name ? 1 : 3).reduce(longer, topicName(topic, most - 3));
}

function showTip(event, text) {
  const tip = byId("tip");
  tip.textContent = text;
  tip.hidden = false;
  tip.style.left = `${Math.max(0, Math.min(event.clientX + 14, innerWidth - tip.offsetWidth - 20))}px`;
  tip.style.top = `${Math.min(event.clientY + 14, innerHeight - tip.offsetHeight - 4)}px`;
}

function hideTip() {
  byId("tip").hidden = true;
}

// `describe` gets the pointer's place within the node, and returns a text or nothing.
function tipOnHover(node, describe) {
  node.addEventListener("pointermove", (event) => {
    const box = node.getBoundingClientRect();
    const text = describe(event.clientX - box.left, event.clientY - box.top);
    if (text) showTip(event, text);
    else hideTip();
  });
  node.addEventListener("pointerleave", hideTip);
  return node;
}

function sharpCanvas(canvas, width, height) {
  canvas.width = Math.round(width * devicePixelRatio);
  canvas.height = Math.round(height * devicePixelRatio);
  Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
  const context = canvas.getContext("2d");
  context.scale(devicePixelRatio, devicePixelRatio);
  return context;
}
