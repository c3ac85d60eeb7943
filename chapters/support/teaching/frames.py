"""Pictures that a reader can move: frames drawn in Python, and one slider that switches between them."""

import base64
import io
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from html import escape
from typing import TypeVar

import matplotlib.pyplot as plt
from matplotlib.figure import Figure

Value = TypeVar("Value")

# A page stays under 2 MB, and this leaves room for its text.
_MOST_BYTES = 1_500_000

# An untrusted notebook loses this sheet and the slider's handler. It keeps the inline styles, which hide
# the dead slider, and the fold, which then offers every frame.
_STYLE = """<style>
@media (scripting: enabled) {
  .frames .frames-control { display: flex !important; flex-wrap: wrap; align-items: center; gap: 0 1em; }
  .frames .frames-all { display: none; }
}
.frames-control output { flex: 1 1 10em; min-width: 0; font-weight: bold; overflow-wrap: anywhere; }
.frames-control input { flex: 3 1 18em; min-width: 0; height: 2.5em; margin: 0; cursor: pointer; }
</style>"""

_SHOW_FRAME = (
    "const box = this.closest('.frames'), shown = box.querySelector('img'),"
    " frame = box.querySelectorAll('.frames-all img')[this.value];"
    " shown.src = frame.src; shown.alt = frame.alt; shown.title = frame.title;"
    " box.querySelector('output').textContent = frame.title; this.setAttribute('aria-valuetext', frame.title)"
)


@dataclass(frozen=True, repr=False)
class _Frames:
    text: str
    html: str

    def __repr__(self) -> str:
        return self.text

    def _repr_html_(self) -> str:
        return self.html


def frames(
    draw: Callable[[Value], Figure],
    values: Iterable[Value],
    label: str = "F",
    caption: str = "",
    start: int = 0,
) -> _Frames:
    """Draw a figure for each value, and show one at a time above a slider.

    Make the call a cell's last expression. Tag that cell `hide-input`, unless the drawing is the lesson.
    Give it no `mystnb` figure metadata and no `nbval-ignore-output`. nbval compares the values and the
    caption but not the pixels, so print or assert the numbers behind the picture.

    Parameters
    ----------
    draw
        Returns a new figure for one value, and does not call `plt.show()`. The figure is closed here.
        Keep its size and its axes' limits the same in every frame, so that only the subject moves.
    values
        The slider's stops. Each is shown as "label = str(value)", so round floats first.
    label
        What the slider sets.
    caption
        What to see, in plain text: neither Markdown nor TeX. It is also the pictures' alt text.
    start
        The index of the frame that shows first. That frame should make the point alone.
    """
    stops = list(values)
    if not stops:
        raise ValueError("a slider needs at least one value")
    if not 0 <= start < len(stops):
        raise ValueError(f"start is an index from 0 to {len(stops) - 1}, not {start}")
    if not caption.strip():
        raise ValueError("give a caption that says what to see")

    titles = [f"{label} = {value!s}" for value in stops]
    images = [_image(draw(value), title, caption) for value, title in zip(stops, titles)]
    first = escape(titles[start])
    every_frame = "\n".join(f"<p>{escape(title)}</p>{image}" for title, image in zip(titles, images))
    html = f"""<div class="frames mathjax_ignore" style="max-width: 780px">{_STYLE}
{images[start]}
<div class="frames-control" style="display: none">
<input type="range" min="0" max="{len(stops) - 1}" value="{start}" autocomplete="off"
 aria-label="{escape(label)}" aria-valuetext="{first}" data-lm-suppress-shortcuts="true"
 oninput="{_SHOW_FRAME}">
<output aria-hidden="true">{first}</output>
</div>
<p class="frames-caption">{escape(caption)}</p>
<details class="frames-all">
<summary>This is {first}. <u>Show all {len(stops)} frames</u>, or run the notebook for a slider.</summary>
{every_frame}
</details>
</div>"""
    if len(html) > _MOST_BYTES:
        raise ValueError(f"the frames take {len(html) / 1e6:.1f} MB: use fewer values or a smaller figure")
    return _Frames(f"{len(stops)} frames, from {titles[0]} to {titles[-1]}. {caption}", html)


def _image(figure: Figure, title: str, caption: str) -> str:
    if not isinstance(figure, Figure):
        raise TypeError(f"draw must return a matplotlib Figure, not {type(figure).__name__}")
    file = io.BytesIO()
    # Lossless WebP is less than half the size of PNG. The white ground keeps it legible in the dark theme.
    figure.savefig(file, format="webp", facecolor="white", pil_kwargs={"lossless": True, "method": 2})
    plt.close(figure)
    return (
        f'<img src="data:image/webp;base64,{base64.b64encode(file.getvalue()).decode()}"'
        f' title="{escape(title)}" alt="{escape(f"{title}. {caption}")}" style="max-width: 100%">'
    )
