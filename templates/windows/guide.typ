// The one-page guide at the top of the folder for Windows. scripts/build_windows.py turns it into a PDF.
#let data = json(bytes(sys.inputs.data))
#set document(title: "yieldcalc: read me first", date: none)
#set page(paper: "a4", margin: (x: 20mm, y: 16mm))
#set text(font: data.font, size: 10.5pt, lang: "en")
#set table(stroke: (x: none, y: 0.4pt + luma(170)), inset: (x: 4pt, y: 4.5pt))
#show heading: set text(fill: rgb("#1f4e79"))
#show heading.where(level: 2): set block(above: 1.25em, below: 0.7em)

= yieldcalc #data.version for Windows

yieldcalc calculates the annual output of a solar thermal collector, as on a Solar Keymark datasheet. This folder holds
all that it needs. You do not need Python, an installation or administrator rights.

== 1. Unpack and set up

+ If the zip file came by download or mail, right-click it, choose *Properties*, and tick *Unblock*. Otherwise Excel
  blocks the buttons of the workbooks.
+ Right-click the zip file and choose *Extract All*. Any folder will do; one outside OneDrive is faster.
+ Double-click *Set up*, so that the buttons find yieldcalc. Do this again if you move the folder.

== 2. Fill in a workbook

Make a copy of one of the two workbooks, open it, press *Enable Content*, and fill in the yellow cells. Then press the
button *Calculate* or *Datasheet*.

#table(
  columns: (52mm, 1fr),
  [*Keymark form*], [The two pages of the datasheet, to fill in directly.],
  [*Step-by-step workbook*], [One page for each topic, with explanations, all test methods and other sites.],
)

== 3. Or drop files, without macros

Drag a saved workbook, a datasheet PDF, a table of collectors or a folder onto one of these three files. The result is
written beside what you dropped, and opens. No file is overwritten. If there is an error or a warning, the black window
stays open until you press a key. To try it, drop *Example*.

#table(
  columns: (52mm, 1fr),
  [*Drop here to calculate*], [The result workbook. Several collectors give one comparison.],
  [*Drop here to write the datasheet*], [The datasheet as a PDF. Several collectors give a folder of datasheets.],
  [*Drop here to audit*], [Calculates every figure of published datasheets again, and lists the differences.],
)

== The climates are stand-ins

yieldcalc may not pass on the hourly weather of ScenoCalc. It uses stand-in climates for Athens, Davos, Stockholm and
Würzburg, and marks a datasheet that rests on them as *indicative*. If you own ScenoCalc, import its climates once with
the button *Import ScenoCalc…*.

== If something does not work

#table(
  columns: (52mm, 1fr),
  [A red bar: macros are blocked], [Close the workbook. In Explorer, choose *Properties* and tick *Unblock*.],
  [A button reports error 70],
  [The Microsoft Defender rule "Block all Office applications from creating child processes" is probably on. Save the
    workbook, and use a drop target (step 3).],
  [yieldcalc was not found], [Double-click *Set up* again. It also offers to test the buttons in your Excel.],
  [Windows blocks python.exe], [Ask your IT department to allow the programs in this folder.],
  [The first start is slow], [Python prepares its files once. Later starts are faster.],
)

For all other commands, open a Command Prompt in this folder and type *yieldcalc \-\-help*. The file
*python\\Licences.txt* lists the included software. This folder has been tested under Wine, but not yet on real Windows
or with real Excel.
