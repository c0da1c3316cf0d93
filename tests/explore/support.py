"""A small log with awkward names, a server in a thread, and a shell to run a pipeline in."""

import csv
import subprocess
import threading
from contextlib import contextmanager

from pmviz.explore.loading import Loader
from pmviz.explore.server import Server
from pmviz.explore.status_file import StatusFile
from tests.warm_program import warm_pmviz

HTML = '</script><img src=x onerror="document.title=1"><b>bold'
DASHED, QUOTED = "--help", 'it\'s "$HOME" `id` | a\\b'
_CASES = [["Open", DASHED, QUOTED, "Close"]] * 3 + [["Open", HTML, DASHED, "Close"]] * 2 + [["Open", QUOTED, QUOTED]]


def awkward_log(path):
    with open(path, "w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["case", "activity", "timestamp"])
        for case, activities in enumerate(_CASES):
            writer.writerows([f"c{case}", name, f"2024-03-0{i + 1} 10:00"] for i, name in enumerate(activities))
    return path


@contextmanager
def serving(path, status=None, port=0, **reading):
    with Server(Loader(str(path), reading, status and StatusFile(str(status))), port) as server:
        thread = threading.Thread(target=server.serve_forever, args=[0.01])
        thread.start()
        try:
            yield server
        finally:
            server.shutdown()
            thread.join()


def run_pipeline(text, folder):
    """The picture that the shell commands write."""
    for old in folder.glob("*.svg"):
        old.unlink()
    result = subprocess.run(["bash", "-eo", "pipefail", "-c", warm_pmviz() + text], cwd=folder, capture_output=True)
    assert result.returncode == 0, result.stderr.decode()
    [picture] = folder.glob("*.svg")
    return picture.read_bytes()
