"""The methods, one module a source. A module is imported only when one of its methods is used."""

import importlib
import unicodedata
from functools import cache

from ..engine.method import Method
from ..faults import unknown
from ..text import NO_TEXT, Text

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
    "ground.bearing": "statutory.ground",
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
    "jsce.crack-width": "civil.cracks",
    "jsce.shear": "civil.shear",
    "load.combination": "loads.combination",
    "load.live": "loads.live",
    "load.seismic": "loads.seismic",
    "load.snow": "loads.snow",
    "load.wind": "loads.wind",
    "material.allowable": "statutory.allowable",
    "member.deflection": "statutory.deflection",
    "rc.beam-flexure": "concrete.flexure",
    "rc.beam-shear": "concrete.shear",
    "rc.column-detailing": "concrete.detailing",
    "rc.slab": "concrete.slab",
    "rc.ultimate-shear": "concrete.ultimate_shear",
    "steel.beam": "steel.members",
    "steel.bolt-friction": "steel.bolts",
    "steel.column": "steel.members",
    "steel.weld": "steel.welds",
    "steel.width-thickness": "steel.width_thickness",
    "storey.capacity": "storeys.capacity",
    "storey.drift": "storeys.drift",
    "storey.eccentricity": "storeys.eccentricity",
    "storey.wall-area": "storeys.wall_area",
    "timber.beam": "statutory.timber",
}
# By the first word of an id, in the order of a calculation book.
SUBJECTS = {
    "load": Text(ja="荷重", en="Loads"),
    "storey": Text(ja="層の検討", en="Storeys"),
    "material": Text(ja="材料", en="Materials"),
    "steel": Text(ja="鉄骨造", en="Steel"),
    "rc": Text(ja="鉄筋コンクリート造", en="Reinforced concrete"),
    "timber": Text(ja="木造", en="Timber"),
    "member": Text(ja="使用性", en="Serviceability"),
    "ground": Text(ja="地盤・基礎", en="Ground and foundations"),
    "jsce": Text(ja="土木のコンクリート構造", en="Civil concrete"),
    "column": Text(ja="RC柱のせん断・付着", en="Shear and bond in RC columns"),
    "joint": Text(ja="コンクリートの接合部", en="Concrete joints"),
    "connector": Text(ja="ずれ止め", en="Shear connectors"),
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


def subject_of(method: Method) -> str:
    return method.id.partition(".")[0]


def is_about(method: Method, words: str) -> bool:
    """Whether each word is in its id, subject or title, or in the label of an input, a step or a check."""
    texts = [SUBJECTS[subject_of(method)], method.title]
    texts += [
        getattr(part, "label", NO_TEXT) for part in (*method.inputs, *method.steps, *method.checks)
    ]
    known = _folded(" ".join([method.id, *(x.plain(lang) for x in texts for lang in ("ja", "en"))]))
    return all(word in known for word in _folded(words).split())


def _folded(words: str) -> str:
    plain = unicodedata.normalize("NFKC", words).casefold()
    for other, usual in (
        ("はり", "梁"),
        ("剪断", "せん断"),
        ("撓み", "たわみ"),
        ("すみ肉", "隅肉"),
        ("story", "storey"),
    ):
        plain = plain.replace(other, usual)
    return plain
