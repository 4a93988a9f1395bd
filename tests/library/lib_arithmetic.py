"""Each method again in plain floats (N, mm, degrees), sharing no code with the library."""

from math import cos, pi, radians, sin, sqrt, tan

PSI = 4.4482216152605 / 25.4**2


def okada(surface, fc, p, t, l, fy=0, fn=0, lam=1, gamma_c=1.3, gamma_s=1, gamma_b=1.3):  # noqa: E741
    bond, steel = {"roughened": (0.04, 0.5), "smooth": (0.02, 0.2)}.get(surface, (0.06, 1))
    stress = (bond * lam * fc / gamma_c + 0.85 * fn + 0.85 * steel * p * fy / gamma_s) / gamma_b
    return {"V_uk": stress * t * l, "f_vuk": stress, "r_design": stress / fc}


def okada_strength(surface, fc, p, fy=0, fn=0, lam=1):
    steel, mean, lower = {
        "roughened": (0.5, (0.06, 1.33), (0.04, 0.84)),
        "smooth": (0.2, (0.03, 1.42), (0.02, 0.89)),
    }.get(surface, (1, (0.09, 1.33), (0.06, 0.89)))
    clamp = fn + steel * p * fy
    return {
        "f_vu": mean[0] * lam * fc + mean[1] * clamp,
        "f_vu0": lower[0] * lam * fc + lower[1] * clamp,
    }


def okada_theory(phi, c, ft, fc, p, k_s, A_c, V, fy=0, alpha=None, beta=0, fn=0, lam=1):
    a, f = radians(phi if alpha is None else alpha), radians(phi)
    clamp = (fn + p * k_s * fy) / fc
    tension = (sin(a) - sin(f)) * beta * ft / (1 - sin(f))
    r_6 = (1 - sin(a)) / (2 * cos(a)) + tension / (cos(a) * fc) + tan(a) * clamp
    k_c = (1 - sin(f)) / (2 * cos(f))
    concrete = ((1 - sin(a)) / 2 * fc + tension) * A_c * V
    steel = p * k_s * fy * A_c * V * sin(a)
    return {
        "f_slide": c + tan(f) * fn,
        "sigma_1": beta * ft,
        "W_c": concrete,
        "W_R": steel,
        "W_E": concrete + steel,
        "f_vu": r_6 * fc,
        "k_c": k_c,
        "k_f": tan(f),
        "r_7": k_c + tan(f) * clamp,
        "r_10": k_c * lam + tan(f) * clamp,
    }


def shear_friction(surface, fc, fy, p, Ec, A_j, gamma_b, sigma_N=0, Es=200000, mu=1.5, s=0.25):
    f_s = s * fy - Es / Ec * sigma_N
    bond = {"broom": 0.037, "washed": 0.051}[surface] * fc
    tau = mu * (p * f_s + sigma_N) + bond  # the form that the paper derives Eq. (3) from
    return {"f_s": f_s, "tau_phi": bond, "tau": tau, "V_u": tau * A_j / gamma_b}


def shear_friction_basic(mu, p, fy, A_j, gamma_b, sigma_N=0):
    tau = mu * p * fy + mu * sigma_N
    return {"tau": tau, "V_u": tau * A_j / gamma_b}


def precast(
    slip, sigma_B=0, Ec=0, n_dwl=0, ds=0, sigma_y=0, alpha=0, Es=205000, sigma_B2=None, Ec2=None,
    n_sky=0, W_sky=0, H_sky=0, mu=0, A_j=1, N=0, f_ca=None,
):  # fmt: skip
    sides = [(sigma_B, Ec), (sigma_B2 or sigma_B, Ec2 or Ec)]
    weaker, pressing = min(sides)[0], max(N, 0)
    found = {"Q_frc": mu * pressing}
    if n_dwl and slip != "service":
        reaction = min(55 * (E * strength / Es) ** 0.75 for strength, E in sides)
        beta = (16 * reaction / (pi * Es * ds**3)) ** 0.25
        moment = ds**3 * sigma_y * (1 - alpha**2)
        found |= {"beta": beta, "Q_dwl": moment * beta / 1.934, "Q_dwl2": moment * beta / 1.932}
    if n_sky and slip == "service":
        found["Q_sky"] = W_sky * H_sky * (f_ca or weaker / 3)
    if n_sky and slip == "ultimate":
        found["Q_sky"] = W_sky * H_sky * (weaker + 3.55 * sqrt(weaker * pressing / A_j))
    total = n_dwl * found.get("Q_dwl", 0) + n_sky * found.get("Q_sky", 0) + found["Q_frc"]
    return found | {"Q_suj": total}


def precast_cyclic(history, L_sky=0, eps_B=0, delta_sdp=2, **joint):
    found = precast("ultimate", **joint)
    if "Q_sky" in found:
        found["delta_sdB"] = 2 * eps_B * L_sky
    if strength := found.get("Q_dwl"):
        peak = max(abs(float(slip.split()[0])) for slip in history)
        ductility, elastic = peak / delta_sdp, strength / delta_sdp
        top, unloading, slipping = elastic * peak, elastic, elastic
        if ductility > 1:
            top = strength * (1 + 0.2 * sqrt(ductility - 1))
            unloading = elastic * ductility**0.9
            slipping = top / (2 * peak - top / unloading) / sqrt(ductility)
        found |= {"Q_y": strength / 1.5, "K_y": elastic, "Q_m": top}
        found |= {"K_r": unloading, "K_s": slipping}
    return found


def horseshoe(
    fck, A_b, A_t, fyk, phi, B, edition="proposed", n=1, eta=1.1, gamma_c=1.3, gamma_s=1,
    gamma_b=1.3,
):  # fmt: skip
    block = eta * fck * A_b / gamma_c
    bearing = (30 if edition == "railway" else eta * fck) / gamma_c
    first, second = block + 0.7 * A_t * fyk / gamma_s, block + bearing * phi * B
    one = min(first, second) / gamma_b
    return {"Q_1": first / gamma_b, "Q_2": second / gamma_b, "Q_ud": one, "Q_Rd": n * one}


def stud(d, H, fck, edition="railway", fsu=0, n=1, gamma_c=1.3, gamma_s=1, gamma_b=1.3):
    if edition == "railway":
        one = (16 * d if 5.5 * d <= H else 3 * H) * d * sqrt(fck) / gamma_b
        return {"Q_ud": one, "Q_Rd": n * one}
    area = pi * (d / 2) ** 2
    concrete = (10000 + 31 * area * sqrt(H * fck / (d * gamma_c))) / gamma_b
    steel = area * fsu / gamma_s / gamma_b
    one = min(concrete, steel)
    return {"V_sud1": concrete, "V_sud2": steel, "Q_ud": one, "V_scd": one / 2, "Q_Rd": n * one}


def pbl(d, phi, fck, fyk, edition="proposed", k_e=0.33, n=1, gamma_c=1.3, gamma_s=1, gamma_b=1.3):
    bar = pi * (phi / 2) ** 2
    A = (pi * (d / 2) ** 2 - bar) * 1.1 * fck / gamma_c + bar * fyk / gamma_s
    peak = (1.85 * A - 106100) / gamma_b
    if edition == "manual":
        return {"A": A, "Q_ud": peak, "Q_sd": 0.33 * peak, "Q_Rd": n * peak}
    return {"A": A, "Q_ud": k_e * peak, "Q_Rd": n * k_e * peak}


def allowable_shear(edition, b, d, a, Fc, pw, wft):
    f_s = min(Fc / 30, (49 + Fc) / 100)
    alpha = sorted((1, 4 * d / (a + d), 1.5))[1]
    hoops = min(wft, 390) * (min(pw, 0.012) - 0.002) if edition == "aij" else wft * (pw - 0.001)
    area = 0.875 * b * d
    return {"Q_AL": area * alpha * f_s, "Q_AS": area * (alpha * f_s + hoops / 2)}


def arakawa(b, D, d, a, Fc, a_t, pw, sigma_wy, N=0, form="min"):
    k = {"min": 0.053, "mean": 0.068}[form]
    concrete = k * (100 * a_t / b / d) ** 0.23 * (18 + Fc) / (sorted((1, a / d, 3))[1] + 0.12)
    hoops = 0.85 * sqrt(min(pw, 0.012) * min(sigma_wy, 25 * Fc))
    return {"Q_su": (concrete + hoops + min(N / b / D, 0.4 * Fc) / 10) * 0.875 * b * d}


def _truss(b, D, L, Fc, b_e, j_e, s, N_s, R_p):
    """ν·Fc, λ, and the arch's shear for a unit stress."""
    slope = 0.45 * D / L if 1.5 * D <= L else sqrt((L / D) ** 2 + 1) - L / D
    lam = 1 - (2 * s + b_e / (N_s + 1)) / (4 * j_e)
    return (1 - 20 * R_p) * (140 - Fc) / 200 * Fc, lam, b * D * slope / 2


def truss_arch(b, D, d, L, Fc, b_e, j_e, s, a_w, sigma_wy, N_s=0, R_p=0):
    strut, lam, arch = _truss(b, D, L, Fc, b_e, j_e, s, N_s, R_p)
    hoops, core = a_w * sigma_wy / b_e / s, b_e * j_e
    found = {
        "V_u1": (2 - 20 * R_p) * hoops * core + (strut - 5 * hoops / lam) * arch,
        "V_u2": (lam * strut + hoops) * core / 3,
        "V_u3": lam * strut * core / 2,
    }
    return found | {"V_u": min(found.values())}


def bond(
    coefficients, b, D, d, L, Fc, b_e, j_e, s, a_w, N_1, d_b, psi, d_cs, d_ct, delta_sigma, N_s=0,
    R_p=0, alpha_t=1,
):  # fmt: skip
    c = (0.086, 0.11, 56, 47, 146) if coefficients == "paper" else (0.085, 0.10, 54, 45, 140)
    strut, lam, arch = _truss(b, D, L, Fc, b_e, j_e, s, N_s, R_p)
    side, corner = (b - N_1 * d_b) / (N_1 * d_b), (sqrt(2) * (d_cs + d_ct) - d_b) / d_b
    legs = N_s + 2
    if side <= corner:
        k_st = (c[2] + c[3] * legs / N_1) * a_w / (N_1 * d_b * s)
    else:
        k_st = c[4] * a_w / (legs * d_b * s)
    tau_bu = alpha_t * (k_st + (c[0] * min(side, corner) + c[1]) * sqrt(Fc))
    T_x = (1 - 10 * R_p) * tau_bu * N_1 * psi
    first = T_x * j_e + (strut - 2.5 * T_x / lam / b_e) * arch
    return {
        "k_st": k_st,
        "tau_bu": tau_bu,
        "tau_f": d_b * delta_sigma / 4 / (L - d),
        "V_bu1": first,
        "V_bu": min(first, lam * strut * b_e * j_e / 2),
    }


def bond_measured(eps_1, eps_2, dL, Es, sigma_y, A, psi):
    first, second = (sorted((-sigma_y, Es * eps, sigma_y))[1] for eps in (eps_1, eps_2))
    return {"sigma_1": first, "sigma_2": second, "tau": abs(first - second) * A / psi / dL}


def damage(W_s, n, E_r, E_d, gamma=0.5):
    return {"W_r": W_s * n**gamma, "eta": 1 - E_d / (E_d + E_r)}


def _inclined(mu, alpha):
    return mu * sin(radians(alpha)) + cos(radians(alpha))


def eurocode2(c, mu, fctd, fck, fcd, rho, fyd, sigma_n=0, alpha=90):
    total = c * fctd * (sigma_n >= 0) + mu * sigma_n + rho * fyd * _inclined(mu, alpha)
    return {"v_Rdi": min(total, 0.3 * (250 - fck) / 250 * fcd)}


def model_code(c_r, kappa_1, kappa_2, mu, beta_c, fck, fcd, rho, fyd, sigma_n=0, alpha=90):
    from structuralcodes.codes.mc2010 import tau_rdi_with_reinforcement as oracle

    return {
        "tau_Rdi": oracle(c_r, kappa_1, kappa_2, mu, rho, sigma_n, alpha, beta_c, fck, fyd, fcd)
    }


def aci318(surface, fc, fy, A_vf, A_c, alpha=90):
    mu = {"monolithic": 1.4, "roughened": 1.0, "smooth": 0.6, "steel": 0.7}[surface]
    caps = (480 * PSI + 0.08 * fc, 1600 * PSI) if mu >= 1 else (800 * PSI,)
    v_max = min(fc / 5, *caps)
    V_n = min(A_vf * min(fy, 60000 * PSI) * _inclined(mu, alpha), v_max * A_c)
    return {"v_max": v_max, "V_n": V_n, "phi_V_n": 0.75 * V_n}


def eurocode4(d, H, fu, fck, Ecm, gamma_V=1.25):
    k = 1 if 4 * d < H else (H + d) / (5 * d)
    return {"P_Rd": d * d * min(0.2 * pi * min(fu, 500), 0.29 * k * sqrt(fck * Ecm)) / gamma_V}


BY_METHOD = {
    "joint.okada": okada,
    "joint.okada-strength": okada_strength,
    "joint.okada-theory": okada_theory,
    "joint.shear-friction": shear_friction,
    "joint.shear-friction-basic": shear_friction_basic,
    "joint.precast": precast,
    "joint.precast-cyclic": precast_cyclic,
    "joint.eurocode2": eurocode2,
    "joint.model-code": model_code,
    "joint.aci318": aci318,
    "connector.horseshoe": horseshoe,
    "connector.stud": stud,
    "connector.pbl": pbl,
    "connector.stud-eurocode4": eurocode4,
    "column.allowable-shear": allowable_shear,
    "column.arakawa": arakawa,
    "column.truss-arch": truss_arch,
    "column.bond": bond,
    "column.bond-measured": bond_measured,
    "column.damage": damage,
}
