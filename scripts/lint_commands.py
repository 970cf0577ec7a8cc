"""Copy a build's compile commands for clang-tidy, which checks a file once for each of them.

A kernel is built up to twelve times. Those kept have both forms of lens, and each instruction set.
"""

import json
import re
import sys
from pathlib import Path

KEPT_KERNELS = ("pair_baseline", "any_baseline", "baseline", "avx2", "avx512")


def is_kept(command: str) -> bool:
    kernel = re.search(r"-DKERNEL_SUFFIX=(\w+)", command)
    return kernel is None or kernel[1] in KEPT_KERNELS


source, target = (Path(folder, "compile_commands.json") for folder in sys.argv[1:])
entries = json.loads(source.read_text())
target.write_text(json.dumps([entry for entry in entries if is_kept(entry["command"])]))
