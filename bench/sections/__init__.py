"""Each module has `run(settings)`, which returns Markdown or a `report.Summarised`.

All of it is printed. If performance.md has a block of the section's name, --write puts the summary
there, or the whole if there is none.
"""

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
    "effects",
    "many",
    "fitting_codes",
    "fit",
    "kernel",
    "picture",
]
OPTIONAL_SECTIONS = ["finding", "microlux", "rtmodel"]
