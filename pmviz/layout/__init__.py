"""The layout: five stages in the framework of Sugiyama, Tagawa and Toda (1981), and the layouts of rings and BPMN.

`pipeline.py` runs the stages, and each has a folder. There, `stage.py` picks the method, hands it the plain problem of
`problem.py` (`sheet.py` for `route`), and writes the result into the document. Each method has a file. `forms.py` says
which stages a ring and a BPMN model have.

Some concerns pass through several stages:

- Frames. `common/area.py` chooses the layers, `ordering/framed.py` the order, `common/borders.py` records the walls,
  and `positioning/frames.py` keeps room for the titles. Routes keep to their side of a wall within each layer.
- Lanes for object types. `common/object_types.py` says what it costs if a type's places stand apart, and both
  `ordering/reinsertion.py` and `positioning/lanes.py` lower that. Where types run in parallel branches that share
  activities, lanes cost many crossings, so the default `alpha` leaves such a type split.
- Ink. `positioning/rims.py` sizes a node for its arrowheads, `positioning/bands.py` a gap for its edges and labels, and
  `routing/spacing/` moves the lines apart. `metrics/ink.py` counts the faults that are left.
- Stubs. `layering/stubs.py` chooses them, and `document/stubs.py` makes nodes of their marks while the stages run.
- Orthogonal edges. `positioning/trunks.py`, `wiring.py` and `tracks.py` plan them, for both `positioning/straight.py`
  and `routing/orthogonal.py`. Unlike splines, they can add a few crossings to those that `order` left.
"""
