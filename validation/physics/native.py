"""The C side of the checks: hard positions, Witt and Mao's formula and the ray shooter."""

import ctypes
import os
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .masses import SHEET, Positions, Scene, as_scenes, radii
from .profiles import DARK, UNIFORM, Doubles, Profile, disc_mean

_PROFILE_ROWS = 16385  # straight lines between these are good to 1e-8


class Light(NamedTuple):
    """One row for each profile, one column for each position."""

    magnification: Doubles
    centroid: Any
    """x + iy."""


class _ProfileTable(ctypes.Structure):
    _fields_ = (
        ("count", ctypes.c_int),
        ("rows", ctypes.c_int),
        ("kink_count", ctypes.c_int),
        ("intensity", ctypes.c_void_p),
        ("kinks", ctypes.c_void_p),
    )


class Native:
    def __init__(self, path: Path) -> None:
        library = ctypes.CDLL(str(path.resolve()))
        doubles = np.ctypeslib.ndpointer(np.float64, flags="C")
        library.family_name.restype = ctypes.c_char_p
        library.draw_family.argtypes = (ctypes.c_int, ctypes.c_ulong, ctypes.c_int, doubles)
        library.draw_family.restype = None
        library.witt_mao.argtypes = (ctypes.c_double, ctypes.c_double)
        library.witt_mao.restype = ctypes.c_double
        library.shoot_rays.argtypes = (
            ctypes.c_int,
            doubles,
            doubles,
            ctypes.c_int,
            doubles,
            ctypes.c_void_p,
            doubles,
        )
        library.shoot_rays.restype = ctypes.c_long
        self._library = library
        self.families = [library.family_name(k).decode() for k in range(library.family_count())]

    def draw(self, families: Sequence[str], count: int, seed: int) -> Doubles:
        """`count` positions of each family, family after family."""
        positions = np.empty((len(families), count, 5))
        for name, rows in zip(families, positions, strict=True):
            self._library.draw_family(self.families.index(name), seed, count, rows)
        return positions.reshape(-1, 5)

    def witt_mao(self, u: ArrayLike, rho: ArrayLike) -> Doubles:
        return np.asarray(np.vectorize(self._library.witt_mao, otypes=[float])(u, rho))

    def shoot(
        self, positions: Positions, profiles: Sequence[Profile] = (UNIFORM, DARK), pivot: int = 0
    ) -> Light:
        """Rays on spokes from the heaviest mass (pivot 0) or the next (pivot 1); NaN on failure."""
        mu = np.linspace(0, 1, _PROFILE_ROWS) ** 2
        intensity = np.stack([each.intensity(mu) / disc_mean(each) for each in profiles], axis=1)
        kinks = np.array([kink for each in profiles for kink in each.kinks], dtype=float)
        table = _ProfileTable(
            len(profiles), _PROFILE_ROWS, len(kinks), intensity.ctypes.data, kinks.ctypes.data
        )

        def shoot_one(scene: Scene) -> Doubles:
            masses = np.stack(scene.lens.columns, axis=1)
            hub = int(np.argsort(-scene.lens.mass, kind="stable")[pivot])
            sheet = np.array([scene.lens.sheet.get(name, 0.0) for name in SHEET])
            disc = np.array([scene.source.real, scene.source.imag, scene.rho])
            light = np.full((len(profiles), 3), np.nan)
            rays = self._library.shoot_rays(
                len(masses), masses, sheet, hub, disc, ctypes.byref(table), light
            )
            return light if rays >= 0 else light * np.nan

        scenes = as_scenes(positions)
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            flux, moment_x, moment_y = np.array(list(pool.map(shoot_one, scenes))).T
        centres = np.array([each.source for each in scenes])
        return Light(
            flux / (np.pi * radii(scenes) ** 2), centres + (moment_x + 1j * moment_y) / flux
        )
