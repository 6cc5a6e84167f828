"""Studies that compare shearband with outside answers. `make validate` runs them."""

import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]

# The studies read results with the package that shearband-plot uses.
sys.path.insert(0, str(ROOT / "scripts"))
