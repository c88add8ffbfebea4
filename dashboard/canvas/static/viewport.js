// A map's zoom, and the only place that touches plotly's private axes.
import { backdrop, dress, changesNothing, renew } from "./backdrop.js";
import { element, iconButton } from "./dom.js";
import { downloadMap } from "./picture.js";
import { themed, themeOf } from "./theme.js";

export const ZOOM_STEP = 1.6;
const EDGE = 0.15; // of the view, left beyond a point that is brought into it
const open = new Set();

// A view is {ranges, touched}. It is kept for the tab, so it outlasts a change of page and a reload.
const recall = (name) => JSON.parse(sessionStorage.getItem(`rivalmap.view.${name}`));
const store = (name, view) => sessionStorage.setItem(`rivalmap.view.${name}`, JSON.stringify(view));

export class Viewport {
  constructor(canvas) {
    this.canvas = canvas;
    this.plot = canvas.plot;
    this.moving = false;
    this.controls = element(
      "div",
      { className: "rm-zoom" },
      iconButton("plus", "Zoom in", () => this.zoom(1 / ZOOM_STEP)),
      iconButton("minus", "Zoom out", () => this.zoom(ZOOM_STEP)),
      iconButton("fit", "Show everything", () => this.go({ ranges: this.home, touched: false })),
      iconButton("picture", "Download a picture of the map", () => this.download()),
    );
    this.credit = element("div", { className: "rm-credit" });
    canvas.stage.append(this.controls, this.credit);
    open.add(this);
    canvas.closing.signal.addEventListener("abort", () => open.delete(this));
  }

  // Put the remembered ranges and their backdrop into a figure that is about to be drawn.
  prepare({ data, layout }, name) {
    this.home = [[...layout.xaxis.range], [...layout.yaxis.range]];
    let view = recall(name);
    // The ground must not shift under quick clicks, so an untouched view moves only to bring a point in.
    const hidden = view && !view.touched && !covers(name === this.name ? this.ranges : view.ranges, layout.meta.bounds);
    if (!view || hidden) store(name, (view = { ranges: this.home, touched: false }));
    // On a narrow map the legend takes more rows than it is given, and must not hand them back for the same reason.
    if (name === this.name && this.plot.layout?.width === this.canvas.stage.clientWidth) {
      layout.margin.b = Math.max(layout.margin.b, this.plot.layout.height - this.size[1] - layout.margin.t);
    }
    this.name = name;
    [layout.xaxis.range, layout.yaxis.range] = this.squared(view.ranges);
    delete layout.yaxis.scaleanchor;
    this.meta = layout.meta;
    this.font = layout.font;
    this.followsZoom = this.meta.geographic || this.meta.areas.length > 0 || !!this.meta.names;
    this.credit.textContent = (this.meta.geographic && this.canvas.data.tiles?.credit) || "";
    dress({ data, layout }, this.backdrop([layout.xaxis.range, layout.yaxis.range]));
    this.wanted = view.ranges;
  }

  afterDraw() {
    if (!this.listening) {
      this.listening = true;
      this.plot.on("plotly_relayouting", () => (this.moving = true));
      this.plot.on("plotly_relayout", (changes) => {
        this.moving = false;
        if (this.steering || changesNothing(changes)) return;
        this.share({ ranges: this.ranges, touched: true });
        if (this.followsZoom) this.steer(this.ranges);
      });
    }
    // The legend's height, and so the plot's, is known only once it is drawn.
    const ranges = this.squared(this.wanted);
    if (JSON.stringify(ranges) !== JSON.stringify(this.ranges)) this.steer(this.wanted);
  }

  // The smallest ranges with equal units on both axes that hold the given ones.
  squared([[left, right], [bottom, top]]) {
    const [width, height] = this.size;
    const unit = Math.max((right - left) / width, (top - bottom) / height) / 2;
    const [x, y] = [(left + right) / 2, (bottom + top) / 2];
    return [
      [x - unit * width, x + unit * width],
      [y - unit * height, y + unit * height],
    ];
  }

  // `about` is the point that stays where it is. By default it is the middle.
  zoom(factor, about = this.ranges.map(([low, high]) => (low + high) / 2)) {
    const scaled = (range, axis) => range.map((edge) => about[axis] + factor * (edge - about[axis]));
    this.go({ ranges: this.ranges.map(scaled), touched: true });
  }

  // Pan no further than it takes to have a point in view.
  reveal(point) {
    const shifted = ([low, high], axis) => {
      const margin = EDGE * (high - low);
      const shift = Math.min(point[axis] - low - margin, 0) + Math.max(point[axis] - high + margin, 0);
      return [low + shift, high + shift];
    };
    if (!this.holds(this.toPixels(...point))) this.go({ ranges: this.ranges.map(shifted), touched: true });
  }

  go(view) {
    this.steer(view.ranges);
    this.share(view);
  }

  share(view) {
    store(this.name, view);
    for (const other of open) {
      if (other !== this && other.name === this.name) other.steer(view.ranges);
    }
  }

  steer(ranges) {
    const [x, y] = this.squared(ranges);
    this.steering = (this.steering ?? 0) + 1;
    const behind = this.followsZoom ? this.backdrop([x, y]) : { names: [] };
    renew(this.plot, { "xaxis.range": x, "yaxis.range": y, ...behind }).finally(() => this.steering--);
  }

  backdrop(ranges) {
    return backdrop({ meta: this.meta, font: this.font }, ranges, this.size[0], this.canvas.data.tiles?.address);
  }

  download() {
    const { data, root } = this.canvas;
    const figure = themed(data.figure, data.colours, themeOf(root));
    if (recall(this.name).touched) [figure.layout.xaxis.range, figure.layout.yaxis.range] = this.ranges;
    downloadMap(figure, themeOf(root), data.tiles);
  }

  get axes() {
    return [this.plot._fullLayout?.xaxis, this.plot._fullLayout?.yaxis];
  }

  get size() {
    const [x, y] = this.axes;
    return x ? [x._length, y._length] : [this.canvas.stage.clientWidth, this.canvas.stage.clientHeight];
  }

  get ranges() {
    return this.axes.map((axis) => [...axis.range]);
  }

  // Pixels count from the plot's top left corner.
  toPixels(x, y) {
    const [across, up] = this.axes;
    return [across._offset + across.l2p(x), up._offset + up.l2p(y)];
  }

  toData([left, top]) {
    const [across, up] = this.axes;
    return { x: across.p2l(left - across._offset), y: up.p2l(top - up._offset) };
  }

  holds([left, top]) {
    const [across, up] = this.axes;
    const within = (axis, pixel) => pixel >= axis._offset && pixel <= axis._offset + axis._length;
    return !!across && within(across, left) && within(up, top);
  }
}

function covers([[left, right], [bottom, top]], [west, south, east, north]) {
  return left <= west && east <= right && bottom <= south && north <= top;
}
