"""Annual yields of one collector over many tilts and azimuths.

The equations are those of `exposure` and `collector`, on whole rows of tilts at once. Single precision is enough for
a map: it is good to a part in 10⁵.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from .climate import Climate
from .collector import LONGWAVE_TERMS, Collector, Conditions
from .condensation import latent_gain
from .exposure import received
from .iam import beam_modifier
from .irradiance import Light, light_of, net_longwave
from .mounting import Mounting, incidence_on
from .sun import Sun
from .year import Floats, Indices


def _single(values: Floats) -> Any:
    return values.astype(np.float32)


class YieldMap:
    """Calculates the yield at many orientations.

    Only the rows are taken from `mounting`, and not its tilt and azimuth.
    """

    def __init__(
        self, collector: Collector, climate: Climate, method: str, mounting: Mounting, albedo: float, wind_factor: float
    ) -> None:
        self._collector, self._climate, self._mounting = collector, climate, mounting
        self._albedo, self._wind_factor = albedo, wind_factor
        self._sun = climate.sun(method)
        self._light = light_of(climate.ghi, climate.dni, self._sun, clamp=method == "corrected")

    def __call__(self, tilts: Floats, azimuths: Floats, temperatures: Sequence[float]) -> Floats:
        """The annual yields in kWh/m², by temperature, tilt and azimuth. The angles are in degrees."""
        has_beam = self._light.beam > 0
        # Without a beam, the azimuth makes no difference.
        dull = self._sums(np.flatnonzero(~has_beam), tilts, azimuths[:1], temperatures)
        return (dull + self._sums(np.flatnonzero(has_beam), tilts, azimuths, temperatures)) / 1000

    def _sums(self, hours: Indices, tilts: Floats, azimuths: Floats, temperatures: Sequence[float]) -> Floats:
        climate, collector = self._climate, self._collector
        sun = Sun(*(_single(values[hours]) for values in vars(self._sun).values()))
        light = Light(*(_single(values[hours]) for values in self._light))
        air, dark = _single(climate.temp_air[hours]), _single(np.zeros(len(hours)))
        wind = None if climate.wind_speed is None else _single(self._wind_factor * climate.wind_speed[hours])
        # The terms with ΔT do not depend on the orientation, and the others do not depend on the temperature.
        losses = [collector.power(Conditions(dark, dark, t - air, wind, dark)) for t in temperatures]
        if collector.condensation:
            assert wind is not None and climate.temp_dew is not None
            latent = (collector.condensation * latent_gain(t, climate.temp_dew[hours], wind) for t in temperatures)
            losses = [loss + _single(gain) for loss, gain in zip(losses, latent, strict=True)]
        gains = {name: value for name, value in collector.coefficients.items() if name in LONGWAVE_TERMS | {"a6", "c6"}}
        optical = replace(collector, coefficients=gains)
        sums = np.empty((len(temperatures), len(tilts), len(azimuths)))
        for column, azimuth in enumerate(_single(azimuths)):
            plane = incidence_on(sun, _single(tilts)[:, None], azimuth)
            beam, diffuse, open_sky = received(light, sun, plane, self._mounting, self._albedo)
            longwave = None
            if climate.longwave is not None and LONGWAVE_TERMS.intersection(collector.terms):
                longwave = net_longwave(_single(climate.longwave[hours]), air, plane.cos_tilt) * open_sky
            modifier = beam_modifier(
                collector.iam, plane.normal.ravel(), plane.theta_ew.ravel(), plane.theta_ns.ravel()
            )
            gain = optical.power(Conditions(beam, diffuse, dark, wind, longwave), _single(modifier).reshape(beam.shape))
            for index, loss in enumerate(losses):
                sums[index, :, column] = np.maximum(gain + loss, dark).sum(axis=1)
        return sums
