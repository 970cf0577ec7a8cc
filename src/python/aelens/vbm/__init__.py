"""VBMicrolensing's interface on aelens, for single and binary lenses.

`install()` makes MulensModel, pyLIMA and anything else that imports VBMicrolensing use aelens.
Your own code can instead say `from aelens.vbm import VBMicrolensing`.
"""

from ._class import VBMicrolensing
from ._install import install, is_installed, uninstall
from ._messages import CompatibilityWarning

__all__ = ["CompatibilityWarning", "VBMicrolensing", "install", "is_installed", "uninstall"]

# Saved pickles then use the public names.
CompatibilityWarning.__module__ = VBMicrolensing.__module__ = __name__
