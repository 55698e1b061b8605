"""A real JupyterLab on loopback, started as a student starts it."""

import json
import os
import subprocess
import sys
import time
from types import SimpleNamespace

import nbformat
import pytest
from playwright.sync_api import expect

from tests.support import NOTEBOOKS

pytestmark = pytest.mark.browser
PATIENCE = 180_000  # milliseconds


@pytest.fixture(scope="module")
def lab(browser, tmp_path_factory):
    home = tmp_path_factory.mktemp("lab")
    folder = home / "мои семинары"
    private = {
        "JUPYTER_RUNTIME_DIR": str(home / "runtime"),
        "JUPYTER_CONFIG_DIR": str(home / "config"),
        "IPYTHONDIR": str(home / "ipython"),
    }
    options = ["--no-browser", "--allow-root", "--port=0", "--expose-app-in-browser"]
    offline = ["--LabApp.news_url=None", "--LabApp.extension_manager=readonly"]
    with (home / "log").open("w") as log:
        command = [sys.executable, "-m", "antlib", "lab", folder, *options, *offline]
        server = subprocess.Popen(command, env=os.environ | private, stdout=log, stderr=log)
    try:
        for _ in range(600):
            if list(home.glob("runtime/jpserver-*.html")) or server.poll() is not None:
                break
            time.sleep(0.1)
        found = list(home.glob("runtime/jpserver-*.json"))
        assert found, (home / "log").read_text()
        yield SimpleNamespace(folder=folder, **json.loads(found[0].read_text()))
    finally:
        server.terminate()
        server.wait(30)


def run_all(page, lab, name):
    page.goto(f"{lab.url}lab/tree/{name}?reset&token={lab.token}")
    idle = (
        "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status == 'idle'"
    )
    page.wait_for_function(idle, timeout=PATIENCE)
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
    cells = page.evaluate("jupyterapp.shell.currentWidget.model.toJSON().cells")
    outputs = [output for cell in cells for output in cell.get("outputs", [])]
    assert [o for o in outputs if o["output_type"] == "error" or o.get("name") == "stderr"] == []
    return cells


def show_cell(page, index):
    return page.evaluate_handle(
        """async index => {
            const notebook = jupyterapp.shell.currentWidget.content;
            await notebook.scrollToItem(index, "center");
            return notebook.widgets[index].node;
        }""",
        index,
    ).as_element()


def test_the_server_keeps_its_token_and_loopback_and_opens_the_primer(page, lab):
    assert len(lab.token) > 20
    assert lab.hostname in ("localhost", "127.0.0.1")
    page.goto(f"{lab.url}?token={lab.token}")
    expect(page.get_by_role("heading", name="Primer: reading")).to_be_visible(timeout=PATIENCE)


@pytest.mark.parametrize("notebook", NOTEBOOKS, ids=lambda path: path.stem)
def test_an_arrow_key_moves_each_explorer(page, lab, notebook):
    cells = run_all(page, lab, notebook.name)
    shown = [n for n, cell in enumerate(cells) if "widget-view" in str(cell.get("outputs"))]
    assert len(shown) >= 2
    for index in shown:
        cell = show_cell(page, index)
        picture = cell.wait_for_selector("img.widget-image")
        assert picture.get_attribute("title")
        source, pixels = picture.get_attribute("src"), picture.screenshot()
        handle = cell.wait_for_selector(".noUi-handle")
        at_end = handle.get_attribute("aria-valuenow") == handle.get_attribute("aria-valuemax")
        handle.press("ArrowLeft" if at_end else "ArrowRight")
        page.wait_for_function(
            "([img, old]) => img.src != old && img.complete", arg=[picture, source]
        )
        assert picture.screenshot() != pixels


def test_a_fast_drag_does_not_queue_stale_redraws(page, lab):
    source = """
import time
from antlib.explorers import explore
drawn = []
def slow(ax, x=0):
    time.sleep(0.5)
    drawn.append(x)
    return {"x": f"{x};", "redraws": len(drawn)}
explore(slow, x=(0, 40))
"""
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python"}}
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source)], metadata=kernel)
    nbformat.write(notebook, lab.folder / "slow.ipynb")
    run_all(page, lab, "slow.ipynb")
    page.locator(".noUi-handle").hover()
    track = page.locator(".noUi-base").bounding_box()
    page.mouse.down()
    page.mouse.move(track["x"] + track["width"] + 5, track["y"], steps=40)
    page.mouse.up()
    readout = page.locator(".widget-html", has_text="redraws")
    expect(readout).to_contain_text("x: 40;", timeout=PATIENCE)
    assert int(readout.inner_text().split()[-1]) <= 12
