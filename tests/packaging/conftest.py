import sys
from pathlib import Path

# These are scripts, not a package: the name `packaging` belongs to a library.
sys.path.append(str(Path(__file__).parents[2] / "packaging"))
