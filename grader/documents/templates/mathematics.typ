// Sets the trees of mathematics.py. Strings become text, and are never evaluated.

#let in-formula(node) = {
  if type(node) == str { return $#node$ }
  let (kind, ..items) = node
  if kind == "variable" { return items.first().clusters().map(letter => math.italic(symbol(letter))).join() }
  if kind == "operator" { return [#symbol(items.first())] }
  let parts = items.map(in-formula)
  if kind == "row" { parts.join() }
  else if kind == "fraction" { math.frac(..parts) }
  else if kind == "root" { math.sqrt(..parts) }
  else if kind == "brackets" { $(#parts.first())$ }
  else if kind == "power" { math.attach(parts.first(), tr: parts.last()) }
  else if kind == "index" { math.attach(parts.first(), br: parts.last()) }
}

#let shown(node) = {
  if type(node) == str { return node }
  let (kind, ..items) = node
  let first = items.at(0, default: none)
  if kind == "row" { items.map(shown).join() }
  else if kind == "variable" { text(style: "italic", first) }
  else if kind == "sub" { sub(typographic: false, size: 0.72em, baseline: 0.2em, shown(first)) }
  else if kind == "sup" { super(typographic: false, size: 0.72em, baseline: -0.38em, shown(first)) }
  else if kind == "typed" { text(font: "DejaVu Sans Mono", size: 0.82em, if " " in first { box(first) } else { first }) }
  else if kind == "formula" { math.equation(math.display(in-formula(first))) }
  else if kind == "matrix" {
    let rows = first.map(entries => entries.map(entry => box(text(font: "Libertinus Serif", shown(entry)))))
    math.equation(math.display(math.mat(delim: "[", column-gap: 0.8em, row-gap: 0.4em, ..rows)))
  }
}
