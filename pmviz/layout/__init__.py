"""The layout: five stages in the framework of Sugiyama, Tagawa and Toda (1981), and the layouts of rings and of
BPMN.
"""
