"""The playground's scripts in a browser, against deplib. All but the last test need no build of the book."""

import itertools
import json
import random

import numpy as np
import pytest
from helpers import ROOT, SITE
from support.teaching.drawing import order_of, spell
from support.teaching.example import BAKERY
from support.teaching.playground import SWITCHES, diversity, run_box
from support.teaching.replay import Draws

import deplib
from deplib import operators
from deplib import permutations as group

BUILT_PAGE = SITE / "chapters/13_playground.html"
INSTANCE = deplib.taillard("ta011")
# Animation frames come only when a test asks for them, and at the times that it names.
FRAMES_BY_HAND = """
    let pending = null;
    window.requestAnimationFrame = callback => (pending = callback, 1);
    window.cancelAnimationFrame = () => pending = null;
    window.showFrames = times => times.forEach(time => { const due = pending; pending = null; due?.(time); });
"""


@pytest.fixture(scope="module")
def stored_outputs():
    cells = json.loads((ROOT / "chapters/13_playground.ipynb").read_bytes())["cells"]
    return "".join(
        "".join(output["data"]["text/html"]) for cell in cells for output in cell.get("outputs", [])
    )


@pytest.fixture(scope="module")
def address(stored_outputs, tmp_path_factory):
    """The notebook's outputs in a bare page, which takes the scripts from where they are written."""
    path = tmp_path_factory.mktemp("playground") / "page.html"
    root = (ROOT / "chapters").resolve().as_uri()
    path.write_text(
        f'<!doctype html><html data-content_root="{root}/"><meta charset="utf-8">{stored_outputs}'
    )
    return path.as_uri()


@pytest.fixture(scope="module")
def tab(browser):
    page = browser.new_page(viewport={"width": 360, "height": 2000}, has_touch=True)
    page.add_init_script(FRAMES_BY_HAND)
    page.faults = []
    page.on("pageerror", lambda error: page.faults.append(str(error)))
    page.on("requestfailed", lambda request: page.faults.append(request.url))
    page.route("http*://**", lambda route: route.abort())
    return page


@pytest.fixture
def page(tab, address):
    tab.faults.clear()
    tab.emulate_media(reduced_motion="no-preference")
    tab.goto(address)
    tab.wait_for_selector(".pg-play")
    yield tab
    assert tab.faults == []


def state_of(seed):
    return str(Draws(seed).state)


def each(page, function, cases):
    return page.evaluate(f"cases => cases.map(args => ({function})(...args))", cases)


def random_orders(count, seed):
    draws = random.Random(seed)
    return [draws.sample(range(20), 20) for _ in range(count)]


def changes(off):
    return {keyword: value for part in off for keyword, value in SWITCHES[part].items()}


def snapshots(evaluations, seed, **settings):
    shots = []
    result = deplib.dep(INSTANCE, evaluations, seed=seed, observe=shots.append, observe_every=1, **settings)
    return shots, result


def test_rand_bs_makes_deplibs_swaps(page):
    rows = [*map(list, itertools.permutations(range(5))), *random_orders(20, seed=1)]
    cases = [[row, state_of(seed)] for seed, row in enumerate(rows)]
    assert each(page, "(row, state) => randBS(row, new RandomStream(state))", cases) == [
        group.rand_bs(row, seed).tolist() for seed, row in enumerate(rows)
    ]


@pytest.mark.parametrize("direction", ["authors", "text"])
def test_the_difference_its_scaling_and_the_mutant_are_deplibs(page, direction):
    cases, expected = [], []
    for seed in range(21):
        (base, plus, minus), scale = random_orders(3, seed), seed / 20
        whole = group.difference(plus, minus)
        step = group.scale(whole, scale, seed, direction=direction)
        mutant = operators.differential_mutation(base, plus, minus, scale, seed, direction=direction)
        cases.append([base, plus, minus, scale, direction, state_of(seed)])
        expected.append([whole.tolist(), step.tolist(), mutant.tolist()])
    mutation = """(base, plus, minus, scale, direction, state) => {
        const swaps = chain(plus, minus, direction, new RandomStream(state));
        return [difference(plus, minus), walk([...base.keys()], swaps, scale), walk(base, swaps, scale)];
    }"""
    assert each(page, mutation, cases) == expected


def test_tpii_and_selection_are_deplibs(page):
    cuts = itertools.combinations_with_replacement(range(20), 2)
    cases = [[*random_orders(2, seed), *pair] for seed, pair in enumerate(cuts)]
    assert each(page, "tpii", cases) == [np.array(operators.tpii(*case)).tolist() for case in cases]
    cases = [[trial, 1000, bias] for trial in range(998, 1013) for bias in (0, 0.01)]
    assert each(page, "survivalChance", cases) == [operators.survival_chance(*case) for case in cases]


def test_schedules_and_diversity_are_deplibs(page):
    orders = random_orders(8, seed=1)
    cases = [[INSTANCE.times.tolist(), order] for order in orders]
    assert each(page, "totalFlowTime", cases) == [deplib.total_flow_time(INSTANCE, order) for order in orders]
    assert each(page, "completionTimes", cases) == [
        deplib.completion_times(INSTANCE, order).tolist() for order in orders
    ]
    mean = np.mean([group.kendall_distance(*pair) for pair in itertools.combinations(orders, 2)])
    assert [*each(page, "diversity", [[orders]]), diversity(np.array(orders))] == pytest.approx([mean, mean])


WHOLE_RUN = """([budget, seed, changes]) => {
    const {shop, lr, settings, states} = JSON.parse(document.querySelector("[data-run]").dataset.run);
    const run = new DepRun({times: shop.times, lr, budget}, {...settings, ...changes}, new RandomStream(states[seed]));
    const shots = [];
    for (; !run.isOver; run.step()) {
        const column = name => run.members.map(member => member[name]);
        if (!run.isDueRestart) shots.push([run.evaluations, run.restarts, ...["order", "value", "scale"].map(column)]);
    }
    return JSON.stringify([shots, [run.best.order, run.best.value, run.evaluations, run.restarts]]);
}"""


@pytest.mark.parametrize(
    ("off", "size"), [([], 100), ([], 6), *(([part], 6) for part in SWITCHES), (list(SWITCHES), 6)], ids=str
)
@pytest.mark.parametrize("direction", ["authors", "text"])
def test_a_run_is_deplibs_in_every_generation(page, off, size, direction):
    """Six members collapse within the budget, which ends in mid-generation."""
    budget, seed, settings = 6001, 2, changes(off) | {"population": size, "direction": direction}
    shots, result = snapshots(budget, seed, **settings)
    ours, end = json.loads(page.evaluate(WHOLE_RUN, [budget, seed, settings]))
    shots = [shot for shot in shots if shot.evaluations < budget]
    assert len(ours) == len(shots) and (result.restarts > 0 or size == 100 or "restart" in off)
    for our, shot in zip(ours, shots):
        fitness = [None if value == np.inf else value for value in shot.fitness]  # JSON has no infinity.
        assert our == [
            shot.evaluations,
            shot.restarts,
            shot.population.tolist(),
            fitness,
            shot.scales.tolist(),
        ]
    assert end == [result.order.tolist(), result.value, result.evaluations, result.restarts]


def word_in(page, row):
    """The order in the document, which the keyboard follows, has to be that on the screen."""
    tiles = page.locator(f".pg-{row} span").evaluate_all(
        "tiles => tiles.map(tile => [+tile.style.getPropertyValue('--place'), tile.textContent])"
    )
    assert tiles == sorted(tiles)
    return "".join(letter for _, letter in tiles)


def swaps_shown(page):
    return tuple(
        int(text.removeprefix("swap ")) for text in page.locator(".pg-swaps text").all_text_contents()
    )


def press(page, name):
    page.get_by_role("button", name=name).press("Enter")


def test_f_moves_the_mutant_as_in_the_chapter_on_mutation(page):
    parents = [order_of(word_in(page, row)) for row in ("base", "plus", "minus")]
    assert (word_in(page, "mutant"), swaps_shown(page)) == ("DBACE", (1, 0, 3, 2))
    for key, scale in ("ArrowRight", 0.55), ("Home", 0), ("ArrowRight", 0.05), ("End", 1):
        page.get_by_role("slider", name="F", exact=True).press(key)
        mutant = operators.differential_mutation(*parents, scale, seed=4)
        assert word_in(page, "mutant") == spell(mutant)
        account = page.inner_text(".pg-account")
        assert (
            f"takes 4 swaps. The base copies {int(4 * scale + 0.5)}, and becomes {spell(mutant)}." in account
        )
        assert f"has total flow time {deplib.total_flow_time(BAKERY, mutant)}." in account
        assert f"The difference is {tuple(group.difference(*parents[1:]).tolist())}." in account


def test_other_sorts_take_all_five_shortest_paths(page):
    paths = page.evaluate("""() => Array.from({length: 60}, () => {
        document.querySelector(".pg-another").click();
        return [...document.querySelectorAll(".pg-swaps text")].map(text => +text.textContent.slice(5));
    })""")
    every_path = {tuple(group.rand_bs((1, 3, 0, 4, 2), seed).tolist()) for seed in range(60)}
    assert set(map(tuple, paths)) == every_path and len(every_path) == 5
    assert all(one != other for one, other in itertools.pairwise([[1, 0, 3, 2], *paths]))


def test_where_there_is_only_one_sort_the_page_says_so(page):
    mount = """plus => {
        const box = document.querySelector("[data-mutation]"), setup = JSON.parse(box.dataset.mutation);
        mountMutation(box, {...setup, parents: {base: plus, minus: [0, 1, 2, 3, 4], plus}});
        box.querySelector(".pg-another").click();
    }"""
    for word, is_only in ("BCDAE", True), ("BADCE", False):
        page.evaluate(mount, list(order_of(word)))
        assert ("no other shortest sort" in page.inner_text(".pg-account")) == is_only
        assert page.get_by_role("button", name="another").is_disabled() == is_only


def test_the_menu_sets_the_direction_of_the_sort(page):
    """One pair has to swap, and three jobs to turn round. Only the C++ direction often swaps the pair first."""
    first_swaps = """direction => {
        const box = document.querySelector("[data-mutation]"), setup = JSON.parse(box.dataset.mutation);
        mountMutation(box, {...setup, parents: {base: [0, 1, 2, 3, 4], minus: [0, 1, 2, 3, 4], plus: [1, 0, 4, 3, 2]}});
        const menu = Object.assign(box.querySelector("select"), {value: direction});
        return Array.from({length: 200}, () => {
            menu.dispatchEvent(new Event("change"));
            return box.querySelector(".pg-swaps text").textContent;
        });
    }"""
    counts = [page.evaluate(first_swaps, direction).count("swap 0") for direction in ("authors", "text")]
    assert counts[0] > 1.5 * counts[1]


def test_jobs_move_by_key_by_mouse_and_by_touch(page):
    def tile(name):
        return page.get_by_role("slider", name=name)

    def middle(name):
        box = tile(name).bounding_box()
        return {"x": box["x"] + box["width"] / 2, "y": box["y"] + box["height"] / 2}

    page.emulate_media(reduced_motion="reduce")  # The tiles are then in their places at once.
    swaps = swaps_shown(page)
    tile("B in base").focus()
    for key, word in (
        ("ArrowLeft", "BADCE"),
        ("ArrowRight", "ABDCE"),
        ("End", "ADCEB"),
        ("ArrowLeft", "ADCBE"),
    ):
        page.keyboard.press(key)
        assert (word_in(page, "base"), swaps_shown(page)) == (word, swaps)
    assert tile("B in base").get_attribute("aria-valuenow") == "3"

    page.mouse.move(**middle("C in plus"))
    page.mouse.down()
    page.mouse.move(**middle("D in plus"))
    page.mouse.up()
    page.mouse.move(**middle("E in plus"), steps=5)
    assert word_in(page, "plus") == "CDBAE"

    touch = page.context.new_cdp_session(page)
    path = [[middle(f"{job} in minus")] for job in "AEB"] + [[]]
    for kind, points in zip(("touchStart", "touchMove", "touchMove", "touchEnd"), path):
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    assert word_in(page, "minus") == "CDEBA"

    page.get_by_role("slider", name="F", exact=True).press("End")
    mutant = operators.differential_mutation(*map(order_of, ("ADCBE", "CDBAE", "CDEBA")), 1)
    assert word_in(page, "mutant") == spell(mutant)
    tile("E in minus").press("End")
    assert swaps_shown(page) == () and word_in(page, "mutant") == "ADCBE"


def counts(page):
    """Generations, evaluations, restarts and the best value."""
    *found, best_known = (
        int(text.replace(",", "")) for text in page.locator(".pg-counts b").all_text_contents()
    )
    assert best_known == INSTANCE.best_known
    return found


def show_frames(page, times):
    page.evaluate("times => showFrames(times)", list(times))


def test_play_pause_step_and_start_again(page):
    show_frames(page, [0, 50])
    assert (first := counts(page))[:3] == [0, 100, 0]
    press(page, "Step")
    assert counts(page)[:2] == [1, 300]
    press(page, "Play")
    show_frames(page, [0, 50, 100])  # The first frame makes a step, and then there are 100 in a second.
    assert counts(page)[0] == 12
    page.get_by_label("speed").select_option("fast")
    show_frames(page, [110, 60_000])  # After a long wait, the run does not try to catch up.
    assert counts(page)[0] == 72
    press(page, "Pause")
    show_frames(page, [60_050])
    assert counts(page)[0] == 72
    press(page, "Play")
    press(page, "Step")
    show_frames(page, [60_100])
    assert counts(page)[0] == 73
    press(page, "Start again")
    assert counts(page) == first


def test_less_motion_means_one_picture_a_second(page):
    page.emulate_media(reduced_motion="reduce")
    page.get_by_label("speed").select_option("slow")
    press(page, "Play")
    show_frames(page, range(0, 1000, 50))
    assert counts(page)[0] == 1
    show_frames(page, [1000])
    assert counts(page)[0] == 11


def test_a_switch_and_a_seed_start_that_run_and_the_pictures_show_it(page):
    press(page, "Step")
    page.get_by_label("mutation").press("Space")
    page.get_by_role("combobox", name="seed").select_option("3")
    assert counts(page)[0] == 0
    press(page, "Next collapse")
    show_frames(page, range(0, 1000, 50))
    assert "has collapsed" in page.inner_text(".pg-stage")
    for _ in range(2):
        press(page, "Step")

    generations, evaluations, *_ = shown = counts(page)
    shots, result = snapshots(evaluations, seed=3, mutation=False)
    assert shown == [len(shots) - 1, evaluations, 1, result.value] and shots[-3].restarts == 0
    assert page.inner_text(".pg-diversity-now") == f"{diversity(shots[-1].population):.1f} swaps"
    assert page.inner_text(".pg-gap-now") == f"{result.value / INSTANCE.best_known - 1:.2%}"
    assert page.text_content(".pg-strip") == spell(result.order)
    assert page.locator(".pg-diversity .pg-restart").count() == 1
    corners = page.locator(".pg-gap polyline").evaluate_all("lines => lines.map(line => line.points.length)")
    assert corners[0] > 3 and corners[1] == generations + 3  # The start comes twice, and a restart is a step.

    pixels = page.locator("canvas").evaluate("c => [...c.getContext('2d').getImageData(0, 0, 20, 100).data]")
    colours = json.loads(page.get_attribute("[data-run]", "data-run"))["shop"]["colours"]
    jobs = [colours.index(f"#{bytes(pixels[at : at + 3]).hex()}") for at in range(0, len(pixels), 4)]
    assert jobs == shots[-1].population.ravel().tolist()


def test_the_grey_run_keeps_all_parts_on(page):
    assert not page.locator(".pg-reference-run").is_visible()
    page.get_by_label("bias").press("Space")
    press(page, "Step")
    page.get_by_label("LR start").press("Space")
    page.locator("[data-run] .pg-direction").select_option("text")
    for _ in range(3):
        press(page, "Step")
    changed = deplib.dep(INSTANCE, 700, seed=1, bias=0, start="random", direction="text")
    assert counts(page) == [3, 700, 0, changed.value]
    assert page.inner_text(".pg-this-run") == "seed 1, no LR start, no bias, the paper's direction"
    usual = deplib.dep(INSTANCE, 700, seed=1).value
    assert page.inner_text(".pg-reference-run") == f"seed 1, all parts on: {usual:,} after 700 evaluations"


def test_the_next_collapse_is_sought_frame_by_frame_and_only_if_one_can_come(page):
    for part in "restart", "mutation":
        page.get_by_role("checkbox", name=part).press("Space")
    press(page, "Next collapse")
    show_frames(page, [0])
    assert counts(page)[0] == 20
    show_frames(page, range(50, 1000, 50))
    at_collapse = counts(page)
    assert "has collapsed" in page.inner_text(".pg-stage")
    assert page.get_by_role("button", name="Next collapse").is_disabled()
    page.locator(".pg-skip").dispatch_event("click")
    show_frames(page, [1000])
    assert counts(page) == at_collapse


def test_a_run_stops_at_its_budget_and_play_begins_it_again(page):
    page.evaluate("""() => {
        const box = document.querySelector("[data-run]");
        new RunView(box, {...JSON.parse(box.dataset.run), budget: 1000});
    }""")
    press(page, "Play")
    show_frames(page, [0, 50, 100])
    press(page, "Step")
    assert counts(page) == [5, 1000, 0, deplib.dep(INSTANCE, 1000, seed=1).value]
    assert page.inner_text(".pg-stage") == "The budget is spent."
    press(page, "Play")
    assert counts(page)[0] == 0


@pytest.mark.parametrize("where", ["scripts off", "outside the book"])
def test_pictures_stand_in(browser, address, stored_outputs, where):
    with browser.new_context(java_script_enabled=where != "scripts off") as context:
        page = context.new_page()
        page.goto(address) if where == "scripts off" else page.set_content(stored_outputs)
        assert [image.bounding_box()["width"] > 280 for image in page.locator("img").all()] == [True, True]
        assert page.locator("button, input, script[src]").count() == 0


def test_a_box_refuses_what_it_cannot_show():
    with pytest.raises(ValueError, match="instances of 20 jobs"):
        run_box(deplib.taillard("ta031"), 1000, seed=1)
    with pytest.raises(ValueError, match="'luck' is not one"):
        run_box(INSTANCE, 1000, seed=1, off=["luck"])


@pytest.mark.skipif(not BUILT_PAGE.exists(), reason="the book is not built: run make book")
def test_the_built_page_works_from_a_file_on_a_phone_in_both_themes(page):
    page.goto(BUILT_PAGE.as_uri())
    press(page, "Step")
    assert counts(page)[0] == 1 and word_in(page, "mutant") == "DBACE"
    lightness = "(box, name) => +getComputedStyle(box)[name].match(/[0-9]+/g)[1]"
    for theme, sign in ("light", 1), ("dark", -1):
        page.evaluate("theme => document.documentElement.dataset.theme = theme", theme)
        for box in page.locator(".playground").all():
            assert (
                sign * (box.evaluate(lightness, "backgroundColor") - box.evaluate(lightness, "color")) > 150
            )
            assert box.evaluate("box => box.parentElement.scrollWidth <= box.parentElement.clientWidth")
