"""The size and colours in which a picture is drawn."""

from dataclasses import dataclass

from malaria_planner.io import lettering
from malaria_planner.io.palette import Style


@dataclass(frozen=True)
class Look:
    """Lengths are in points. Without a height, the picture takes what its content needs."""

    width: float
    type_size: float
    height: float | None = None
    margin: float = 4
    captioned: bool = True
    dark: bool = False
    transparent: bool = False
    is_panel: bool = False

    @property
    def inner_width(self) -> float:
        return self.width - 2 * self.margin

    @property
    def stroke(self) -> float:
        """Lines thicken with the type."""
        return self.type_size / 9

    @property
    def ink(self) -> str:
        return "#e6eaee" if self.dark else lettering.INK

    @property
    def muted(self) -> str:
        return "#a8b3bd" if self.dark else lettering.MUTED

    @property
    def rule(self) -> str:
        return "#3d444d" if self.dark else "#e1e5e9"

    @property
    def paper(self) -> str:
        return "#1e2227" if self.dark else "#ffffff"

    def colour(self, style: Style) -> str:
        return style.on_dark if self.dark else style.colour
