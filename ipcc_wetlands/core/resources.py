"""Where the shipped factors, schemas and templates lie: inside a wheel, or at the top of a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent
_ROOT = _PACKAGE / "_data" if (_PACKAGE / "_data").is_dir() else _PACKAGE.parent

FACTORS = _ROOT / "factors"
SCHEMAS = _ROOT / "schemas"
TEMPLATES = _ROOT / "templates"
