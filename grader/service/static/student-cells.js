// The cells of a grid as the text that the server reads, and back.

export const MOST = 30;
const GAP = "?";
const MIRRORED = ".";

/** Empty rows and columns at the end are left out. Any other empty cell is marked, so that nothing shifts. */
export function textOf({ factor, rows }) {
  const filled = rows.flatMap((row, i) => row.flatMap((cell, j) => (cell.trim() ? [[i, j]] : [])));
  if (!filled.length) return factor.trim() ? `(${factor.trim()}) * [${GAP}]` : "";
  const [height, width] = [0, 1].map((axis) => 1 + Math.max(...filled.map((place) => place[axis])));
  const isTriangle =
    height === width &&
    filled.length === (height * (height + 1)) / 2 &&
    (filled.every(([i, j]) => i <= j) || filled.every(([i, j]) => i >= j));
  const lines = rows
    .slice(0, height)
    .map((row) => row.slice(0, width).map((cell) => cell.trim() || (isTriangle ? MIRRORED : GAP)).join("\t"));
  return `${factor.trim() ? `(${factor.trim()}) * ` : ""}[${lines.join(";\n")}]`;
}

/** The cells of a text that `textOf` wrote, or of a plain block of numbers; null for any other. */
export function cellsOf(text) {
  const own = /^(?:\((.*)\) \* )?\[([^[\]]*)\]$/.exec(text.trim());
  const rows = own?.[2].split(";\n").map((line) => line.split("\t"));
  if (rows && (rows.length > 1 || rows[0].length > 1 || !/[\s,]/.test(own[2])) && !/[;\n]/.test(rows.join(""))) {
    const isSpaced = rows.every((row) => row.length === 1 && /[\d,] +-?\d/.test(row[0]));
    const blanked = rows.map((row) => row.map((cell) => ([GAP, MIRRORED].includes(cell) ? "" : cell)));
    if (!isSpaced) return fitting(own[1] ?? "", blanked);
  }
  return blockOf(text);
}

/** Cells copied from a spreadsheet, or numbers as MATLAB takes or prints them; null where that is in doubt. */
export function blockOf(text) {
  const body = text.replace(/\r\n?/g, "\n");
  if (body.includes("\t") && !/[[\]=;]/.test(body)) {
    return fitting("", body.replace(/\n+$/, "").split("\n").map((line) => line.split("\t")));
  }
  const parts = /^(?:\w+\s*=)?\s*(?:([\d.eE+-]+)\s*\*\s*(?=[[\s\d-]))?\[?([^[\]]*?)\]?;?$/.exec(body.trim());
  // A comma between digits may be a decimal comma, and a lone star a product.
  if (!parts || /\d,\d/.test(parts[2]) || (parts[1] && !/\*\s*[[\n]/.test(body))) return null;
  const rows = parts[2].split(/[;\n]/).map((line) => line.split(/[\s,]+/).filter(Boolean)).filter((row) => row.length);
  const isPlain = rows.length && rows.flat().every((cell) => /^[-+−]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(cell));
  return isPlain ? fitting(parts[1] ?? "", rows) : null;
}

function fitting(factor, rows) {
  const width = rows[0].length;
  return rows.length <= MOST && width <= MOST && rows.every((row) => row.length === width) ? { factor, rows } : null;
}
