"""Page 1, with the blocks, grid and field labels of the Solar Keymark form."""

from dataclasses import replace

from ..case.form_layout import MODULE_ROWS, PARAMETER_CELLS
from ..case.schema import FIELDS
from ..model.rating import BLUE_SKY, RATING_LONGWAVE, RATING_WIND
from ..version import __version__
from . import wording
from .contents import Contents, ModuleRow
from .form import (
    BLACK,
    BLUE,
    Cell,
    Form,
    Label,
    Row,
    entries,
    entry,
    in_slot,
    label,
    paragraph,
    plain,
    with_spare_rows,
)

LEFT, RIGHT = 45.0, 549.0
_GRID = (209.0, 243.0, 276.0, 310.0, 348.0, 381.0, 415.0, 448.0, 482.0, 516.0, RIGHT)
"""The edges of the ten columns of figures."""
_VALUES, _MIDDLE, _SYMBOLS, _NUMBERS, _UNITS = 179.0, _GRID[4], _GRID[5], _GRID[7], _GRID[8]
_LINE, _GAP = 11.4, Row(2.75)
AREA_SYMBOLS = {"gross": "A_{G}", "aperture": "A_{a}"}


def first_page(contents: Contents) -> Form:
    rows = [
        *_holder(contents),
        *_power(contents),
        _GAP,
        *_parameters(contents),
        _GAP,
        *_iam(contents),
        _GAP,
        *_test(contents),
        _GAP,
        *_laboratory(contents),
        *wording.issuer_rows(contents.stated, LEFT, RIGHT),
    ]
    return Form(LEFT, RIGHT, 106.2, 8.7, rows, contents.first_notes)


def _text(left: float, right: float, contents: Contents, key: str) -> Cell:
    return entry(left, right, contents.stated.get(key), key, "left")


def _holder(contents: Contents) -> list[Row]:
    title, disclaimer = wording.title_cells(LEFT, _MIDDLE, wording.TITLE)
    rows = [
        Row(14.15, [*beside, label(_MIDDLE, _NUMBERS, name, scale=1.2), _large(_text(_NUMBERS, RIGHT, contents, key))])
        for beside, name, key in (
            ([replace(title, rows=2)], "Licence Number", "licence"),
            ([], "Date issued", "issue_date"),
            ([disclaimer], "Issued by", "issuer"),
        )
    ]
    for name, key, other_name, other_key in (
        ("Licence holder", "licence_holder", "Country", "country"),
        ("Brand (optional)", "brand", "Web", "web"),
        ("Street, Number", "street", "E-mail", "email"),
        ("Postcode, City", "city", "Tel", "phone"),
    ):
        value = _text(_VALUES, _MIDDLE, contents, key)
        first = [label(LEFT, _VALUES, name), _large(value, 1.1) if key == "licence_holder" else value]
        second = [label(_MIDDLE, _SYMBOLS, other_name), _text(_SYMBOLS, RIGHT, contents, other_key)]
        rows.append(Row(_LINE, [*first, *second]))
    kind = [label(LEFT, _MIDDLE, "Collector Type"), _text(_MIDDLE, RIGHT, contents, "collector_type")]
    return [*rows, Row(7.8), Row(12.1, kind), Row(5.6)]


def _large(cell: Cell, scale: float = 1.2) -> Cell:
    return replace(cell, is_bold=True, scale=scale)


def _power(contents: Contents) -> list[Row]:
    basis = contents.area_basis
    sizes = (f"{basis.capitalize()}\narea ({AREA_SYMBOLS[basis]})", "Gross\nlength", "Gross\nwidth", "Gross\nheight")
    conditions = (
        f"Gb = {BLUE_SKY.beam:g} W/m², Gd = {BLUE_SKY.diffuse:g} W/m² & u = {RATING_WIND:g} m/s; "
        f"L = −{-RATING_LONGWAVE:g} W/m²"
    )
    area, *lengths = entries(_GRID[:5], map(Label, sizes), BLACK)
    watts = ["W"] * (len(_GRID[5:]) if contents.is_fillable else len(contents.power_columns))
    head = [
        Row(
            11.2,
            [
                replace(label(LEFT, _GRID[0], "Collector name", "center"), rows=5),
                *(replace(c, is_bold=True, is_turned=True, rows=4) for c in (in_slot("heading_area", area), *lengths)),
                replace(label(_MIDDLE, RIGHT, "Power output per collector", "center"), borders="ltr"),
            ],
        ),
        Row(11.1, [replace(plain(_MIDDLE, RIGHT, conditions, "center"), borders="lr", scale=0.86)]),
        Row(11.2, [replace(plain(_MIDDLE, RIGHT, "ϑ_{m} - ϑ_{a}", "center"), borders="lrb")]),
        Row(_LINE, entries(_GRID[4:], contents.power_columns, BLACK, "heading_power")),
        Row(_LINE, entries(_GRID, ["m²", "mm", "mm", "mm", *watts], BLACK)),
    ]

    def row(module: ModuleRow) -> Row:
        cells = [entry(LEFT, _GRID[0], module.name, "module_name", "left")]
        for index, size in enumerate(("area", "length", "width", "height")):
            cells.append(entry(_GRID[index], _GRID[index + 1], getattr(module, size), f"module_{size}"))
        return Row(_LINE, [*cells, *entries(_GRID[4:], module.power, slot="printed_power")])

    rows = list(map(row, contents.modules))
    name = in_slot("heading_power_per_m2", label(LEFT, _MIDDLE, f"Power output per m² {basis} area"))
    total = Row(_LINE, [name, *entries(_GRID[4:], contents.power_per_m2, slot="printed_power_per_m2")])
    return [*head, *with_spare_rows(rows, 0 if contents.is_fillable else MODULE_ROWS, rows[0]), total]


def _parameters(contents: Contents) -> list[Row]:
    *figures, kd = contents.parameters.items()
    columns = [*figures, *[("", None)] * (9 - len(figures)), kd]
    names = [{"eta0_b": "η0, b", "kd": "Kd"}.get(name, name) for name, _ in columns]
    units = [name and (FIELDS[name].unit.replace(" ", "") or "-") for name, _ in columns]
    values = map(in_slot, PARAMETER_CELLS, entries(_GRID, (figure for _, figure in columns)))
    title = label(LEFT, _GRID[0], f"Performance parameters (related to {AREA_SYMBOLS[contents.area_basis]})")
    method = _text(_GRID[0], RIGHT, contents, "performance_test_method")
    return [
        Row(_LINE, [label(LEFT, _GRID[0], "Performance parameters test method"), method]),
        Row(_LINE, [in_slot("heading_parameters", title), *entries(_GRID, names, BLACK, "heading_terms")]),
        Row(_LINE, [label(LEFT, _GRID[0], "Units"), *entries(_GRID, units, BLACK, "heading_units")]),
        Row(_LINE, [label(LEFT, _GRID[0], "Test results"), *values]),
    ]


def _iam(contents: Contents) -> list[Row]:
    def row(name: str, symbol: str, cells: list[Cell]) -> Row:
        return Row(_LINE, [label(LEFT, _GRID[0], name), plain(_GRID[0], _GRID[1], symbol), *cells])

    method = [
        label(LEFT, _GRID[1], "Incidence angle modifier test method"),
        _text(_GRID[1], RIGHT, contents, "iam_test_method"),
    ]
    angles = entries(_GRID[1:], (f"{angle:g}°" for angle in wording.IAM_ANGLES), BLACK, "form_angles")
    return [
        Row(_LINE, method),
        Row(1.5),
        row("Incidence angle modifier", "Angle", angles),
        *(
            row(
                f"{axis}, {side} side" if side else axis,
                f"K_{{θ{axis[0]},coll}}",
                entries(_GRID[1:], figures, slot=f"form_{axis.lower()}"),
            )
            for (axis, side), figures in contents.iam.items()
        ),
    ]


def _test(contents: Contents) -> list[Row]:
    basis = f"{contents.area_basis} area, {AREA_SYMBOLS[contents.area_basis]}"
    fluid = [label(LEFT, _SYMBOLS, "Heat transfer medium for testing"), _text(_SYMBOLS, RIGHT, contents, "test_fluid")]
    fields = {
        "flow_rate": (f"Flow rate for testing (per {basis})", "dm/dt"),
        "max_delta_t": ("Maximum temperature difference during thermal performance test", "(ϑ_{m}-ϑ_{a})_{max}"),
        "stagnation_temperature": ("Standard stagnation temperature (G = 1000 W/m²; ϑ_{a} = 30 °C)", "ϑ_{stg}"),
        "max_operating_temperature": ("Maximum operating temperature", "ϑ_{max_op}"),
        "max_operating_pressure": ("Maximum operating pressure", "p_{max,op}"),
    }
    return [Row(_LINE, fluid)] + [
        Row(
            _LINE,
            [
                in_slot("heading_flow_rate" if key == "flow_rate" else "", label(LEFT, _SYMBOLS, name)),
                plain(_SYMBOLS, _NUMBERS, symbol),
                entry(_NUMBERS, _UNITS, contents.stated.get(key), key),
                plain(_UNITS, RIGHT, FIELDS[key].unit.replace(" ", "")),
            ],
        )
        for key, (name, symbol) in fields.items()
    ]


def _laboratory(contents: Contents) -> list[Row]:
    def at_top(left: float, right: float, name: str) -> Cell:
        return replace(label(left, right, name), is_paragraph=True)

    def items(left: float, right: float, key: str) -> Cell:
        lines = str(contents.stated.get(key) or "").replace("; ", "\n")
        return replace(paragraph(left, right, lines, colour=BLUE), hangs=True, slot=key)

    name = [label(LEFT, _VALUES, "Testing laboratory"), _text(_VALUES, _SYMBOLS, contents, "laboratory")]
    reports = [at_top(LEFT, _VALUES, "Test report(s)"), items(_VALUES, _SYMBOLS, "test_reports")]
    heading = replace(label(LEFT, _SYMBOLS, "Comments of testing laboratory"), borders="ltb")
    version = replace(entry(_SYMBOLS, RIGHT, f"yieldcalc {__version__}", "heading_version"), borders="trb", scale=0.9)
    comments = in_slot("comments", paragraph(LEFT, _SYMBOLS, contents.stated.get("comments"), colour=BLUE))
    return [
        Row(_LINE, [*name, _text(_SYMBOLS, RIGHT, contents, "laboratory_web")]),
        Row(32, [*reports, at_top(_SYMBOLS, _NUMBERS, "Dated"), items(_NUMBERS, RIGHT, "report_dates")]),
        _GAP,
        Row(10.9, [heading, version]),
        # The empty cell is for the laboratory's stamp.
        Row(56.9, [comments, Cell(_SYMBOLS, RIGHT)]),
    ]
