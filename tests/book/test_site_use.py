"""What a reader does on the site: print, use the keyboard, search, scroll, and look an instance up."""

import shlex

import pytest
from helpers import DATA, SITE, rows_of

from deplib._cli import main
from deplib.experiments import read_runs

A4_WIDTH = 672  # In pixels, between the margins.
PRINTED_FAULTS = """() => {
    dispatchEvent(new Event("beforeprint"));
    const all = selector => [...document.querySelectorAll(`article :is(${selector})`)];
    const lightness = item => +getComputedStyle(item).color.match(/[0-9.]+/g)[1];
    const isCut = item => item.scrollWidth > item.clientWidth + 2 || item.scrollHeight > item.clientHeight + 8
        || item.getBoundingClientRect().right > innerWidth + 2;
    return {
        folded: all(".cell_input pre, table").filter(item => !item.checkVisibility({opacityProperty: true})).length,
        cut: all("pre, table, .text_html").filter(isCut).map(item => item.textContent.slice(0, 40)),
        pale: all("p, td, pre").filter(item => lightness(item) > 110).length,
    };
}"""


@pytest.mark.parametrize(
    "name", ["12_assembled", "15_does_it_hold", "appendix_parts", "appendix_records", "reference/runs"]
)
def test_a_chapter_prints_whole_even_from_the_dark_theme(page, address, name):
    page.set_viewport_size({"width": A4_WIDTH, "height": 1000})
    page.goto(f"{address}chapters/{name}.html")
    page.evaluate("() => document.documentElement.dataset.theme = 'dark'")
    page.emulate_media(media="print")
    assert page.evaluate(PRINTED_FAULTS) == {"folded": 0, "cut": [], "pale": 0}
    page.evaluate("() => dispatchEvent(new Event('afterprint'))")
    assert page.locator("article details[open]").count() == 0
    assert page.get_attribute("html", "data-theme") == "dark"


def test_a_fold_says_what_it_holds_and_shows_the_focus(page, address):
    page.goto(address + "chapters/03_group.html")
    assert page.locator("article summary[aria-label]").count() == 0
    fold = page.locator("article summary").first
    assert fold.inner_text().strip() == "Show the imports"
    fold.focus()
    page.keyboard.press("Tab")
    page.keyboard.press("Shift+Tab")
    outline = fold.evaluate("item => getComputedStyle(item).outline")
    assert "solid" in outline and "3px" in outline


def test_the_copy_button_keeps_the_focus(page, address):
    page.goto(address + "chapters/03_group.html")
    button = page.locator(".copybtn:visible").first
    button.press("Enter")
    assert button.evaluate("item => item.matches('.success:focus')")


def test_a_search_opens_the_fold_with_its_hit_and_marks_it(page, address):
    page.goto(address + "search.html?q=socks")
    page.locator("#search-results a").first.click()
    page.wait_for_selector("article details[open] .highlighted")
    assert page.locator("article details[open]").count() == 1
    page.wait_for_function("""() => {
        const {top, bottom} = document.querySelector("article .highlighted").getBoundingClientRect();
        return top > 0 && bottom < innerHeight;
    }""")
    colour = page.locator("article .highlighted").evaluate("item => getComputedStyle(item).backgroundColor")
    assert colour != "rgba(0, 0, 0, 0)"


@pytest.mark.parametrize("width", [375, 1280])
def test_a_long_table_keeps_its_headings(page, address, width):
    page.set_viewport_size({"width": width, "height": 800})
    page.goto(address + "chapters/appendix_records.html")
    table = page.locator("article table").last
    table.locator("tr").last.scroll_into_view_if_needed()
    table.evaluate("table => table.parentElement.scrollIntoView({block: 'end', behavior: 'instant'})")
    heading = table.locator("thead th").nth(1).bounding_box()
    assert 0 < heading["y"] < table.locator("tr").last.bounding_box()["y"] < 800


def test_the_drawer_closes_after_a_link_to_a_section(page, address):
    page.set_viewport_size({"width": 375, "height": 800})
    page.goto(address + "chapters/03_group.html")
    page.locator(".secondary-toggle:visible").click()
    link = page.locator("nav.page-toc a", has_text="Exercises")
    link.click()
    link.wait_for(state="hidden")
    page.wait_for_function("() => document.querySelector('#exercises').getBoundingClientRect().top < 400")


def test_an_instances_row_leads_to_its_order_its_runs_and_commands_that_work(
    page, address, capsys, monkeypatch
):
    page.goto(address + "chapters/appendix_records.html")
    page.get_by_role("link", name="ta007").click()
    page.wait_for_url("**/instances/ta007.html")
    record = next(row for row in rows_of(DATA / "records.csv") if row["instance"] == "ta007")
    assert f"{int(record['total_flow_time']):,}" in page.inner_text("article strong")

    offered = SITE / "instances" / page.get_attribute("article a[download]", "href")
    runs = [run for run in read_runs(DATA / "runs") if run.instance == "ta007"]
    assert read_runs(offered) == runs and page.locator("article details tbody tr").count() == len(runs)

    monkeypatch.chdir(offered.parent)
    scoring, finding, *checks = "\n".join(page.locator("article pre").all_text_contents()).splitlines()
    assert record["sequence"] in scoring and finding == record["command"] and len(checks) == 2
    assert [main(shlex.split(line)[1:]) for line in (scoring, *checks)] == [0, 0, 0]
    assert record["total_flow_time"] in capsys.readouterr().out.replace(",", "")


def test_the_manual_offers_the_run_files(page, address):
    page.goto(address + "chapters/reference/runs.html")
    link = page.get_by_role("link", name="program.csv").evaluate("link => link.href")
    assert (SITE / link.removeprefix(address)).read_bytes() == (DATA / "runs/program.csv").read_bytes()
