// The words as points, with the simplex around them. Dots go on a canvas; the rest is SVG over it.
/* global data, view, byId, element, shape, paintOf, topicNumber, topicName, clipped, whole, brief, tipOnHover, sharpCanvas, plotFrame, labeller, say */
/* exported prepareCloud, drawCloud */

const FREQUENCY_AXIS = -1;
const LABELS = { outliers: 12, frequent: 14, found: 25 };
const LEAST_BULK = 0.08; // of an axis that the page opens on, the share that most of the words span

// An axis that serves one far corner squashes all the words, so the page opens on others if it can.
function openingAxes() {
  const all = Array.from({ length: data.cloud.axes }, (_, axis) => axis);
  const roomy = [];
  for (const axis of all) {
    const { low, high, bulk } = axisFor(axis);
    if (bulk >= LEAST_BULK * (high - low) && roomy.push(axis) === 2) return roomy;
  }
  return [0, all[1] ?? FREQUENCY_AXIS];
}

function prepareCloud() {
  const { axes } = data.cloud;
  const [across, up] = openingAxes();
  for (const [id, first] of [["across", across], ["up", up]]) {
    const options = Array.from({ length: axes }, (_, axis) => element("option", { value: axis }, `r${axis + 1}`));
    byId(id).append(...options, element("option", { value: FREQUENCY_AXIS }, "frequency"));
    byId(id).value = first;
  }
}

// The first of the ranges is that of the frequency's logarithm.
function axisFor(axis) {
  const { usual, whole: all, bulk } = data.cloud.ranges[axis + 1];
  const [low, high] = byId("whole").checked ? all : usual;
  return axis === FREQUENCY_AXIS ? { low: 10 ** low, high: 10 ** high, log: true, title: "frequency" } : { low, high, bulk, title: `r${axis + 1}` };
}

// Points beyond the frame are pinned to its edge.
function placed(frame, across, up) {
  const { box } = frame;
  const [x, y] = [frame.x(across), frame.y(up)];
  const pinned = { x: Math.max(box.left + 3, Math.min(box.right - 3, x)), y: Math.max(box.top + 3, Math.min(box.bottom - 3, y)) };
  return { ...pinned, true: { x, y }, beyond: Math.hypot(x - pinned.x, y - pinned.y) };
}

function paintDots(context, dots) {
  const picked = dots.filter((dot) => dot.topic === view.topic);
  for (const dot of [...dots.toReversed(), ...picked]) {
    context.beginPath();
    if (dot.beyond) context.rect(dot.x - 2.5, dot.y - 2.5, 5, 5);
    else context.arc(dot.x, dot.y, dot.radius, 0, 2 * Math.PI);
    context.globalAlpha = 0.7;
    context.fillStyle = context.strokeStyle = paintOf(dot.topic);
    if (dot.beyond) context.stroke();
    else context.fill();
  }
}

// Andrew's monotone chain.
function outline(points) {
  const sorted = points.toSorted((a, b) => a.x - b.x || a.y - b.y);
  const turnsLeft = (a, b, c) => (b.x - a.x) * (c.y - a.y) > (b.y - a.y) * (c.x - a.x);
  const half = (run) =>
    run.reduce((chain, point) => {
      while (chain.length > 1 && !turnsLeft(chain.at(-2), chain.at(-1), point)) chain.pop();
      return [...chain, point];
    }, []);
  return [...half(sorted), ...half(sorted.toReversed())];
}

// A simplex of many corners has too many edges to read, so then only its outline is drawn.
function drawSimplex({ svg, box }, corners) {
  const [width, height] = [box.right - box.left, box.bottom - box.top];
  const inside = shape("svg", { x: box.left, y: box.top, width, height, viewBox: `${box.left} ${box.top} ${width} ${height}` });
  const ends = corners.map((corner) => corner.true);
  const path = (points, opacity) => shape("polyline", { points: points.map(({ x, y }) => `${x},${y}`).join(" "), fill: "none", stroke: "#1c2127", "stroke-opacity": opacity });
  if (data.cloud.joined) inside.append(...ends.flatMap((from, k) => ends.slice(k + 1).map((to) => path([from, to], 0.13))));
  svg.append(inside);
  inside.append(path(outline(ends), 0.6));
  corners.forEach(({ x, y }, k) =>
    svg.append(shape("path", { class: "corner", d: `M${x} ${y - 8}l8 8-8 8-8-8z`, fill: paintOf(k), stroke: "#1c2127", "stroke-width": 1.5 })));
}

function labelCloud(frame, dots, corners, found) {
  const { nearest } = data.cloud;
  const place = labeller(frame);
  const named = new Set();
  const label = (most, chosen) => {
    const goal = named.size + most;
    for (const dot of chosen.slice(0, 8 * most)) {
      if (named.size < goal && !named.has(dot) && place(dot.x, dot.y, clipped(dot.word, 28), false)) named.add(dot);
    }
  };
  corners.forEach(({ x, y }) => place.avoid(x, y));
  const numbered = (k) => (k < nearest.length ? `${topicNumber(k)} ${clipped(nearest[k], 26)}` : `${topicNumber(k)}`);
  corners.slice(0, 60).forEach(({ x, y }, k) => place(x, y, data.topics[k].name ? topicName(k) : numbered(k), true));
  if (found) {
    label(LABELS.found, found);
    return;
  }
  const middle = (along) => dots.map((dot) => dot[along]).sort((a, b) => a - b)[dots.length >> 1];
  const centre = { x: middle("x"), y: middle("y") };
  const distance = (dot) => Math.hypot(dot.true.x - centre.x, dot.true.y - centre.y);
  const shown = dots.filter((dot) => view.topic === null || dot.topic === view.topic);
  label(LABELS.outliers, shown.toSorted((a, b) => distance(b) - distance(a)));
  label(LABELS.frequent, shown.filter((dot) => view.topic !== null || distance(dot) > 60));
}

function findWords(frame, dots) {
  const sought = byId("search").value.trim().toLowerCase();
  const matches = sought ? dots.filter((dot) => dot.word.toLowerCase().includes(sought)) : null;
  const found = matches?.toSorted((a, b) => (b.word.toLowerCase() === sought) - (a.word.toLowerCase() === sought));
  const missing = data.cloud.words.length < data.cloud.total ? say("not among the words drawn") : "not in the cloud; it may be under the threshold";
  byId("found").textContent = !found ? "" : found.length ? `${whole(found.length)} found` : missing;
  for (const { x, y } of found?.slice(0, 300) ?? []) frame.svg.append(shape("circle", { class: "found", cx: x, cy: y, r: 6, fill: "none", stroke: "#1c2127", "stroke-width": 2 }));
  return found;
}

function describeNearest(dots, x, y) {
  const gap = (dot) => Math.hypot(dot.x - x, dot.y - y);
  const dot = dots.reduce((best, other) => (gap(other) < gap(best) ? other : best));
  const topic = dot.topic < data.topics.length ? `\nmostly topic ${topicName(dot.topic)}` : "";
  return gap(dot) < 14 && `${dot.word}\nfrequency ${brief(dot.frequency)}${topic}${dot.beyond ? "\nlies beyond the frame" : ""}`;
}

function drawCloud() {
  const { words, vertices, total, axes } = data.cloud;
  const [across, up] = ["across", "up"].map((id) => Number(byId(id).value));
  const width = byId("cloud").clientWidth;
  const height = Math.min(640, Math.max(360, 0.6 * width));
  const scales = [axisFor(across), axisFor(up)];
  const frame = plotFrame(width, height, ...scales);
  const at = (point, frequency) => placed(frame, ...[across, up].map((axis, i) => (axis === FREQUENCY_AXIS ? Math.max(frequency, scales[i].low) : point[axis])));
  const dots = words.map(([word, frequency, topic, point]) => ({ word, frequency, topic, radius: 1.6 + 6 * (frequency / (words[0][1] || 1)) ** 0.4, ...at(point, frequency) }));
  const corners = vertices.map((vertex) => at(vertex, words[0][1]));
  byId("cloud-plot").replaceChildren(tipOnHover(frame.svg, (x, y) => describeNearest(dots, x, y)));
  paintDots(sharpCanvas(byId("dots"), width, height), dots);
  if (corners.length) drawSimplex(frame, corners);
  labelCloud(frame, dots, corners, findWords(frame, dots));

  const beyond = dots.filter((dot) => dot.beyond).length;
  byId("cloud-note").textContent = say([
    words.length < total ? `${whole(words.length)} of the ${whole(total)} words are drawn: the most frequent, the farthest, and a sample of the rest.` : `All ${whole(total)} words above the threshold are drawn.`,
    beyond ? `${whole(beyond)} lie beyond the frame, and are pinned to its edge as hollow squares.` : "",
    axes > 2 ? `The cloud has ${data.topics.length - 1} dimensions${axes < data.topics.length - 1 ? `, of which the first ${axes} are here` : ""}, so corners that overlap on these two axes may part on others.` : "",
  ].join(" "));
}
