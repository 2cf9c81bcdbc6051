"""The knapsack and the linked problem against brute force."""

from itertools import pairwise, product

import numpy as np
import pytest

from malaria_planner.models.budget.allocation import AllocationProblem, Line
from malaria_planner.models.budget.curve import least_that_reaches, plans_at_each
from malaria_planner.models.budget.knapsack import best_choice, chosen, good_choice
from malaria_planner.models.budget.rules import shared_by
from malaria_planner.models.budget.sureness import sureness


def independent(loss, cost):
    loss, cost = np.array(loss, dtype=float), np.array(cost, dtype=float)
    flat = np.zeros_like(loss)
    return AllocationProblem(Line(loss, flat), Line(cost, flat), Line(flat + 1, flat), np.zeros((len(loss), len(loss))))


def linked(rng, areas=4, options=4):
    relative = np.sort(rng.uniform(0.2, 1.6, (areas, options)))[:, ::-1]
    cases = rng.lognormal(5, 1, (areas, 1)) * relative
    spent = np.sort(rng.uniform(0, 1000, (areas, options)))
    from_imports = rng.uniform(0.2, 0.9, (areas, 1))
    shares = rng.dirichlet(np.ones(areas + 1), areas).T[:areas] * (1 - np.eye(areas))
    return AllocationProblem(
        Line(cases, cases * from_imports),
        Line(spent + 0.3 * cases, 0.3 * cases * from_imports),
        Line(relative, relative * from_imports),
        shares,
    )


def every_plan(problem):
    """Each plan's loss and cost, with the links solved as linear equations."""
    areas, options = problem.loss.value.shape
    for choice in map(np.array, product(range(options), repeat=areas)):
        g, slope = chosen(problem.relative.value, choice), chosen(problem.relative.slope, choice)
        rise = np.linalg.solve(np.eye(areas) - problem.shares.T * slope, problem.shares.T @ (g - 1))
        yield [(chosen(x.value, choice) + chosen(x.slope, choice) * rise).sum() for x in (problem.loss, problem.cost)]


def test_the_check_by_hand():
    """Ten areas buy 0 to 4 units, at 5 a unit in five and 25 in the rest. 100 buys 20, all in the cheap five."""
    units = np.tile(np.arange(5.0), (10, 1))
    choice = best_choice(4 - units, units * np.repeat([5, 25], 5)[:, None], 100)
    assert choice.tolist() == [4] * 5 + [0] * 5


@pytest.mark.parametrize("seed", range(25))
def test_small_cases_match_brute_force(seed, capfd):
    rng = np.random.default_rng(seed)
    size = rng.lognormal(0, 3, (5, 1))  # areas differ by orders of magnitude
    loss, cost = size * rng.uniform(0, 100, (5, 5)), rng.lognormal(10, 1, (5, 1)) * rng.uniform(0, 1, (5, 5))
    plans = np.array(list(product(range(5), repeat=5)))
    losses, costs = (table[np.arange(5), plans].sum(axis=1) for table in (loss, cost))
    for amount in (costs.min(), *np.quantile(costs, [0.05, 0.4]), costs[17], costs.max()):
        choice = best_choice(loss, cost, amount)
        assert chosen(cost, choice).sum() <= amount * (1 + 1e-9)
        assert chosen(loss, choice).sum() == pytest.approx(losses[costs <= amount].min(), rel=1e-9)
    assert best_choice(loss, cost, costs.min() * 0.999) is None
    assert capfd.readouterr().out == ""  # the solver must not write into a command's JSON


@pytest.mark.parametrize("seed", range(4))
def test_a_province_with_one_large_city_matches_dynamic_programming(seed):
    """The city's steps cost as much as all the others' together, which a greedy search gets wrong."""
    rng = np.random.default_rng(seed)
    size = np.array([[300], *rng.integers(1, 20, (30, 1))])
    cost = size * np.arange(6)
    loss = size * rng.uniform(0.3, 2, size.shape) * rng.uniform(0.6, 0.8, size.shape) ** np.arange(6)
    least = np.zeros(2001)  # by the money allowed, over the areas so far
    for losses, costs in zip(loss, cost, strict=True):
        shifted = [np.r_[np.full(c, np.inf), least[: len(least) - c]] for c in costs]
        least = (shifted + losses[:, None]).min(axis=0)
    for amount in range(200, 2001, 200):
        best, good = (chosen(loss, solve(loss, cost * 1.0, amount)).sum() for solve in (best_choice, good_choice))
        assert best == pytest.approx(least[amount], rel=1e-9)
        assert good <= 1.01 * best


def test_money_that_buys_nothing_is_not_spent():
    assert best_choice(np.array([[5.0, 5.0, 9.0]]), np.array([[70.0, 20.0, 0.0]]), 100).tolist() == [1]


@pytest.mark.parametrize("seed", range(12))
def test_with_links_the_best_plan_lies_between_the_bound_and_the_answer(seed):
    problem = linked(np.random.default_rng(seed))
    losses, costs = np.transpose(list(every_plan(problem)))
    assert problem.cheapest().cost == pytest.approx(costs.min())
    amounts = np.quantile(costs, [0.1, 0.3, 0.5, 0.8])
    ladder = list(plans_at_each(problem, amounts, []).values())
    plans = {amount: problem.best(amount, ladder) for amount in amounts}
    for amount, plan in plans.items():
        best = losses[costs <= amount].min()
        assert plan.cost <= amount
        assert problem.least_possible_loss(amount) <= best * (1 + 1e-9)
        assert best * (1 - 1e-9) <= plan.loss <= best * 1.05
    assert all(more.loss <= less.loss for less, more in pairwise(plans.values()))


def test_a_source_gets_money_for_what_it_sends_to_others():
    """Alone, the second area gains more (30 against 20). But halving the first also spares the second 40."""
    loss = Line(np.array([[40.0, 20], [100, 70]]), np.array([[0.0, 0], [100, 70]]))
    cost = Line(np.array([[0.0, 1], [0, 1]]), np.zeros((2, 2)))
    relative = Line(np.array([[1, 0.5], [1, 0.7]]), np.zeros((2, 2)))
    assert AllocationProblem(loss, cost, relative, np.zeros((2, 2))).best(1).choice.tolist() == [0, 1]
    plan = AllocationProblem(loss, cost, relative, np.array([[0, 0.8], [0, 0]])).best(1)
    assert (plan.choice.tolist(), plan.loss) == ([1, 0], pytest.approx(80))


def test_a_rule_of_thumb_follows_its_weights_and_spends_what_is_left():
    problem = independent([[90, 60, 30, 0], [3, 2, 1, 0]], [[0, 10, 20, 30]] * 2)
    assert shared_by(problem, np.array([1.0, 3.0]), 40).choice.tolist() == [1, 3]
    assert shared_by(problem, np.array([1.0, 30.0]), 50).choice.tolist() == [2, 3]
    assert problem.best(40).choice.tolist() == [3, 1]


def test_the_least_amount_that_reaches_a_target():
    problem = independent([[90, 60, 30, 0], [30, 20, 10, 0]], [[0, 10, 20, 30]] * 2)
    ends = [problem.cheapest(), problem.best(60)]
    assert least_that_reaches(problem, lambda plan: plan.loss <= 25, ends).cost == 40
    assert least_that_reaches(problem, lambda plan: plan.loss < 0, ends) is None


def test_a_choice_that_depends_on_the_effects_is_a_close_call():
    cost = [[0, 10, 10], [0, 10, 10]]
    draws = [independent([[100, 10, 90], [100, first, 100 - first]], cost) for first in (20, 30, 40, 70, 80)]
    found = sureness(np.array([1, 1]), independent([[100, 10, 90], [100, 48, 52]], cost), draws)
    assert found.holds.tolist() == [1.0, 0.6]
    assert found.runner_up.tolist() == [1, 2]


def test_a_choice_that_only_uses_up_the_money_is_no_close_call():
    problem = independent([[100, 10], [10, 9]], [[0, 100], [0, 20]])
    assert problem.best(50).choice.tolist() == [0, 1]
    assert sureness(np.array([0, 1]), problem, [problem]).holds.tolist() == [1.0, 1.0]
