"""An explorer on the site: range inputs over frames that are drawn when the book is built."""

import hashlib
import io
import itertools
import json
import math
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING, Any
from urllib.parse import quote

from PIL import Image

from antlib.explorers._canvas import figure_size
from antlib.explorers._controls import Control
from antlib.explorers._readout import readout_html

if TYPE_CHECKING:
    from antlib.explorers._explorer import Explorer

# The book's build sets this to "<folder of the page>/frames/<page>".
FOLDER_VARIABLE = "ANTLIB_FRAMES"
MAX_FRAMES = 400


def prepare(explorer: "Explorer", folder: Path) -> str:
    """Write the frames into ``folder``, and return the HTML that shows them."""
    stops = {name: control._site_values for name, control in explorer.controls.items()}
    if (count := math.prod(map(len, stops.values()))) > MAX_FRAMES:
        raise ValueError(
            f"{explorer.title!r} needs {count} frames on the site, and the limit is {MAX_FRAMES}. "
            "Use a larger site_step."
        )
    folder.mkdir(parents=True, exist_ok=True)
    settings = list(itertools.product(*stops.values()))
    frames = list(_write_frames(explorer, settings, folder))
    start = settings.index(tuple(control.value for control in explorer.controls.values()))
    first_file, first_readout = frames[start]

    url = quote(f"{folder.parent.name}/{folder.name}/")
    live = {name: c for name, c in explorer.controls.items() if len(stops[name]) > 1}
    data = {
        "folder": url,
        "frames": frames,
        "texts": [[control._text(x) for x in stops[name]] for name, control in live.items()],
    }
    script = json.dumps(data, ensure_ascii=False).replace("<", "\\u003c")
    fixed = [
        f"{control.label} = {control._text(control.value)}"
        for name, control in explorer.controls.items()
        if name not in live
    ]
    held = f"Fixed here, and free in the notebook: {escape('; '.join(fixed))}." if fixed else ""
    return (
        f'<div class="antlib-explorer" role="group" aria-label="{escape(explorer.title)}">'
        f'<p class="antlib-title">{escape(explorer.title)}</p>'
        f'<div class="antlib-controls">{"".join(map(_range_input, live.values()))}</div>'
        f'<div class="antlib-panels">{_panels(explorer, url + first_file)}</div>'
        f'<p class="antlib-readout" aria-live="polite">{first_readout}</p>'
        f'<p class="antlib-fixed">{held}</p>'
        f'<script type="application/json">{script}</script></div>'
    )


def _write_frames(
    explorer: "Explorer", settings: list[tuple[Any, ...]], folder: Path
) -> Iterator[tuple[str, str]]:
    """The file name and the readout of each setting."""
    pending: list[tuple[Future[str], str]] = []
    with ThreadPoolExecutor(2) as encoders:  # encoding costs more than drawing, and frees the GIL
        for setting in settings:
            frame = explorer._frame(**dict(zip(explorer.controls, setting, strict=True)))
            pending.append((encoders.submit(_save, frame.picture, folder), readout_html(frame)))
    return ((name.result(), readout) for name, readout in pending)


def _save(picture: Image.Image, folder: Path) -> str:
    encoded = io.BytesIO()
    few_colours = picture.quantize(255, Image.Quantize.FASTOCTREE)
    # The octree averages white with the palest greys; put it back, or the page shows a tint.
    palette = few_colours.getpalette() or []
    for start in range(0, len(palette), 3):
        if min(palette[start : start + 3]) >= 250:
            palette[start : start + 3] = 255, 255, 255
    few_colours.putpalette(palette)
    few_colours.save(encoded, "webp", lossless=True, method=1, quality=25)
    # Named by content, so that a browser never shows a cached frame of an older build.
    name = hashlib.sha256(encoded.getvalue()).hexdigest()[:12] + ".webp"
    (folder / name).write_bytes(encoded.getvalue())
    return name


def _range_input(control: Control) -> str:
    stops, text = control._site_values, escape(control._text(control.value))
    return (
        f"<label><span>{escape(control.label)}</span>"
        f'<input type="range" min="0" max="{len(stops) - 1}" step="1" autocomplete="off" '
        f'value="{stops.index(control.value)}" aria-valuetext="{text}">'
        f'<b aria-hidden="true">{text}</b></label>'
    )


def _panels(explorer: "Explorer", url: str) -> str:
    """One image for each panel, all cropped from the same file, so that a phone can stack them."""
    width, height = figure_size(explorer.panels)
    return "".join(
        f'<img src="{url}" loading="lazy" '
        f'alt="{"" if panel else escape(explorer.description or explorer.title)}" '
        f'style="max-width:{100 * width / explorer.panels:.0f}px;'
        f"aspect-ratio:{width / explorer.panels:g}/{height:g};"
        f'object-position:{100 * panel / max(explorer.panels - 1, 1):g}% 0">'
        for panel in range(explorer.panels)
    )
