"""The works that the library cites. English titles of Japanese standards are model-written."""

from ..engine.sources import Source
from ..text import Text, same

_UNTITLED = Text(
    ja="参照した写しに表題・著者の記載がないため、内容を記した。",
    en="The copy consulted has no title or authors, so its subject is given.",
)
_IN_CONNECTORS = Text(ja="中原らの論文の表{}による。", en="As given by Nakahara et al., {}.")


def _in_connectors(ja: str, en: str) -> Text:
    return Text(ja=_IN_CONNECTORS.ja.format(ja), en=_IN_CONNECTORS.en.format(en))


OKADA = Source(
    "okada",
    Text(
        ja="岡田武二：コンクリート接合面のせん断伝達に関する研究（1993年受付）",
        en="T. Okada: Study on Shear Transfer across Concrete Joint Interfaces (received 1993; in Japanese)",
    ),
    Text(ja="岡田", en="Okada"),
    "original",
)
CONNECTORS = Source(
    "connectors",
    Text(
        ja="中原正人・谷口望・池田学・福岡寛記：合成桁のずれ止めのせん断耐力評価法",
        en="Nakahara, Taniguchi, Ikeda, Fukuoka: Shear-Capacity Evaluation Method for the Shear Connectors for Composite Girders (in Japanese)",
    ),
    Text(ja="中原ら", en="Nakahara et al."),
    "original",
)
SHEAR_FRICTION = Source(
    "shear-friction",
    Text(
        ja="平成29年道路橋示方書を踏まえ、コンクリート部材接合部のせん断摩擦を検討した論文",
        en="A study of shear friction at joints of concrete members, under the 2017 Japanese specifications for highway bridges (in Japanese)",
    ),
    Text(ja="せん断摩擦の論文", en="Shear friction study"),
    "original",
    _UNTITLED,
)
PRECAST = Source(
    "precast",
    Text(
        ja="せん断ズレ変形の適合を考慮したプレキャスト接合部の設計を検討した論文",
        en="A study of precast joints designed for compatible slip (in Japanese)",
    ),
    Text(ja="PCa接合部の論文", en="Precast joint study"),
    "original",
    _UNTITLED,
)
COLUMN = Source(
    "column",
    Text(
        ja="高強度せん断補強筋を用いたRC柱の付着割裂破壊を検討した論文",
        en="A study of bond splitting in RC columns with high-strength hoops (in Japanese)",
    ),
    Text(ja="RC柱の論文", en="Column study"),
    "original",
    _UNTITLED,
)
RAILWAY = Source(
    "railway",
    Text(
        ja="鉄道構造物等設計標準・同解説（鋼・合成構造物）、2000",
        en="Japanese design standard for railway structures, with commentary: steel and composite structures, 2000 (title translated)",
    ),
    Text(ja="鉄道標準", en="Railway standard"),
    "quoted",
    _in_connectors("1・表4", "Tables 1 and 4"),
)
HYBRID = Source(
    "hybrid",
    Text(
        ja="土木学会：複合構造物の性能照査指針（案）、2002",
        en="JSCE: Draft guidelines for performance verification of hybrid structures, 2002 (title translated)",
    ),
    Text(ja="複合指針（案）", en="JSCE hybrid guidelines"),
    "quoted",
    _in_connectors("4", "Table 4"),
)
PBL_MANUAL = Source(
    "pbl-manual",
    Text(
        ja="土木学会：孔あき鋼板ジベルの設計マニュアル（案）、2001",
        en="JSCE: Draft design manual for perfobond rib connectors, 2001 (title translated)",
    ),
    Text(ja="設計マニュアル（案）", en="JSCE perfobond manual"),
    "quoted",
    _in_connectors("8", "Table 8"),
)
AIJ_RC = Source(
    "aij-rc",
    Text(
        ja="日本建築学会：鉄筋コンクリート構造計算規準、2024",
        en="AIJ: Standard for structural calculation of reinforced concrete structures, 2024 (title translated)",
    ),
    Text(ja="RC規準", en="AIJ RC standard"),
    "quoted",
)
AIJ_DUCTILITY = Source(
    "aij-ductility",
    Text(
        ja="日本建築学会：鉄筋コンクリート造建物の靭性保証型耐震設計指針",
        en="AIJ: Guidelines for ductility-based seismic design of reinforced concrete buildings (title translated)",
    ),
    Text(ja="靭性指針", en="AIJ ductility guidelines"),
    "quoted",
)
COMMENTARY = Source(
    "commentary",
    Text(
        ja="建築物の構造関係技術基準解説書、2025",
        en="Commentary on the Japanese structural standards for buildings, 2025 (title translated)",
    ),
    Text(ja="技術基準解説書", en="Building commentary"),
    "quoted",
)
EC2 = Source("ec2", same("EN 1992-1-1:2004"), same("EN 1992-1-1"), "quoted")
EC4 = Source("ec4", same("EN 1994-1-1:2004"), same("EN 1994-1-1"), "quoted")
MC2010 = Source("mc2010", same("fib Model Code 2010"), same("Model Code 2010"), "quoted")
ACI318 = Source("aci318", same("ACI 318-19"), same("ACI 318-19"), "quoted")
JIS_BARS = Source("jis-g3112", same("JIS G 3112"), same("JIS G 3112"), "quoted")

SOURCES = {source.key: source for source in list(globals().values()) if isinstance(source, Source)}
