"""A few of the results, for the terminal."""

from ca2_workbook.spreadsheets.engine import Calculated


def headlines(results: Calculated) -> str:
    unit, term = results.value("unit_words"), results.number("term_years")
    rates = {
        "Whole life": "scenario1.whole_life",
        f"{term:.0f}-year term": "scenario1.term",
        "Impaired": "scenario2.whole_life",
    }
    option = {
        "Premium": "scenario3.option_premium",
        "New policy": "scenario3.new_policy_cost",
        "Basic policy": "scenario3.basic_policy_cost",
    }
    return "\n".join(
        [
            f"Annual premium per {unit} assured, at {results.value('interest_words')} interest",
            *_first_middle_last(results, "scenario1.age", rates),
            f"Option premium and its two parts, in {results.value('currency')} a year",
            *_first_middle_last(results, "scenario3.age", option),
        ]
    )


def _first_middle_last(results: Calculated, age_key: str, columns: dict[str, str]) -> list[str]:
    ages = results.numbers(age_key)
    figures = [results.numbers(key) for key in columns.values()]
    return [
        "  Age" + "".join(f"{heading:>15}" for heading in columns),
        *(
            f"{ages[row]:5.0f}" + "".join(f" {column[row]:z14,.2f}" for column in figures)
            for row in sorted({0, len(ages) // 2, len(ages) - 1})
        ),
    ]
