"""The XML namespaces of BPMN, and the elements for which pmviz has no symbol."""

MODEL = "http://www.omg.org/spec/BPMN/20100524/MODEL"
DIAGRAM_NAMESPACES = {
    "bpmndi": "http://www.omg.org/spec/BPMN/20100524/DI",
    "dc": "http://www.omg.org/spec/DD/20100524/DC",
    "di": "http://www.omg.org/spec/DD/20100524/DI",
}
OWN_NAMESPACE = "urn:pmviz:bpmn"
"""The attribute `frequency`, which holds the counts of a discovered model, is in this namespace."""

WITHOUT_SYMBOL = frozenset(
    ("choreographyTask", "subChoreography", "callChoreography", "conversation", "subConversation", "callConversation")
)
"""These elements of choreographies and conversations are drawn as plain boxes."""
