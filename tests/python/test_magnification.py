import warnings
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from checks import assert_close
from numpy.testing import assert_array_equal

import aelens

# A source on a fold, with its uniform and fully darkened values from quadrature in long doubles.
FOLD = {
    "s": 1.4009368314522153,
    "q": 0.004910646739044312,
    "x": 0.576266939381018,
    "y": 0.005411126097681173,
    "rho": 0.007935114500356685,
}
UNIFORM, DARK = 5.61067824666, 5.19888862385
UNREACHABLE = 1e-17


def darkened(u1):
    return ((1 - u1) * UNIFORM + 2 * u1 / 3 * DARK) / (1 - u1 / 3)


@pytest.mark.parametrize("u1", [0, 0.5, 1])
@pytest.mark.parametrize("rel_tol", [1e-3, 1e-6])
def test_scalars_give_a_float_within_tolerance(u1, rel_tol):
    value = aelens.magnification(**FOLD, u1=u1, rel_tol=rel_tol)
    assert type(value) is float
    assert_close(value, darkened(u1), rel_tol)


def test_absolute_tolerance_alone():
    assert abs(aelens.magnification(**FOLD, rel_tol=0, abs_tol=1e-5) - UNIFORM) <= 1e-5


@pytest.mark.parametrize(
    "kind", [int, np.int8, np.float32, np.float64, np.array, Fraction, Decimal]
)
def test_every_kind_of_scalar_gives_a_float(kind):
    value = aelens.magnification(*map(kind, (1, 0, 0, 0, 2)))
    assert type(value) is float
    assert_close(value, np.sqrt(2), 1e-4)


def test_arguments_broadcast_like_a_ufunc():
    arguments = {
        "s": np.array([0.9, 1.2]).reshape(2, 1, 1),
        "q": 0.1,
        "x": np.array([[-0.2], [0.0], [0.3]]),
        "y": [0.0, 0.1, 0.2, 0.3],
        "rho": [[0.01]],
        "u1": [[0.0], [0.7], [0.0]],
    }
    values = aelens.magnification(**arguments)
    assert values.shape == (2, 3, 4)
    assert_close(values, np.vectorize(aelens.magnification)(**arguments), 2e-4)


def test_u1_alone_may_be_the_array():
    u1 = np.array([[1.0, 0.0], [0.3, 1.0]])
    assert_close(aelens.magnification(**FOLD, u1=u1), darkened(u1), 1e-4)
    assert aelens.magnification(**FOLD, u1=[[0.5]]).shape == (1, 1)


def test_a_map_agrees_with_its_rows():
    x, y = np.linspace(-0.5, 0.5, 300), np.array([[0.0], [0.2]])
    rows = aelens.magnification([[1.1], [1.1]], 0.1, x, y, 0.01)
    assert_close(aelens.magnification(1.1, 0.1, x, y, 0.01), rows, 2e-4)


def unaligned(array):
    return np.frombuffer(b"\0" + array.tobytes(), offset=1).reshape(array.shape)


@pytest.mark.parametrize(
    "convert",
    [
        np.ndarray.tolist,
        lambda a: tuple(a.tolist()),
        lambda a: a.astype(np.int64),
        lambda a: a.astype(np.float32),
        lambda a: a.astype(np.longdouble),
        lambda a: a.astype(">f8"),
        lambda a: a.astype(object),
        lambda a: a.repeat(2, axis=1)[:, ::2],
        lambda a: a[::-1].copy()[::-1],
        np.asfortranarray,
        np.ma.array,
        unaligned,
    ],
)
def test_every_kind_of_array_gives_the_same_bits(convert, model):
    x = np.arange(6.0).reshape(2, 3)
    values = aelens.magnification(1.1, 0.1, convert(x), 0.1, 0.01)
    assert type(values) is np.ndarray and values.dtype == np.float64
    assert_array_equal(values, aelens.magnification(1.1, 0.1, x, 0.1, 0.01))
    assert_array_equal(aelens.light_curve(convert(x), **model), aelens.light_curve(x, **model))


@pytest.mark.parametrize("name", [*FOLD, "u1"])
@pytest.mark.parametrize("shape", [(0,), (3, 0)])
def test_empty_arrays(name, shape):
    result, jacobian = aelens.magnification(
        **{**FOLD, name: np.empty(shape)}, full_output=True, jacobian=True
    )
    assert {array.shape for array in (*result, *jacobian.values())} == {shape}


@pytest.mark.parametrize("wrap", [float, np.atleast_1d], ids=["scalar", "array"])
@pytest.mark.parametrize(
    ("name", "value"),
    [
        *[(name, bad) for name in (*FOLD, "u1") for bad in (np.nan, np.inf)],
        *[("s", 0), ("q", -1), ("rho", -1), ("u1", -0.1), ("u1", 1.1)],
    ],
)
def test_an_invalid_parameter_is_named(name, value, wrap):
    with pytest.raises(ValueError, match=f"^{name} must"):
        aelens.magnification(**{**FOLD, name: wrap(value)})


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("rel_tol", -1),
        ("rel_tol", 0),
        ("abs_tol", np.nan),
        ("threads", -1),
        ("threads", 2**40),
        ("isa", "sse9"),
        ("law", "cubic"),
        ("u2", 0.1),
        ("x", 10**400),
        ("x", [[1], [1, 2]]),
        ("x", np.ma.array([1, 2], mask=[0, 1])),
    ],
    ids=lambda value: str(value)[:12],
)
def test_other_invalid_values_are_named(name, value):
    with pytest.raises(ValueError, match=rf"\b{name}\b"):
        aelens.magnification(**{**FOLD, name: value})


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("x", "0.1"),
        ("x", None),
        ("x", [0.1, None]),
        ("y", 1j),
        ("rel_tol", [1e-3, 1e-4]),
        ("rel_tol", np.complex128(1e-3)),
        ("threads", 1.5),
        ("bands", [0.5]),
    ],
)
def test_a_wrong_type_is_named(name, value):
    with pytest.raises(TypeError, match=f"^{name} must"):
        aelens.magnification(**{**FOLD, name: value})


def test_errors_say_where():
    with pytest.raises(ValueError, match=r"^rho .* \(at index 1, 0\)"):
        aelens.magnification(1, 1, 0, 0, [[0.1, 0.1], [-1, 0.1]])
    with pytest.raises(ValueError, match=r"^u1 .* \(at index 2\)"):
        aelens.magnification(**FOLD, u1=[0.5, 0, 2])
    with pytest.raises(ValueError, match=r"x \(2,\), y \(3,\)"):
        aelens.magnification(1, 1, [0, 1], [0, 1, 2], 0.1)


@pytest.mark.parametrize("wrap", [float, np.atleast_1d], ids=["scalar", "array"])
def test_a_missed_tolerance_warns_at_the_callers_line_and_returns_the_value(wrap):
    with pytest.warns(aelens.AccuracyWarning) as caught:
        value = aelens.magnification(**FOLD, u1=wrap(0), rel_tol=UNREACHABLE)
    assert [warning.filename for warning in caught] == [__file__]
    assert_close(value, UNIFORM, 1e-6)


def test_full_output_gives_errors_and_statuses_in_place_of_the_warning():
    value, error, status = aelens.magnification(**FOLD, full_output=True)
    assert type(value) is type(error) is float and status is aelens.Status.OK
    assert 0 <= error <= 1e-4 * value

    with warnings.catch_warnings():
        warnings.simplefilter("error")
        result = aelens.magnification(**FOLD, u1=[0, 0], rel_tol=UNREACHABLE, full_output=True)
    assert result.status.tolist() == [aelens.Status.INACCURATE] * 2
    assert (result.error > UNREACHABLE * result.magnification).all()


@pytest.mark.parametrize("isa", aelens.available_isas())
def test_every_instruction_set(isa):
    assert aelens.best_isa() in aelens.available_isas()
    assert_close(aelens.magnification(**FOLD, isa=isa), UNIFORM, 1e-4)


def test_the_shortcut_can_be_turned_off():
    far = (1.1, 0.1, 1.5, 1.0, 0.01)
    with_it, without = (aelens.magnification(*far, shortcut=on) for on in (True, False))
    assert with_it != without
    assert_close(with_it, without, 2e-4)


def test_reference_table(shared):
    *position, uniform = np.loadtxt(shared / "reference/uniform.tsv", usecols=range(6), unpack=True)
    assert_close(aelens.magnification(*position, rel_tol=1e-3), uniform, 1e-3)
