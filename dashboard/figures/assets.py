"""Where the browser's files are. plotly.js comes with the plotly package, so nothing is fetched."""

from importlib.util import find_spec
from pathlib import Path

STATIC = Path(__file__).parents[1] / "canvas" / "static"
PLOTLY_FOLDER = Path(str(getattr(find_spec("plotly"), "origin", ""))).parent / "package_data"
