// Sets a Matrix of matrices.py. Nested grids would lay out every cell many times over, which costs seconds and
// hundreds of megabytes for a solution. So each column is one paragraph, measured once and placed.

#import "mathematics.typ": shown
#import "page.typ": grey

#let (size, digit-height, gap, label-height) = (9.5pt, 6.2pt, 8pt, 10pt)
#let (smallest-scale, greatest-height) = (0.75, 220mm)

#let is-formula(node) = type(node) == array and node.first() == "formula"

#let holds-fraction(node) = type(node) == array and "fraction" in node.flatten()

#let framed(body) = highlight(
  fill: none, stroke: 0.8pt + red.darken(25%), extent: 2pt, top-edge: 8pt, bottom-edge: -2pt, strong(body),
)

#let entry(matrix, i, j) = {
  let node = matrix.cells.at(i).at(j)
  if (i, j) in matrix.marked {
    if is-formula(node) { box(stroke: 0.8pt + red.darken(25%), outset: 2pt, shown(node)) } else { framed(shown(node)) }
  } else { shown(node) }
}

#let sized(body) = (body: body, width: measure(body).width)

// Lines that are `pitch` apart.
#let column(lines, pitch, side: left, has-formulas: false, ..style) = {
  set text(size: size, top-edge: digit-height, bottom-edge: 0pt)
  set text(..style)
  set par(leading: pitch - digit-height)
  set align(side)
  show math.equation: set text(top-edge: digit-height, bottom-edge: 0pt)
  if has-formulas { grid(rows: pitch, align: side + horizon, ..lines) } else { lines.join(linebreak()) }
}

// The matrix in square brackets, with `lead` before it and labels above and to the right. What is too wide for
// `room` is set a little smaller, or else in several pieces. Each has a `body`, a `width`, and a `drop` below the
// line. Needs a context.
#let pieces(matrix, lead, room) = {
  let shrunk(body, width, drop: 0pt) = {
    let ratio = calc.min(1, room / width, greatest-height / (2 * drop + size))
    let body = if ratio < 1 { scale(ratio * 100%, reflow: true, body) } else { body }
    (body: body, width: width * ratio, drop: drop * ratio)
  }
  if matrix.rows == none {
    let (body, width) = sized([#lead #entry(matrix, 0, 0) #matrix.unit])
    let wraps = not is-formula(matrix.cells.first().first())
    return (if wraps { (body: body, width: width, drop: 0pt) } else { shrunk(box(width: width + 1pt, body), width) },)
  }
  let pitch = if matrix.cells.any(cells => cells.any(holds-fraction)) { 27pt } else { 12.5pt }
  let height = pitch * matrix.rows.len()
  let above = if matrix.columns == none { 0pt } else { label-height }
  let word(body) = sized(text(size: size, body))
  let label(node) = text(size: 8pt, fill: grey, shown(node))
  let columns = range(matrix.cells.first().len()).map(j => {
    let lines = range(matrix.rows.len()).map(i => entry(matrix, i, j))
    let has-formulas = matrix.cells.any(cells => is-formula(cells.at(j)))
    let made = sized(column(lines, pitch, side: right, has-formulas: has-formulas))
    let head = if matrix.columns != none { sized(label(matrix.columns.at(j))) }
    (..made, head: head, room: calc.max(made.width, if head == none { 0pt } else { head.width }) + gap)
  })
  let after = (sized(column(matrix.rows.map(shown), pitch, size: 8pt, fill: grey)),)
  if matrix.row_units != none { after.insert(0, sized(column(matrix.row_units, pitch))) }
  if matrix.unit != "" { after.push(word(matrix.unit)) }
  let opening = word(if matrix.factor == none { lead } else [#lead #shown(matrix.factor) ·])
  let continued = word[⋯]

  let piece(start, end) = {
    let at(x, item) = place(horizon, dx: x, dy: above / 2, block(width: item.width + 0.1pt, item.body))
    let bracket(x, tip) = place(dx: x, dy: above, curve(
      stroke: 0.6pt, curve.move((tip, 0pt)), curve.line((0pt, 0pt)), curve.line((0pt, height)), curve.line((tip, height)),
    ))
    let before = if start == 0 { opening } else { continued }
    let x = before.width + 3pt
    let body = at(0pt, before)
    if start == 0 { body += bracket(x, 3pt) }
    for each in columns.slice(start, end) {
      x += each.room
      body += at(x - gap / 2 - each.width, each)
      if each.head != none { body += place(dx: x - gap / 2 - each.head.width, each.head.body) }
    }
    if end == columns.len() { body += bracket(x, -3pt) }
    for item in after {
      body += at(x + 4pt, item)
      x += item.width + 5pt
    }
    shrunk(block(width: x, height: above + height, breakable: false, body), x, drop: height / 2 - 3pt)
  }

  let spare = room / smallest-scale - opening.width - after.map(item => item.width + 5pt).sum()
  let needed = columns.map(each => each.room).sum()
  let share = if needed <= spare { spare } else { spare - room * (1 / smallest-scale - 1) }
  let (found, start, used) = ((), 0, 0pt)
  for (j, each) in columns.enumerate() {
    if j > start and used + each.room > share {
      found.push(piece(start, j))
      (start, used) = (j, 0pt)
    }
    used += each.room
  }
  found + (piece(start, columns.len()),)
}

#let note(matrix) = if matrix.note != "" { block(above: 0.6em, text(size: 8.5pt, fill: grey, matrix.note)) }

// Pieces side by side as far as they fit.
#let flowing(pieces) = par(
  leading: 0.9em,
  pieces.map(piece => box(baseline: piece.drop, piece.body)).join(h(3mm, weak: true)),
)
