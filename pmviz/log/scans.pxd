from pmviz.native cimport Chars, Int, Ints
