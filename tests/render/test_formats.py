import io
import os
import pty
import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image

from pmviz.document.json_text import to_json
from pmviz.errors import PmvizError
from pmviz.render.picture import render
from tests.drawings import drawing, node, small_map, small_net
from tests.support import EXAMPLES, pmviz

NET = to_json(small_net())
SIGNATURES = {"svg": b"<svg", "png": b"\x89PNG", "pdf": b"%PDF"}


def image(data):
    return Image.open(io.BytesIO(data))


@pytest.mark.parametrize("format", SIGNATURES)
def test_the_name_picks_the_format_and_the_bytes_never_change(format, tmp_path):
    path = tmp_path / f"net.{format.upper()}"
    pmviz("render", "-o", path, stdin=NET)  # in this process, which has another hash seed
    again = pmviz("render", "--format", format, stdin=NET, env={"PYTHONHASHSEED": "2", "TZ": "JST-9", "LC_ALL": "C"})
    assert again.stdout.startswith(SIGNATURES[format]) and again.stdout == path.read_bytes()


def test_a_log_is_drawn_in_one_step():
    log = EXAMPLES / "claims.csv"
    assert b'class="node activity"' in pmviz("render", log).stdout


def test_scale_multiplies_the_pixels_and_the_page_is_opaque():
    single, double = image(render(small_map(), format="png", scale=1)), image(render(small_map(), format="png"))
    assert double.size == (2 * single.width, 2 * single.height)
    assert double.convert("RGBA").getpixel((0, 0)) == (255, 255, 255, 255)


def test_a_tall_drawing_is_scaled_down_unless_a_scale_was_asked_for():
    tall = drawing([node("a", 0, 0), node("b", 0, 400_000)])
    result = pmviz("render", "--format", "png", stdin=to_json(tall))
    assert 30_000 < image(result.stdout).height <= 32_767 and b"scale 0.081" in result.stderr
    with pytest.raises(PmvizError, match=r"limit is 32,767(.|\n)*--scale 0.081 or less"):
        render(tall, format="png", scale=1)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--scale", "0", "--format", "png"], b"above 0"),
        (["--scale", "nan", "--format", "png"], b"above 0"),
        (["--scale", "2"], b"only a PNG"),
        (["--color", "item"], b"TYPE=COLOR"),
        (["--color", "item=blurple"], b"not a colour"),
        (["-o", "net.jpg"], b"does not write .jpg"),
    ],
)
def test_bad_options_exit_with_2(arguments, message):
    assert message in pmviz("render", *arguments, stdin=NET, expect=2).stderr


def test_binary_output_to_a_terminal_is_refused():
    reader, terminal = pty.openpty()
    command = [sys.executable, "-m", "pmviz", "render", "--format", "pdf"]
    result = subprocess.run(command, input=NET, stdout=terminal, stderr=subprocess.PIPE, timeout=60)
    os.close(reader)
    os.close(terminal)
    assert result.returncode == 2 and b"-o picture.pdf" in result.stderr


def test_without_libcairo_svg_works_and_png_says_what_to_install(tmp_path):
    (tmp_path / "cairocffi.py").write_text("raise OSError('no library called \"cairo-2\" was found')")
    env = {"PYTHONPATH": str(tmp_path)}
    assert b"#008080" in pmviz("render", "--color", "item=teal", stdin=NET, env=env).stdout
    assert b"libcairo2" in pmviz("render", "--format", "png", stdin=NET, env=env, expect=1).stderr


def test_a_missing_glyph_is_reported():
    with pytest.warns(UserWarning, match="no font was found"):
        render(drawing([node("\U0010fffd", 0, 0)]), format="png")


def test_text_fits_its_box_where_the_only_font_is_dejavu(tmp_path):
    font = next(Path("/usr/share/fonts").rglob("DejaVuSans.ttf"), None)
    if font is None:
        pytest.skip("needs DejaVu Sans")
    (tmp_path / font.name).symlink_to(font)
    config = tmp_path / "fonts.conf"
    config.write_text(f"<fontconfig><dir>{tmp_path}</dir><cachedir>{tmp_path}</cachedir></fontconfig>")
    document = drawing([node("Notify the first credit institution of little titles", 0, 0, width=280)])
    arguments = "render", "--format", "png", "--scale", "1"
    png = pmviz(*arguments, stdin=to_json(document), env={"FONTCONFIG_FILE": str(config)}).stdout
    # A strip through the box, clear of its top and bottom: the darkest ink outside is none at all.
    strip = image(png).convert("L").crop((0, 28, 320, 48))
    darkest = [strip.crop((left, 0, right, 20)).getextrema()[0] for left, right in ((0, 18), (30, 290), (302, 320))]
    assert darkest[0] == darkest[2] == 255 and darkest[1] < 100
