// A grid over a part's text field. The field stays the one thing that is sent.

import { MOST, blockOf, cellsOf, textOf } from "./student-cells.js";

const FIRST_SIZE = 3;
const MOVES = { ArrowUp: [-1, 0], ArrowDown: [1, 0], Enter: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

export class Grid {
  constructor(answer, template) {
    this.words = template.dataset;
    this.name = answer.dataset.name;
    this.field = answer.querySelector("textarea");
    this.editor = template.content.firstElementChild.cloneNode(true);
    const find = (selector) => this.editor.querySelector(selector);
    [this.height, this.width, this.factor] = ["rows", "columns", "factor"].map((name) => find(`[data-${name}]`));
    [this.cells, this.toggle, this.status] = [find(".cells"), find("[data-switch]"), find("[role=status]")];
    this.field.before(this.editor);

    for (const size of [this.height, this.width]) {
      size.addEventListener("input", () => size.value && size.validity.valid && this.resized());
      size.addEventListener("change", () => this.resized());
    }
    this.factor.addEventListener("input", () => this.write());
    this.cells.addEventListener("input", ({ target }) => {
      this.values.set(String(this.placeOf(target)), target.value);
      this.write();
    });
    this.cells.addEventListener("keydown", (event) => this.move(event));
    this.cells.addEventListener("paste", (event) => this.paste(event));
    this.toggle.addEventListener("click", () => {
      if (this.field.hidden) this.show(false);
      else if (!this.read()) this.status.textContent = this.words.noGrid;
    });
    this.read();
  }

  /** Shows the field's text as a grid, if it is one. */
  read() {
    const block = this.field.value.trim() ? cellsOf(this.field.value) : { factor: "", rows: [] };
    if (block) {
      this.values = new Map(); // It keeps the cells that a smaller size hides.
      this.size = block.rows.length ? [1, 1] : [FIRST_SIZE, FIRST_SIZE];
      this.factor.value = block.factor;
      this.put(block.rows, 0, 0);
    }
    this.show(Boolean(block));
    return Boolean(block);
  }

  show(asGrid) {
    this.field.hidden = asGrid;
    for (const piece of this.editor.querySelectorAll("[data-part-of-grid]")) piece.hidden = !asGrid;
    this.toggle.textContent = asGrid ? this.words.asText : this.words.asGrid;
    this.status.textContent = "";
  }

  put(rows, top, left) {
    rows.forEach((row, i) => row.forEach((cell, j) => this.values.set(String([top + i, left + j]), cell)));
    this.size = [Math.max(this.size[0], top + rows.length), Math.max(this.size[1], left + (rows[0]?.length ?? 0))];
    this.draw();
  }

  resized() {
    const size = [this.height, this.width].map((input, axis) =>
      Math.min(MOST, Math.max(1, Math.round(input.valueAsNumber) || this.size[axis])),
    );
    if (String(size) !== String(this.size)) {
      this.size = size;
      this.draw();
      this.write();
    }
    [this.height.value, this.width.value] = size;
  }

  rows() {
    const [height, width] = this.size;
    return Array.from({ length: height }, (_, i) =>
      Array.from({ length: width }, (_, j) => this.values.get(String([i, j])) ?? ""),
    );
  }

  draw() {
    [this.height.value, this.width.value] = this.size;
    this.cells.style.setProperty("--columns", this.size[1]);
    this.cells.replaceChildren(...this.rows().flatMap((row, i) => row.map((value, j) => this.cell(value, i, j))));
  }

  cell(value, i, j) {
    const input = Object.assign(document.createElement("input"), { type: "text", value });
    const filled = { name: this.name, row: i + 1, column: j + 1 };
    input.setAttribute("aria-label", this.words.cell.replace(/\{(\w+)\}/g, (_, name) => filled[name]));
    const error = this.field.getAttribute("aria-describedby");
    if (error) input.setAttribute("aria-describedby", error);
    return input;
  }

  write(text = textOf({ factor: this.factor.value, rows: this.rows() })) {
    this.field.value = text;
    this.field.dispatchEvent(new Event("input", { bubbles: true }));
  }

  placeOf(input) {
    const at = [...this.cells.children].indexOf(input);
    return [Math.floor(at / this.size[1]), at % this.size[1]];
  }

  focus(i, j) {
    if (i < 0 || j < 0 || i >= this.size[0] || j >= this.size[1]) return;
    const input = this.cells.children[i * this.size[1] + j];
    input.focus();
    input.select();
  }

  /** Left and right leave a cell only from its edge, or while all of it is selected. */
  move(event) {
    const { target, key } = event;
    if (!MOVES[key] || event.shiftKey || event.altKey || event.ctrlKey || event.metaKey) return;
    if (key === "ArrowLeft" && target.selectionStart > 0) return;
    if (key === "ArrowRight" && target.selectionEnd < target.value.length) return;
    event.preventDefault();
    const [i, j] = this.placeOf(target);
    this.focus(i + MOVES[key][0], j + MOVES[key][1]);
  }

  /** A block fills the cells from here on. Any other text of several entries goes into the field as it is. */
  paste(event) {
    const text = event.clipboardData.getData("text/plain");
    if (!/[\t\n;[=]|\d,? +-?\d/.test(text.trim())) return;
    event.preventDefault();
    const block = blockOf(text);
    const [top, left] = this.placeOf(event.target);
    const isWhole = /[[=]/.test(text) || Boolean(block?.factor);
    if (block && (isWhole || (top + block.rows.length <= MOST && left + block.rows[0].length <= MOST))) {
      if (isWhole || !this.field.value) [this.values, this.size] = [new Map(), [1, 1]];
      if (isWhole) this.factor.value = block.factor;
      const place = isWhole ? [0, 0] : [top, left];
      this.put(block.rows, ...place);
      this.write();
      this.focus(...place);
    } else {
      this.write(text);
      this.show(false);
      this.field.focus();
    }
  }
}
