"""A few lines of each format, with as many of its features as fit."""

MODELS_AND_LOGS = {
    "log.xes": """<?xml version="1.0" encoding="UTF-8"?>
<log xmlns="http://www.xes-standard.org/"><string key="concept:name" value="Repairs"/>
<global scope="event"><string key="concept:name" value="unnamed"/></global>
<classifier name="Activity" keys="concept:name lifecycle:transition"/>
<trace><string key="concept:name" value="1"/>
<event><string key="concept:name" value="Open"/><date key="time:timestamp" value="2024-01-31T08:00:00.5+01:00"/></event>
<event><string key="concept:name" value="Prüfen"/><string key="lifecycle:transition" value="complete"/>
<date key="time:timestamp" value="2024-01-31T09:00:00Z"/><list key="parts"><int key="n" value="2"/></list></event>
</trace></log>""",
    "log.csv": """case,activity,start,end
1,Open,2024-01-31T08:00:00.5+01:00,2024-01-31 08:30
1,"Check, twice",2024-01-31T09:00:00Z,2024-01-31 09:30
2,Prüfen,2024-02-01T08:00:00Z,2024-02-01 08:30
""",
    "local-log.csv": "Case ID;Activity;Timestamp\n1;Open;31.1.24 8:05\n1;Close;1.2.24 14:30\n2;Open;2.2.24 9:00\n",
    "ocel2.json": """{"objectTypes": [{"name": "order", "attributes": []}], "eventTypes": [{"name": "pay"}],
"objects": [{"id": "o1", "type": "order"}],
"events": [{"id": "e1", "type": "pay", "time": "2024-01-31T08:00:00Z",
"relationships": [{"objectId": "o1", "qualifier": "for"}]}]}""",
    "ocel1.json": """{"ocel:objects": {"o1": {"ocel:type": "order", "ocel:ovmap": {}}}, "ocel:events":
{"e1": {"ocel:activity": "pay", "ocel:timestamp": "2024-01-31 08:00:00", "ocel:omap": ["o1"]}}}""",
    "net.pnml": """<?xml version="1.0" encoding="UTF-8"?>
<pnml><net id="n"><name><text>Turn & mill</text></name><page id="a">
<place id="p"><initialMarking><text>2</text></initialMarking></place><place id="q"/>
<transition id="t"><name><text>Drill</text></name><toolspecific activity="$invisible$"/></transition>
<page id="b"><referencePlace id="r" ref="p"/>
<arc id="1" source="r" target="t"><inscription><value>Default,3</value></inscription><type value="reset"/></arc>
</page><arc id="2" source="t" target="q"/></page>
<finalmarkings><marking><place idref="q"><text>1</text></place></marking></finalmarkings></net></pnml>""",
    "net.json": """{"name": "Shop", "places": [{"name": "p", "objectType": "order", "initial": true}],
"transitions": [{"name": "t", "label": "Pay", "silent": false}],
"arcs": [{"source": "p", "target": "t", "weight": 2, "variable": true}]}""",
    "operations.csv": 'id,label,status,predecessors\n10,Cut,done,\n20,Löten,running,10\n30,"Paint, dry",,"10,20"\n',
    "operations.json": """[{"id": 10, "label": "Cut", "status": "done", "predecessors": []},
{"id": 20, "label": "Weld", "description": "Jig A", "predecessors": [10]}]""",
    "edges.csv": 'source,target,label\nCut,Weld,first\nWeld,Paint,"a, b"\n',
    "plan.dot": r"""strict digraph "plan" { // a comment
  rankdir=LR; node [shape=box]
  a [label="Cut\n\"tubes\"" + "!", status=done]; b [label=<<b>Weld</b><br/>&amp;>]
  a:e -> {b c} -> 1.5 [label="\N"]; /* another */ subgraph cluster_x { d, e }
}""",
    "plan.graphml": """<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="http://www.yworks.com/xml/graphml">
<key id="l" for="node" attr.name="label" attr.type="string"/><key id="y" for="node" yfiles.type="nodegraphics"/>
<key id="w" for="edge" attr.name="weight" attr.type="double"><default>1</default></key>
<key id="f" for="node" attr.name="fixed" attr.type="boolean"><default>false</default></key>
<graph edgedefault="directed"><node id="a"><data key="l">Cut</data><data key="f">true</data></node>
<node id="b" yfiles.foldertype="group"><graph><node id="c"/></graph>
<data key="y"><y:ShapeNode><y:Geometry x="1" y="2"/><y:NodeLabel>Weld</y:NodeLabel></y:ShapeNode></data></node>
<edge id="1" source="a" target="b"><data key="w">2.5</data></edge></graph></graphml>""",
    "wfcommons.json": """{"name": "plan", "workflow": {"specification": {"tasks": [
{"name": "Cut", "id": "a", "parents": [], "children": ["b"]}, {"name": "Weld", "id": "b", "parents": ["a"]}]}}}""",
}

STATUSES = {
    "statuses.csv": 'id,status\n10,done\n20,"in progress"\n30,\n',
    "statuses.json": '{"10": "done", "20": "in progress", "30": null}',
    "status-rows.json": '{"rows": [{"id": 10, "status": "done"}, {"id": "20", "status": null}]}',
}
