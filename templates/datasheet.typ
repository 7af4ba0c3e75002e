// The two-page collector datasheet. All text and numbers come ready-made from yieldcalc/datasheet/content.py.
#let data = json(bytes(sys.inputs.data))
#let (ink, pale, rule) = (rgb("#1F3A5F"), rgb("#E8EEF5"), rgb("#B8C4D2"))
#let colours = (rgb("#2B7BBA"), rgb("#E69F00"), rgb("#555555"))

// No date, so that the same input gives the same bytes.
#set document(title: data.name, date: none)
#set text(font: "Libertinus Serif", size: 9.5pt, number-width: "tabular", ligatures: false)
#set page(
  paper: "a4",
  margin: (x: 15mm, top: 14mm, bottom: 18mm),
  footer: context text(size: 8pt, fill: luma(90))[
    #data.footer #h(1fr) Page #counter(page).display("1 of 1", both: true)
  ],
)
// A very long word may break anywhere, instead of running into the next cell.
#show regex("\S{28,}"): word => word.text.clusters().map(box).join(h(0pt))

#let title-bar(title) = block(
  width: 100%, fill: ink, inset: (x: 5pt, y: 4pt), above: 11pt, below: 0pt, sticky: true,
  text(fill: white, weight: "bold", title),
)

#let page-head = {
  block(below: 7pt, text(size: 11pt, fill: luma(90), data.title))
  block(text(size: if data.name.len() > 70 { 12pt } else { 18pt }, weight: "bold", fill: ink, data.name))
  if data.banner != "" {
    block(
      width: 100%, inset: 5pt, above: 9pt, fill: rgb("#FFF4DC"), stroke: 0.7pt + rgb("#9A5B00"),
      text(fill: rgb("#7A4700"), weight: "bold", data.banner),
    )
  }
}

#let titled-table(grid, padding) = {
  let first-total = grid.head.len() + grid.rows.len() - grid.total_rows
  let has-labels = grid.widths.first() > 1
  let head = grid.head.map(row => row.map(((label, span)) => table.cell(colspan: span, label))).flatten()
  title-bar(grid.title)
  block(above: 0pt, table(
    columns: grid.widths.map(width => width * 1fr),
    inset: (x: 3pt, y: padding),
    stroke: 0.4pt + rule,
    align: (x, y) => horizon + if grid.is_form or (x == 0 and has-labels) { left } else { center },
    fill: (x, y) => if y < grid.head.len() or (grid.is_form and calc.even(x)) { pale },
    ..if head.len() > 0 { (table.header(..head),) },
    ..grid.rows.enumerate().map(((y, row)) => {
      if y + grid.head.len() >= first-total { row.map(strong) } else { row }
    }).flatten(),
  ))
  if grid.note != "" { block(above: 4pt, text(size: 8pt, fill: luma(70), grid.note)) }
}

#let power-curves(height) = {
  let width = 160mm
  let x(value) = width * value / data.x_ticks.last()
  let y(value) = height * (1 - value / data.y_ticks.last())
  set text(size: 8.5pt)
  title-bar(data.curve_title)
  block(above: 10pt, inset: (left: 14mm, bottom: 10mm), breakable: false, box(width: width, height: height, {
    for tick in data.x_ticks {
      place(dx: x(tick), line(angle: 90deg, length: height, stroke: 0.3pt + rule))
      place(dx: x(tick) - 15pt, dy: height + 4pt, box(width: 30pt, align(center, str(tick))))
    }
    for tick in data.y_ticks {
      place(dy: y(tick), line(length: width, stroke: 0.3pt + rule))
      place(dx: -34pt, dy: y(tick) - 3pt, box(width: 30pt, align(right, str(tick))))
    }
    place(center, dy: height + 16pt)[ϑm − ϑa, K]
    place(horizon, dx: -43pt, rotate(-90deg)[W/m²])
    let legend = ()
    for ((label, powers), colour, dash) in data.curves.pairs().zip(colours, ("solid", "dashed", "dotted")) {
      let stroke = (paint: colour, thickness: 1.4pt, dash: dash)
      let points = data.curve_delta_t.zip(powers).map(((delta-t, power)) => (x(delta-t), y(power)))
      place(curve(stroke: stroke, curve.move(points.first()), ..points.slice(1).map(curve.line)))
      legend.push([#box(baseline: -2.5pt, line(length: 16pt, stroke: stroke)) #label])
    }
    place(center, dy: height + 29pt, text(size: 8pt, legend.join(h(9pt))))
  }))
  v(4mm)
}

// A large family is set tighter, to stay on two pages.
#let family = data.pages.first().at(1).rows.len()
#let padding = if family > 12 { 2.2pt } else if family > 7 { 3.3pt } else { 4.6pt }

#page-head
#for grid in data.pages.first() { titled-table(grid, padding) }
#pagebreak()
#page-head
#for grid in data.pages.last() { titled-table(grid, padding) }
#power-curves(if family > 7 or data.notes.len() > 4 { 42mm } else { 68mm })
#if data.notes.len() > 0 {
  title-bar("Warnings")
  block(above: 5pt, text(size: 8pt, list(..data.notes)))
}
