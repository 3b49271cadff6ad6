// Scales, axes, and labels that keep out of each other's way.
/* global shape, brief, whole */
/* exported plotFrame, labeller, linearTicks, scaleOf */

function linearTicks(low, high, most = 6) {
  const rough = (high - low) / most;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough * 0.999);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step);
}

function logTicks(low, high) {
  const ticks = [];
  const decades = Math.log10(high / low);
  for (let power = Math.floor(Math.log10(low)); power <= Math.log10(high); power += Math.ceil(decades / 8)) {
    ticks.push(...(decades < 2.5 ? [1, 2, 5] : [1]).map((factor) => factor * 10 ** power));
  }
  return ticks.filter((tick) => tick >= low && tick <= high);
}

// An axis is {low, high, title}, and perhaps {log: true}.
function scaleOf(axis, from, to) {
  const warp = axis.log ? Math.log : (value) => value;
  return (value) => from + ((to - from) * (warp(value) - warp(axis.low))) / (warp(axis.high) - warp(axis.low));
}

function tickText(value) {
  const size = Math.abs(value);
  if (size >= 1e6 || (size > 0 && size < 0.001)) return Number(brief(value)).toExponential().replace("+", "");
  return size >= 1000 ? whole(Math.round(value)) : brief(value);
}

function plotFrame(width, height, across, up) {
  const box = { left: 74, right: width - 14, top: 12, bottom: height - 42 };
  const x = scaleOf(across, box.left, box.right);
  const y = scaleOf(up, box.bottom, box.top);
  const ticksOf = (axis) => (axis.log ? logTicks : linearTicks)(axis.low, axis.high);
  const svg = shape("svg", { width, height, role: "img", "aria-label": `${up.title} against ${across.title}` });
  const line = (x1, y1, x2, y2) => shape("line", { x1, y1, x2, y2, stroke: "#1c2127", "stroke-opacity": 0.08 });
  for (const tick of ticksOf(across).filter((value) => !across.whole || Number.isInteger(value))) {
    svg.append(line(x(tick), box.top, x(tick), box.bottom), shape("text", { x: x(tick), y: box.bottom + 16, "text-anchor": "middle" }, tickText(tick)));
  }
  for (const tick of ticksOf(up)) {
    svg.append(line(box.left, y(tick), box.right, y(tick)), shape("text", { x: box.left - 6, y: y(tick) + 4, "text-anchor": "end" }, tickText(tick)));
  }
  svg.append(
    shape("rect", { x: box.left, y: box.top, width: box.right - box.left, height: box.bottom - box.top, fill: "none", stroke: "#c3cad2" }),
    shape("text", { x: (box.left + box.right) / 2, y: height - 6, "text-anchor": "middle" }, across.title),
    shape("text", { transform: `translate(12 ${(box.top + box.bottom) / 2}) rotate(-90)`, "text-anchor": "middle" }, up.title),
  );
  return { svg, box, x, y };
}

// Returns a function that puts a label beside a point, where there is room, and says whether there
// was. A strong label may go further off, on a line. The frame must be on the page, to be measured.
function labeller({ svg, box }) {
  const taken = [];
  const isFree = (spot) =>
    spot.left > box.left && spot.right < box.right && spot.top > box.top && spot.top + 14 < box.bottom &&
    taken.every((other) => spot.right < other.left || spot.left > other.right || spot.top + 14 <= other.top || spot.top >= other.bottom);
  const place = (x, y, text, strong, gap = 9) => {
    const label = svg.appendChild(shape("text", { class: strong ? "label strong" : "label" }, text));
    const width = label.getComputedTextLength();
    for (const rise of strong ? [0, -16, 16, -32, 32, -48, 48, -64, 64] : [0, -11, 11]) {
      for (const left of [x + gap, x - gap - width]) {
        const spot = { left, right: left + width, top: y + rise - 7, bottom: y + rise + 7 };
        if (!isFree(spot)) continue;
        taken.push(spot);
        label.setAttribute("x", left);
        label.setAttribute("y", y + rise + 4);
        if (Math.abs(rise) > 11) label.before(shape("line", { x1: x, y1: y, x2: left > x ? left : spot.right, y2: y + rise, stroke: "#1c2127" }));
        return true;
      }
    }
    label.remove();
    return false;
  };
  place.avoid = (x, y, reach = 7) => taken.push({ left: x - reach, right: x + reach, top: y - reach, bottom: y + reach });
  return place;
}
