from pmviz.layout.bpmn.moves cimport Mover
from pmviz.layout.bpmn.router cimport LatticeRouter
from pmviz.layout.common.xorshift cimport Xorshift
from pmviz.native cimport Int, Ints
