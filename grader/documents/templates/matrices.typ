// Sets a Matrix of matrices.py.

#import "mathematics.typ": shown
#import "page.typ": fitted, grey

#let label(node) = text(size: 0.85em, fill: grey, shown(node))

#let entry(matrix, i, j) = {
  let body = shown(matrix.cells.at(i).at(j))
  if (i, j) in matrix.marked { box(stroke: 0.8pt + red.darken(25%), outset: 0.22em, strong(body)) } else { body }
}

// The columns from `start` to `end` in square brackets, with labels above and to the right.
#let bracketed(matrix, start, end) = {
  let (height, line) = (matrix.cells.len(), 0.6pt)
  let bracket(side, is-there) = grid.cell(
    rowspan: height, inset: 0pt, stroke: if is-there { (top: line, bottom: line, (side): line) }, h(0.25em),
  )
  let cells = ()
  if matrix.columns != none {
    cells += (none, ..matrix.columns.slice(start, end).map(label), none, none, none)
  }
  for i in range(height) {
    if i == 0 { cells.push(bracket("left", start == 0)) }
    cells += range(start, end).map(j => entry(matrix, i, j))
    if i == 0 { cells.push(bracket("right", end == matrix.cells.first().len())) }
    cells.push(if matrix.row_units == none { grid.cell(inset: 0pt, none) } else { matrix.row_units.at(i) })
    cells.push(label(matrix.rows.at(i)))
  }
  let count = end - start
  grid(
    columns: count + 4,
    inset: (x: 0.4em, y: 0.3em),
    align: (left + horizon,) + (right + horizon,) * count + (left + horizon,) * 3,
    ..cells,
  )
}

// The pieces of `lead`, factor and matrix, each no wider than `room`. Needs a context.
#let pieces(matrix, lead, room) = {
  let count = matrix.cells.first().len()
  if matrix.rows == none {
    let body = [#lead #entry(matrix, 0, 0) #matrix.unit]
    let is-long = type(matrix.cells.first().first()) == str and measure(body).width > room
    return if is-long { ((body: block(width: room, body), width: room),) } else {
      fitted((..) => box(body), 0, 1, room: room)
    }
  }
  let part(start, end) = {
    let beside(body) = pad(top: if matrix.columns == none { 0pt } else { 1.15em }, body)
    let before = if start > 0 [⋯] else if matrix.factor == none { lead } else [#lead #shown(matrix.factor) ·]
    let after = if end == count { matrix.unit }
    text(size: 9.5pt, grid(
      columns: 3, column-gutter: 0.3em, align: horizon, beside(before), bracketed(matrix, start, end), beside(after),
    ))
  }
  fitted(part, 0, count, room: room)
}

#let note(matrix) = if matrix.note != "" { block(above: 0.6em, text(size: 8.5pt, fill: grey, matrix.note)) }

// Pieces side by side as far as they fit.
#let flowing(pieces) = par(leading: 0.9em, pieces.map(piece => box(baseline: horizon, piece.body)).join(h(0.8em, weak: true)))
