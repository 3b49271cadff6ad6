// The alignment of a sweep of K, as a flow diagram.
/* global data, byId, shape, colourOf, clipped, percent, brief, tipOnHover */
/* exported drawFlow */

const FLOW = { node: 14, gap: 6, top: 26, labels: 290 };

// Paths take the colours of this report's own topics where they pass through them.
function pathColours() {
  const own = data.flow.find((fit) => fit.topics.length === data.topics.length);
  const colours = new Map();
  own.topics.forEach(({ path }, k) => colours.has(path) || colours.set(path, colourOf(k)));
  let spare = own.topics.length;
  data.flow.at(-1).topics.forEach(({ path }) => colours.has(path) || colours.set(path, colourOf(spare++)));
  return colours;
}

// A fit's bars in their given order, spread over the height. `unit` is the height of a mass of 1.
function placeBars({ topics, order }, height, unit) {
  const nodes = topics.map((topic, k) => ({ ...topic, k }));
  const gap = (height - unit) / Math.max(1, nodes.length - 1);
  let top = FLOW.top;
  for (const k of order) {
    nodes[k].top = top;
    top += nodes[k].mass * unit + gap;
  }
  return nodes;
}

function ribbon([left, y0], [right, y1], thickness, fill, opacity) {
  const middle = (left + right) / 2;
  const d = `M${left} ${y0}C${middle} ${y0} ${middle} ${y1} ${right} ${y1}v${thickness}C${middle} ${y1 + thickness} ${middle} ${y0 + thickness} ${left} ${y0 + thickness}z`;
  return shape("path", { d, fill, "fill-opacity": opacity });
}

function describeNode(node, K) {
  const refinement = node.refinement === null ? "" : `, refinement ${brief(node.refinement)}`;
  return `${node.name ?? `topic ${node.number ?? node.k + 1}`} of ${K}: ${node.words.join(", ")}\n${percent(node.mass)} of the documents’ weight\ncoherence ${brief(node.coherence)}${refinement}`;
}

function drawFlow() {
  const width = byId("flow").clientWidth;
  const most = data.flow.at(-1).topics.length;
  const height = Math.max(400, 22 * most);
  const unit = height - FLOW.gap * 2 * most;
  const columns = data.flow.map((fit) => placeBars(fit, height, unit));
  const colours = pathColours();
  const x = (m) => 20 + (m * Math.max(60, width - FLOW.labels - 20)) / (columns.length - 1);
  const svg = shape("svg", { width, height: height + FLOW.top + 10, role: "img", "aria-label": "How topics flow from fit to fit" });
  data.flow.forEach(({ ribbons }, m) => {
    for (const [k, l, weight, start, end] of ribbons) {
      const [from, to] = [columns[m - 1][k], columns[m][l]];
      svg.append(ribbon([x(m - 1) + FLOW.node, from.top + start * unit], [x(m), to.top + end * unit], weight * unit, colours.get(from.path), from.path === to.path ? 0.5 : 0.22));
    }
  });
  columns.forEach((nodes, m) => {
    svg.append(shape("text", { class: "label strong", x: x(m) + FLOW.node / 2, y: 14, "text-anchor": "middle" }, `K = ${nodes.length}`));
    for (const node of nodes) {
      const block = shape("rect", { x: x(m), y: node.top, width: FLOW.node, height: Math.max(2, node.mass * unit), fill: colours.get(node.path) });
      const words = m + 1 === columns.length ? node.words.map((word) => clipped(word, 22)).join(", ") : clipped(node.words[0] ?? "", 16);
      svg.append(tipOnHover(block, () => describeNode(node, nodes.length)));
      if (m + 1 === columns.length || x(1) - x(0) > 130) svg.append(shape("text", { class: "label", x: x(m) + FLOW.node + 5, y: node.top + (node.mass * unit) / 2 + 4 }, node.name ? clipped(node.name, m + 1 === columns.length ? 40 : 16) : words));
    }
  });
  byId("flow-plot").replaceChildren(svg);
}
