"""Xallarap against the parallax that mimics it, and a single lens's centroid against theory."""

from typing import Any

import numpy as np

import aelens

from .findings import Findings, Setup
from .optics import paczynski

# The mean orbit of the Earth and the Moon at J2000, in au, days and radians.
J2000 = 2451545.0
YEAR, ECCENTRICITY = 365.256363, 0.01671123
PERIHELION, MEAN_LONGITUDE = np.radians(102.93768193), np.radians(100.46457166)
OBLIQUITY = np.radians(23.43928)

# The Moon adds 12.5 m/s to the Earth's velocity at t0, which is 7.2e-4 au in 100 days. What is no
# straight line is its monthly 3e-5 au, and up to 2e-4 au from the planets.
ALL_PERTURBATIONS, CURVED_PERTURBATIONS = 1e-3, 2.5e-4
TIGHT = 1e-6


def true_longitude(t: float) -> float:
    """The equation of the centre, to third order in the eccentricity."""
    e = ECCENTRICITY
    mean = MEAN_LONGITUDE - PERIHELION + 2 * np.pi * (t - J2000) / YEAR
    terms = (2 * e - e**3 / 4, 5 / 4 * e**2, 13 / 12 * e**3)
    return float(PERIHELION + mean + sum(c * np.sin(n * mean) for n, c in enumerate(terms, 1)))


def on_the_ecliptic(ra: float, dec: float) -> tuple[float, float, complex]:
    """Return the longitude, the latitude, and the way of growing longitude as north + i east."""
    toward = np.array([np.cos(dec) * np.cos(ra), np.cos(dec) * np.sin(ra), np.sin(dec)])
    east = np.array([-np.sin(ra), np.cos(ra), 0])
    pole = np.array([0, -np.sin(OBLIQUITY), np.cos(OBLIQUITY)])
    longitude = np.arctan2(toward @ np.cross(pole, [1, 0, 0]), toward[0])
    along = np.cross(pole, toward)
    way = complex(along @ np.cross(toward, east), along @ east)
    return longitude, np.arcsin(toward @ pole), way / abs(way)


def mimic(model: dict[str, Any], vector: complex, ra: float, dec: float) -> dict[str, Any]:
    """A source on a copy of the Earth's orbit, for the parallax `vector` with t0_par = t0.

    Parallax takes out the Earth's velocity at t0, and xallarap does not, so the line changes too.
    """
    longitude, latitude, way = on_the_ecliptic(ra, dec)
    node = longitude + np.pi / 2
    phase, periapsis = true_longitude(model["t0"]) - node, PERIHELION - node
    orbit = -np.conj(vector) * way
    heading = np.exp(1j * phase) + ECCENTRICITY * np.exp(1j * periapsis)
    speed = 2 * np.pi / YEAR / np.sqrt(1 - ECCENTRICITY**2)
    velocity = 1 / model["tE"] + orbit * speed * (
        heading.imag + 1j * np.sin(latitude) * heading.real
    )
    turn = np.angle(velocity)
    start = 1j * model["u0"] * np.exp(-1j * turn)
    return model | {
        "t0": model["t0"] - start.real / abs(velocity),
        "u0": start.imag,
        "tE": 1 / abs(velocity),
        "alpha": model["alpha"] + turn,
        "t0_xi": model["t0"],
        "xi_period": YEAR,
        "xi_semi_major": abs(vector),
        "xi_node": np.angle(orbit) - turn,
        "xi_inclination": np.pi / 2 + latitude,
        "xi_phase": phase % (2 * np.pi),
        "xi_eccentricity": ECCENTRICITY,
        "xi_periapsis": periapsis,
    }


def draw_model(rng: np.random.Generator) -> dict[str, Any]:
    s, q, rho, tE = np.exp(rng.uniform(*np.log([(0.6, 2), (1e-3, 1), (0.03, 0.3), (20, 150)]).T))
    t0, u0, alpha = rng.uniform([J2000 - 3000, -0.5, 0], [J2000 + 3000, 0.5, 2 * np.pi])
    return {"s": s, "q": q, "rho": rho, "t0": t0, "u0": u0, "tE": tE, "alpha": alpha}


def xallarap_as_parallax(rng: np.random.Generator, count: int, findings: Findings) -> None:
    astray, curved, changes = [], [], []
    for _ in range(count):
        model = draw_model(rng)
        ra, dec = rng.uniform(0, 2 * np.pi), np.arcsin(rng.uniform(-1, 1))
        vector = complex(*rng.uniform(-0.5, 0.5, 2))
        t = model["t0"] + np.linspace(-100, 100, 2000)
        earth = aelens.Parallax(t, ra=ra, dec=dec, t0_par=model["t0"], time_scale="jd_tdb")
        seen: dict[str, Any] = model | {"piEN": vector.real, "piEE": vector.imag, "parallax": earth}
        copied = mimic(model, vector, ra, dec)
        one, other = aelens.trajectory(t, **seen), aelens.trajectory(t, **copied)
        astray.append(np.hypot(one.x - other.x, one.y - other.y) / abs(vector))

        # What is left of the two paths' difference is added to the observer's offsets.
        missing = -(other.x - one.x + 1j * (other.y - one.y)) * np.exp(-1j * model["alpha"])
        line = np.polynomial.Polynomial.fit(t, missing, 1)
        curved.append(abs((missing - line(t)) / vector))
        offsets = earth.north + 1j * earth.east + missing / np.conj(vector)
        seen["parallax"] = aelens.Parallax.from_offsets(t, offsets.real, offsets.imag)
        truth = aelens.light_curve(t, **seen, rel_tol=TIGHT, shortcut=False)
        changes.append((aelens.light_curve(t, **copied, rel_tol=1e-4) / truth - 1) / 1e-4)
    findings.check("Xallarap's path against the Earth's, in au", astray, ALL_PERTURBATIONS)
    findings.check("The same, less a straight line", curved, CURVED_PERTURBATIONS)
    findings.check("Its light curve against that parallax, error over tolerance", changes, 1)


def centroid_of_a_point(rng: np.random.Generator, count: int, findings: Findings) -> None:
    """The images lie u / (u^2 + 2) beyond the source. So small a disc differs by under 1e-8."""
    errors = []
    # Without the shortcut, the limb must stand out from the rounding of its position.
    for rho, shortcut, farthest in ((0, True, 1e5), (1e-6, True, 1e5), (1e-6, False, 1e3)):
        u = np.geomspace(0.01, farthest, 10 * count)
        source = u * np.exp(2j * np.pi * rng.uniform(size=u.size))
        options: dict[str, Any] = {"rel_tol": TIGHT, "shortcut": shortcut, "full_output": True}
        full, centroid = aelens.magnification(
            1.0, 0.0, source.real, source.imag, rho, centroid=True, **options
        )
        error = abs(centroid.x + 1j * centroid.y - source * (1 + 1 / (u * u + 2))) / TIGHT
        errors.append(np.where(full.status == aelens.Status.OK, error, np.nan))
    findings.check("Centroid against u / (u² + 2), error over tolerance", errors, 1)


def centroid_on_the_sky(rng: np.random.Generator, count: int, findings: Findings) -> None:
    """The blend's distance from the lens needs only the lens's own frame."""
    errors = []
    for _ in range(count):
        model: dict[str, Any] = draw_model(rng) | {"q": 0.0, "rho": 0.0}
        t = model["t0"] + np.linspace(-900, 900, 2000)
        earth = aelens.Parallax(t, ra=4.7, dec=-0.5, t0_par=model["t0"], time_scale="jd_tdb")
        piEN, piEE, muN, muE = rng.uniform(-1, 1, 4) * (0.3, 0.3, 9, 9)
        thetaE, blend = rng.uniform(0.3, 3, 2)
        model |= {"piEN": piEN, "piEE": piEE, "parallax": earth}
        sky = aelens.astrometry(
            t, **model, thetaE=thetaE, muN=muN, muE=muE, piS=0.12, blend_ratio=blend, rel_tol=TIGHT
        )
        path = aelens.trajectory(t, **model)
        u = np.hypot(path.x, path.y)
        expected = u * (u * u + 3) / (u * u + 2) * paczynski(u) / (paczynski(u) + blend)
        distance = np.hypot(sky.north - sky.lens_north, sky.east - sky.lens_east) / thetaE
        errors.append((distance - expected) / TIGHT)
    findings.check("The same on the sky, blended with the lens's light", errors, 1)


def run(setup: Setup, findings: Findings) -> None:
    rng = np.random.default_rng(setup.seed)
    count = 4 if setup.quick else 100
    xallarap_as_parallax(rng, count, findings)
    centroid_of_a_point(rng, count, findings)
    centroid_on_the_sky(rng, count, findings)
