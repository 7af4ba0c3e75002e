"""Where the files that ship with yieldcalc are: inside the wheel, or at the top of a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_ROOT = _PACKAGE / "shipped" if (_PACKAGE / "shipped").is_dir() else _PACKAGE.parent

CLIMATES = _ROOT / "climates"
TEMPLATES = _ROOT / "templates"
PUBLISHED_YIELDS = _ROOT / "reference_outputs" / "yields.csv"
EXAMPLES = ("flat-plate", "tubes", "cpc", "unglazed", "trough", "pvt", "heat-pump-source")


def example(name: str) -> Path:
    return TEMPLATES / "examples" / f"{name}.toml"
