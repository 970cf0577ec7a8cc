"""Each module has `run(settings)`, which returns the Markdown of its block in performance.md."""

DEFAULT_SECTIONS = [
    "summary",
    "finite",
    "roman",
    "point",
    "isolated",
    "tolerance",
    "threads",
    "epochs",
    "jacobian",
    "orbit",
    "many",
    "fitting_codes",
    "fit",
    "kernel",
    "picture",
]
OPTIONAL_SECTIONS = ["microlux"]
