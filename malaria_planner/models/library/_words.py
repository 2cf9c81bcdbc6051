"""Names that several models share."""

from malaria_planner.base.language import _
from malaria_planner.models.declaration import Assumption

PEOPLE = _("People")
MOSQUITOES = _("Mosquitoes")
DISEASE_FREE = _("disease-free")
ENDEMIC = _("endemic")
ILLUSTRATIVE = Assumption(_("Illustrative value, chosen to be plausible"))

SLOWEST = 1e-9  # the least value of a rate that something is divided by

IMMIGRATION_PAPER = _("A paper on malaria with immigration of susceptible people; our copy lacks its title and authors")
