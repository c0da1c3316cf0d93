from pmviz.layout.ordering.board cimport Board
from pmviz.layout.ordering.dice cimport Dice
from pmviz.layout.ordering.threader cimport Threader
from pmviz.native cimport Floats, Int, Ints
