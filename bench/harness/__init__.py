"""Models, peers and checks for the benchmarks. They share no code with the solver that they judge."""

import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]

sys.path.insert(0, str(ROOT / "python"))  # the package under test is this checkout's, not an installed one
