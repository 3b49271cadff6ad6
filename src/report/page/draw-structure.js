// Each document's weights as a stacked bar, in groups by label.
/* global data, view, byId, element, paintOf, topicName, whole, percent, tipOnHover, sharpCanvas, say */
/* exported drawWeights */

const GROUP = { height: 190, leastWidth: 120, gap: 8 };

function describeWeights(title, weights, unit) {
  const parts = weights.map((weight, k) => [weight / unit, k]).filter(([share]) => share >= 0.01);
  return [title, ...parts.sort((a, b) => b[0] - a[0]).slice(0, 6).map(([share, k]) => `${percent(share)} topic ${topicName(k)}`)].join("\n");
}

// The bars come in their order. A topic that is picked out sorts them by its own weight.
function sortedBars(group) {
  const bars = group.bars.map(([name, ...weights]) => ({ name, weights }));
  return view.topic === null ? bars : bars.sort((a, b) => b.weights[view.topic] - a.weights[view.topic]);
}

function paintBars(canvas, bars, width) {
  const context = sharpCanvas(canvas, width, GROUP.height);
  const columns = Math.round(width * devicePixelRatio);
  const order = data.topics.map((_, k) => k).sort((a, b) => (b === view.topic) - (a === view.topic));
  for (let column = 0; column < columns; column++) {
    const { weights } = bars[Math.floor((column * bars.length) / columns)];
    const unit = GROUP.height / (weights.reduce((sum, weight) => sum + weight) || 1);
    let top = GROUP.height;
    for (const k of order.filter((topic) => weights[topic])) {
      top -= weights[k] * unit;
      context.fillStyle = paintOf(k);
      context.fillRect(column / devicePixelRatio, top, 1 / devicePixelRatio, weights[k] * unit + 0.5);
    }
  }
}

function groupFigure(group, width) {
  const bars = sortedBars(group);
  const canvas = element("canvas", { role: "img", "aria-label": `${say("Weights of the documents")} ${group.label}` });
  paintBars(canvas, bars, width);
  tipOnHover(canvas, (x) => {
    const bar = bars[Math.floor((x / width) * bars.length)];
    return bar && describeWeights(`${say("document")} ${bar.name}`, bar.weights, 1000);
  });
  const mean = element("div", { class: "mean" }, ...group.mean.map((share, k) => element("div", { style: { flex: `${share} 0 0`, background: paintOf(k) } })));
  tipOnHover(mean, () => describeWeights(`mean of ${group.label || say("all documents")}`, group.mean, 1));
  return element("figure", { class: "group", style: { width: `${width}px` } }, canvas, mean,
    element("figcaption", { title: group.label }, element("b", {}, group.label || say("all documents")), element("br"), `n = ${whole(group.size)}`));
}

function drawWeights() {
  const { documents, empty } = data.weights;
  const groups = data.weights.groups.toSorted((a, b) => a.place - b.place);
  const total = documents - empty;
  const page = byId("weights").clientWidth;
  const least = Math.min(GROUP.leastWidth, page);
  const rows = Math.ceil((groups.length * (least + GROUP.gap)) / page);
  const spare = rows > 1 ? 0 : page - groups.length * (least + GROUP.gap) + GROUP.gap;
  const even = rows > 1 ? (page + GROUP.gap) / Math.ceil(groups.length / rows) - GROUP.gap : least;
  byId("groups").replaceChildren(...groups.map((group) => groupFigure(group, Math.floor(even + (spare * group.size) / total))));

  const drawn = groups.reduce((sum, group) => sum + group.bars.length, 0);
  byId("weights-note").textContent = say([
    "Each upright bar is a document, split into its topics, and sorted by its main one. The strip below is the mean.",
    drawn < total ? `A random ${whole(drawn)} of the ${whole(total)} documents are drawn; the means are of them all.` : "",
    empty ? `${whole(empty)} with no known word are left out.` : "",
    groups.length === 1 && !groups[0].label ? "With --meta FILE --by COLUMN, or --labels FILE, they are grouped and the groups are compared." : "",
  ].join(" "));
}
