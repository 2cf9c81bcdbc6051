"""Where the built program starts: evens out what freezing changes, then calls the ordinary entry point."""

import os
import sys
from pathlib import Path

# A windowed program on Windows has none, and libraries write to them without asking.
for stream in ("stdout", "stderr"):
    if getattr(sys, stream) is None:
        setattr(sys, stream, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115

if sys.platform == "linux":
    # The loader has read this by now. A PDF viewer started from here must not be given the bundled libraries.
    os.environ.pop("LD_LIBRARY_PATH", None)
    if original := os.environ.pop("LD_LIBRARY_PATH_ORIG", None):
        os.environ["LD_LIBRARY_PATH"] = original
    if not Path("/etc/fonts/fonts.conf").exists():
        os.environ.setdefault("FONTCONFIG_FILE", str(Path(__file__).with_name("fonts.conf")))

from malaria_planner.__main__ import main  # noqa: E402

sys.exit(main())
