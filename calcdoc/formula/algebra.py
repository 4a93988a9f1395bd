"""Formula text for an expression that sympy has worked out."""

from collections.abc import Sequence

import sympy


def written(expression: sympy.Expr, order: Sequence[str] = ()) -> str:
    """As a person would write it: `(1 - sin(a))/2`, not `-(sin(a) - 1)/2`. Names follow `order`."""

    def rank(part: sympy.Expr) -> tuple[int, str]:
        places = [order.index(s.name) if s.name in order else len(order) for s in part.free_symbols]
        return min(places, default=-1), str(part)

    def show(node: sympy.Expr) -> str:
        if node.is_Add:
            terms = sorted(node.args, key=lambda term: (product(term).startswith("-"), rank(term)))
            return " + ".join(map(product, terms)).replace("+ -", "- ")
        return product(node)

    def product(node: sympy.Expr) -> str:
        coefficient, rest = node.as_coeff_Mul()
        above: list[str] = []
        below: list[str] = []
        for part in sorted(sympy.Mul.make_args(rest), key=rank) if rest != 1 else ():
            base, power = part.as_base_exp()
            if base.is_Add and power.is_odd and base.as_coeff_Add()[0] < 0:
                base, coefficient = -base, -coefficient
            text = factor(base) if abs(power) == 1 else f"{factor(base)}^({abs(power)})"
            (above if power > 0 else below).append(text)
        top = "*".join(
            ([str(abs(coefficient.p))] if abs(coefficient.p) != 1 or not above else []) + above
        )
        below = ([str(coefficient.q)] if coefficient.q != 1 else []) + below
        bottom = "" if not below else f"/{below[0]}" if len(below) == 1 else f"/({'*'.join(below)})"
        return ("-" if coefficient < 0 else "") + top + bottom

    def factor(node: sympy.Expr) -> str:
        if node.is_Function:
            return f"{node.func.__name__}({', '.join(map(show, node.args))})"
        return str(node) if node.is_Atom else f"({show(node)})"

    return show(expression)
