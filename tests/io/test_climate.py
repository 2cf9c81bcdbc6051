import pytest

from malaria_planner.base.errors import PlannerError
from malaria_planner.io.climate import ClimateMonth, read_climate


@pytest.fixture
def climate(tmp_path):
    def read(text):
        (path := tmp_path / "weather.csv").write_text(text, encoding="utf-8")
        return read_climate(path)

    return read


def test_monthly_totals_are_divided_by_the_days_of_their_month(climate):
    north, south = climate("year,month,district,precipitation\n2020,1,N,155\n2020,2,N,58\n2020,1,S,31.000\n")
    assert north.months == (ClimateMonth(2020, 1, None, 5), ClimateMonth(2020, 2, None, 2))
    assert (south.area, south.months[0].rainfall) == ("S", 1)
    assert "monthly totals" in north.notes[0]


@pytest.mark.parametrize(
    "text",
    [
        "Mês;Temperatura média (°C);Chuva (mm)\nJaneiro 2020;25,0;155\n",
        "Año;Mes;Temperatura;Lluvia\n2020;Enero;25,0;155\n",
        "Mes;Temperatura;Lluvias;Días de lluvia\nEnero 2020;25,0;155;9\n",
        "Mes;Temperatura;Lluvia media diaria\nEnero 2020;25,0;5\n",
        "Mois;Température;Pluie journalière\nJanvier 2020;25,0;5\n",
        "Month,Tmin,Tmax,Rainfall (mm/day)\n2020-01,20,30,5\n",
        "Month,Min temp,Mean temp,Max temp,Rain,Rain days\nJan 2020,1,25,30,155,9\n",
        "Date,Temperature (°F),Rain\n2020-01-01,77,4\n2020-01-02,77,6\n",
        "Year,Month,Cases,Temp (K),Rain\n2020,Jan,7,298.15,155\n",
    ],
)
def test_units_and_layouts(climate, text):
    ((month,),) = (series.months for series in climate(text))
    assert (month.year, month.month, month.temperature, month.rainfall) == pytest.approx((2020, 1, 25, 5))


def test_months_across(climate):
    (series,) = climate("Rainfall in mm\nYear,Jan,Feb,Total\n2021,155,56,211\n")
    assert [month.rainfall for month in series.months] == [5, 2]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Month,Rain\nJan 2020,-999\n", "B2 holds “-999”"),
        ("Year,Local\n2020,3\n", "no monthly temperature or rainfall"),
    ],
)
def test_bad_files_are_refused(climate, text, message):
    with pytest.raises(PlannerError, match=message):
        climate(text)
