from typing import Any

from numpy.typing import NDArray

from ._isa import Isa

_Array = NDArray[Any]
_Tuple = tuple[Any, ...]
_Fields = tuple[str | int, ...]
_Point = float | tuple[float, float, int] | None
_Curves = tuple[int, list[tuple[bytearray, bytearray, bytearray]]]
_Ephemeris = tuple[int, bytes, tuple[object, float, float] | None]
_Table = tuple[int, bytes, list[bytearray], list[bytes]]

def version() -> str: ...
def status_message(status: int, /) -> str: ...
def best_isa() -> Isa: ...
def available_isas() -> list[Isa]: ...

# The value if its status is ok, and otherwise (value, error, status).
# None if an argument is not a Python float or int.
def point(
    s: object,
    q: object,
    x: object,
    y: object,
    rho: object,
    u1: object,
    rel_tol: object,
    abs_tol: object,
    /,
) -> _Point: ...
def lens_point(
    lens: object, x: object, y: object, rho: object, u1: object, rel_tol: object, abs_tol: object, /
) -> _Point: ...
def magnifications(
    fixed: _Tuple,
    columns: _Tuple,
    options: _Tuple,
    fields: _Fields,
    values: _Array,
    statuses: _Array | None,
    /,
) -> int: ...
def lens_magnifications(
    fixed: _Tuple,
    columns: _Tuple,
    options: _Tuple,
    fields: _Fields,
    values: _Array,
    statuses: _Array | None,
    /,
) -> int: ...
def light_curve(
    model: _Tuple,
    columns: _Tuple,
    options: _Tuple,
    fields: _Fields,
    values: _Array,
    statuses: _Array | None,
    /,
) -> int: ...
def light_curve_parallax(
    model: _Tuple,
    columns: _Tuple,
    options: _Tuple,
    fields: _Fields,
    values: _Array,
    statuses: _Array | None,
    /,
) -> int: ...
def light_curve_sky(
    frame: tuple[float, float, float],
    model: _Tuple,
    columns: _Tuple,
    options: _Tuple,
    fields: _Fields,
    values: _Array,
    statuses: _Array | None,
    /,
) -> int: ...
def parameters() -> list[tuple[str, str, str, str, int]]: ...
def lens_create(s: float, q: float, /) -> object: ...
def lens_from_masses(columns: _Tuple, /) -> object: ...
def lens_in_sheet(lens: object, convergence: float, re: float, im: float, /) -> object: ...
def lens_sheet(lens: object, /) -> tuple[float, float, float]: ...
def lens_at(model: _Tuple, t: float, /) -> object: ...
def lens_masses(lens: object, /) -> tuple[bytearray, bytearray, bytearray]: ...
def images(
    lens: object, x: float, y: float, /
) -> tuple[int, list[tuple[float, float, float, int]]]: ...
def contours(lens: object, x: float, y: float, rho: float, points: int, /) -> _Curves: ...
def caustics(lens: object, points: int, /) -> _Curves: ...
def critical_curves(lens: object, points: int, /) -> _Curves: ...
def ephemeris_create(
    t: _Array, positions: _Array, time_scale: str, center: str | None, /
) -> _Ephemeris: ...
def ephemeris_read(source: _Tuple, center: str, /) -> _Ephemeris: ...
def parallax_offsets(
    frame: _Tuple, t: _Array, positions: _Array | None, /, *outputs: _Array
) -> int: ...
def parallax_frame(setup: _Tuple, /) -> tuple[float, float, float]: ...
def parse_coordinates(text: bytes, /) -> tuple[float, float]: ...
def parse_site(text: bytes, /) -> tuple[float, float, float]: ...
def roots(
    c: _Array,
    roots: _Array,
    guesses: _Array | None,
    seed: int,
    tolerance: float,
    max_iterations: int,
    start: str,
    /,
) -> tuple[int, float, int, int]: ...
def table_read(source: _Tuple, columns: bytes, /) -> _Table: ...
def photometry_read(source: _Tuple, kind: str, /) -> _Table: ...
def mag_to_flux(columns: _Tuple, flux: _Array, flux_error: _Array, /) -> int: ...
def solve_fluxes(
    columns: _Tuple,
    magnification_2: _Array | None,
    bounds: _Tuple | None,
    residuals: _Array | None,
    rows: _Array | None,
    rows_2: _Array | None,
    /,
) -> tuple[int, float, float, float, float]: ...

# These return (status, explanation, t0_par, astrox1, astrox2, parallaxextrapolation, value).
def vbm_lens(masses: _Array, /) -> _Tuple: ...
def vbm_magnifications(
    state: _Tuple,
    kind: int,
    disc: int,
    lens: object,
    q: float,
    rho: float,
    accuracy: float,
    columns: _Tuple,
    magnifications: _Array,
    /,
) -> _Tuple: ...
def vbm_sheared(state: _Tuple, /, *lens_source_and_sheet: float) -> _Tuple: ...
def vbm_caustics(state: _Tuple, lens: object, critical: bool, /) -> _Tuple: ...
def vbm_contours(state: _Tuple, lens: object, y1: float, y2: float, rho: float, /) -> _Tuple: ...
def vbm_roots(coefficients: _Array, roots: _Array, /) -> _Tuple: ...
def vbm_target(text: bytes, /) -> _Tuple: ...
def vbm_table(name: bytes, text: bytes, is_sun: bool, /) -> _Tuple: ...
def vbm_approach(state: _Tuple, observer: object, /, *path: float) -> _Tuple: ...
def vbm_curve(
    state: _Tuple, observer: object, curve: str, parameters: _Array, t: _Array, columns: _Array, /
) -> _Tuple: ...

# These return only their value.
def vbm_defaults() -> list[tuple[str, Any]]: ...
def vbm_form(curve: str, /) -> tuple[list[str], list[str]]: ...
def vbm_observer(ra: float, dec: float, satellites: _Tuple, sun: object, /) -> object: ...
def vbm_combine_centroids(columns: _Tuple, blend: float, centroids: _Array, /) -> None: ...
