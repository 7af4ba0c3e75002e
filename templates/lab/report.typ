// Lays out a laboratory report. All texts and numbers come as data from yieldcalc/lab/output/pdf.py.
#let data = json(bytes(sys.inputs.data))
#let blue = rgb("#1F4E79")
#let hairline = 0.3pt + luma(190)

// A long word, such as a file name, may be broken anywhere, so that it never runs out of its cell.
#let breakable(words) = words.replace(regex("\S{32,}"), found => found.text.clusters().join(sym.zws))
#let shortened(words) = if words.clusters().len() > 50 { words.clusters().slice(0, 50).join() + "…" } else { words }

// No date, so that the same input gives the same bytes.
#set document(title: data.title, date: none)
#set text(font: data.font, size: 9.5pt, ligatures: false)
#set par(leading: 0.55em, spacing: 0.75em)
#set page(
  paper: "a4",
  margin: (x: 20mm, top: 22mm, bottom: 20mm),
  header: text(8pt, luma(90))[
    #shortened(data.laboratory) #h(1fr) #if data.number != "" [Report #shortened(data.number)]
  ],
  footer: context text(8pt, luma(90))[
    #data.source #h(1fr) Page #counter(page).display() of #counter(page).final().first()
  ],
)
#show heading: set text(11pt, blue)
#show heading: set block(above: 1.4em, below: 0.6em)

#let report-table(one) = block(breakable: one.rows.len() > 24, above: 1.4em, {
  let last = one.headings.len() - 1
  let is-text(column) = column == 0 or (one.ends_in_words and column == last)
  let has-checksums = one.headings.last() == "SHA-256"
  heading(one.title)
  set text(8.5pt)
  table(
    columns: if one.ends_in_words { (52mm, ..(auto,) * (last - 1), 1fr) }
      else if last < 3 { (52mm, ..(26mm,) * last) }
      else { (auto, ..(1fr,) * last) },
    align: (column, _) => if is-text(column) { left } else { right },
    stroke: (_, row) => (bottom: if row == 0 { 0.6pt + blue } else { hairline }),
    inset: (x: 4pt, y: 3pt),
    table.header(..one.headings.map(strong)),
    ..one.rows.map(row => row.enumerate().map(((column, cell)) => {
      if has-checksums and column == last { cell } else { breakable(cell) }
    })).flatten(),
  )
})

#let pen(trace) = (
  paint: rgb(trace.colour),
  thickness: if trace.look == "dashed" or trace.at("paths", default: ()).flatten().len() > 600 { 0.5pt } else { 1.2pt },
  dash: if trace.look == "dashed" { "dashed" } else { "solid" },
  join: "round",
)

// A place in a plot is given as shares of its width and of its height, from the lower left corner.
#let draw(trace, width, height) = {
  let at((x, y)) = (x * width, (1 - y) * height)
  if trace.look == "columns" {
    for (x, wide, high) in trace.columns {
      place(dx: x * width, dy: (1 - high) * height, rect(width: wide * width, height: high * height, fill: rgb(trace.colour)))
    }
    return
  }
  for path in trace.paths {
    if trace.look == "points" {
      let size = if path.len() < 100 { 3.6pt } else if path.len() < 500 { 2.2pt } else { 1.5pt }
      let dots = path.map(point => (curve.move(at(point)), curve.line((0.01pt, 0pt), relative: true)))
      place(curve(stroke: (paint: rgb(trace.colour), thickness: size, cap: "round"), ..dots.flatten()))
    } else {
      place(curve(stroke: pen(trace), curve.move(at(path.first())), ..path.slice(1).map(point => curve.line(at(point)))))
    }
  }
  for (x, low, high) in trace.bars {
    place(line(start: at((x, low)), end: at((x, high)), stroke: 0.6pt + rgb(trace.colour)))
  }
}

#let legend-entry(trace) = box({
  if trace.look == "points" { box(circle(radius: 1.8pt, fill: rgb(trace.colour))) }
  else if trace.look == "columns" { box(square(size: 5pt, fill: rgb(trace.colour))) }
  else { box(baseline: -2pt, line(length: 12pt, stroke: pen(trace))) }
  [ #shortened(trace.name)]
})

#let plot(one) = block(breakable: false, {
  let (width, height) = if one.is_wide { (154mm, 52mm) } else { (66mm, 38mm) }
  strong(one.title)
  set text(7.5pt)
  pad(left: 13mm, top: 1mm, bottom: 8mm, box(width: width, height: height, {
    for (x, label) in one.x_ticks {
      if one.traces.first().look != "columns" { place(dx: x * width, line(angle: 90deg, length: height, stroke: hairline)) }
      place(dx: x * width - 25pt, dy: height + 4pt, box(width: 50pt, align(center, label)))
    }
    for (y, label) in one.y_ticks {
      place(dy: (1 - y) * height, line(length: width, stroke: hairline))
      place(dx: -43pt, dy: (1 - y) * height - 2.5pt, box(width: 40pt, align(right, label)))
    }
    place(center, dy: height + 15pt, one.x_title)
    place(horizon, dx: -13mm, rotate(-90deg, reflow: true, one.y_title))
    for trace in one.traces { draw(trace, width, height) }
  }))
  if one.traces.len() > 1 or one.traces.first().look == "columns" {
    pad(left: 13mm, align(center, one.traces.map(legend-entry).join([ #h(8pt) ])))
  }
})

#text(10pt, luma(90))[Test report: thermal performance]
#v(-2pt)
#text(17pt, blue, strong(data.title))
#v(4pt)
#table(
  columns: (42mm, 1fr),
  stroke: (bottom: hairline, rest: none),
  inset: (x: 4pt, y: 3.5pt),
  ..data.head.map(((label, value)) => (strong(label), breakable(value))).flatten(),
)

= Result
#for finding in data.findings { par(breakable(finding)) }

#if data.warnings.len() > 0 [
  = Reservations
  #block(fill: rgb("#FFF4DC"), inset: 6pt, width: 100%, list(..data.warnings.map(breakable)))
]

#for one in data.tables { report-table(one) }

#if data.plots.len() > 0 {
  heading[Plots]
  grid(
    columns: (1fr, 1fr),
    column-gutter: 4mm,
    row-gutter: 5mm,
    // The wide plots come first, so that no half of a row stays empty.
    ..data.plots.sorted(key: one => int(not one.is_wide)).map(one => {
      grid.cell(colspan: 1 + int(one.is_wide), breakable: false, plot(one))
    }),
  )
}

#if data.notes.len() > 0 [
  = Notes
  #list(..data.notes.map(breakable))
]

#block(breakable: false, above: 1.4em, {
  heading[Signatures]
  grid(
    columns: (1fr,) * data.signatures.len(),
    column-gutter: 14mm,
    ..data.signatures.map(((role, name)) => {
      v(16mm)
      line(length: 100%, stroke: 0.6pt)
      [#strong(role) #breakable(name) \ #text(8pt, luma(90))[Date and signature]]
    }),
  )
})
