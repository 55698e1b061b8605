"""The built site, served under a sub-path."""

import functools
import http.server
import shutil
import subprocess
import sys
import threading

import nbformat
import pytest
from playwright.sync_api import expect

from tests.support import NOTEBOOKS, ROOT

pytestmark = pytest.mark.browser
every_notebook = pytest.mark.parametrize("notebook", NOTEBOOKS, ids=lambda path: path.stem)


class QuietHandler(http.server.SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture(scope="module")
def built(browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("сайт курса")
    command = [sys.executable, "-m", "antlib._site.build", "--path-output", folder]
    result = subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8")
    assert result.returncode == 0, result.stdout + result.stderr
    return folder


@pytest.fixture(scope="module")
def site(built):
    handler = functools.partial(QuietHandler, directory=built)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/_build/html/"
        server.shutdown()


def open_page(page, url):
    page.goto(url, wait_until="networkidle")
    page.evaluate("window.MathJax?.startup?.promise")


def test_every_page_is_light_whole_local_and_fits_a_phone(page, site, built):
    html = built / "_build" / "html"
    responses, faults = [], []
    page.set_viewport_size({"width": 390, "height": 800})
    # Whatever would leave the site is stopped here, and counted as a fault.
    page.route(
        lambda url: not url.startswith(site), lambda r: (faults.append(r.request.url), r.abort())
    )
    page.on("response", lambda response: responses.append(response))
    page.on("pageerror", lambda error: faults.append(error))
    paths = [*html.glob("notebooks/*.html"), *html.glob("book/**/*.html")]
    assert len(paths) > len(NOTEBOOKS)
    for path in paths:
        responses.clear()
        open_page(page, site + path.relative_to(html).as_posix())
        assert faults + [r.url for r in responses if r.status != 200] == [], path.name
        assert sum(int(r.headers["content-length"]) for r in responses) < 5e6, path.name
        frames = {r.url for r in responses if "/frames/" in r.url}
        assert len(frames) <= page.locator(".antlib-explorer").count(), path.name
        assert page.evaluate("document.documentElement.scrollWidth") <= 390, path.name
        assert page.locator("mjx-merror, .stderr, article img:not([alt])").count() == 0, path.name
        if path.parent.name == "notebooks":
            assert page.locator("details mjx-container").count() > 0
            assert "$" not in page.locator("article").inner_text()


@every_notebook
def test_every_slider_moves_its_picture_from_the_keyboard(page, site, notebook):
    open_page(page, f"{site}notebooks/{notebook.stem}.html")
    explorers = page.locator(".antlib-explorer").all()
    assert len(explorers) >= 2
    for explorer in explorers:
        picture = explorer.locator("img").first
        for slider in explorer.get_by_role("slider").all():
            picture.scroll_into_view_if_needed()
            source, pixels = picture.get_attribute("src"), picture.screenshot()
            at_end = slider.input_value() == slider.get_attribute("max")
            slider.press("ArrowLeft" if at_end else "ArrowRight")
            expect(picture).not_to_have_attribute("src", source)
            assert picture.screenshot() != pixels


def test_a_fast_drag_skips_stale_frames_and_ends_on_the_right_one(page, site):
    open_page(page, f"{site}notebooks/01_array.html")
    explorer = page.locator(".antlib-explorer").first
    page.evaluate("Promise.all([...document.images].map(i => (i.loading = 'eager', i.decode())))")
    held = []
    page.route("**/frames/**", lambda route: held.append(route))
    for _ in range(30):
        explorer.get_by_role("slider").press("ArrowRight")
    assert len(held) == 1
    held.pop().continue_()
    page.unroute("**/frames/**")
    expect(explorer.locator(".antlib-readout")).to_contain_text("−31.5 dB")


@every_notebook
def test_the_download_is_the_notebook_itself(page, site, notebook):
    open_page(page, f"{site}notebooks/{notebook.stem}.html")
    with page.expect_download() as download:
        page.get_by_role("link", name="Download this notebook").click()
    assert download.value.path().read_bytes() == notebook.read_bytes()


def test_the_root_leads_to_the_welcome_page_and_search_finds_a_seminar(page, site):
    page.goto(site)
    expect(page.locator("article img").first).to_be_visible()
    page.goto(site + "search.html?q=grating")
    expect(page.locator("#search-results")).to_contain_text("Seminar 1")


def test_dark_mode_keeps_outputs_readable(page, site):
    page.emulate_media(color_scheme="dark")
    open_page(page, f"{site}notebooks/00_primer.html")
    for selector in (".antlib-verdict", ".antlib-table td", ".antlib-readout", ".antlib-title"):
        darkest_ink, lightest_paper = page.locator(selector).first.evaluate(
            """element => {
                const rgb = (e, key) => getComputedStyle(e)[key].match(/[\\d.]+/g).map(Number);
                let paper = element;
                while ((rgb(paper, "backgroundColor")[3] ?? 1) < 0.5) paper = paper.parentElement;
                const ink = Math.min(...rgb(element, "color"));
                return [ink, Math.max(...rgb(paper, "backgroundColor"))];
            }"""
        )
        assert darkest_ink - lightest_paper > 120, selector


def test_a_site_without_solutions_has_none_in_pages_downloads_or_search(browser, tmp_path):
    """Built from the primer alone, which takes a twentieth of the time."""
    shutil.copytree(ROOT / "book" / "_static", tmp_path / "book" / "_static")
    (tmp_path / "notebooks").mkdir()
    shutil.copy(NOTEBOOKS[0], tmp_path / "notebooks")
    shutil.copy(ROOT / "_config.yml", tmp_path)
    (tmp_path / "book" / "welcome.md").write_text(
        "# Hello\n\n{download}`../notebooks/00_primer.ipynb`"
    )
    toc = "format: jb-book\nroot: book/welcome\nchapters:\n- file: notebooks/00_primer"
    toc += "\n- file: notebooks/01_array"  # the primer links to it, so keep its title
    stub = nbformat.read(NOTEBOOKS[1], as_version=4)
    stub.cells = [nbformat.v4.new_markdown_cell("# Seminar 1")]
    nbformat.write(stub, tmp_path / "notebooks" / NOTEBOOKS[1].name)
    (tmp_path / "_toc.yml").write_text(toc)
    command = [sys.executable, "-m", "antlib._site.build", "--no-solutions"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")
    assert result.returncode == 0, result.stdout + result.stderr

    html = tmp_path / "_build" / "html"
    paths = [*html.rglob("00_primer.*"), html / "searchindex.js"]
    assert len(paths) == 4  # the page, two downloads and the index
    assert "laborator" in NOTEBOOKS[0].read_text("utf-8")  # only in the solution of Exercise 0.4
    for path in paths:
        text = path.read_text("utf-8")
        assert "satellit" in text
        assert "laborator" not in text
        assert "Solution</summary>" not in text
