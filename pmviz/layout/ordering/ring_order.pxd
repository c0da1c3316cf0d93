from pmviz.layout.ordering.dice cimport Dice
from pmviz.native cimport Floats, Int, Ints
