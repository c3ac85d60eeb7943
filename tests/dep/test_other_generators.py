"""Mutation by transpositions and by insertions, against laws that are found by trying every move."""

import itertools
import math
from collections import Counter
from functools import cache

import numba
import numpy as np
import pytest
from helpers import DATA, EDGE_CASES, json_of, optimum, rows_of
from scipy import stats

import deplib
from deplib import operators
from deplib import permutations as group
from deplib._core.stream import new_stream
from deplib._dep.fast import other_generators
from deplib._dep.fast.generation import evolve
from deplib._dep.fast.population import new_brood, new_population, restart
from deplib._dep.fast.rules import new_rules
from deplib._dep.plain import draw_parents, draw_scale
from deplib._plumbing.supervisor import new_flag
from deplib.experiments import Task, read_runs

DISTANCES = {"transpositions": group.cayley_distance, "insertions": group.ulam_distance}
each_set = pytest.mark.parametrize("generators", DISTANCES)
each_direction = pytest.mark.parametrize("direction", ["authors", "text"])
TA001 = deplib.taillard("ta001")


@cache
def lengths(generators, size):
    """The distance of every permutation from the identity, by a breadth-first search."""
    moves, found = [move.tolist() for move in getattr(group, generators)(size)], {tuple(range(size)): 0}
    for order in (queue := list(found)):
        for move in moves:
            if (neighbour := tuple(order[place] for place in move)) not in found:
                found[neighbour] = found[order] + 1
                queue.append(neighbour)
    return found


@each_set
@each_direction
def test_every_small_permutation_is_reached_by_a_shortest_path(generators, direction):
    for size in range(1, 7):
        length = lengths(generators, size)
        for seed, (order, whole) in enumerate(length.items()):
            assert whole == DISTANCES[generators](order, range(size))
            for kept in range(whole + 1):
                factor = max(0, kept - 0.25) / max(1, whole)
                step = group.scale(order, factor, seed, direction=direction, generators=generators)
                assert length[tuple(step)] == kept
                assert length[tuple(group.difference(order, step))] == whole - kept


@each_set
@each_direction
@pytest.mark.parametrize("size", [31, 32, 33, 100, 700])
def test_a_long_step_lies_on_a_shortest_path(generators, direction, size):
    rng, distance = np.random.default_rng(size), DISTANCES[generators]
    for factor in (0.1, 0.5, 0.9, 1):
        base, plus, minus = (rng.permutation(size) for _ in range(3))
        mutant = operators.differential_mutation(
            base, plus, minus, factor, rng, direction=direction, generators=generators
        )
        whole, end = distance(plus, minus), group.compose(base, group.difference(plus, minus))
        assert distance(mutant, base) == math.floor(factor * whole + 0.5) == whole - distance(end, mutant)


def rises(row, chain):
    return [item for item in row if item in chain] == sorted(chain)


def chain_law(row):
    """Each link is drawn, from the last one back, among the items that some longest chain has there."""
    chains = [c for size in range(len(row)) for c in itertools.combinations(row, size + 1) if rises(row, c)]
    longest = [chain for chain in chains if len(chain) == len(chains[-1])]
    return {
        frozenset(chain): math.prod(
            1 / len({other[link] for other in longest if other[link + 1 :] == chain[link + 1 :]})
            for link in range(len(chain))
        )
        for chain in longest
    }


def onward(generators, row, chain):
    """The states that one move can lead to, each as often as there are moves to it."""
    if generators == "transpositions":
        length = lengths(generators, len(row))
        rows = [tuple(row[place] for place in move) for move in group.transpositions(len(row))]
        return [(after, chain) for after in rows if length[after] < length[row]]
    states = []
    for stray, target in itertools.product(set(row) - chain, range(len(row))):
        rest = [item for item in row if item != stray]
        if rises(after := (*rest[:target], stray, *rest[target:]), chain | {stray}):
            states.append((after, chain | {stray}))
    return states


def exact_law(generators, row, moves):
    chains = chain_law(row) if generators == "insertions" else {None: 1.0}
    law = {(row, chain): chance for chain, chance in chains.items()}
    for _ in range(moves):
        before, law = law, Counter()
        for state, chance in before.items():
            for after in (choices := onward(generators, *state)):
                law[after] += chance / len(choices)
    rows = Counter()
    for (after, _), chance in law.items():
        rows[after] += chance
    return rows


@each_set
@each_direction
@pytest.mark.parametrize("row", [(1, 2, 3, 0, 5, 4), (4, 5, 1, 0, 3, 2), (5, 3, 4, 1, 0, 2)])
def test_each_move_has_its_exact_law(generators, direction, row):
    whole, text, stream = lengths(generators, 6)[row], direction == "text", new_stream(1)
    difference = np.array(row) if text else group.inverse(row)
    for moves in range(1, whole):
        factor = ((whole - moves if text else moves) - 0.5) / whole
        steps = (
            other_generators.scaled(difference, factor, text, True, generators, stream) for _ in range(3000)
        )
        seen = Counter(tuple((step if text else np.array(row)[step]).tolist()) for step in steps)
        law = exact_law(generators, row, moves)
        assert set(seen) <= set(law)
        assert stats.chisquare([seen[state] for state in law], [3000 * p for p in law.values()]).pvalue > 1e-4


@each_set
@each_direction
@pytest.mark.parametrize("jobs", [7, 70, 256, 257])
def test_a_generation_makes_the_mutants_of_the_operator(generators, direction, jobs):
    population = new_population(12, jobs, np.int64)
    restart(population, -1, 0.5, new_stream(jobs))
    brood, rules, stream = (
        new_brood(population),
        new_rules(deplib.Settings(direction=direction)),
        new_stream(1),
    )
    sorter = other_generators.new_sorter(generators, jobs)
    other_generators.mutate(population, brood, rules, sorter, stream.copy(), new_flag())
    for individual in range(12):
        factor = draw_scale(0.5, stream)
        base, plus, minus = population.members[list(draw_parents(individual, 12, stream)), :jobs]
        step = other_generators.scaled(
            group.difference(plus, minus), factor, direction == "text", False, generators, stream
        )
        assert brood.scales[individual] == factor
        assert brood.mutants[individual, :jobs].tolist() == base[step].tolist()


@each_set
@pytest.mark.parametrize(("rounding", "moves"), [("up", 1), ("nearest", 0)])
def test_rounding_decides_whether_a_small_share_is_a_move(generators, rounding, moves):
    population = new_population(8, 20, np.int64)
    restart(population, -1, 0.01, new_stream(1))
    brood, rules = new_brood(population), new_rules(deplib.Settings(scale=0.01, rounding=rounding))
    sorter = other_generators.new_sorter(generators, 20)
    other_generators.mutate(population, brood, rules, sorter, new_stream(1), new_flag())
    for mutant in brood.mutants[:8, :20]:
        assert min(DISTANCES[generators](mutant, base) for base in population.members[:8, :20]) == moves


@each_set
def test_without_mutation_the_generators_have_no_effect(generators):
    one, other = (
        deplib.dep(TA001, 5000, seed=1, mutation=False, generators=g) for g in (generators, "adjacent")
    )
    assert one.history.tolist() == other.history.tolist()


@each_set
@pytest.mark.parametrize("name", ["one job", "two jobs", "four jobs", "one machine", "all equal"])
def test_finds_the_optimum_of_small_instances(generators, name):
    instance = EDGE_CASES[name]
    assert deplib.dep(instance, 30_000, seed=1, generators=generators).value == optimum(instance)


@each_set
def test_minimize_and_the_command_make_the_same_run(generators, capsys):
    expected = deplib.dep(TA001, 3000, seed=1, start="random", generators=generators).order.tolist()
    found = deplib.minimize(
        lambda o: deplib.total_flow_time(TA001, o),
        20,
        3000,
        seed=1,
        generators=generators,
        population=100,
        patience=None,
    )
    flags = f"--method dep --evaluations 3000 --seed 1 --set start=random --set generators={generators}"
    solved = json_of(capsys, "solve", "ta001", *flags.split())
    assert found.order.tolist() == [job - 1 for job in solved["sequence"]] == expected
    assert expected != deplib.dep(TA001, 3000, seed=1, start="random").order.tolist()


def test_their_kernels_are_compiled_only_when_asked_for():
    for generators in ("adjacent", "insertions"):
        deplib.dep(TA001, 400, seed=1, generators=generators)
    for signature, compiled in evolve.overloads.items():
        names = " ".join(function.name for function in compiled.library._get_module_for_linking().functions)
        assert ("sort_by_insertions" in names) == (signature[5] != numba.types.none)


def test_bad_input_is_refused():
    with pytest.raises(deplib.InputError, match="generators.*insertions"):
        deplib.dep(TA001, 100, generators="swaps")
    with pytest.raises(deplib.InputError, match="generators.*insertions"):
        group.scale([1, 0], 0.5, generators="swaps")
    with pytest.raises(deplib.InputError, match="at most 20,000"):
        group.scale(range(40_000), 0.5, generators="insertions")


def short_runs(generators):
    method = Task("ta042", f"dep:rounding=up:generators={generators}", 1, 1).method
    runs = read_runs(DATA / "runs/generators.csv")
    return [run for run in runs if (run.instance, run.method, run.budget) == ("ta042", method, 1_000_000)]


@pytest.mark.parametrize(("ours", "theirs"), list(itertools.product(["adjacent", *DISTANCES], repeat=2)))
def test_stored_runs_agree_with_the_authors_program_only_under_the_same_generators(ours, theirs):
    values = [run.total_flow_time for run in short_runs(ours)]
    reference = [
        int(row["total_flow_time"])
        for row in rows_of(DATA / "authors_program.csv")
        if (row["commit"], row["generators"]) == ("ec6e6f5", theirs)
    ]
    assert (len(values), len(reference)) == (120, 24)
    assert (stats.ttest_ind(values, reference, equal_var=False).pvalue > 0.05) == (ours == theirs)
