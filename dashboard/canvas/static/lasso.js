// The loop that follows the pointer while a zone is drawn.
import { element } from "./dom.js";

export class Lasso {
  constructor(stage, start) {
    this.points = [start];
    this.layer = stage.appendChild(element("div", { className: "rm-lasso", innerHTML: "<svg><polygon/></svg>" }));
  }

  extend(point) {
    this.points.push(point);
    this.layer.querySelector("polygon").setAttribute("points", this.points.join(" "));
  }

  remove() {
    this.layer.remove();
  }
}
