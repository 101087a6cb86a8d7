#import "page.typ": *
#import "matrices.typ": flowing, note, pieces
#show: document-page.with(data.head)

#let gutter = 6mm
#let half = (text-width - gutter) / 2

// A step, and whether it needs only half the width of the page.
#let card(number, step) = {
  let name = shown(("typed", step.name))
  let values = step.values.enumerate().map(((at, matrix)) => {
    pieces(matrix, if at == 0 [#name =] else [≈], text-width)
  }).join(default: ())
  let body = {
    block(sticky: true, below: 0.7em, {
      strong[#number. #shown(step.title)]
      if step.is_asked [ #box(stroke: 0.4pt, inset: (x: 0.3em), outset: (y: 0.25em), text(size: 8pt, data.asked))]
      show "/": slash => slash + sym.wj
      if step.formula != none { block(above: 0.65em, text(size: 9.5pt, shown(step.formula))) }
    })
    if values == () [#name = #if step.words == "" [–] else { step.words }] else {
      flowing(values)
      note(step.values.last())
    }
  }
  (
    body: body,
    is-long: values.map(piece => 2 * piece.drop).sum(default: 0pt) > text-height / 2,
    is-narrow: values.map(piece => piece.width + 3mm).sum(default: 0pt) <= half + 3mm,
  )
}

#let in-rows(cards) = {
  let at = 0
  while at < cards.len() {
    let pair = cards.slice(at, calc.min(at + 2, cards.len()))
    if pair.len() == 2 and pair.all(card => card.is-narrow) {
      block(above: 1.5em, breakable: false, grid(columns: (half, half), gutter: gutter, ..pair.map(card => card.body)))
      at += 2
    } else {
      block(above: 1.5em, width: 100%, breakable: pair.first().is-long, pair.first().body)
      at += 1
    }
  }
}

// Two to a row, where their lettering stays legible.
#let plots(captioned) = block(above: 1.8em, par(leading: 1.5em, captioned.map(((title, svg)) => {
  let width = if captioned.all(plot => extent(plot.last()).first() * 0.5pt <= half) { half } else { text-width }
  box(width: width, baseline: top, {
    set par(leading: 0.55em)
    caption(shown(title))
    drawing(svg, width: width, height: 90mm)
  })
}).join(h(gutter - 0.1pt, weak: true))))

#letterhead(data.head)
#for (number, task) in data.tasks.enumerate() {
  if number > 0 { pagebreak() }
  opening(task)
  if task.figure != none { align(center, drawing(task.figure)) }
  data-tables(task.text.tables)
  task-title(data.head.kind, none)
  context in-rows(task.worked.steps.enumerate(start: 1).map(((number, step)) => card(number, step)))
  for text in task.worked.notes { par(text) }
  if task.plots != () { plots(task.plots) }
}
