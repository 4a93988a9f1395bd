"""The methods, one module a source. A module is imported only when one of its methods is used."""

import importlib
from functools import cache

from ..engine.method import Method
from ..faults import unknown

# A test holds this against the `METHODS` of every module.
_MODULES = {
    "column.allowable-shear": "columns.shear",
    "column.arakawa": "columns.shear",
    "column.bond": "columns.bond",
    "column.bond-measured": "columns.measurements",
    "column.damage": "columns.measurements",
    "column.truss-arch": "columns.bond",
    "connector.horseshoe": "connectors.nakahara",
    "connector.pbl": "connectors.nakahara",
    "connector.push-out": "connectors.push_out",
    "connector.stud": "connectors.nakahara",
    "connector.stud-eurocode4": "connectors.eurocode4",
    "joint.aci318": "joints.aci318",
    "joint.eurocode2": "joints.eurocode2",
    "joint.model-code": "joints.model_code",
    "joint.okada": "joints.okada",
    "joint.okada-strength": "joints.okada",
    "joint.okada-theory": "joints.okada_theory",
    "joint.precast": "joints.precast",
    "joint.precast-cyclic": "joints.precast_cyclic",
    "joint.shear-friction": "joints.shear_friction",
    "joint.shear-friction-basic": "joints.shear_friction",
}


def method_ids() -> list[str]:
    return list(_MODULES)


@cache
def find_method(method_id: str) -> Method:
    """Raises `Problem` if there is none."""
    if method_id not in _MODULES:
        raise unknown(method_id, _MODULES, "method", "計算法")
    module = importlib.import_module(f"{__name__}.{_MODULES[method_id]}")
    return next(method for method in module.METHODS if method.id == method_id)
