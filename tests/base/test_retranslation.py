import pytest

from malaria_planner.base.retranslation import Retranslator

PAIRS = [
    ("Total", "Soma"),
    ("sheet {name}", "folha {name}"),
    ("{first} to {last}", "de {first} a {last}"),
    ("the sum of {count} cells", "a soma de {count} células"),
    ("{place}: “{heading}” was not read.", "Não foi lido «{heading}» em {place}."),
    ("Check it, then try again.", "Verifique, e tente de novo."),
]


@pytest.mark.parametrize(
    ("english", "portuguese"),
    [
        ("the sum of 12 cells", "a soma de 12 células"),
        ("a.xlsx, sheet B: “Total” was not read.", "Não foi lido «Total» em a.xlsx, folha B."),
        ("Total: 5. Check it, then try again.", "Soma: 5. Verifique, e tente de novo."),
        ("Road to Lakeside {x}", "Road to Lakeside {x}"),
    ],
)
def test_a_stored_text_goes_there_and_back_and_users_words_stay(english, portuguese):
    assert Retranslator(PAIRS).text(english) == portuguese
    assert Retranslator(pair[::-1] for pair in PAIRS).text(portuguese) == english
