"""VBMicrolensing's interface on aelens.

`install()` makes MulensModel, pyLIMA and anything else that imports VBMicrolensing use aelens.
Your own code can instead say `from aelens.vbm import VBMicrolensing`. For C++, see
`include_dirs` and `library`.
"""

from ._class import VBMicrolensing
from ._install import install, is_installed, uninstall
from ._messages import CompatibilityWarning
from ._paths import include_dirs, library

__all__ = [
    "CompatibilityWarning",
    "VBMicrolensing",
    "include_dirs",
    "install",
    "is_installed",
    "library",
    "uninstall",
]

# Saved pickles then use the public names.
CompatibilityWarning.__module__ = VBMicrolensing.__module__ = __name__
