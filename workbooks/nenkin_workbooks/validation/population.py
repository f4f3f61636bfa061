"""The population projections, and the life expectancies of the built-in Japanese tables."""

from nenkin.life import japan
from nenkin.national.population import project_population
from nenkin.national.population.assumptions import expectation_at_birth
from nenkin_workbooks.validation import Figure

SUBJECT = "Population and mortality"
_VALUATION = "厚生労働省「令和6(2024)年財政検証」, population"
_INSTITUTE = "国立社会保障・人口問題研究所「日本の将来推計人口」({})"

# Projection, changed assumption, year, age band, thousands of persons.
_FITTED = [
    ("2023", {}, 2070, "total", 86_996),
    ("2023", {}, 2070, "elderly", 33_671),
    ("2023", {}, 2120, "total", 49_733),
    ("2023", {"fertility": "high"}, 2070, "total", 95_490),
    ("2023", {"fertility": "low"}, 2070, "total", 80_237),
    ("2023", {"migration": "high"}, 2070, "total", 92_869),
    ("2023", {"migration": "low"}, 2070, "total", 81_371),
    ("2006", {}, 2030, "total", 115_220),
    ("2006", {}, 2055, "total", 89_930),
    ("2006", {"mortality": "high"}, 2055, "total", 88_190),
    ("2002", {}, 2020, "total", 124_107),
    ("2002", {}, 2050, "total", 100_593),
]
_CHECKED = [
    ("2023", {"mortality": "high"}, 2070, "total", 85_077),
    ("2023", {"mortality": "low"}, 2070, "total", 88_932),
    ("2006", {"mortality": "high"}, 2055, "working_age", 45_850),
    ("2006", {"mortality": "high"}, 2055, "elderly", 34_830),
]


def figures() -> list[Figure]:
    found = []
    for case in _FITTED + _CHECKED:
        projection, changed, year, band, published = case
        table = project_population(projection, **changed).table()
        variant = ", ".join(f"{word} {name}" for name, word in changed.items()) or "medium"
        found.append(
            Figure(
                _VALUATION if projection == "2023" else _INSTITUTE.format(projection),
                f"Population in {year}, {band.replace('_', ' ')}, {variant}, thousands",
                published,
                float(table[band][year - table["year"][0]]) / 1000,
                0.01 * published,
                "fitted" if case in _FITTED else "checked",
            )
        )
    for sex, published_years in {"male": 85.89, "female": 91.94}.items():
        ours = float(expectation_at_birth(japan.log_hazards(sex, 2070)[0]))
        what = f"Life expectancy at birth in 2070, {sex}"
        found.append(Figure(_INSTITUTE.format(2023), what, published_years, ours, 0.02, "fitted"))
    return found
