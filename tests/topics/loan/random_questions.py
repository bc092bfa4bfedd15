from tests.topics.draws import any_interest, one_rate, sometimes, valid


def loan(draws):
    frequency, term = draws.choice([1, 1, 2, 4, 12]), draws.randint(1, 15)
    amount, count = draws.randint(10, 5000) * 100, frequency * term
    payment = round(amount / count * draws.uniform(0.8, 2), 2)
    keys = {"amount": amount, "payment": payment, "term": term, "frequency": frequency}
    keys |= {"interest_rate": any_interest(draws)}
    keys |= sometimes(draws, 0.3, round_to=draws.choice([0.01, 1]))
    keys |= sometimes(draws, 0.2, fee=amount // 50)
    kind = draws.choice(["plain", "plain", "plain", "fund", "changes"])
    if kind == "fund":
        keys["sinking_fund_rate"] = one_rate(draws)
    elif kind == "changes":
        afters = sorted(draws.sample(range(1, count + 2), draws.choice([1, 2])))
        keys["changes"] = [
            {"after": after, "lump_sum": amount // 20}
            | sometimes(draws, 0.5, interest_rate=one_rate(draws))
            | sometimes(draws, 0.5, term=draws.choice(["?", 3, 10]))
            for after in afters
        ]
    else:
        rise = draws.choice([{"increase_rate": 0.03}, {"increase_amount": round(payment / 30, 2)}])
        keys |= sometimes(draws, 0.4, **rise, **sometimes(draws, 0.4, increase_every=3))
        keys |= sometimes(draws, 0.3, paid="in_advance") | sometimes(
            draws, 0.3, residual=amount // 5
        )
    return keys | {
        draws.choice(["payment", "amount", "term", "interest_rate", *{"residual"} & {*keys}]): "?"
    }


def drawn(seed, count, folder):
    return valid("loan", loan, seed, count, folder)
