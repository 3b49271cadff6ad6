// The scree plot, and the frequency curve with its threshold.
/* global data, byId, shape, colourOf, clipped, whole, percent, brief, tipOnHover, plotFrame, labeller, say */
/* exported drawScree, drawFrequencies */

const PLOT_HEIGHT = 300;
const LEFT_OUT = "#8b949e";

const dashed = (x1, y1, x2, y2) => shape("line", { x1, y1, x2, y2, stroke: "#1c2127", "stroke-dasharray": "5 4" });
const curve = (points, stroke, width) => shape("polyline", { points: points.join(" "), fill: "none", stroke, "stroke-width": width });

function screeNote({ values, auto, knee, faint }) {
  const K = data.topics.length;
  return [
    `This fit has K = ${K}${K <= values.length ? ", in blue" : ""}.`,
    values.length <= K ? `Only ${values.length} eigenvalues were found, too few to judge that K; --max-k ${Math.min(2 * K, 1000)} finds more.` : "",
    auto ? `The eigenvalues suggest K = ${auto}${auto < knee ? ": the rest before the knee are in the noise" : ""}.` : "",
    faint ? "The knee is faint, as it is in most real data, so take it as a hint and try other K." : "",
    "The first eigenvalue is the corpus’s mean and is left out. Noise is the level reached with the tokens shuffled among the documents.",
  ].filter(Boolean).join(" ");
}

function drawScree() {
  const { values, knee, noise } = data.scree;
  const rest = values.slice(1).map((value, i) => [i + 2, value]);
  const [low, high] = [Math.min(0, ...values), Math.max(noise ?? 0, 1e-12, ...values.slice(1))];
  const frame = plotFrame(byId("scree").clientWidth, PLOT_HEIGHT, { low: 1, high: values.length + 1, title: "k", whole: true }, { low, high: high + 0.08 * (high - low), title: "eigenvalue k" });
  const { svg, box, x, y } = frame;
  byId("scree-plot").replaceChildren(svg);
  svg.append(curve(rest.map(([k, value]) => [x(k), y(value)]), LEFT_OUT, 1));
  for (const [k, value] of rest) {
    svg.append(tipOnHover(shape("circle", { cx: x(k), cy: y(value), r: 4, fill: k <= data.topics.length ? colourOf(0) : LEFT_OUT }), () => `eigenvalue ${k}: ${brief(value)}`));
  }
  const place = labeller(frame);
  if (knee) {
    svg.append(dashed(x(knee + 0.5), box.top, x(knee + 0.5), box.bottom));
    place(x(knee + 0.5), box.top + 14, `knee, after ${knee}`, true);
  }
  if (noise > 0) {
    svg.append(shape("line", { x1: box.left, x2: box.right, y1: y(noise), y2: y(noise), stroke: colourOf(5) }));
    place(box.left, y(noise) - 10, "noise", false);
  }
  byId("scree-note").textContent = say(screeNote(data.scree));
}

function frequencyNote({ words, tokens, keptWords, keptTokens, dropped }) {
  if (keptWords === words) return say(`All ${whole(words)} words are above the threshold.`);
  const restored = data.wordCount > keptWords ? " They were left out of the cloud only: refinement brought them back." : "";
  return say(`It removed ${whole(words - keptWords)} of ${whole(words)} words (${percent(1 - keptWords / words)}), which hold ${percent(1 - keptTokens / tokens)} of the tokens.${restored} `) +
    `The most frequent of them: ${dropped.map((word) => clipped(word, 30)).join(", ")}.`;
}

function drawFrequencies() {
  const { curve: points, words, cutoff, keptWords } = data.frequencies;
  const frame = plotFrame(byId("frequencies").clientWidth, PLOT_HEIGHT, { low: 1, high: Math.max(words, 2) * 1.3, log: true, title: say("words, from the most frequent") },
    { low: points.at(-1)[1] / 2, high: points[0][1] * 2, log: true, title: "mean frequency" });
  const { svg, box, x, y } = frame;
  const spots = (chosen) => chosen.map(([rank, frequency]) => [x(rank), y(frequency)]);
  byId("frequency-plot").replaceChildren(tipOnHover(svg, (at) => {
    const [rank, frequency, word] = points.find(([candidate]) => x(candidate) >= at) ?? points.at(-1);
    return `${word}\nrank ${whole(rank)}, frequency ${brief(frequency)}`;
  }));
  svg.append(curve(spots(points), LEFT_OUT, 2.5), curve(spots(points.filter(([rank]) => rank <= keptWords)), colourOf(0), 2.5));
  if (keptWords < words) {
    const edge = x(keptWords + 0.5);
    svg.append(shape("rect", { x: edge, y: box.top, width: box.right - edge, height: box.bottom - box.top, fill: LEFT_OUT, "fill-opacity": 0.13 }), dashed(box.left, y(cutoff), box.right, y(cutoff)));
    const place = labeller(frame);
    place(box.left, y(cutoff) - 10, `threshold ${cutoff.toExponential(1)}`, true);
    place(box.right, box.top + 14, "removed", false);
  }
  byId("frequency-note").textContent = frequencyNote(data.frequencies);
}
