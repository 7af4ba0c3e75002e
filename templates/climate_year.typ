// Draws the picture of a climate year. All data come from yieldcalc/climate/picture.py.
#let data = json(bytes(sys.inputs.data))
#let (width, height) = (156mm, 46mm)
#let doubt = rgb("#D7191C")
#let x(day) = width * day / 365
#let y(hour) = height * (1 - hour / 24)
#let small(body) = text(size: 8pt, body)

// No date, so that the same input gives the same bytes.
#set document(title: data.pages.first().title, date: none)
#set page(paper: "a4", margin: (x: 15mm, y: 15mm), footer: small(data.footer))
#set text(font: data.font, size: 9.5pt)

#let pixels(values, columns, rows, ..size) = image(
  bytes(values), format: (encoding: "rgb8", width: columns, height: rows), scaling: "pixelated", fit: "stretch", ..size,
)

#let badge(number) = box(fill: doubt, inset: (x: 2pt, y: 1.5pt), radius: 1pt, text(size: 7pt, weight: "bold", fill: white, str(number)))

#let panel(it, horizon) = block(breakable: false, below: 7mm, {
  text(weight: "bold", it.title)
  v(1.5mm)
  pad(left: 9mm, box(width: width, height: height + 3mm, {
    place(pixels(it.pixels, 365, 24, width: width, height: height))
    place(rect(width: width, height: height, stroke: 0.4pt))
    for hour in range(0, 25, step: 6) {
      place(dx: -10mm, dy: y(hour) - 2.5pt, box(width: 9mm, align(right, small(str(hour) + ":00"))))
    }
    for (name, day) in data.months {
      place(dx: x(day), dy: height, line(angle: 90deg, length: 1.5mm, stroke: 0.4pt))
      place(dx: x(day), dy: height + 1.2mm, box(width: x(30), align(center, small(name))))
    }
    if it.shows_horizon {
      for (day, hour) in horizon { place(dx: x(day) - 0.4pt, dy: y(hour) - 0.4pt, circle(radius: 0.4pt, fill: white)) }
    }
    for (number, start, end) in it.marks {
      let (left, right) = (x(start) - 0.7pt, x(end) + 0.7pt)
      place(dx: left, rect(width: right - left, height: height, stroke: 0.9pt + doubt))
      place(top + std.left, dx: (left + right) / 2 - 3.5pt, dy: -8.5pt, badge(number))
    }
    place(dx: width + 2.5mm, pixels(it.scale, 1, 64, width: 3mm, height: height))
    for (share, label) in it.ticks { place(dx: width + 6.5mm, dy: height * (1 - share) - 2.5pt, small(label)) }
  }))
})

#for (index, sheet) in data.pages.enumerate() {
  if index > 0 { pagebreak() }
  text(size: 15pt, weight: "bold", sheet.title)
  par(sheet.subtitle)
  v(2mm)
  for it in sheet.panels { panel(it, sheet.horizon) }
  par(text(weight: "bold", if sheet.doubts.len() > 0 { "Doubtful stretches" } else { "No stretch is marked as doubtful." }))
  for (number, words) in sheet.doubts.enumerate(start: 1) { block(above: 2mm, [#badge(number) #words]) }
  for words in sheet.remarks { block(above: 2.5mm, words) }
}
