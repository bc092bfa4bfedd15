"""Random valid bases and tables, weighted towards the edges."""

from hypothesis import strategies as st

from ca2_workbook.tables.built_in import am92, sult
from ca2_workbook.tables.life_table import LifeTable


def between(lowest, highest, *edges):
    return st.sampled_from([lowest, highest, *edges]) | st.floats(lowest, highest)


@st.composite
def made_up_tables(draw):
    first = draw(st.integers(0, 70))
    ages = range(first, draw(st.integers(first, 149)) + 1)
    level, growth = draw(between(1e-5, 0.05)), draw(between(1.0, 1.15))
    noise = draw(st.randoms(use_true_random=False))
    roughness = draw(st.sampled_from([0, 0.5]))
    rates = [
        min(1, level * growth ** (age - first) * (1 + roughness * noise.uniform(-1, 1)))
        for age in ages
    ]
    if draw(st.booleans()):
        rates[0] = draw(st.sampled_from([0.0, 0.15]))
    table = LifeTable("Made up", first, "qx", tuple(round(q, 6) for q in rates))
    if draw(st.booleans()):
        return table
    decimals = draw(st.integers(0, 6))
    return LifeTable("Made up", first, "lx", tuple(round(lives, decimals) for lives in table.lx))


tables = made_up_tables() | made_up_tables() | st.sampled_from([am92(), sult()])

inputs = st.fixed_dictionaries(
    {
        "interest_rate": between(-0.05, 0.25, 0.0),
        "term_years": st.integers(1, 100),
        "mortality_multiple": between(0.01, 20.0, 1.0, 0.5, 2.0),
        "option_years": st.integers(1, 100),
        "option_take_up": between(0.0, 1.0).map(lambda share: round(share, 6)),
        "basic_sum_assured": st.sampled_from([1, 10_000, 123_456.78, 1e9]),
        "additional_sum_assured": st.sampled_from([0, 1, 10_000, 1e9]),
        "rate_unit": st.sampled_from([0.5, 1, 1000, 1e6]),
    }
)


@st.composite
def exams(draw):
    """A table, and settings that are valid with it."""
    table = draw(tables)
    ages = st.lists(st.sampled_from(table.living_ages), min_size=2, max_size=2).map(sorted)
    return table, draw(inputs) | {"ages": draw(ages), "option_ages": draw(ages)}
