"""What each placeholder of a body's own form stands for. The names are those of a case's keys and published figures."""

from collections.abc import Iterator

from ..case.datasheet_keys import MODULE_KEYS
from ..case.published_keys import figure_key
from ..case.schema import FIELDS, SYNONYMS
from ..case.table_headings import MOST_MODULES
from ..formats.fields import Kind
from ..formats.text import fold
from ..model.collector import TERMS
from ..version import __version__
from . import wording
from .figures import Datasheet, printed_power
from .form import NOT_GIVEN, Content, Figure, as_given

NOTES = "notes"
_Named = Iterator[tuple[str, Content]]


class Placeholders:
    """`values` has the content of each placeholder for one datasheet. A content of None leaves the cell blank."""

    def __init__(self, sheet: Datasheet) -> None:
        self._sheet, modules = sheet, sheet.modules
        # A form has a fixed number of module rows, and those that are not needed stay blank.
        areas = [module.area for module in modules] + [None] * (MOST_MODULES - len(modules))
        self._areas = {"": sheet.case.area, "_per_m2": 1.0} | {f"_module_{n}": a for n, a in enumerate(areas, 1)}
        self.values = dict([*self._inputs(), *self._modules(), *self._powers(), *self._yields(), *self._texts()])

    def __contains__(self, name: str) -> bool:
        """Whether the placeholder exists. A power can be at any ΔT, so it is added to `values` when it is asked for."""
        if name not in self.values and (spec := figure_key(name)) and spec.quantity == "power":
            self.values.update(self._power(f"{spec.level:g}", spec.level))
        return name in self.values

    def _inputs(self) -> _Named:
        case = self._sheet.case
        yield from ((key, wording.stated(case, key)) for key, f in FIELDS.items() if f.kind in (Kind.NUMBER, Kind.TEXT))
        yield from ((name, Figure(0.0, FIELDS[name].decimals)) for name in TERMS)
        for name, figure in wording.parameters(case).items():
            yield from ((same, figure) for same in (*SYNONYMS, name, FIELDS[name].key) if FIELDS[same] is FIELDS[name])
        for (axis, side), figures in wording.iam_rows(case).items():
            for angle, figure in zip(wording.IAM_ANGLES, figures, strict=True):
                signs = {"": ("", "-"), "+": ("",), "−": ("-",)}[side]
                yield from ((f"k{axis[0].lower()}_{sign}{angle:g}", figure) for sign in signs)
        yield from (("name", case.name), ("area_basis", case.area_basis), ("edition", str(case.edition)))
        yield "method", self._sheet.result.method_text

    def _modules(self) -> _Named:
        modules, own = self._sheet.modules, self._sheet.own_module
        for number in range(1, max(MOST_MODULES, len(modules)) + 1):
            module = modules[number - 1] if number <= len(modules) else None
            for key in MODULE_KEYS:
                value = getattr(module, "reference_area" if key == "label_area" else key, None)
                content = as_given(value, FIELDS[key].decimals) if isinstance(value, float) else value
                yield f"module_{number}_{key}", content
                if module and module is own and key != "name":
                    yield key, content

    def _power(self, name: str, delta_t: float | None) -> _Named:
        watts = float(printed_power(self._sheet.case.collector, [delta_t or 0.0])[0])
        for suffix, area in self._areas.items():
            if area is None or delta_t is None:
                yield f"power_{name}{suffix}", None
            else:
                yield f"power_{name}{suffix}", NOT_GIVEN if delta_t > self._sheet.last_delta_t else Figure(area * watts)

    def _powers(self) -> _Named:
        last = self._sheet.last_delta_t if "max_delta_t" in self._sheet.case.given else None
        yield "delta_t_last", None if last is None else as_given(last, 0)
        yield from self._power("last", last)
        for key, figure in self._sheet.label_figures().items():
            yield from ((f"label_{key}", figure), *([(key, figure)] if key in ("eta_col", "iam_50") else []))

    def _yields(self) -> _Named:
        sheet = self._sheet
        for site, efficiencies in zip(sheet.result.sites, sheet.efficiencies(), strict=True):
            siting = site.siting
            name = fold(siting.label).replace("wurzburg", "wuerzburg")
            yield f"{name}_irradiation", Figure(siting.annual_irradiation)
            yield f"{name}_air", Figure(siting.temp_air, 1)
            yield f"{name}_mounting", wording.orientation(siting)
            yield f"{name}_climate", siting.climate.kind
            for temperature, energy, share in zip(
                sheet.case.settings.temperatures, site.annual, efficiencies, strict=True
            ):
                yield f"{name}_{temperature:g}_efficiency", Figure(100 * share, 0, "%")
                for suffix, area in self._areas.items():
                    yield f"{name}_{temperature:g}{suffix}", None if area is None else Figure(area * energy)

    def _texts(self) -> _Named:
        sheet = self._sheet
        yield "version", __version__
        yield "basis", wording.basis_text(sheet)
        yield "status", "indicative" if sheet.reservations else "reference"
        yield "warnings", " ".join(wording.printed_warnings(sheet))
        yield NOTES, " ".join([*wording.banner(sheet).splitlines(), *wording.result_notes(sheet)])
