"""The profit from one policy year's deaths, on a block of identical policies."""

from ca2_workbook.layout.checks import count_check
from ca2_workbook.topics.contract.features.death_strain import at_risk
from ca2_workbook.topics.contract.features.gross_premium import charged
from ca2_workbook.topics.contract.routes.feature import Feature
from ca2_workbook.topics.contract.routes.route import Route


def add(route: Route) -> None:
    year = route.given("experience_year", "Policy year of the experience", "y", "whole")
    in_force = route.given("in_force", "Policies in force at its start", "N′", "general")
    deaths = route.given("deaths", "Deaths in it", "θ", "general")
    route.checks.append(count_check("No more die than are in force", f"1*({deaths}>{in_force})"))
    payments, reserve, basis = route.flow("benefits"), route.figure("reserve"), "net"
    if premium := charged(route):
        on_claims = route.flow("refunds").plus(route.flow("claim_shares"))
        on_claims = route.tidied("on_claims", "Paid on claims, per 1 of premium,", "ρ″", on_claims)
        payments = route.flow("outgo").plus(on_claims.times(premium))
        reserve, basis = route.figure("gross_reserve"), "gross"
    method = f"What a death costs at the year's end, less the {basis} premium reserve then."
    column = route.add(
        "strain",
        "Death strain at risk",
        f"([survival]>0)*({at_risk(route, 'cost', payments, reserve)})",
        "DSAR",
        method,
        notation="",
        style="money",
        closing=0,
    )
    label = "Policy year y starts at duration"
    start = route.add(
        "experience_start", label, f"{year}-1", "t", "It ends a year later.", style="whole"
    )
    q = route.at_duration(
        "experience_q", "Death rate in policy year y", "[q]", start, "q", "working"
    )
    words = "The number that the basis expects."
    due = route.add(
        "expected_deaths", "Expected deaths", f"{in_force}*{q}", "N′ q", words, notation=""
    )
    each = route.at_duration("experience_strain", "Strain in that year", column, start, "DSAR")
    conditions = route.settled_at("has_strain", year)

    def result(key: str, label: str, formula: str, symbol: str, notation: str | None = None) -> str:
        return route.result(
            key, label, formula, symbol, method, notation=notation, conditions=conditions
        )

    reserve_then = "ₜ₊₁Vᵍ" if premium else "ₜ₊₁V"
    notation = f"paid on death − paid on survival − {reserve_then}"
    result("strain_at_risk", "Death strain at risk, each", each, "DSAR", notation)
    method = "The strain at risk, for each death that the basis expects."
    expected = result("expected_strain", "Expected death strain", f"{due}*{each}", "EDS")
    method = "The strain at risk, for each death that there was."
    actual = result("actual_strain", "Actual death strain", f"{deaths}*{each}", "ADS")
    method = "At the end of the year. A loss is negative."
    result("mortality_profit", "Mortality profit", f"{expected}-{actual}", "")


FEATURE = Feature(
    add,
    needs=["benefits", "reserve", "outgo", "refunds", "claim_shares", "gross_reserve"],
    is_used=lambda contract: contract.has("deaths"),
)
