from pmviz.native cimport Floats, Int, Ints
