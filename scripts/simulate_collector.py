"""A simulated collector that does not follow the collector equation, so that it can show where that equation fails.

The collector is divided into segments along the flow. Each segment has three temperatures, of the fluid (f), the
absorber (p) and the cover (c). Per m², with C a heat capacity and S the absorbed sunlight:

    Cf·dTf/dt = ṁ·cp·N·(Tf of the segment before − Tf) + h_fluid·(Tp − Tf) − h_header·(Tf − Ta)
    Cp·dTp/dt = Sp − h_fluid·(Tp − Tf) − h_back·(Tp − Ta) − gap
    Cc·dTc/dt = Sc + gap − (2.8 + 3·u)·(Tc − Ta) − 0.9·(σTc⁴ − EL)
    gap       = h_gap·(|Tp − Tc|/50 K)^0.25·(Tp − Tc) + ε·σ·(Tp⁴ − Tc⁴)

An unglazed absorber has no cover. There the third temperature is that of its surface, which takes all the sunlight.
Nothing here is imported from yieldcalc.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.linalg import expm

SEGMENTS = 10
FLOW, HEAT_CAPACITY = 0.02, 4180.0
"""The mass flow in kg/(s m²), and the fluid's heat capacity in J/(kg K)."""
SIGMA, KELVIN = 5.670374e-8, 273.15
KINDS = ("flat plate", "light tubes", "heavy tubes", "asymmetric CPC", "unglazed")
_FLUID, _ABSORBER, _COVER = (slice(layer * SEGMENTS, (layer + 1) * SEGMENTS) for layer in range(3))
_OUTSIDE = 17.0
"""The usual heat transfer from the cover to its surroundings in W/(m² K). It only makes the solvers converge."""
_ANGLES = np.arange(-90.0, 91.0, 5.0)


@dataclass(frozen=True)
class Collector:
    """Heat transfer coefficients are in W/(m² K), and heat capacities in J/(m² K)."""

    absorbed: float
    """The share of the beam at normal incidence that is absorbed."""
    kd: float
    iam: dict
    """The keys of a case: `b0`, or `angles` from −90° to 90° with `transversal` and `longitudinal`."""
    h_fluid: float
    h_gap: float
    emittance: float
    h_back: float
    h_header: float
    c_fluid: float
    c_absorber: float
    c_cover: float
    is_unglazed: bool = False

    def sunlight(self, beam, diffuse, theta, theta_t, theta_l) -> np.ndarray:
        """The absorbed sunlight in W/m², for angles in degrees."""
        iam, radians = self.iam, np.radians(np.minimum(theta, 89.99))
        if "b0" in iam:
            modifier = np.maximum(1 - iam["b0"] * (1 / np.cos(radians) - 1), 0)
        else:
            across = np.interp(theta_t, iam["angles"], iam["transversal"])
            modifier = across * np.interp(theta_l, iam["angles"], iam["longitudinal"])
        return self.absorbed * (modifier * beam + self.kd * diffuse)

    @cached_property
    def _usual_gap(self) -> float:
        return self.h_gap + 8 * self.emittance

    def _conductances(self, flow: float) -> np.ndarray:
        """The linear part of the heat balance: the heat that each node gains is this matrix times the temperatures."""
        fluid, gap = self.h_fluid, self._usual_gap
        layers = [
            [-fluid - self.h_header, fluid, 0],
            [fluid, -fluid - self.h_back - gap, gap],
            [0, gap, -gap - _OUTSIDE],
        ]
        matrix = np.kron(layers, np.eye(SEGMENTS))
        matrix[_FLUID, _FLUID] += flow * HEAT_CAPACITY * SEGMENTS * (np.eye(SEGMENTS, k=-1) - np.eye(SEGMENTS))
        return matrix

    def _outer_gains(self, sunlight, air, wind, longwave) -> np.ndarray:
        """The gains that do not depend on the collector's temperatures. The last axis is that of the nodes."""
        in_cover = 1.0 if self.is_unglazed else 0.03
        absorber = (1 - in_cover) * sunlight + self.h_back * air
        cover = in_cover * sunlight + (2.8 + 3 * wind) * air + 0.9 * longwave
        return np.repeat(np.stack([self.h_header * air, absorber, cover], axis=-1), SEGMENTS, axis=-1)

    def _add_nonlinear_gains(self, gains: np.ndarray, temperatures: np.ndarray, wind: np.ndarray) -> None:
        """Add what radiation and convection differ by from the linear part."""
        absorber, cover = temperatures[:, _ABSORBER], temperatures[:, _COVER]
        radiated = SIGMA * np.square(np.square(cover + KELVIN))
        gains[:, _COVER] -= (wind[:, None] * 3 + (2.8 - _OUTSIDE)) * cover + 0.9 * radiated
        if not self.is_unglazed:
            difference = absorber - cover
            gap = (self.h_gap * np.sqrt(np.sqrt(np.abs(difference) / 50)) - self._usual_gap) * difference
            gap += self.emittance * (SIGMA * np.square(np.square(absorber + KELVIN)) - radiated)
            gains[:, _ABSORBER] -= gap
            gains[:, _COVER] += gap

    def outlet(self, step: float, inlet, is_running, sunlight, air, wind, longwave) -> np.ndarray:
        """The outlet temperature in °C as a mean over each time step. All arrays are indexed by time step and day.

        The linear part is integrated exactly over `step` seconds, and the rest is held constant during a step.
        """
        capacities = np.repeat([self.c_fluid, self.c_absorber, self.c_cover], SEGMENTS)
        steppers = []
        for flow in (FLOW, 0.0):
            conductances = self._conductances(flow)
            decay = expm(step * conductances / capacities[:, None])
            steppers.append((decay.T, ((decay - np.eye(len(decay))) @ np.linalg.inv(conductances)).T))
        (decay, response), (stopped_decay, stopped_response) = steppers
        all_gains = self._outer_gains(sunlight, air, wind, longwave)
        all_gains[..., 0] += FLOW * HEAT_CAPACITY * SEGMENTS * inlet * is_running
        state = self._steady(inlet[0], sunlight[0], air[0], wind[0], longwave[0], is_mean=False)
        outlets = [state[:, SEGMENTS - 1]]
        for gains, speed, runs, all_run in zip(all_gains, wind, is_running, is_running.all(axis=1), strict=True):
            self._add_nonlinear_gains(gains, state, speed)
            new = state @ decay + gains @ response
            state = new if all_run else np.where(runs[:, None], new, state @ stopped_decay + gains @ stopped_response)
            outlets.append(state[:, SEGMENTS - 1])
        ends = np.array(outlets)
        return (ends[1:] + ends[:-1]) / 2

    def _steady(self, fluid, sunlight, air, wind, longwave, *, is_mean: bool) -> np.ndarray:
        """All temperatures in the steady state. `fluid` is the inlet temperature, or the mean of inlet and outlet."""
        conductances, carried = self._conductances(FLOW), FLOW * HEAT_CAPACITY * SEGMENTS
        outer = self._outer_gains(sunlight, air, wind, longwave)
        outer[:, 0] += carried * fluid * (2 if is_mean else 1)
        if is_mean:  # the inlet is then twice the mean less the outlet
            conductances[0, SEGMENTS - 1] -= carried
        response = -np.linalg.inv(conductances).T
        state = np.repeat(air[:, None], 3 * SEGMENTS, axis=1)
        for _ in range(200):
            gains = outer.copy()
            self._add_nonlinear_gains(gains, state, wind)
            state, before = gains @ response, state
            if np.abs(state - before).max() < 0.01:
                return state
        raise ArithmeticError("the steady state does not converge")

    def steady_power(self, temp_mean: float, sunlight, air, wind, longwave) -> np.ndarray:
        """The output in W/m² in the steady state, with the mean of inlet and outlet at `temp_mean`."""
        outlet = self._steady(temp_mean, sunlight, air, wind, longwave, is_mean=True)[:, SEGMENTS - 1]
        return 2 * FLOW * HEAT_CAPACITY * (outlet - temp_mean)


def _tube_iam(peak: float, peak_angle: float, b0: float, slant: float = 0.0) -> dict:
    """Rows in steps of 5°. Across the tubes the IAM rises to a peak, and `slant` favours the west side at 60°."""
    size = np.abs(_ANGLES)
    falling = peak * np.cos(np.pi / 2 * (size - peak_angle) / (90 - peak_angle))
    across = np.where(size <= peak_angle, 1 + (peak - 1) * np.sin(np.pi / 2 * size / peak_angle) ** 2, falling)
    along = np.maximum(1 - b0 * (1 / np.cos(np.radians(np.minimum(size, 89.9))) - 1), 0)
    rows = {"angles": _ANGLES, "transversal": across * (1 + slant * _ANGLES / 60), "longitudinal": along}
    return {name: row.round(4).tolist() for name, row in rows.items()}


def draw_collector(kind: str, rng: np.random.Generator | None = None) -> Collector:
    """A random collector of one of the `KINDS`. Without `rng`, each property is in the middle of its range."""

    def between(low: float, high: float) -> float:
        return (low + high) / 2 if rng is None else float(rng.uniform(low, high))

    if kind == "flat plate":
        b0 = between(0.08, 0.18)
        heat = between(50, 90), between(2.3, 3.2), between(0.05, 0.12), between(0.7, 1.2), 0.1
        capacities = between(2500, 5000), between(1500, 3500), 7000
        return Collector(between(0.79, 0.87), 1 / (1 + b0) + 0.02, {"b0": b0}, *heat, *capacities)
    if kind == "unglazed":
        heat = between(200, 500), between(300, 800), 0.0, between(1, 4), 0.1
        capacities = between(6000, 14000), between(1500, 3000), 1500
        iam = {"b0": between(0.03, 0.08)}
        return Collector(between(0.88, 0.95), 0.96, iam, *heat, *capacities, is_unglazed=True)
    peak, h_fluid, c_fluid, c_absorber = {
        "light tubes": ((1.05, 1.3), (50, 120), (2000, 5000), (1500, 4000)),
        "heavy tubes": ((1.3, 1.7), (14, 30), (5000, 12000), (7000, 14000)),
        "asymmetric CPC": ((1.0, 1.15), (20, 50), (3000, 7000), (4000, 8000)),
    }[kind]
    slant = between(0.06, 0.16) * (1 if between(-1, 1) >= 0 else -1) if kind == "asymmetric CPC" else 0.0
    height = between(*peak)
    iam = _tube_iam(height, between(55, 70), between(0.08, 0.2), slant)
    heat = between(*h_fluid), between(0.05, 0.25), between(0.04, 0.08), 0.05, between(0.4, 0.9)
    capacities = between(*c_fluid), between(*c_absorber), 5000
    return Collector(between(0.62, 0.74), 0.35 + 0.55 * height, iam, *heat, *capacities)
