#import "page.typ": *
#show: document-page.with(data.head)

#if data.handing_in != none { text(size: 9.5pt, data.handing_in) }

#for (number, task) in data.tasks.enumerate() {
  if number > 0 { pagebreak() }
  problem(task)
  let asked = task.text.hand_in
  let more = asked.header.len() - 2
  set text(size: 9.5pt)
  block(breakable: asked.rows.len() > 12, above: 1.2em, {
    caption(shown(asked.title))
    ruled(asked.header, asked.rows, columns: (auto, 1fr) + (auto,) * more, align: (left,) * (more + 1) + (right,))
  })
  if task.text.conventions != () {
    caption(data.conventions)
    set par(leading: 0.5em)
    list(..task.text.conventions.map(shown))
  }
}
