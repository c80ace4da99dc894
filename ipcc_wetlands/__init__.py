"""National greenhouse gas inventories of coastal wetlands.

The names in `__all__`, and those in `ipcc_wetlands.field.__all__`, are the public interface. All other
modules are internal and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .core.findings import Finding, InputError
from .core.version import VERSION

if TYPE_CHECKING:
    from .api.inventory import Inventory, calculate

__version__ = VERSION
__all__ = ["Finding", "InputError", "Inventory", "calculate"]


def __getattr__(name: str) -> Any:
    # pandas takes a second to import, and `--help` should not wait for it.
    if name in __all__:
        return getattr(import_module(".api.inventory", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
