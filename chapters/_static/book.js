// What the theme leaves undone: wide and long tables, folds, search, the focus, the phone's drawers, and printing.
"use strict";

const LONG_TABLE = 20; // Rows.

// book.css says above a wide table that it scrolls, and keeps the headings of a long one in view.
function markTables() {
  for (const table of document.querySelectorAll("article table")) {
    const box = table.closest(".text_html, .pst-scrollable-table-container");
    if (!box) continue;
    if (table.rows.length > LONG_TABLE && table.matches(".dataframe")) box.classList.add("long-table");
    const mark = () => table.classList.toggle("too-wide", box.scrollWidth > box.clientWidth + 1);
    // The mark changes the box's height, which an observer may not do in its own frame.
    const observer = new ResizeObserver(() => requestAnimationFrame(mark));
    observer.observe(box);
    observer.observe(table);
  }
}

// Every fold has the same label, which hides its own words from a screen reader.
function letFoldsSpeak() {
  for (const summary of document.querySelectorAll("details.hide > summary")) summary.removeAttribute("aria-label");
}

// Sphinx marks a search's words only on pages that lack its search script, and the theme puts that on every page.
function showSearchHits() {
  const article = document.querySelector("article");
  if (!article || !localStorage.getItem("sphinx_highlight_terms")) return;
  if (location.pathname.endsWith("/search.html")) return;
  const observer = new MutationObserver(() => {
    const hits = [...article.querySelectorAll(".highlighted")].filter((hit) => !hit.closest(".frames-all"));
    if (!hits.length) return;
    observer.disconnect();
    for (const hit of hits) if (!hit.closest("summary")) hit.closest("details")?.setAttribute("open", "");
    if (!location.hash) hits[0].scrollIntoView({ block: "center", behavior: "instant" });
  });
  observer.observe(article, { childList: true, subtree: true }); // The marks come a moment later.
  SphinxHighlight.highlightSearchWords();
}

// Copying moves the focus to a hidden field, and then removes that field.
function keepFocusOnCopyButtons() {
  addEventListener("click", (event) => event.target.closest?.(".copybtn")?.focus());
}

// A link to a section of this page loads no new page, so the drawer would stay over it.
function closeDrawersAfterLinks() {
  addEventListener("click", (event) => event.target.closest?.("a[href]")?.closest("dialog")?.close());
}

// Paper is white, and has no folds to open.
function printWhole() {
  const root = document.documentElement;
  let [theme, closed] = [null, []];
  addEventListener("beforeprint", () => {
    theme ??= root.dataset.theme;
    closed.push(...document.querySelectorAll("article details:not([open], .frames-all)"));
    root.dataset.theme = "light";
    for (const fold of closed) fold.open = true;
  });
  addEventListener("afterprint", () => {
    root.dataset.theme = theme ?? root.dataset.theme;
    for (const fold of closed) fold.open = false;
    [theme, closed] = [null, []];
  });
}

addEventListener("DOMContentLoaded", () => {
  markTables();
  letFoldsSpeak();
  keepFocusOnCopyButtons();
  closeDrawersAfterLinks();
  printWhole();
  showSearchHits();
});
