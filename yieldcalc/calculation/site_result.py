"""The figures of one case at one site."""

from dataclasses import dataclass

from ..case.case import Case
from ..model.year import Floats
from .siting import Siting


@dataclass(slots=True, eq=False)
class SiteResult:
    """Energies are in kWh per m² of the case's own area, by temperature. With several years they are the mean.

    The fields after `annual` are None unless the case or the climate calls for them.
    """

    case: Case
    siting: Siting
    monthly: Floats
    """The heat, by temperature and month."""
    annual: list[float]
    by_year: Floats | None = None
    """The heat of each year, by year and temperature."""
    free_standing: list[float] | None = None
    """For a collector in rows, the annual yields that it would have without them."""
    confidence: list[float] | None = None
    """The half-width of each annual yield's 95 % interval."""
    months_of: dict[str, Floats] | None = None
    """The sums of the further hourly series, by the key of the series, and then by temperature and month."""

    @property
    def has_heat_only(self) -> bool:
        return self.by_year is None and not (self.free_standing or self.confidence or self.months_of)
