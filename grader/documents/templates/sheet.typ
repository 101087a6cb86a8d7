#import "page.typ": *
#show: document-page.with(data.head)

#let hand-in(asked) = block(breakable: asked.rows.len() > 12, above: 1.2em, {
  let more = asked.header.len() - 2
  set text(size: 9.5pt)
  caption(shown(asked.title))
  ruled(asked.header, asked.rows, columns: (auto, 1fr) + (auto,) * more, align: (left,) * (more + 1) + (right,))
})

#let conventions(items) = if items != () {
  set text(size: 9.5pt)
  set par(leading: 0.5em)
  block(breakable: false, above: 1.2em, caption(data.conventions) + list(..items.map(shown)))
}

#for (number, task) in data.tasks.enumerate() {
  let before = {
    if number == 0 {
      letterhead(data.head)
      if data.handing_in != none { par(text(size: 9.5pt, data.handing_in)) }
    }
    opening(task)
  }
  let after = data-tables(task.text.tables) + hand-in(task.text.hand_in) + conventions(task.text.conventions)
  if number > 0 { pagebreak() }
  before
  // The figure gives way, if that keeps the problem on one page.
  if task.figure != none {
    context {
      let free = text-height - measure(before + after, width: text-width).height - 7mm
      let room = if free >= least-height(task.figure) { (height: calc.min(free, 105mm)) }
      align(center, drawing(task.figure, ..room))
    }
  }
  after
}
