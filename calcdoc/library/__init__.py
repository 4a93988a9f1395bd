"""The methods, one module a source. A module lists its own in `METHODS`; nothing else names them."""

import importlib
import pkgutil
from collections.abc import Callable
from functools import cache

from ..engine.method import Method
from ..faults import unknown


@cache
def _catalogue() -> dict[str, Method | Callable[[], Method]]:
    """A module's `DEFERRED` maps ids to functions, for methods that take time to declare."""
    found: dict[str, Method | Callable[[], Method]] = {}
    for info in pkgutil.iter_modules(__path__):
        module = importlib.import_module(f"{__name__}.{info.name}")
        found |= {method.id: method for method in getattr(module, "METHODS", ())}
        found |= getattr(module, "DEFERRED", {})
    return dict(sorted(found.items()))


def method_ids() -> list[str]:
    return list(_catalogue())


@cache
def find_method(method_id: str) -> Method:
    """Raises `Problem` if there is none."""
    entry = _catalogue().get(method_id)
    if entry is None:
        raise unknown(method_id, _catalogue(), "method", "計算法")
    return entry if isinstance(entry, Method) else entry()
