"""An ordinary member for each method (N, mm, degrees), and changes that reach every branch."""

_PRECAST = {
    "n_dwl": 4, "ds": 22, "sigma_y": 345, "sigma_B": 30, "Ec": 26000, "n_sky": 2, "W_sky": 200,
    "H_sky": 20, "mu": 0.55, "A_j": 250000, "N": 300000,
}  # fmt: skip
_COLUMN = {
    "b": 500, "D": 550, "d": 490, "L": 2800, "Fc": 36, "b_e": 410, "j_e": 460, "s": 100,
    "a_w": 506.8, "N_s": 2,
}  # fmt: skip

BASE = {
    "joint.okada": {
        "surface": "roughened", "fc": 30, "fy": 370, "p": 0.008, "t": 400, "l": 1000,
    },
    "joint.okada-strength": {"surface": "roughened", "fc": 30, "fy": 370, "p": 0.008},
    "joint.okada-theory": {
        "phi": 53, "c": 1.8, "ft": 2.2, "fc": 30, "fy": 345, "p": 0.0085, "k_s": 0.5, "A_c": 240000,
        "V": 0.5,
    },
    "joint.shear-friction": {
        "surface": "broom", "fc": 30, "fy": 345, "p": 0.01, "Ec": 28000, "A_j": 120000,
        "gamma_b": 1.7,
    },
    "joint.shear-friction-basic": {
        "mu": 0.9, "p": 0.01, "fy": 345, "A_j": 120000, "gamma_b": 1.3,
    },
    "joint.precast": {"slip": "ultimate", **_PRECAST},
    "joint.precast-cyclic": {
        "L_sky": 150, "eps_B": 0.002, "history": ["5 mm", "-5 mm"], **_PRECAST,
    },
    "joint.eurocode2": {
        "c": 0.4, "mu": 0.7, "fctd": 1.35, "fck": 30, "fcd": 20, "rho": 0.005, "fyd": 435,
    },
    "joint.model-code": {
        "c_r": 0.1, "kappa_1": 0.5, "kappa_2": 0.9, "mu": 0.7, "beta_c": 0.45, "fck": 25,
        "fcd": 16.7, "rho": 0.005, "fyd": 435,
    },
    "joint.aci318": {
        "surface": "roughened", "fc": 30, "fy": 345, "A_vf": 2000, "A_c": 400000,
    },
    "connector.horseshoe": {
        "fck": 30, "A_b": 15600, "A_t": 1608, "fyk": 235, "phi": 32, "B": 260,
    },
    "connector.stud": {"d": 19, "H": 150, "fck": 30},
    "connector.pbl": {"d": 60, "phi": 16, "fck": 30, "fyk": 345},
    "connector.stud-eurocode4": {"d": 19, "H": 100, "fu": 450, "fck": 30, "Ecm": 33000},
    "column.allowable-shear": {
        "edition": "aij", "b": 500, "d": 490, "a": 1000, "Fc": 30, "pw": 0.005, "wft": 295,
    },
    "column.arakawa": {
        "b": 500, "D": 550, "d": 490, "a": 825, "Fc": 30, "a_t": 3212, "pw": 0.005, "sigma_wy": 295,
    },
    "column.truss-arch": {"sigma_wy": 295, **_COLUMN},
    "column.bond": {
        "coefficients": "paper", "N_1": 4, "d_b": 25.4, "psi": 79.8, "d_cs": 65, "d_ct": 60,
        "delta_sigma": 500, **_COLUMN,
    },
    "column.bond-measured": {
        "eps_1": 0.0015, "eps_2": 0.0009, "dL": 275, "Es": 197000, "sigma_y": 554, "A": 642.4,
        "psi": 89.9,
    },
    "column.damage": {"W_s": 0.15, "n": 3, "E_r": 18000000.0, "E_d": 12000000.0},
}  # fmt: skip

_FACTORS = {"gamma_c": 1.5, "gamma_s": 1.15, "gamma_b": 1.2}
_SURFACES = [
    {"surface": "smooth", "fn": 2},
    {"surface": "monolithic", "fn": -1},
    {"surface": "cotter", "lam": 0.6},
    {"p": 0, "fy": None},
]
_ELEMENTS = [
    {"sigma_B2": 24, "Ec2": 23000, "alpha": 0.4},
    {"sigma_B2": 50},
    {"Ec2": 21000, "Es": 190000},
    {"N": -50000},
    {"N": 0, "mu": None},
    {"N": 0, "A_j": None},
    {"n_dwl": 0, "ds": None, "sigma_y": None},
    {"n_sky": 0, "W_sky": None, "H_sky": None},
]

CHANGES = {
    "joint.okada": [*_SURFACES, {"fn": 1.5, **_FACTORS}],
    "joint.okada-strength": [*_SURFACES],
    "joint.okada-theory": [{"alpha": 61, "beta": 0.7, "fn": 1.2, "lam": 0.6}, {"p": 0, "fy": None}],
    "joint.shear-friction": [
        {"surface": "washed", "sigma_N": 3},
        {"sigma_N": 2, "Es": 190000, "mu": 1.2, "s": 0.3},
    ],
    "joint.shear-friction-basic": [{"sigma_N": 2}],
    "joint.precast": [
        *_ELEMENTS,
        {"slip": "safety"},
        {"slip": "service"},
        {"slip": "service", "sigma_B2": 24},
        {"slip": "service", "f_ca": 8, "sigma_B": None},
    ],
    "joint.precast-cyclic": [*_ELEMENTS, {"history": ["1.5 mm"]}, {"delta_sdp": 1.2}],
    "joint.eurocode2": [{"sigma_n": -0.5}, {"sigma_n": 2, "alpha": 60}, {"rho": 0.03}],
    "joint.model-code": [
        {"fck": 60, "fcd": 40, "sigma_n": 2, "alpha": 60},
        {"sigma_n": -0.5},
        {"rho": 0.04},
    ],
    "joint.aci318": [
        {"surface": "monolithic", "fy": 490, "alpha": 60},
        {"fc": 21, "A_vf": 12000},
        {"fc": 40, "A_vf": 12000},
        {"fc": 110, "A_vf": 16000},
        {"surface": "smooth", "fc": 21},
        {"surface": "steel"},
        {"surface": "steel", "A_vf": 12000},
    ],
    "connector.horseshoe": [
        {"fck": 40, "n": 3},
        {"edition": "railway"},
        {"edition": "railway", "A_t": 600, **_FACTORS},
        {"eta": 1.05, **_FACTORS},
    ],
    "connector.stud": [
        {"H": 100, "n": 4},
        {"d": 20, "H": 110},
        {"d": 20, "H": 109.9},
        {"edition": "hybrid", "fsu": 400, **_FACTORS},
        {"edition": "hybrid", "fsu": 600, "H": 80, "n": 2},
    ],
    "connector.pbl": [{"edition": "manual", "n": 5}, {"k_e": 0.3, "n": 2, **_FACTORS}],
    "connector.stud-eurocode4": [{"fu": 550, "fck": 50, "Ecm": 37000}, {"H": 65, "gamma_V": 1.5}],
    "column.allowable-shear": [
        {"Fc": 18},
        {"a": 500},
        {"a": 2000},
        {"pw": 0.015, "wft": 590},
        {"edition": "high-strength", "pw": 0.015, "wft": 590},
    ],
    "column.arakawa": [
        {"form": "mean", "N": 1000000.0},
        {"a": 300},
        {"a": 2000},
        {"pw": 0.015},
        {"sigma_wy": 1275},
        {"N": 5000000.0},
    ],
    "column.truss-arch": [
        {"a_w": 142.7, "R_p": 0.01, "N_s": 0},
        {"sigma_wy": 785},
        {"sigma_wy": 1275},
        {"L": 800},
        {"L": 825},
    ],
    "column.bond": [
        {"coefficients": "commentary", "R_p": 0.01, "alpha_t": 0.8},
        {"N_1": 2},
        {"N_1": 2, "coefficients": "commentary"},
        {"L": 800, "N_s": 0},
        {"R_p": 0.04},
    ],
    "column.bond-measured": [{"eps_1": 0.004, "eps_2": -0.004}, {"eps_1": -0.004, "eps_2": 0.004}],
    "column.damage": [{"gamma": 0.6}],
}
