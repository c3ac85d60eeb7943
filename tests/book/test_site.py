"""Each page of the built book is whole, and its pictures move."""

import re
import zipfile

import pytest
from helpers import ROOT, SITE

PAGES = [
    f"{name}.html" for name in re.findall(r"(chapters/\S+)\.(?:ipynb|md)", (ROOT / "_toc.yml").read_text())
]
MOST_BYTES = 2_000_000
WITH_A_SLIDER = "chapters/01_flow_shop.html"
pytestmark = pytest.mark.skipif(not SITE.is_dir(), reason="the book is not built: run make book")

FAULTS = r"""() => {
    const article = document.querySelector("article"), faults = [];
    const each = (selector, isBad, fault) => article.querySelectorAll(selector).forEach(
        item => isBad(item) && faults.push(`${fault}: ${(item.alt || item.textContent).trim().slice(0, 60)}`));
    article.querySelectorAll("details").forEach(fold => fold.open = true);

    const scrolls = item => item !== article && (
        /auto|scroll/.test(getComputedStyle(item).overflowX) || scrolls(item.parentElement));
    const sticksOut = item => item.getBoundingClientRect().right > article.getBoundingClientRect().right + 2;
    each("table, pre, img, mjx-container", item => sticksOut(item) && !scrolls(item), "clipped");
    // A table says when it scrolls. A formula or a printed result cannot, and would be misread.
    const overflows = item => item.scrollWidth > item.clientWidth + 2;
    each("div.math, div.math > mjx-container, .cell_output pre", overflows, "cut short");
    each(".math", item => !item.querySelector("mjx-container") || item.querySelector("mjx-merror"), "raw TeX");
    const markup = /\$|\\[a-z]{3}|\{(cite|eq|func)/;
    each("p, td, li", item => !item.querySelector("pre") && markup.test(item.innerText), "raw markup");
    each("img", item => !item.naturalWidth || !item.alt || item.width < 280, "unreadable figure");
    each(".frames input", item => item.offsetWidth < 200 || item.offsetHeight < 24 || sticksOut(item), "small slider");
    each(".stderr, .traceback, .problematic, span.xref.myst:not(.download)", () => true, "warning or broken reference");
    if (document.documentElement.scrollWidth > innerWidth) faults.push("the page scrolls sideways");
    return faults;
}"""
FRAME = "image => [image.src, image.alt]"


@pytest.mark.parametrize("name", [*PAGES, "instances/ta111.html"])
def test_a_page_is_whole_at_both_widths_and_in_both_themes(page, address, name):
    page.goto(address + name)
    page.evaluate("() => window.MathJax?.startup?.promise.then(() => null)")
    for theme in ("light", "dark"):
        page.evaluate("theme => document.documentElement.dataset.theme = theme", theme)
        for width in (1280, 375):
            page.set_viewport_size({"width": width, "height": 800})
            assert page.evaluate(FAULTS) == [], (theme, width)
    for link in set(page.eval_on_selector_all("article a[href]", "links => links.map(link => link.href)")):
        if link.startswith(address):
            file, _, anchor = link.removeprefix(address).partition("#")
            assert (SITE / file).is_file(), link
            assert not anchor or f'id="{anchor}' in (SITE / file).read_text(encoding="utf-8"), link


def stored_sliders(name):
    notebook = (ROOT / name).with_suffix(".ipynb")
    return notebook.read_text(encoding="utf-8").count("<input type=") if notebook.exists() else 0


@pytest.mark.parametrize("name", PAGES)
def test_a_page_and_its_pictures_are_small(name):
    page = SITE / name
    pictures = set(re.findall(r'src="([./]*_images/[^"]+)"', page.read_text(encoding="utf-8")))
    assert sum(file.stat().st_size for file in [page, *map(page.parent.joinpath, pictures)]) < MOST_BYTES


@pytest.mark.parametrize("name", list(filter(stored_sliders, PAGES)))
def test_each_picture_moves_by_key_and_by_touch(page, address, name):
    page.set_viewport_size({"width": 375, "height": 800})
    page.goto(address + name)
    page.evaluate("() => document.querySelectorAll('details.hide').forEach(fold => fold.open = true)")
    boxes = page.locator("article .frames").all()
    assert len(boxes) == stored_sliders(name)
    for box in boxes:
        slider, picture = box.get_by_role("slider"), box.locator("img:visible")
        every_frame = box.locator("details img").evaluate_all(f"images => images.map({FRAME})")
        assert picture.evaluate(FRAME) == every_frame[int(slider.input_value())]
        assert len({source for source, _ in every_frame}) > 1, "all the frames are the same"

        for key, index in ("End", -1), ("Home", 0), ("ArrowRight", 1):
            slider.press(key)
            assert picture.evaluate(FRAME) == every_frame[index], key
            assert every_frame[index][1].startswith(box.locator("output").text_content() + ". ")
        size = slider.bounding_box()
        slider.tap(position={"x": size["width"] - 2, "y": size["height"] / 2})
        assert picture.evaluate(FRAME) == every_frame[-1]


def test_without_scripts_every_frame_can_still_be_seen(browser, address):
    with browser.new_context(java_script_enabled=False) as context:
        page = context.new_page()
        page.goto(address + WITH_A_SLIDER)
        box = page.locator(".frames").first
        assert box.locator("img:visible").count() == 1 and not box.locator("input").is_visible()
        box.locator("summary").press("Enter")
        assert box.locator("img:visible").count() == box.locator("img").count() > 2


def test_the_checks_notice_faults(page, address):
    page.goto(address + PAGES[0])
    page.evaluate("""() => document.querySelector("article").insertAdjacentHTML(
        "beforeend", "<p>$x$</p><table style='min-width: 3000px'><tr><td>wide</td></tr></table>")""")
    assert {"raw markup: $x$", "clipped: wide"} <= set(page.evaluate(FAULTS))


def test_the_menu_opens_on_a_phone(page, address):
    page.set_viewport_size({"width": 375, "height": 800})
    page.goto(address + PAGES[0])
    page.locator(".primary-toggle:visible").click()
    page.locator("nav.bd-links").get_by_text("The landscape").click()
    page.wait_for_url("**/05_landscape.html")


def test_search_finds_a_chapter(page, address):
    page.goto(address + "search.html?q=permutohedron")
    assert "Cayley graphs" in page.locator("#search-results a").first.inner_text()


def test_a_table_says_that_it_scrolls_only_while_it_does(page, address):
    page.goto(address + "chapters/reference/development.html")
    table = page.locator("article table").first.element_handle()
    table.evaluate("table => table.style.minWidth = '500px'")
    says_so = "table => getComputedStyle(table, '::before').content.includes('Scroll')"
    for width, expected in (375, "true"), (1280, "false"):
        page.set_viewport_size({"width": width, "height": 800})
        page.wait_for_function(f"table => ({says_so})(table) === {expected}", arg=table)


def test_the_prose_stands_out_from_captions_folds_and_pictures(page, address):
    def style(selector, name):
        return page.locator(selector).first.evaluate("(item, name) => getComputedStyle(item)[name]", name)

    page.goto(address + WITH_A_SLIDER)
    page.evaluate("() => document.documentElement.dataset.theme = 'dark'")
    prose = "article section > p"
    for aside in ".frames-caption", "details.hide summary p":
        assert float(style(aside, "fontSize")[:-2]) < float(style(prose, "fontSize")[:-2]), aside
        assert style(aside, "fontWeight") == style(prose, "fontWeight"), aside
    assert re.fullmatch(r"brightness\(0\.\d+\)", style(".frames img", "filter"))
    assert style(".text_html:has(.frames)", "backgroundColor") == "rgba(0, 0, 0, 0)"


def test_the_zip_of_all_notebooks_is_offered(page, address):
    page.goto(address + PAGES[0])
    for link in "article a[download]", "a.btn-download-zip-button":
        assert page.locator(link).evaluate("link => link.href") == address + "dep-notebooks.zip"
    assert "dep-notebooks/start.py" in zipfile.ZipFile(SITE / "dep-notebooks.zip").namelist()
