// A row of tiles that shows an order. The reader can rearrange it by dragging, or with the arrow keys.
"use strict";

class OrderRow {
  /**
   * @param {HTMLElement} row
   * @param {string[]} colours One for each job.
   */
  constructor(row, colours) {
    this.row = row;
    /** @type {Order} */
    this.order = [];
    row.style.setProperty("--jobs", String(colours.length));
    /** The job that the reader moved last. */
    this.held = 0;
    this.tiles = colours.map((colour, job) => {
      const tile = row.appendChild(document.createElement("span"));
      tile.textContent = jobLetter(job);
      tile.style.background = colour;
      return tile;
    });
  }

  /** @param {Order} order */
  show(order) {
    this.order = order;
    // Tab follows the document's order. The held tile stays in the document, or it would lose the focus.
    const [tiles, at] = [order.map((job) => this.tiles[job]), order.indexOf(this.held)];
    tiles[at].before(...tiles.slice(0, at));
    tiles[at].after(...tiles.slice(at + 1));
    this.row.getBoundingClientRect(); // A layout now gives the tiles a place to slide from.
    order.forEach((job, place) => {
      this.tiles[job].style.setProperty("--place", String(place));
      if (this.tiles[job].role !== "slider") return;
      this.tiles[job].ariaValueNow = String(place);
      this.tiles[job].ariaValueText = `place ${place} of ${[...spell(order)].join(" ")}`;
    });
  }

  /**
   * @param {string} name
   * @param {(order: Order) => void} onChange
   */
  letRearrange(name, onChange) {
    const last = this.tiles.length - 1;
    this.tiles.forEach((tile, job) => {
      const moveTo = (/** @type {number} */ place) => {
        const [source, target] = [this.order.indexOf(job), Math.max(0, Math.min(last, place))];
        this.held = job;
        if (source !== target) onChange(inserted(this.order, source, target));
      };
      Object.assign(tile, { role: "slider", tabIndex: 0, ariaValueMin: "0", ariaValueMax: String(last) });
      tile.ariaLabel = `${jobLetter(job)} in ${name}`;

      tile.addEventListener("keydown", (event) => {
        /** @type {Record<string, number>} */
        const steps = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1, Home: -last, End: last };
        const step = steps[event.key];
        if (!step || event.altKey || event.ctrlKey || event.metaKey) return;
        event.preventDefault();
        event.stopPropagation(); // The book may turn its pages with the same keys.
        moveTo(this.order.indexOf(job) + step);
      });
      tile.addEventListener("pointerdown", (event) => tile.setPointerCapture(event.pointerId));
      tile.addEventListener("pointermove", (event) => {
        if (!tile.hasPointerCapture(event.pointerId)) return;
        const { left, width } = this.row.getBoundingClientRect();
        moveTo(Math.floor(((event.clientX - left) / width) * this.tiles.length));
      });
    });
  }
}
