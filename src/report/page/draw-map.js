// The topics as circles, near each other where they use the same words.
/* global data, byId, shape, paintOf, topicNumber, topicWords, percent, brief, tipOnHover, labeller */
/* exported drawMap */

function drawMap() {
  const K = data.map.length;
  const width = byId("map").clientWidth;
  const height = Math.min(720, 300 + 9 * K);
  const largest = Math.max(...data.topics.map(({ share }) => share ?? 1));
  const radii = data.topics.map(({ share }) => Math.max(4, Math.min(30, 100 / Math.sqrt(K), width / 20) * Math.sqrt((share ?? 1) / largest)));

  // Both axes have one scale, or distances would mislead.
  const ends = [0, 1].map((axis) => [Math.min, Math.max].map((end) => end(...data.map.map((topic) => topic[axis]))));
  const margin = Math.max(...radii) + 12;
  const unit = Math.min(...[0.7 * width, height].map((room, axis) => (room - 2 * margin) / (ends[axis][1] - ends[axis][0] || 1)));
  const spots = data.map.map((topic) => [width, height].map((room, axis) => room / 2 + unit * (topic[axis] - (ends[axis][0] + ends[axis][1]) / 2)));

  const svg = shape("svg", { width, height, role: "img", "aria-label": "A map of the topics" });
  byId("map-plot").replaceChildren(svg);
  data.map.forEach(([, , nearest], k) => svg.append(shape("line", { x1: spots[k][0], y1: spots[k][1], x2: spots[nearest][0], y2: spots[nearest][1], stroke: "#9aa3ad" })));
  const place = labeller({ svg, box: { left: 0, right: width, top: 0, bottom: height } });
  const bySize = radii.map((_, k) => k).sort((a, b) => radii[b] - radii[a]);
  for (const k of bySize) {
    const [[cx, cy], [, , nearest, distance], { share }] = [spots[k], data.map[k], data.topics[k]];
    const tip = `${topicWords(k, 60)}${share === undefined ? "" : `: ${percent(share)}`}\nnearest to ${topicWords(nearest, 60)}, at ${brief(distance)}`;
    svg.append(tipOnHover(shape("circle", { cx, cy, r: radii[k], fill: paintOf(k), "fill-opacity": 0.85, stroke: "#fff" }), () => tip));
    place.avoid(cx, cy, radii[k]);
  }
  for (const k of bySize) [topicWords(k, 28), topicWords(k, 16), data.topics[k].name ? topicWords(k, 8) : `${topicNumber(k)}`].some((name) => place(...spots[k], name, false, radii[k] + 3));
}
