// All of a map that depends on its zoom: the ground, the names, the scale bar, and street tiles if asked for.
// A geographic map's units are degrees of longitude, on Web Mercator. The report carries a copy of this file.
import { groundShapes } from "./ground.js";
import { placeNames } from "./names.js";

const KM_PER_DEGREE = 111.32;
const TILE_PIXELS = 256;
const DEEPEST_TILES = 19;

// Parts of a layout, and the traces of names. Tiles take the place of our own coasts, streets and towns.
export function backdrop({ meta, font }, ranges, width, address) {
  const tiles = meta.geographic && address;
  const ground = groundShapes([...(tiles ? [] : meta.backdrop), ...meta.areas], ranges, width);
  return {
    shapes: meta.geographic ? [scaleBar(ranges, width), ...ground] : ground,
    images: tiles ? streetTiles(tiles, ranges, width) : [],
    ...(meta.names ? placeNames(meta.names, font, ranges, width, !tiles) : { names: [] }),
  };
}

// Give a figure that is yet to be drawn its backdrop.
export function dress({ data, layout }, { names, traces = [], annotations = [], ...parts }) {
  for (const { trace, changes } of traces) Object.assign(data[trace], changes);
  for (const { annotation, changes } of annotations) Object.assign(layout.annotations[annotation], changes);
  Object.assign(layout, parts);
  data.push(...names);
}

// Plotly reports two quick clicks as a relayout that changes nothing.
export function changesNothing(changes) {
  return !Object.keys(changes).length;
}

// Bring a drawn map up to date with its backdrop. The names are its last traces.
export function renew(plot, { names, traces = [], annotations = [], ...layout }) {
  for (const { annotation, changes } of annotations) {
    for (const [key, value] of Object.entries(changes)) layout[`annotations[${annotation}].${key}`] = value;
  }
  const all = [...traces, ...names.map((changes, at) => ({ trace: plot.data.length - names.length + at, changes }))];
  if (!all.length) return Plotly.relayout(plot, layout);
  // Plotly leaves alone what is undefined.
  const columns = ["x", "y", "text", "textposition"].map((key) => [key, all.map(({ changes }) => changes[key])]);
  return Plotly.update(plot, Object.fromEntries(columns), layout, all.map(({ trace }) => trace));
}

// True at the latitude of the view's centre.
function scaleBar([[left, right], [bottom, top]], width) {
  const across = ((right - left) * KM_PER_DEGREE) / Math.cosh((((bottom + top) / 2) * Math.PI) / 180);
  const most = (across * 130) / width;
  const power = 10 ** Math.floor(Math.log10(most));
  const km = power * [5, 2, 1].find((step) => step * power <= most);
  const text = km < 1 ? `${+(km * 1000).toPrecision(1)} m` : `${km} km`;
  const place = { xref: "paper", yref: "paper", x0: 0.03, x1: 0.03 + km / across, y0: 0.03, y1: 0.03 };
  return { type: "line", name: "scale", ...place, line: { color: "#8a94a3", width: 3 }, label: { text, yanchor: "bottom" } };
}

function streetTiles(address, [[left, right], [bottom, top]], width) {
  const zoom = Math.min(Math.max(Math.round(Math.log2((360 * width) / TILE_PIXELS / (right - left))), 0), DEEPEST_TILES);
  const count = 2 ** zoom;
  const side = 360 / count;
  const tiles = [];
  if ((right - left) / side > 40) return tiles;
  for (let column = Math.floor((left + 180) / side); column * side - 180 < right; column++) {
    for (let row = Math.max(Math.floor((180 - top) / side), 0); row < count && 180 - row * side > bottom; row++) {
      const source = address.replace("{z}", zoom).replace("{x}", ((column % count) + count) % count).replace("{y}", row);
      const place = { xref: "x", yref: "y", x: column * side - 180, y: 180 - row * side, sizex: side, sizey: side };
      tiles.push({ source, ...place, sizing: "stretch", layer: "below", opacity: 0.6 });
    }
  }
  return tiles;
}
