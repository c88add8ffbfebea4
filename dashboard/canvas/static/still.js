// A figure that nobody edits: on a slide, in the report or in a picture. The files that are sent carry a copy.
import { backdrop, dress, changesNothing, renew } from "./backdrop.js";

const STILL_CONFIG = { displayModeBar: false, doubleClick: "reset", showSendToCloud: false, showTips: false, typesetMath: false };

const isMap = ({ layout }) => !!layout.meta?.bounds;
const behind = (layout, { xaxis, yaxis }, tiles) =>
  backdrop(layout, [xaxis.range, yaxis.range], layout.width - layout.margin.l - layout.margin.r, tiles?.address);

// It fills the `plot`. With `tiles`, a map shows streets, and the wheel `zooms` it if asked.
export function drawStill(plot, figure, tiles, zooms = false) {
  const { data, layout } = figure;
  fitStill(figure, { width: plot.clientWidth, height: plot.clientHeight, family: getComputedStyle(plot).fontFamily }, tiles);
  Plotly.newPlot(plot, data, layout, { ...STILL_CONFIG, scrollZoom: isMap(figure) && zooms });
  if (!isMap(figure)) return;
  plot.on("plotly_relayout", (change) => change.shapes || changesNothing(change) || renew(plot, behind(layout, plot.layout, tiles)));
}

// Give a figure its size and font, and a map its backdrop.
export function fitStill(figure, { width, height, family }, tiles) {
  const { layout } = figure;
  Object.assign(layout, { width, height });
  layout.font.family = family;
  if (!isMap(figure)) return;
  squareAxes(layout);
  if (layout.meta.geographic && tiles) layout.annotations.push(tilesCredit(tiles));
  dress(figure, behind(layout, layout, tiles));
}

// Equal units on both axes. Plotly would see to that only as it draws, which is too late for the backdrop.
function squareAxes({ xaxis, yaxis, width, height, margin }) {
  const sizes = [width - margin.l - margin.r, height - margin.t - margin.b];
  const unit = Math.max(...[xaxis, yaxis].map(({ range: [low, high] }, at) => (high - low) / sizes[at]));
  [xaxis, yaxis].forEach((axis, at) => {
    const middle = (axis.range[0] + axis.range[1]) / 2;
    axis.range = [middle - (unit * sizes[at]) / 2, middle + (unit * sizes[at]) / 2];
  });
}

function tilesCredit({ credit }) {
  return { text: credit, xref: "paper", yref: "paper", x: 0, y: 1, showarrow: false, font: { size: 10 } };
}
