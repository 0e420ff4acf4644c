"""What `preview=` accepts, and how previews reach the page."""

import base64
import io
import json
import math
import os
import re
import struct
import subprocess
import sys
import threading
import time
import tracemalloc

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from PIL import Image, ImageOps

import pprwidget as ppr
from pprwidget.graph.graph import data_of
from pprwidget.widget.previews import loading as previews
from pprwidget.widget.previews import thumbnails
from pprwidget.widget.previews.thumbnails import MAX_CHARACTERS, MAX_SIDE, encode_preview
from pprwidget.widget.serialization import unpacked

NOVEL = ppr.datasets.les_miserables()
RAMP = np.arange(256, dtype=np.uint8).reshape(16, 16)
COLOURS = np.dstack([RAMP, RAMP.T, 255 - RAMP])


def pixels(preview):
    return np.asarray(Image.open(io.BytesIO(base64.b64decode(preview["image"].split(",")[1]))))


def as_file(image, kind, **options):
    Image.fromarray(image).save(stream := io.BytesIO(), kind, **options)
    return stream.getvalue()


def replies(explorer, message):
    sent = []
    explorer.send = sent.append
    explorer._receive(None, message, [])
    return sent


def fetch(explorer, nodes, until=None):
    """Ask as the page does, until the previews of `until`, or else all, have come."""
    got, deadline = {}, time.monotonic() + 60
    while not got.keys() >= set(until or nodes):
        assert time.monotonic() < deadline
        [reply] = replies(
            explorer, {"type": "previews", "nodes": [n for n in nodes if n not in got]}
        )
        got |= {int(node): preview for node, preview in reply["previews"].items()}
    return got


def saved_state(explorer, file):
    explorer.save_html(file)
    return json.loads(re.search(r'id="ppr-state">(.*?)</script>', file.read_text("utf-8"))[1])


@pytest.fixture
def explore():
    opened = []

    def explore(*arguments, **options):
        opened.append(ppr.PathExplorer(*arguments, **options))
        return opened[-1]

    yield explore
    for each in opened:
        each.close()


@pytest.mark.parametrize(
    "image",
    [
        COLOURS,
        COLOURS / 255,
        COLOURS.astype(np.float32),
        COLOURS.astype(np.uint16) * 257,
        COLOURS / 127.5 - 1,
        np.moveaxis(COLOURS, 2, 0),
        np.dstack([COLOURS, np.full_like(RAMP, 255)]),
        np.dstack([COLOURS / 255, np.ones((16, 16))]),
        Image.fromarray(COLOURS),
        as_file(COLOURS, "png"),
    ],
    ids=lambda image: f"{getattr(image, 'dtype', type(image).__name__)}",
)
def test_every_form_of_an_image_gives_the_same_pixels(image):
    assert (pixels(encode_preview(image)) == COLOURS).all()


def test_grey_images_fill_the_scale_unless_they_fit_a_usual_one():
    def greys(values, dtype):
        return pixels(encode_preview(np.array([values], dtype)))[0, :, 0].tolist()

    assert greys([0, 4, 16], float) == greys([0, 4, 16], np.uint8) == [0, 64, 255]
    assert greys([0, 100], np.uint8) == [0, 100]
    assert greys([0, 0.4, np.nan, np.inf], float) == [0, 102, 0, 255]
    assert greys([False, True], bool) == [0, 255]
    assert greys([0, 0], int) == [0, 0]
    deep = pixels(encode_preview(as_file(RAMP.astype(np.uint16) * 257, "png")))
    assert (deep[:, :, 0] == RAMP).all()


def test_a_large_image_is_made_small_and_upright_and_the_original_is_kept(tmp_path):
    wide = np.zeros((1500, 3000, 3), np.uint8)
    wide[:, :1500, 0] = 255
    (exif := Image.Exif())[0x0112] = 6  # the camera was turned
    (file := tmp_path / "photo.jpg").write_bytes(as_file(wide, "jpeg", exif=exif))
    for source in (wide, original := Image.fromarray(wide), as_file(wide, "jpeg")):
        small = pixels(preview := encode_preview(source))
        assert small.shape == (MAX_SIDE // 2, MAX_SIDE, 3)
        assert small[40, 20, 0] > 240 > 15 > small[40, -20, 0]
        assert len(preview["image"]) < 5000
    assert original.size == (3000, 1500)
    assert pixels(encode_preview(file)).shape == (MAX_SIDE, MAX_SIDE // 2, 3)


@pytest.mark.parametrize("mode", ["L", "P", "LA", "RGBA", "CMYK", "I;16", "F"])
def test_reducing_in_strips_gives_what_reducing_the_whole_does(mode):
    ramp = np.add.outer(np.arange(803), np.arange(1201)) // 8
    image = Image.fromarray(ramp.astype(np.uint8))
    expected = np.asarray(image.resize((MAX_SIDE, 128)), int)
    image = Image.fromarray(ramp.astype(np.uint16) * 257) if mode == "I;16" else image.convert(mode)
    assert np.abs(pixels(encode_preview(image))[:, :, 0] - expected).max() < 16


@pytest.mark.parametrize("kind", ["png", "tiff"])
@pytest.mark.parametrize("orientation", range(1, 9))
def test_every_orientation_is_followed(kind, orientation):
    (exif := Image.Exif())[0x0112] = orientation
    file = as_file(COLOURS[:8], kind, exif=exif)
    expected = ImageOps.exif_transpose(Image.open(io.BytesIO(file)))
    np.testing.assert_array_equal(pixels(encode_preview(file)), expected)


# It says that the camera was turned, and has text where a resolution should be.
MISTYPED = struct.pack("<4sIHHHIIHHI4sI", b"II*\0", 8, 2, 0x112, 3, 1, 6, 0x11A, 2, 2, b"x", 0)


@pytest.mark.parametrize("kind", ["png", "webp", "jpeg"])
@pytest.mark.parametrize(
    ("exif", "shape"), [(b"not TIFF data", (8, 16)), (b"II*\0", (8, 16)), (MISTYPED, (16, 8))]
)
def test_bad_exif_does_not_fail_a_sound_image(kind, exif, shape):
    file = as_file(COLOURS[:8], kind, exif=b"Exif\0\0" + exif)
    assert pixels(encode_preview(file)).shape[:2] == shape


def test_an_image_that_is_cut_short_still_fails():
    with pytest.raises(OSError, match="truncated"):
        encode_preview(as_file(np.tile(COLOURS, (9, 9, 1)), "png", compress_level=0)[:9000])


PEAK_MEMORY = """
import pathlib, re, sys
from concurrent.futures import ThreadPoolExecutor
from pprwidget.widget.previews.thumbnails import encode_preview

def peak():
    return 1024 * int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])

before = peak()
list(ThreadPoolExecutor(6).map(encode_preview, [pathlib.Path(sys.argv[1])] * 6))
print(peak() - before)
"""


@pytest.mark.skipif(not os.path.exists("/proc/self/status"), reason="needs Linux's peak memory")
def test_large_images_are_decoded_one_at_a_time_and_never_copied(tmp_path):
    Image.new("RGBA", (4000, 3000), "red").save(file := tmp_path / "large.png", compress_level=1)
    environment = os.environ | {"MALLOC_ARENA_MAX": "1"}  # or each thread keeps some freed memory
    growth = subprocess.check_output([sys.executable, "-c", PEAK_MEMORY, file], env=environment)
    assert int(growth) < 1.8 * 4 * 4000 * 3000


def test_no_more_is_read_while_a_large_image_is_decoded_unless_that_hangs(monkeypatch):
    monkeypatch.setattr(previews, "_SLOW", 0)
    monkeypatch.setattr(previews, "_SLOW_DECODING", math.inf)
    large, asked = Image.new("L", (2000, 1000)), set()
    graph = data_of(ppr.Graph(nx.path_graph(2)))
    source = previews.preview_source(graph, lambda n: asked.add(n) or [large, "text"][n])
    loader = previews.PreviewLoader(source)
    with thumbnails.DECODING_LARGE:
        assert [loader.fetch([0, 1]) for _ in range(3)] == [{}] * 3
        assert 1 not in asked
        monkeypatch.setattr(previews, "_SLOW_DECODING", 0)
        assert {1: {"text": "text"}} in (loader.fetch([0, 1]) for _ in range(1000))


def test_text_stays_text():
    for words in (
        "<img src=x>",
        "https://example.invalid/a.png",
        "data:image/png;base64,AA",
        "a.png",
    ):
        assert encode_preview(words) == {"text": words}
    assert len(encode_preview("long " * 10_000)["text"]) == MAX_CHARACTERS
    assert encode_preview(np.int64(7)) == {"text": "7"}
    assert encode_preview(None) == encode_preview(np.nan) == encode_preview(pd.NA) == {}


def test_each_kind_of_source_gives_the_node_its_own_preview(explore):
    names = ["d", "a", "c", "b"]
    notes = pd.DataFrame({"note": [name * 3 for name in names]}, index=names)
    graph = ppr.Graph.from_vectors(np.arange(4.0)[:, None], k=2, labels=names, nodes=notes)
    shuffled = notes["note"].sort_index()
    sources = ("note", lambda name: name * 3, shuffled, shuffled.to_dict(), list(notes["note"]))
    for source in sources:
        got = fetch(explore(graph, "a", preview=source), [0, 1, 2, 3])
        assert [got[node]["text"] for node in range(4)] == ["ddd", "aaa", "ccc", "bbb"]


def test_a_mapped_array_is_not_copied_and_its_images_share_one_scale(explore, tmp_path):
    images = np.lib.format.open_memmap(tmp_path / "images.npy", "w+", np.float32, (77, 400, 400))
    images[0], images[1] = 16, 4
    explore(NOVEL, "Myriel")  # so that compiling is not traced
    tracemalloc.start()
    try:
        got = fetch(explore(NOVEL, "Myriel", preview=images), [0, 1])
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < images.nbytes / 4
    assert [pixels(got[node]).max() for node in (0, 1)] == [255, 64]


def test_a_lazy_array_is_read_only_where_the_page_looks(explore):
    read = []

    class Lazy:
        shape = (77, 16, 16)

        def __getitem__(self, at):
            read.append(at)
            return RAMP

    explorer = explore(NOVEL, "Myriel", preview=Lazy())
    assert not read
    fetch(explorer, [5, 9])
    assert read == [5, 9]


def test_a_preview_that_fails_or_hangs_spoils_no_other(explore):
    release = threading.Event()
    odd = {1: lambda: 1 / 0, 2: lambda: b"junk", 3: lambda: (RAMP, 3), 4: lambda: np.ones(64)}
    odd[0] = lambda: release.wait(60) and "late"
    explorer = explore(nx.path_graph(8), 0, preview=lambda n: odd.get(n, lambda: "fine")())
    got = fetch(explorer, range(7), until=range(1, 7))
    assert 0 not in got
    assert got[5] == got[6] == {"text": "fine"}
    for node, cause in enumerate(["ZeroDivision", "not a PNG", "a tuple", "shape (64,)"], 1):
        assert cause in got[node]["error"]
    release.set()
    assert fetch(explorer, [0]) == {0: {"text": "late"}}


@pytest.mark.parametrize(
    ("preview", "error", "message"),
    [
        ("abstract", ValueError, "'abstract' is not an attribute"),
        (np.zeros((76, 8, 8)), ValueError, "76 items, but the graph has 77"),
        (np.zeros((77, 64)), ValueError, "Reshape flat rows"),
        (np.zeros((77, 8, 8), complex), ValueError, "complex128"),
        (pd.Series(["a"] * 77), ValueError, "names no node"),
        (pd.DataFrame({"a": range(77)}), TypeError, "a DataFrame"),
        (2.5, TypeError, "a float"),
    ],
)
def test_a_bad_preview_is_refused_with_its_cause(preview, error, message):
    with pytest.raises(error, match=message):
        ppr.PathExplorer(NOVEL, "Myriel", preview=preview)


def test_a_saved_page_holds_the_previews_of_its_sets_first(explore, tmp_path, monkeypatch):
    file = tmp_path / "page.html"
    explorer = explore(NOVEL, "Gavroche", preview=lambda name: name.ljust(86))
    explorer.keep("rebels")
    explorer.seeds = "Myriel"
    held = {each["text"].strip() for each in saved_state(explorer, file)["previews"].values()}
    assert held >= {*explorer.community.nodes, *explorer.kept["rebels"].nodes}

    monkeypatch.setattr(previews, "MAX_SAVED_BYTES", 100 * explorer.community.size)
    with pytest.warns(UserWarning, match=r"lacks \d+ of the \d+ previews .* MB allow"):
        held = saved_state(explorer, file)["previews"]
    assert {each["text"].strip() for each in held.values()} == set(explorer.community.nodes)
    assert saved_state(explore(NOVEL, "Myriel"), file)["previews"] is None


def test_saving_gives_up_on_a_preview_that_hangs(explore, tmp_path, monkeypatch):
    release = threading.Event()

    def preview(name):
        if name == "Myriel":
            raise OSError("a private path")
        return release.wait(60) if name == "Napoleon" else name

    monkeypatch.setattr(previews, "MAX_SAVING_TIME", 3)
    with pytest.warns(UserWarning, match=r"lacks 1 of the \d+ previews .* 3 seconds"):
        held = saved_state(explore(NOVEL, "Myriel", preview=preview), tmp_path / "page.html")
    release.set()
    assert {"error": "OSError"} in held["previews"].values()


def placed(explorer):
    scene = explorer._scene
    points = unpacked(scene["coordinates"]).reshape(-1, 2)
    return points[np.argsort(unpacked(scene["nodes"]))], scene["isMap"]


@pytest.mark.parametrize("names", [("lat", "lon"), ("Latitude", "Longitude"), ("lat", "lng")])
@pytest.mark.parametrize("west", [10.0, 179.99, -0.01])
def test_latitude_and_longitude_give_a_map_that_keeps_shapes(explore, names, west):
    # At 60 degrees north, a degree of longitude is half as long as one of latitude.
    east = (west + 0.02 + 180) % 360 - 180
    table = pd.DataFrame([(60, west), (60, east), (60.01, west), (91, 0)], columns=names)
    clique = nx.complete_graph(4)
    for explorer in (explore(ppr.Graph(clique, nodes=table), 0), explore(clique, 0, pos=table)):
        (corner, eastern, northern, invalid), is_map = placed(explorer)
        assert is_map
        assert eastern - corner == pytest.approx([0.02, 0])
        assert northern - corner == pytest.approx([0, 0.02], rel=1e-3)
        assert np.isnan(invalid).all()


def test_x_and_y_come_before_latitude_and_longitude(explore):
    table = pd.DataFrame({"lat": [5, 6], "lon": [7, 8], "x": [1, 2], "y": [3, 4]})
    points, is_map = placed(explore(ppr.Graph(nx.path_graph(2), nodes=table), 0))
    assert (points.tolist(), is_map) == ([[1, 3], [2, 4]], False)


def test_a_pasted_or_typed_seed_that_was_trimmed_away_is_named_as_such(explore):
    explorer = explore(NOVEL.subgraph(max_degree=30), None)
    [notice] = replies(explorer, {"type": "paste", "text": "Fantine, valjean, Labarre, Nobody"})
    assert notice["text"] == (
        "Took 1 seed. Trimmed away by subgraph(max_degree=30): valjean. "
        "Left without edges by subgraph(max_degree=30): Labarre. Not found: Nobody."
    )
    [matches] = replies(explorer, {"type": "search", "query": "Valjean"})
    assert matches["why"] == "Trimmed away by subgraph(max_degree=30)"
