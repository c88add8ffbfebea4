// What lies behind a geographic map and depends on its zoom: the scale bar, and street tiles if asked for.
// The map's units are degrees of longitude, on Web Mercator. The report carries a copy of this file.
const KM_PER_DEGREE = 111.32;
const TILE_PIXELS = 256;
const DEEPEST_TILES = 19;

export function backdrop(meta, ranges, width, tiles) {
  if (!meta.geographic) return { shapes: [], images: [] };
  return { shapes: [scaleBar(ranges, width)], images: tiles ? streetTiles(tiles, ranges, width) : [] };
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
