"""Recognising a quantity by its values, for columns without a known heading."""

import numpy as np

from ...model.year import HOURS, Floats


def kind_of(values: Floats) -> str | None:
    """What a column looks like: `hour`, `solar`, `temperature`, `wind_speed`, `longwave`, or None for anything else."""
    values = np.nan_to_num(values, nan=float(np.nanmedian(values)))
    if (np.diff(values) == 1).mean() > 0.99:
        return "hour"
    low, high = np.percentile(values, (0.5, 99.5))
    days = values.reshape(365, 24)
    if low >= -30 and 150 < high < 1500 and (values <= 1).mean() > 0.3:
        return "solar"
    # Calendars and sun angles repeat from day to day or stand still within one; weather does neither.
    if np.abs(np.diff(days, n=2, axis=0)).mean() < 0.02 * (high - low) or not days.std(axis=1).any():
        return None
    if low > 100 and high < 550:
        return "longwave"
    if not (low > -60 and high < 50):
        return None
    follows_last_day = np.corrcoef(values[24:], values[: HOURS - 24])[0, 1]
    if follows_last_day > 0.7:
        return "temperature"
    return "wind_speed" if low >= 0 and high < 30 and len(np.unique(values)) > 12 else None


def solar_roles(columns: list[Floats], known: dict[str, Floats]) -> list[str] | None:
    """The key of each irradiance column; None if that is not certain.

    `known` has the columns that were recognised by their headings.
    """
    ghi = known.get("ghi")
    if ghi is None:  # the global is lit all day, and has the largest sum of those that are
        most_lit = max((values > 0).sum() for values in columns)
        ghi = max((values for values in columns if (values > 0).sum() > 0.97 * most_lit), key=np.nansum)
    day = ghi > 20
    roles = []
    for values in columns:
        above, dark = (values > ghi + 5)[day].mean(), (values <= 1)[day].mean()
        if values is ghi:
            roles.append("ghi")
        elif above > 0.03 and dark > 0.02:
            roles.append("dni")
        elif above < 0.002:
            roles.append("bhi" if dark > 0.02 else "dhi")
        else:
            return None
    return roles if len({*roles, *known}) == len(roles) + len(known) else None


def is_normal_beam(beam: Floats, known: dict[str, Floats]) -> bool:
    """Whether a beam is normal to the sun.

    Such a beam is often above the global irradiance, and is strong while the sky is still dim.
    """
    if "ghi" in known:
        return bool(np.sum(beam > known["ghi"] + 30) > 0.01 * np.sum(known["ghi"] > 20))
    dim = (known["dhi"] > 0) & (known["dhi"] < 30)
    return bool(np.sum(dim & (beam > 150)) > 0.02 * np.sum(dim))


def temperature_roles(columns: list[Floats], known: dict[str, Floats]) -> list[str] | None:
    """The key of each temperature column; None if that is not certain.

    The dew point is the one that is never above the other.
    """
    air = known.get("temp_air")
    if air is None:
        air = max(columns, key=np.nanmean)
    others = [values for values in columns if values is not air]
    if len(others) + ("temp_dew" in known) > 1 or any((values > air + 0.3).mean() > 0.01 for values in others):
        return None
    return ["temp_air" if values is air else "temp_dew" for values in columns]
