from pmviz.layout.ordering.board cimport Board
from pmviz.layout.common.xorshift cimport Xorshift
from pmviz.layout.ordering.edge_insertion cimport EdgeInserter
from pmviz.layout.ordering.sketch cimport BoardSketch
from pmviz.native cimport Floats, Int, Ints
