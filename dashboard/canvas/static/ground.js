// Turns the sheets that figures/ground.py packs into shapes, with no more detail than the view shows.
// The report carries a copy.
const BREAK = 0xffff;
const BEYOND_THE_VIEW = 0.5; // of its width, so that a pan uncovers no blank
const LEAST_PIXELS = 1.2; // between two points of a line

export function groundShapes(sheets, ranges, width) {
  const unit = (ranges[0][1] - ranges[0][0]) / width;
  return sheets
    .filter(({ finest = 0, coarsest = Infinity }) => finest <= unit && unit <= coarsest)
    .map((sheet) => ({ type: "path", name: "ground", layer: "below", path: pathOf(sheet, ranges, unit), ...sheet.look }))
    .filter(({ path }) => path);
}

function pathOf({ points, corner, step, look }, ranges, unit) {
  const text = atob(points);
  const read = (at) => text.charCodeAt(at) | (text.charCodeAt(at + 1) << 8);
  const beyond = BEYOND_THE_VIEW * (ranges[0][1] - ranges[0][0]);
  const [[left, right], [bottom, top]] = ranges.map(([low, high], axis) =>
    [low - beyond, high + beyond].map((edge) => (edge - corner[axis]) / step),
  );
  const least = (LEAST_PIXELS * unit) / step;
  const rounding = 10 ** Math.ceil(1 - Math.log10(unit));
  const written = (value, axis) => Math.round((corner[axis] + value * step) * rounding) / rounding;
  const parts = [];
  for (let start = 4, end; start < text.length; start = end + 4) {
    let sides = 15; // a bit for each edge of the view that the whole line lies beyond
    for (end = start; end < text.length && read(end) !== BREAK; end += 4) {
      const [x, y] = [read(end), read(end + 2)];
      sides &= (x < left) | ((x > right) << 1) | ((y < bottom) << 2) | ((y > top) << 3);
    }
    if (sides) continue;
    for (let at = start, lastX, lastY; at < end; at += 4) {
      const [x, y] = [read(at), read(at + 2)];
      if (at > start && at < end - 4 && Math.abs(x - lastX) + Math.abs(y - lastY) < least) continue;
      parts.push(`${at > start ? "L" : "M"}${written(x, 0)},${written(y, 1)}`);
      [lastX, lastY] = [x, y];
    }
    if (look.fillcolor) parts.push("Z");
  }
  return parts.join("");
}
