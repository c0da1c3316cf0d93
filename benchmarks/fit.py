"""What `pmviz fit` shows of each public log on a slide, and whether that meets the targets.

The command reads the discovered map, so the time of reading the log is not in its time. Name some logs to run only
those. The exit code is 1 if a target is missed.
"""

import resource
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

from support import PMVIZ, SHARED

import pmviz

SLIDE = 1600, 900
MOST_ACTIVITIES = 60
LOGS = {
    "Road Traffic": "xes/Road_Traffic_Fine_Management_Process.xes.gz",
    "Purchasing": "csv/PurchasingExample.csv",
    "Helpdesk": "xes/Helpdesk.xes.gz",
    "receipt": "csv/receipt.parquet",
    "ExampleLog": "csv/ExampleLog.csv",
    "BPIC2012": "xes/BPIC2012.xes.gz",
    "Sepsis": "xes/Sepsis.xes.gz",
    "BPIC2013": "xes/BPIC2013_incidents.xes.gz",
    "BPIC2020 Domestic": "xes/BPIC2020_DomesticDeclarations.xes.gz",
    "Pizza": "csv/celonis_Pizza_Event.csv",
    "patients": "csv/bupar_patients.csv",
    "running example": "xes/running-example.xes",
    "Production": "xes/Production.xes.gz",
    "BPIC2020 Permit": "xes/BPIC2020_PermitLog.xes.gz",
    "BPIC2015": "xes/BPIC2015_1.xes.gz",
    "BPIC2011": "xes/BPIC2011_Hospital_log.xes.gz",
}


class Slide(NamedTuple):
    names: float
    """The size of the smallest name, in pixels."""
    flow: float
    paths_a_node: float


def cpu_seconds(*arguments: object) -> float:
    """Of the whole process. Unlike the wall time, it hardly depends on the load."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run([PMVIZ, *map(str, arguments)], capture_output=True, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def names_and_page_used(document: pmviz.Document) -> tuple[float, float]:
    """The size of the smallest name and the share of the slide that the picture covers, both read off the SVG."""
    root = ElementTree.fromstring(pmviz.render(document))
    zooms = [side / float(root.attrib[name]) for side, name in zip(SLIDE, ("width", "height"), strict=True)]
    boxes = (group for group in root.iterfind(".//{*}g") if "activity" in group.get("class", "").split())
    names = (box.find(".//{*}text") for box in boxes)
    return min(zooms) * min(float(name.attrib["font-size"]) for name in names if name is not None), min(zooms) / max(
        zooms
    )


def flow_shown(fitted: pmviz.Document, whole: pmviz.Document) -> float:
    true = {(edge["source"], edge["target"]): edge["frequency"] for edge in whole.edges}
    shown = sum(min(edge["frequency"], true.get((edge["source"], edge["target"]), 0)) for edge in fitted.edges)
    return shown / sum(true.values())


def meets_targets(slides: list[Slide]) -> bool:
    names, flows, paths = zip(*slides, strict=True)
    targets = {
        f"least names {min(names):.1f} px (14 or more)": min(names) >= 14,
        f"mean names {statistics.mean(names):.1f} px (16.5 or more)": statistics.mean(names) >= 16.5,
        f"least flow {min(flows):.1%} (89% or more)": min(flows) >= 0.89,
        f"mean flow {statistics.mean(flows):.1%} (95% or more)": statistics.mean(flows) >= 0.95,
        f"mean paths for each node {statistics.mean(paths):.2f} (2.2 or fewer)": statistics.mean(paths) <= 2.2,
    }
    print(f"\nOn the {len(slides)} logs of up to {MOST_ACTIVITIES} activities:")
    for text, is_met in targets.items():
        print(f"- {text}{'' if is_met else ', MISSED'}")
    return all(targets.values())


def main(logs: list[str]) -> int:
    print("| log | activities | set aside | paths | flow shown | names | crossings | columns | page used | time |")
    print("|---|---|---|---|---|---|---|---|---|---|")
    slides = []
    with tempfile.TemporaryDirectory() as folder:
        whole_file, fitted_file = Path(folder, "whole.json"), Path(folder, "fitted.json")
        for log in logs:
            whole = pmviz.discover(SHARED / "data" / LOGS[log])
            pmviz.write(whole, whole_file)
            seconds = cpu_seconds("fit", whole_file, "-o", fitted_file)
            fitted = pmviz.read(fitted_file)
            aside = [node["id"] for node in fitted.fields.get("view", {}).get("extracted", {}).get("nodes", ())]
            flow = flow_shown(fitted, pmviz.extract_node(whole, *aside) if aside else whole)
            names, page_used = names_and_page_used(fitted)
            if len(whole.nodes) - 2 <= MOST_ACTIVITIES:
                slides.append(Slide(names, flow, len(fitted.edges) / len(fitted.nodes)))
            print(
                f"| {log} | {len(fitted.nodes) - 2} of {len(whole.nodes) - 2} | {len(aside)} "
                f"| {len(fitted.edges)} of {len(whole.edges):,} | {flow:.1%} | {names:.1f} px "
                f"| {pmviz.metrics(fitted).fields['metrics']['crossings']} "
                f"| {fitted.fields['fit']['layout'].get('columns', 1)} | {page_used:.0%} | {seconds:.1f} s |",
                flush=True,
            )
    return 0 if not slides or meets_targets(slides) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:] or list(LOGS)))
