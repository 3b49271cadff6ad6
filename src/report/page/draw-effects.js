// Each topic's mean share at each level of the metadata, with its interval: a curve along numbers
// and dates, and a dot for each of some groups.
/* global data, view, byId, element, shape, colourOf, topicWords, clipped, percent, whole, say, tipOnHover, linearTicks, scaleOf */
/* exported drawEffects */

const PANEL = { leastWidth: 260, gap: 12, curveHeight: 150, rowHeight: 17, letter: 6.5 };

// A share lies between 0 and 1, whatever its interval says. A level of one document has none.
function intervalsOf(k) {
  return data.effects.levels.map((level) => {
    const [mean, margin] = [level.means[k], level.margins[k]];
    return { level, mean, known: margin !== null, low: Math.max(0, mean - margin), high: Math.min(1, mean + margin) };
  });
}

function describeInterval({ level, mean, known, low, high }) {
  return `${level.name}: ${percent(mean)}${known ? `, from ${percent(low)} to ${percent(high)}` : ", with no interval"}\nn = ${whole(level.documents)}`;
}

const gridLine = (x1, y1, x2, y2) => shape("line", { x1, y1, x2, y2, stroke: "#1c2127", "stroke-opacity": 0.1 });
const tickLabel = (x, y, anchor, text) => shape("text", { x, y, "text-anchor": anchor }, text);
const shareText = (share) => `${Number((100 * share).toPrecision(3))}%`;
const nearestBy = (intervals, gap) => intervals.reduce((best, other) => (gap(other) < gap(best) ? other : best));

// Each tick is a position and its text. Those of dates come ready, for panels of several widths.
function ticksAlong(span, width) {
  const { dates, years } = data.effects;
  if (dates) return (dates.findLast(({ letters }) => letters * PANEL.letter <= width - 64) ?? dates[0]).ticks;
  const ticks = linearTicks(span.low, span.high, width / 55).map((tick) => Number(tick.toPrecision(12)));
  return ticks.filter((tick) => !years || Number.isInteger(tick)).map((tick) => [tick, String(tick)]);
}

function curvePanel(intervals, colour, axis, width) {
  const height = PANEL.curveHeight;
  const svg = shape("svg", { width, height });
  const span = { low: intervals[0].level.position, high: intervals.at(-1).level.position };
  const [x, y] = [scaleOf(span, 46, width - 18), scaleOf(axis, height - 22, 8)];
  const at = (interval, key) => [x(interval.level.position), y(Math.min(interval[key], axis.high))];
  for (const tick of linearTicks(0, axis.high, 5)) svg.append(gridLine(42, y(tick), width - 14, y(tick)), tickLabel(38, y(tick) + 4, "end", shareText(tick)));
  for (const [tick, text] of ticksAlong(span, width)) {
    const half = (PANEL.letter * text.length) / 2;
    svg.append(gridLine(x(tick), 8, x(tick), height - 22), tickLabel(Math.min(Math.max(x(tick), half), width - half), height - 6, "middle", text));
  }
  const known = intervals.filter((interval) => interval.known);
  svg.append(
    shape("polygon", { class: "interval", points: [...known.map((one) => at(one, "high")), ...known.toReversed().map((one) => at(one, "low"))].join(" "), fill: colour, "fill-opacity": 0.25 }),
    shape("polyline", { points: intervals.map((one) => at(one, "mean")).join(" "), fill: "none", stroke: colour, "stroke-width": 2 }));
  for (const [cx, cy] of data.effects.dots ? intervals.map((one) => at(one, "mean")) : []) svg.append(shape("circle", { cx, cy, r: 3, fill: colour }));
  return tipOnHover(svg, (pointer) => describeInterval(nearestBy(intervals, (one) => Math.abs(at(one, "mean")[0] - pointer))));
}

function groupPanel(intervals, colour, axis, width) {
  const letters = Math.min(Math.floor(width / 15), Math.max(...intervals.map(({ level }) => [...level.name].length)));
  const bottom = PANEL.rowHeight * intervals.length + 4;
  const svg = shape("svg", { width, height: bottom + 20 });
  const scale = scaleOf(axis, 7 * letters + 14, width - 16);
  const x = (share) => scale(Math.min(share, axis.high));
  for (const tick of linearTicks(0, axis.high, (width - 7 * letters) / 45)) svg.append(gridLine(x(tick), 0, x(tick), bottom), tickLabel(x(tick), bottom + 15, "middle", shareText(tick)));
  intervals.forEach(({ level, mean, known, low, high }, row) => {
    const y = PANEL.rowHeight * (row + 0.5);
    svg.append(gridLine(x(0), y, x(mean), y), tickLabel(x(0) - 9, y + 4, "end", clipped(level.name, letters)), shape("circle", { cx: x(mean), cy: y, r: 3.5, fill: colour }));
    if (known) svg.append(shape("line", { class: "interval", x1: x(low), x2: x(high), y1: y, y2: y, stroke: colour, "stroke-width": 2 }));
  });
  return tipOnHover(svg, (_, pointer) => {
    const interval = intervals[Math.floor(pointer / PANEL.rowHeight)];
    return interval && describeInterval(interval);
  });
}

function effectsNote({ levels, total, cluster, refits }) {
  return [
    say("Each topic’s mean share of the documents, with a 95% interval."),
    refits ? `It includes the variance between ${refits} refits.` : "The topics are taken as given.",
    cluster ? `${say("Documents with the same")} ${cluster} count as dependent.` : say("The documents count as independent; for repeated ones of a subject, give --cluster COLUMN."),
    levels.length < total ? `The ${levels.length} largest of the ${whole(total)} groups are shown.` : "",
    "tts-effect tests differences and trends.",
  ].join(" ");
}

function drawEffects() {
  const { by, curve, top, tops } = data.effects;
  const room = byId("effects").clientWidth + PANEL.gap;
  const topics = data.topics.map((_, k) => k);
  const rows = Math.ceil(topics.length / Math.max(1, Math.floor(room / (PANEL.leastWidth + PANEL.gap))));
  const width = Math.floor(room / Math.ceil(topics.length / rows) - PANEL.gap);
  const axisOf = (k) => ({ low: 0, high: byId("one-scale").checked ? top : tops[k] });
  byId("effects-title").textContent = `Topics by ${by}`;
  byId("effects-note").textContent = effectsNote(data.effects);
  byId("panels").replaceChildren(...topics.map((k) =>
    element("figure", { class: view.topic === null || view.topic === k ? "panel" : "panel dimmed", style: { width: `${width}px` } },
      element("figcaption", {}, topicWords(k, width / 9)),
      (curve ? curvePanel : groupPanel)(intervalsOf(k), colourOf(k), axisOf(k), width))));
}
