"""Labels, sources and statements that several models share."""

from malaria_planner.base.language import _, pgettext
from malaria_planner.models.declaration import Assumption, Disease, EquilibriumKind

PEOPLE = _("People")
MOSQUITOES = _("Mosquitoes")
ILLUSTRATIVE = Assumption(_("Illustrative value, chosen to be plausible"))

DISEASE_FREE = EquilibriumKind("disease-free", "disease-free", pgettext("equilibrium", "Disease-free"))
ENDEMIC = EquilibriumKind("endemic", "endemic", pgettext("equilibrium", "Endemic"))

MALARIA = Disease(pgettext("subject of a sentence, with its article", "malaria"), is_malaria=True)
ANY_DISEASE = Disease(pgettext("subject of a sentence, with its article", "the disease"), is_malaria=False)

NO_SEASONS = _("It has no seasons.")
NO_RELAPSES = _("It has no relapses, such as those of vivax malaria.")
NO_IMPORTS = _("It has no imported cases.")
NO_AGES = _("It has no age groups, and its vaccine never fails.")
MOSQUITOES_ASSUMED = _("The biting rate depends on the number of mosquitoes assumed. Rc does not.")

SLOWEST = 1e-9  # the least value of a rate that something is divided by

IMMIGRATION_PAPER = _("A paper on malaria with immigration of susceptible people (title and authors unknown)")
