// Marks each table that is wider than the box in which it scrolls. book.css then says so above the table.
addEventListener("DOMContentLoaded", () => {
  for (const table of document.querySelectorAll("article table")) {
    const box = table.closest(".text_html, .pst-scrollable-table-container");
    if (!box) continue;
    const mark = () => table.classList.toggle("too-wide", box.scrollWidth > box.clientWidth + 1);
    // The mark changes the box's height, which an observer may not do in its own frame.
    const observer = new ResizeObserver(() => requestAnimationFrame(mark));
    observer.observe(box);
    observer.observe(table);
  }
});
