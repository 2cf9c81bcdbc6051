import pytest

from malaria_planner.models.analysis.typeset import typeset, typeset_name
from malaria_planner.models.catalogue import main_model, models


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("a * b * Iv * S", r"a\, b\, I_{v}\, S"),
        ("K1 - (mu + rho_h) * Eh", r"K_{1} - (\mu + \rho_{h})\, E_{h}"),
        ("a - (b - c)", "a - (b - c)"),
        ("a - (b * c)", r"a - b\, c"),
        ("a / (b * c) * L", r"\dfrac{a}{b\, c}\, L"),
        ("(a + b)**2 * (a * b)**c", r"(a + b)^{2}\, (a\, b)^{c}"),
        ("-(a + b) * -c", r"-(a + b)\, (-c)"),
        ("a * 2 * 3e-9", r"a \times 2 \times 3 \times 10^{-9}"),
        ("max(1 - a / b, 1e-12)", r"\max\left(1 - \dfrac{a}{b},\ 10^{-12}\right)"),
        ("sqrt(ln(a))", r"\sqrt{\ln(a)}"),
    ],
)
def test_the_meaning_survives(formula, expected):
    assert typeset(main_model(), formula) == expected


def test_parameters_take_their_symbols_and_words_stay_words():
    names = ("temperature", "Lambda_H", "mu_V", "eggs", "NV")
    expected = ["T", r"\Lambda_{H}", r"\mu_{V}", r"\mathrm{eggs}", "N_{V}"]
    assert [typeset_name(models()["climate"], name) for name in names] == expected


@pytest.mark.parametrize("model", models().values(), ids=models())
def test_no_two_names_share_a_symbol(model):
    names = [*model.parameter, *model.state_names, *(derived.name for derived in model.derived)]
    assert len({typeset_name(model, name) for name in names}) == len(names)
