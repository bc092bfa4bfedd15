from tests.topics.draws import any_interest, one_rate, sometimes, valid


def amount(draws, signs):
    return draws.choice(signs) * draws.randint(1, 2000)


def single(draws, signs=(1, -1)):
    return {
        "at": draws.choice([0, draws.randint(1, 12), round(draws.uniform(0, 9), 2)]),
        "amount": amount(draws, signs),
    }


def stream(draws, signs=(1, 1, -1)):
    paid = draws.choice(["in_advance", "in_arrears", "continuously"])
    keys = {
        "payment": amount(draws, signs),
        "paid": paid,
        "term": draws.choice([2, 4, 6, 10, "for ever"]),
    }
    keys |= sometimes(draws, 0.5, deferred=draws.choice([0.25, 1, 1.5, "7 months"]))
    every = draws.choice([2, 0.5, "continuously"])
    if paid != "continuously":
        keys["frequency"], every = draws.choice([0.5, 1, 1, 2, 12]), draws.choice([1, 3])
    rise = draws.choice(
        [
            {"increase_rate": draws.choice([0.02, -0.03])},
            {"increase_amount": draws.choice([25, -5])},
        ]
    )
    return keys | sometimes(draws, 0.5, **rise, **sometimes(draws, 0.4, increase_every=every))


def mixed(draws, *signs):
    singles = [single(draws, *signs) for _ in range(draws.randint(0, 3))]
    return singles + [stream(draws, *signs) for _ in range(draws.randint(not singles, 2))]


def listed(draws):
    return [single(draws) | {"at": year} for year in range(draws.randint(2, 12))]


def cash_flows(draws):
    kind = draws.choice(
        [*["plain"] * 5, "list", "list", "index", "fund", "borrow", "reinvest", "assets", "life"]
    )
    keys = {"flows": mixed(draws), "interest_rate": any_interest(draws)}
    if kind in ("plain", "life", "assets") and draws.random() < 0.3:
        unknown = draws.choice(keys["flows"])
        unknown["amount" if "at" in unknown else "payment"] = "?"
    if kind == "plain":
        keys |= sometimes(draws, 0.3, value_at=draws.choice([0, 3.3, 20])) | sometimes(
            draws, 0.2, inflation=0.03
        )
    elif kind == "list":
        keys["flows"] = listed(draws)
        if draws.random() < 0.5:
            keys["flows"] = [
                flow | {"at": f"{2020 + flow['at']}-0{draws.randint(1, 9)}-15"}
                for flow in keys["flows"]
            ]
    elif kind == "index":
        keys["flows"] = [flow | {"index": 100 + 3 * flow["at"]} for flow in listed(draws)]
    elif kind == "fund":
        first, *later = listed(draws)
        fund = draws.random() < 0.6
        keys["flows"] = [
            first | {"amount": 9000},
            *(f | sometimes(draws, fund, fund=draws.randint(8000, 12000)) for f in later),
        ]
        keys["closing_fund"] = {"at": 12.5, "amount": 15000}
    elif kind == "assets":
        keys |= {"flows": mixed(draws, (1,)), "liabilities": mixed(draws, (1,))}
    elif kind == "life":
        law = {"law": "gompertz", "B": 0.0003, "c": 1.07}
        keys |= {
            "age": draws.choice([70, 85.5, 91.3]),
            "table": draws.choice(["AM92", "SULT", law]),
        }
        keys["approximation"] = draws.choice(["udd", "constant_force", "balducci"])
    else:
        keys["borrowing_rate" if kind == "borrow" else "reinvestment_rate"] = one_rate(draws)
    return {k: v for k, v in keys.items() if k != "interest_rate" or draws.random() < 0.85}


def drawn(seed, count, folder):
    return valid("cash_flows", cash_flows, seed, count, folder)
