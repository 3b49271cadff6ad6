// Usage: node gibbs.mjs TEXT K SWEEPS
//
// Fits tokenized text with stdlib's collapsed Gibbs sampler for LDA, and prints its topics as tts
// reads them. NODE_PATH must lead to @stdlib/nlp-lda. That takes no seed, so each run differs.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { gunzipSync } from "node:zlib";

// These are tomotopy's default priors, so that the two samplers fit one model.
const PRIORS = { alpha: 0.1, beta: 0.01 };

function readDocuments(path) {
  const bytes = readFileSync(path);
  const text = (bytes[0] === 0x1f && bytes[1] === 0x8b ? gunzipSync(bytes) : bytes).toString();
  return text.split("\n").map((line) => line.match(/\S+/g)).filter(Boolean);
}

function main([path, k, sweeps]) {
  if (!(k >= 1 && sweeps >= 1)) throw new Error("usage: node gibbs.mjs TEXT K SWEEPS");
  // The sampler would split words at punctuation, so it gets a plain stand-in for each. It numbers
  // them as they first occur, as this map does.
  const standIns = new Map();
  const standIn = (word) => standIns.get(word) ?? standIns.set(word, `w${standIns.size}`).get(word);
  const documents = readDocuments(path).map((words) => words.map(standIn).join(" "));
  const model = createRequire(import.meta.url)("@stdlib/nlp-lda")(documents, Number(k), PRIORS);
  if (model.W !== standIns.size) throw new Error("the sampler found other words than it was given");
  model.fit(Number(sweeps), Number(sweeps), 1);

  const phi = model.getPhis();
  const topics = Array.from({ length: model.K }, (_, topic) => topic);
  const rows = [...standIns.keys()].map((word, j) => [
    word.replaceAll("\\", "\\\\"),
    ...topics.map((topic) => phi.get(topic, j).toPrecision(6)),
  ]);
  const header = ["word", ...topics.map((topic) => `topic${topic + 1}`)];
  console.log([header, ...rows].map((row) => row.join("\t")).join("\n"));
}

main(process.argv.slice(2));
