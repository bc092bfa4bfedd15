"""Each reason that the documents can give, with a test of it that uses the NumPy model alone."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from ca2_workbook.reference.exam import price_option
from ca2_workbook.reference.life import Life, survival
from ca2_workbook.tables.life_table import LifeTable

REASONS = {}


def reason(words):
    def register(test):
        REASONS[words] = test
        return test

    return register


class Model:
    def __init__(self, basis, table):
        self.basis, self.table = basis, table
        self.k, self.n, self.m = basis.mortality_multiple, basis.term_years, basis.option_years
        self.standard = Life.on(table, basis.interest_rate)
        self.impaired = Life.on(table, basis.interest_rate, self.k)
        self.ages = basis.entry_ages
        # The entry ages from which somebody lives to the option date.
        self.opting = [x for x in basis.option_entry_ages if table.lives(x + self.m) > 0]

    def by_age(self, factor, *term):
        return np.array([factor(age, *term) for age in self.ages])

    def q(self, age):
        return self.standard.rates(age)[0]

    def option(self, age, **changes):
        return price_option(replace(self.basis, **changes), self.standard, self.impaired, age)

    @cached_property
    def premiums(self):
        return np.array([self.option(age).option_premium for age in self.opting])

    def loss(self, age):
        """Claims less premiums after the option date, over what a standard life would bring."""
        basis, standard, later = self.basis, self.standard, age + self.m
        cover = basis.basic_sum_assured + basis.additional_sum_assured
        paid = basis.basic_sum_assured * standard.premium(age)
        paid += basis.additional_sum_assured * standard.premium(later)
        impaired, healthy = (
            cover * life.assurance(later) - paid * life.annuity(later)
            for life in (self.impaired, standard)
        )
        return impaired - healthy

    @cached_property
    def option_drivers(self):
        """The loss, the chance of living to opt, and one over the annuity."""
        drivers = np.array(
            [
                [
                    self.loss(x),
                    self.table.lives(x + self.m) / self.table.lives(x),
                    1 / self.standard.annuity(x, self.m),
                ]
                for x in self.opting
            ]
        ).T
        constant = self.basis.option_take_up / (1 + self.basis.interest_rate) ** self.m
        assert self.agree(constant * drivers.prod(axis=0), self.premiums)
        return drivers

    def agree(self, one, other):
        cover = self.basis.basic_sum_assured + self.basis.additional_sum_assured
        return np.allclose(one, other, rtol=1e-7, atol=1e-11 * cover)


def leads(drivers, start=0, end=-1):
    """Which of the drivers does most to move their product, in the way that it moves."""
    changes = np.log([driver[end] / driver[start] for driver in drivers])
    return int(np.argmax(changes * np.sign(changes.sum())))


def rises(values):
    return bool(np.all(np.diff(values) >= -1e-12))


@reason("Both rates rise with age, because the chance of dying")
def _(model):
    # With the death rate frozen at the first age, most of each rise goes.
    frozen = np.where(model.standard.qx < 1, model.q(model.ages[0]), 1)
    level = replace(model.standard, qx=frozen)
    return all(
        rises(real := model.by_age(model.standard.premium, *term))
        and np.ptp(model.by_age(level.premium, *term)) < np.ptp(real)
        for term in ((), (model.n,))
    )


@reason("they rise ever faster, because the death rate compounds")
def _(model):
    steps = np.diff(np.log(model.by_age(model.q)))
    rates = (model.by_age(model.standard.premium, *term) for term in ((), (model.n,)))
    return 0 < steps.max() < 2 * steps.min() and all(rises(np.diff(rate)) for rate in rates)


@reason("cost the same, because")
def _(model):
    return all(model.table.lives(x + model.n) < 1e-6 * model.table.lives(x) for x in model.ages)


def gap_drivers(model):
    """The extra cost of cover after the term, and the weight of the premiums paid for it."""
    life, n = model.standard, model.n
    excess = np.array([life.premium(x + n) - life.premium(x, n) for x in model.ages])
    weight = 1 - model.by_age(life.annuity, n) / model.by_age(life.annuity)
    gap = model.by_age(life.premium) - model.by_age(life.premium, n)
    assert np.allclose(excess * weight, gap, rtol=1e-7, atol=1e-12)
    return excess, weight


@reason("Term assurance is cheaper, because it leaves out the dearer years")
def _(model):
    return gap_drivers(model)[0].min() > 0


@reason("because most buyers outlive it")
def _(model):
    # Were everyone to die within the term, the two policies would be one.
    age, life = model.ages[0], model.standard
    ended = replace(life, qx=np.where(np.array(model.table.ages) < age + model.n - 1, life.qx, 1))
    outliving = model.table.lives(age + model.n) / model.table.lives(age)
    return outliving > 0.5 and np.isclose(ended.premium(age, model.n), ended.premium(age))


@reason("because mortality within the term is then heavier")
def _(model):
    excess, weight = gap_drivers(model)
    return excess[np.argmin(excess * weight)] < 0


@reason("because the cover that term leaves out keeps getting dearer")
def _(model):
    excess, weight = drivers = gap_drivers(model)
    peak = np.argmax(excess * weight)
    return rises(excess[: peak + 1]) and leads(drivers, 0, peak) == 0


@reason("because fewer of the older buyers reach that later cover")
def _(model):
    excess, weight = drivers = gap_drivers(model)
    peak = np.argmax(excess * weight)
    reaching = model.by_age(model.standard.pure_endowment, model.n)
    return leads(drivers, peak) == 1 and leads([reaching, weight / reaching], peak) == 0


@reason("because a multiple of 1 leaves mortality as it is")
@reason("because those who opt stay standard")
def _(model):
    return np.array_equal(model.standard.qx, model.impaired.qx)


def ratio_drivers(model):
    standard, impaired = model.standard, model.impaired
    sooner = model.by_age(impaired.assurance) / model.by_age(standard.assurance)
    fewer = model.by_age(standard.annuity) / model.by_age(impaired.annuity)
    assert np.allclose(
        sooner * fewer, model.by_age(impaired.premium) / model.by_age(standard.premium)
    )
    return sooner, fewer


@reason("because fewer impaired lives reach the dearest years")
@reason("because more of these lives reach the dearest years")
def _(model):
    """Weight the impaired costs as for a standard life, and most of the shortfall from k goes."""

    def shortfalls(age):
        life = model.standard
        weights = survival(life.rates(age))[:-1] * life.discount(len(life.rates(age)))
        unshifted = weights @ model.impaired.rates(age) / (weights @ life.rates(age))
        return abs(model.k - unshifted), abs(
            model.k - model.impaired.premium(age) / life.premium(age)
        )

    return all(kept < whole / 2 for kept, whole in map(shortfalls, model.ages))


@reason("because an earlier death costs us a larger share of an older buyer's premiums")
def _(model):
    _, fewer = drivers = ratio_drivers(model)
    return fewer[-1] > fewer[0] and leads(drivers) == 1


@reason("because the table's death rate climbs more slowly")
def _(model):
    """Had the death rate kept to its first pace, the rating would grow by under half as much."""

    def rating_rise(standard):
        impaired = replace(standard, qx=np.minimum(1, model.k * standard.qx))
        ages = np.arange(model.ages[0], model.table.living_ages.stop)
        premiums = np.maximum.accumulate([standard.premium(age) for age in ages])
        first, last = (
            np.interp(impaired.premium(x), premiums, ages, right=np.nan) - x
            for x in (model.ages[0], model.ages[-1])
        )
        return last - first

    young = model.ages[0]
    pace = model.q(young + 1) / model.q(young)
    steady = np.minimum(1, model.q(young) * pace ** (np.array(model.table.ages) - young))
    return not rating_rise(replace(model.standard, qx=steady)) > rating_rise(model.standard) / 2


@reason("because nobody takes it up")
def _(model):
    return model.basis.option_take_up == 0 and model.agree(model.premiums, 0)


@reason("because nobody lives to use it")
def _(model):
    return not model.opting


@reason("because so few live to use it")
def _(model):
    return model.option_drivers[1].max() < 0.01


@reason("because no sum is added")
def _(model):
    return model.basis.additional_sum_assured == 0


@reason("The option has a cost because of anti-selection")
def _(model):
    healthy = [price_option(model.basis, model.standard, model.standard, x) for x in model.opting]
    return model.premiums.max() > 0 and model.agree([o.option_premium for o in healthy], 0)


@reason("so they subsidise those who opt")
def _(model):
    # Were those who opt to bear the whole cost, each would pay more.
    age = model.opting[int(np.argmax(model.premiums))]
    return model.option(age, option_take_up=1).option_premium > model.premiums.max()


@reason("because those who opt are taken to be healthier")
@reason("The new policy makes a gain, because")
@reason("because those who opt live longer than their premiums allow for")
def _(model):
    return model.k < 1 and model.agree(model.premiums.clip(0), 0)


@reason("because the same lives claim")
def _(model):
    def sign(age):
        later = age + model.m
        lifetimes = [survival(life.rates(later)).sum() for life in (model.standard, model.impaired)]
        return np.sign(lifetimes[0] - lifetimes[1])

    parts = [model.option(x).basic_policy_cost * np.sign(model.k - 1) for x in model.opting]
    return model.agree(np.minimum(parts, 0), 0) and sign(model.opting[0]) == np.sign(model.k - 1)


@reason("If it followed the table overall, this part would vanish")
def _(model):
    # Let those who decline be the table's lives less those who opt, and value the basic policy.
    age, life, take_up = model.opting[0], model.standard, model.basis.option_take_up
    group = survival(life.rates(age + model.m))
    opting = take_up * survival(model.impaired.rates(age + model.m))
    discount = life.discount(len(group))

    def value(lives):
        return -np.diff(lives) @ discount[1:] - life.premium(age) * lives @ discount

    declining = group - opting
    profit = (1 - take_up) * value(group) - value(declining)
    part = model.option(age).basic_policy_cost * life.annuity(age, model.m)
    healthier = declining.sum() > (1 - take_up) * group.sum() - 1e-12
    worth = model.basis.basic_sum_assured * life.pure_endowment(age, model.m) * profit
    return healthier and model.agree(worth, part)


@reason("It rises at first because each life who opts brings a larger loss")
@reason("It then falls because fewer buyers live to the option date")
@reason("It has a hump, because the loss per life who opts grows with age while")
def _(model):
    peak = np.argmax(model.premiums)
    return (leads(model.option_drivers, 0, peak), leads(model.option_drivers, peak)) == (0, 1)


@reason("because at these ages the growing loss matters most")
def _(model):
    return rises(model.premiums) and leads(model.option_drivers) == 0


@reason("because at these ages the shrinking chance of living to opt matters most")
def _(model):
    return rises(-model.premiums) and leads(model.option_drivers) == 1


@reason("mainly because the basic premium climbs")
def _(model):
    basic = np.array([model.standard.premium(x) for x in model.opting])
    return basic[-1] > basic[0] and leads([model.premiums, 1 / basic]) == 1


@reason("because its premiums are invested for much longer")
def _(model):
    def years_invested(term=None):
        """The mean term of the claims, less that of the premiums."""
        rates = model.standard.rates(model.ages[0])[:term]
        years = np.arange(len(rates))
        paid = survival(rates)[:-1] * model.standard.discount(len(rates))
        return np.average(years + 1, weights=paid * rates) - np.average(years, weights=paid)

    return years_invested() > 1.5 * years_invested(model.n)


@reason("in direct proportion to the take-up, because")
def _(model):
    age, take_up = model.opting[0], model.basis.option_take_up
    return model.agree(
        take_up * model.option(age, option_take_up=1).option_premium, model.premiums[0]
    )


@reason("Lower interest raises the rates, because premiums earn less")
def _(model):
    age, poorer = (
        model.ages[0],
        replace(model.standard, interest_rate=model.basis.interest_rate - 0.01),
    )
    terms = ((), (model.n,))
    return all(poorer.premium(age, *n) >= model.standard.premium(age, *n) for n in terms)


def on_rising_mortality(model):
    """The table with its dips filled in, which is what "normally" means."""
    return replace(model.standard, qx=np.maximum.accumulate(model.standard.qx))


@reason("Both rates rise with age, because mortality normally does")
def _(model):
    life = on_rising_mortality(model)
    ages = [age for age in model.ages if life.rates(age)[0] < 1]
    return all(rises([life.premium(x, *n) for x in ages]) for n in ((), (model.n,)))


@reason("because the years that it leaves out are normally dearer")
def _(model):
    life = on_rising_mortality(model)
    return all(model.by_age(life.premium, model.n) <= model.by_age(life.premium) + 1e-12)


@reason("because a level premium is an average of the yearly costs")
def _(model):
    life, age = model.standard, model.ages[0]
    rates = life.rates(age)[: model.n]
    weights = survival(rates)[:-1] * life.discount(len(rates))
    average = np.average(rates, weights=weights) / (1 + life.interest_rate)
    return np.isclose(average, life.premium(age, model.n))


@reason("because those are their values when death within the year is certain")
def _(model):
    life, age = model.standard, model.table.living_ages[-1]
    return np.allclose([life.assurance(age) * (1 + life.interest_rate), life.annuity(age)], 1)


@reason("because scaling the survivors would change no probability")
def _(model):
    scaled = LifeTable("Scaled", model.table.first_age, "lx", tuple(2 * n for n in model.table.lx))
    return np.allclose(Life.on(scaled, 0).rates(model.ages[0])[0], model.q(model.ages[0]))


@reason("because impaired lives pay fewer premiums")
@reason("because these lives pay more premiums")
def _(model):
    standard, changed = (Life.on(model.table, 0, k).annuity(model.ages[0]) for k in (1, model.k))
    return (standard - changed) * (model.k - 1) >= 0


@reason("takes that long to reach")
def _(model):
    age, life = model.ages[0], model.standard
    years = np.log(model.k) / np.log(model.q(age + 1) / model.q(age))
    fewest, most = (life.premium(age + int(n)) for n in (0.7 * years, 1.4 * years + 1))
    return fewest < model.impaired.premium(age) < most


@reason("because those who opt die sooner than their premiums allow for")
def _(model):
    return model.k > 1 and model.agree(np.minimum(model.premiums, 0), 0)


@reason("because the basic policy's reserve already covers part of its claim")
def _(model):
    """The estimate is out by the reserve, times the share of the later premiums that is lost."""
    basis, life, age = model.basis, model.standard, model.opting[0]
    later, cover = age + model.m, basis.basic_sum_assured + basis.additional_sum_assured
    kept = model.impaired.annuity(later)
    estimate = cover * (model.impaired.premium(later) - life.premium(later)) * kept
    reserve = basis.basic_sum_assured * (1 - life.annuity(later) / life.annuity(age))
    return model.agree(estimate - model.loss(age), reserve * (1 - kept / life.annuity(later)))


@reason("If people live longer in future, the whole life rates are too high")
@reason("Allowing for their better health would lower the rates")
def _(model):
    healthier = Life.on(model.table, model.basis.interest_rate, 0.9)
    return all(
        all(model.by_age(healthier.premium, *n) <= model.by_age(model.standard.premium, *n) + 1e-12)
        for n in ((), (model.n,))
    )


@reason("on the new policy in proportion")
def _(model):
    age, half = model.basis.option_entry_ages[0], model.basis.additional_sum_assured / 2
    smaller = model.option(age, additional_sum_assured=half)
    return model.agree(2 * smaller.new_policy_cost, model.option(age).new_policy_cost)
