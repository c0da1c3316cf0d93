cimport cython
from libc.math cimport fabs, sqrt

from pmviz.layout.ordering.board cimport Board
from pmviz.native cimport Floats, Int, Ints


@cython.final
cdef class BoardSketch:
    cdef Board board
    cdef object prices, scatter
    cdef Int places, places_elsewhere, rows
    cdef double middle, width, inward, outward
    cdef Ints types, pool_end
    cdef Floats half, x, kept_x, offset, pool_mean, pool_weight, lane, lane_size

    cpdef Int draw(self)
    cdef Int redraw(self)
    cdef Int keep(self)
    cdef Int _space_rows(self)
    cdef Int _guess(self, Int vertex)
    cdef Int _relax(self, Int passes)
    cdef Int _settle(self, Int layer)
    cdef Int _measure_box(self)
    cdef Int _measure_lanes(self)
    cdef Int _cost(self)
