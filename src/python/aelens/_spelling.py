"""The error for a keyword that no model has, with the one that was probably meant."""

from __future__ import annotations

from collections.abc import Collection
from difflib import get_close_matches

_IN_RADIANS = ", in radians"
_MULENS_MODEL = {
    **{"t_0": "t0", "u_0": "u0", "t_E": "tE", "pi_E_N": "piEN", "pi_E_E": "piEE"},
    **{"t_0_1": "t0", "u_0_1": "u0", "rho_1": "rho", "t_0_2": "t0_2", "u_0_2": "u0_2"},
    **{"t_0_kep": "t0_kep", "t_0_xi": "t0_xi", "t_0_par": "t0_par, in the Parallax"},
    **{"t_star": "rho tE", "t_star_1": "rho tE", "t_star_2": "rho_2 tE", "t_eff": "u0 tE"},
    "source_flux_ratio": "flux_ratio",
    "xi_semimajor_axis": "xi_semi_major",
    "xi_Omega_node": "xi_node" + _IN_RADIANS,
    "xi_argument_of_latitude_reference": "xi_phase" + _IN_RADIANS,
    "xi_omega_periapsis": "xi_periapsis" + _IN_RADIANS,
    "convergence_K": "convergence",
    "shear_G": "shear_re + i shear_im",
}


def unexpected_keyword(caller: str, name: str, known: Collection[str]) -> TypeError:
    message = f"{caller}() got an unexpected keyword argument {name!r}"
    if name in _MULENS_MODEL:
        return TypeError(f"{message}: that is MulensModel's name for {_MULENS_MODEL[name]}")
    if name in known:  # but not to this caller
        return TypeError(message)
    by_letters = {_letters(each): each for each in known}
    alike = get_close_matches(_letters(name), by_letters, 1, 0.7)
    return TypeError(f"{message}: did you mean {by_letters[alike[0]]!r}?" if alike else message)


def _letters(name: str) -> str:
    return name.lower().replace("_", "")
