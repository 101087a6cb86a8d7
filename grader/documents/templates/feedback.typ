#import "page.typ": *
#import "matrices.typ": flowing, note, pieces
#show: document-page.with(data.head)

#let indent = 6mm
#let colours = (
  correct: green.darken(45%),
  follow-through: blue.darken(25%),
  wrong: red.darken(25%),
  missing: grey,
  unreadable: orange.darken(35%),
)

#letterhead(data.head)
#text(size: 13pt, strong(data.score))

#for task in data.tasks {
  task-title(task.title, task.points)
  for remark in task.notes { block(stroke: (left: 1.5pt + grey), inset: (left: 0.6em, y: 0.2em), remark) }
  for part in task.parts {
    let colour = colours.at(part.status)
    let has-details = part.reading != none or part.findings != () or part.matrices != ()
    block(sticky: has-details, above: 1.1em, below: 0.7em, grid(
      columns: (indent, 1fr, auto),
      text(font: "DejaVu Sans Mono", fill: colour, part.sign),
      [#strong(shown(("typed", part.name))) #h(0.6em) #text(fill: colour, part.verdict)],
      part.worth,
    ))
    if has-details {
      pad(left: indent, {
        if part.reading != none { par(text(fill: grey, part.reading)) }
        for finding in part.findings { par(shown(finding)) }
        for (title, matrix) in part.matrices {
          block(sticky: true, below: 0.6em, text(size: 9.5pt, fill: grey, title))
          context flowing(pieces(matrix, none, text-width - indent))
          note(matrix)
        }
      })
    }
  }
}
