cimport cython

from pmviz.native cimport Int


@cython.final
cdef class Count:
    cdef readonly object frequency, cases
    cdef Int _last_variant

    cdef add(self, Int variant, object cases)


@cython.final
cdef class EdgeCount:
    cdef readonly Count steps, direct_steps, indirect_steps


@cython.final
cdef class NodeCount:
    cdef readonly Count events
    cdef dict edges_from


@cython.final
cdef class MapCounts:
    cdef readonly dict nodes, edges
    cdef Int _variant

    @cython.locals(start=Int, stop=Int, at=Int, node=NodeCount, edge=EdgeCount)
    cpdef add(self, object cases, object activities, tuple visits, object stretches)


@cython.locals(at=Int)
cdef list _which_follow_directly(object activities, tuple visits)
