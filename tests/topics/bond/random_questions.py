from tests.topics.draws import any_interest, sometimes, valid


def bond(draws):
    frequency, term = draws.choice([1, 2, 4]), draws.randint(1, 20)
    keys = {"coupon": draws.choice([0, 0.02, 0.05, 0.11]), "frequency": frequency}
    keys["term"] = draws.choice([term, term, [term, term + draws.randint(1, 6)]])
    keys |= sometimes(draws, 0.5, redemption=draws.randint(90, 120))
    keys |= sometimes(draws, 0.5, income_tax=0.2) | sometimes(draws, 0.4, gains_tax=0.3)
    keys |= sometimes(draws, 0.3, elapsed=round(draws.uniform(0, 0.9) / frequency, 3))
    index = sometimes(draws, 0.6, base_index=110, latest_index=124, index_age=0.1, lag="8 months")
    real = sometimes(draws, 0.4, interest_is_real=True)
    keys |= sometimes(draws, 0.3, inflation=draws.choice([0, 0.03, -0.01]), **index, **real)
    price = draws.choice([100, round(draws.uniform(60, 140), 2)])
    return keys | draws.choice([{"price": price}, {"interest_rate": any_interest(draws)}])


def drawn(seed, count, folder):
    return valid("bond", bond, seed, count, folder)
