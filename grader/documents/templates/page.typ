// What all documents share: the page, titles, figures and tables.

#import "mathematics.typ": shown

#let data = json(bytes(sys.inputs.data))
#let grey = luma(90)
#let (text-width, text-height) = (170mm, 262mm)

#let document-page(head, body) = {
  let student = (head.name, head.id).filter(part => part != "").join(" · ")
  set document(title: if head.title == "" { head.kind } else { head.title }, date: none)
  set text(font: "Libertinus Serif", size: 10.5pt, lang: head.language)
  show math.equation: set text(top-edge: "bounds", bottom-edge: "bounds")
  set par(spacing: 0.9em)
  set list(spacing: 0.6em)
  show heading: set text(size: 13pt)
  set page(paper: "a4", margin: (x: (210mm - text-width) / 2, y: (297mm - text-height) / 2), footer: context {
    set text(size: 8.5pt, fill: grey)
    grid(
      columns: (1fr, auto),
      column-gutter: 2em,
      (head.title, head.kind, student).filter(part => part not in ("", none)).join(" · "),
      counter(page).display("1 / 1", both: true),
    )
  })
  body
}

#let letterhead(head) = {
  if head.title + head.name + head.id != "" {
    grid(
      columns: (3fr, 2fr),
      column-gutter: 1em,
      align: (left, right),
      [#text(size: 16pt, weight: "bold", head.title) \ #head.kind],
      [#text(size: 12pt, weight: "bold", head.name) \ #head.id],
    )
    v(0.4em)
  }
}

#let task-title(title, points) = block(
  sticky: true, above: 1.6em, width: 100%, stroke: (bottom: 0.6pt), inset: (bottom: 0.5em),
  grid(columns: (1fr, auto), column-gutter: 1em, align: bottom, heading(title), points),
)

#let caption(body) = block(sticky: true, above: 1.2em, below: 0.6em, strong(body))

#let extent(svg) = svg.match(regex("width=\"([0-9.]+)\" height=\"([0-9.]+)\"")).captures.map(float)

// Drawings keep the size of their lettering unless they are too large.
#let drawing(svg, width: text-width, height: 105mm) = {
  let (wide, high) = extent(svg)
  image(bytes(svg), format: "svg", width: wide * calc.min(0.75pt, width / wide, height / high))
}

// The height below which a drawing's lettering is hard to read.
#let least-height(svg) = extent(svg).last() * 0.52pt

#let ruled(header, rows, columns: auto, align: left) = table(
  columns: if columns == auto { header.len() } else { columns },
  align: align,
  stroke: none,
  inset: (x: 0.5em, y: 0.3em),
  table.hline(stroke: 0.6pt),
  table.header(..header.map(shown), table.hline(stroke: 0.3pt)),
  ..rows.join().map(shown),
  table.hline(stroke: 0.6pt),
)

// Short tables stand side by side, long ones run over pages, and those with many columns are split.
#let data-tables(tables) = block(above: 1.2em, {
  set text(size: 9.5pt)
  set par(leading: 1.1em)
  for each in tables {
    let part(start, end) = {
      set par(leading: 0.5em)
      caption(shown(each.title))
      ruled(each.header.slice(start, end), each.rows.map(row => row.slice(start, end)))
    }
    let count = each.header.len()
    for start in range(0, count, step: 9) {
      let piece = part(start, calc.min(start + 9, count))
      if each.rows.len() > 20 { block(piece) } else { box(baseline: top, piece) + h(1.8em, weak: true) }
    }
  }
})

#let opening(task) = {
  task-title(task.text.title, task.text.points)
  par(shown(task.text.task))
}
