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

// Each topic stands by the mean height of what flows into it, so that ribbons seldom cross.
function layOut(height, unit) {
  const columns = [];
  data.flow.forEach((fit, m) => {
    const nodes = fit.topics.map((topic, k) => ({ ...topic, k, pull: 0, inflow: 0 }));
    for (const [from, to, weight] of m ? data.flow[m - 1].edges : []) {
      nodes[to].pull += weight ** 2 * (columns[m - 1][from].top + (columns[m - 1][from].mass * unit) / 2);
      nodes[to].inflow += weight ** 2;
    }
    const gap = (height - unit) / Math.max(1, nodes.length - 1);
    let top = FLOW.top;
    for (const node of nodes.toSorted((a, b) => a.pull / (a.inflow || 1) - b.pull / (b.inflow || 1))) {
      node.top = node.leaving = node.entering = top;
      top += node.mass * unit + gap;
    }
    columns.push(nodes);
  });
  return columns;
}

function ribbon(left, right, from, to, thickness, fill) {
  const [y0, y1, middle] = [from.leaving, to.entering, (left + right) / 2];
  from.leaving += thickness;
  to.entering += thickness;
  const d = `M${left} ${y0}C${middle} ${y0} ${middle} ${y1} ${right} ${y1}v${thickness}C${middle} ${y1 + thickness} ${middle} ${y0 + thickness} ${left} ${y0 + thickness}z`;
  return shape("path", { d, fill, "fill-opacity": from.path === to.path ? 0.5 : 0.22 });
}

function describeNode(node, K) {
  const refinement = node.refinement === null ? "" : `, refinement ${brief(node.refinement)}`;
  return `topic ${node.k + 1} of ${K}: ${node.words.join(", ")}\n${percent(node.mass)} of the documents’ weight\ncoherence ${brief(node.coherence)}${refinement}`;
}

function drawFlow() {
  const width = byId("flow").clientWidth;
  const most = data.flow.at(-1).topics.length;
  const height = Math.max(400, 22 * most);
  const unit = height - FLOW.gap * 2 * most;
  const columns = layOut(height, unit);
  const colours = pathColours();
  const x = (m) => 20 + (m * Math.max(60, width - FLOW.labels - 20)) / (columns.length - 1);
  const svg = shape("svg", { width, height: height + FLOW.top + 10, role: "img", "aria-label": "How topics flow from fit to fit" });
  columns.forEach((nodes, m) => {
    const edges = (data.flow[m].edges ?? []).map(([from, to, weight]) => [nodes[from], columns[m + 1][to], weight]);
    for (const [from, to, weight] of edges.sort((a, b) => a[0].top - b[0].top || a[1].top - b[1].top)) {
      svg.append(ribbon(x(m) + FLOW.node, x(m + 1), from, to, weight * unit, colours.get(from.path)));
    }
  });
  columns.forEach((nodes, m) => {
    svg.append(shape("text", { class: "label strong", x: x(m) + FLOW.node / 2, y: 14, "text-anchor": "middle" }, `K = ${nodes.length}`));
    for (const node of nodes) {
      const block = shape("rect", { x: x(m), y: node.top, width: FLOW.node, height: Math.max(2, node.mass * unit), fill: colours.get(node.path) });
      const words = m + 1 === columns.length ? node.words.map((word) => clipped(word, 22)).join(", ") : clipped(node.words[0] ?? "", 16);
      svg.append(tipOnHover(block, () => describeNode(node, nodes.length)));
      if (m + 1 === columns.length || x(1) - x(0) > 130) svg.append(shape("text", { class: "label", x: x(m) + FLOW.node + 5, y: node.top + (node.mass * unit) / 2 + 4 }, words));
    }
  });
  byId("flow-plot").replaceChildren(svg);
}
