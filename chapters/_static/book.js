// What the theme leaves undone: wide and long tables, folds, the keyboard's focus, the phone's drawers, and printing.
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

// Sphinx marks the words of a search a moment after the page has loaded.
function openFoldsWithSearchHits() {
  const article = document.querySelector("article");
  if (!article) return;
  new MutationObserver((changes) => {
    for (const node of changes.flatMap((change) => [...change.addedNodes])) {
      const fold = node.matches?.(".highlighted") && !node.closest("summary") && node.closest("details");
      if (fold) fold.open = true;
    }
  }).observe(article, { childList: true, subtree: true });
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
  openFoldsWithSearchHits();
  keepFocusOnCopyButtons();
  closeDrawersAfterLinks();
  printWhole();
});
