"""Where the features, steps and PKI recipes are: in the checkout, or inside the wheel."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
ROOT = _PACKAGE / "_bundle" if (_PACKAGE / "_bundle").is_dir() else _PACKAGE.parents[1]
FEATURES = ROOT / "features"
STEPS = ROOT / "steps"
RECIPES = ROOT / "certs" / "recipes"
