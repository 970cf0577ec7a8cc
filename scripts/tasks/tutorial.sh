#!/usr/bin/env bash
# Run the whole tutorial, and refresh its output and pictures in docs/tutorial.md
source scripts/common.sh

need_aelens_package fit,plot
need_python emcee pytest
MPLBACKEND=Agg python tests/examples/tutorial.py
pytest -q tests/examples/test_tutorial.py
