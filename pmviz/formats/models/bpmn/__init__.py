"""BPMN 2.0: the model and the diagrams of a file, and the document that they make.

Where an author's coordinates are real, they tell what the model does not: the order of pools and lanes, the lane of a
node that none names, and what a group surrounds. A diagram whose shapes all lie at one spot only gives their sizes, and
says which subprocesses are open. If one of several diagrams has no coordinates, all are laid out anew.

Editors leave references to deleted elements behind, so those get a warning. It is an error only if a flow, a drawn
association or a boundary event names an end or a host that is not in the file.
"""
