cimport cython

from pmviz.layout.bpmn.router cimport LatticeRouter
from pmviz.layout.common.xorshift cimport Xorshift
from pmviz.native cimport Int, Ints


@cython.final
cdef class Mover:
    cdef LatticeRouter router
    cdef Xorshift random
    cdef Ints box, moved, is_moved, gathered, is_gathered
    cdef Ints solids, frames, first_row, last_row, first_member, member, first_wire, wire, first_rule, rule
    cdef Int count, group_size
    cdef bint keeps_columns, drags, are_frames_stale

    cdef bint propose(self) noexcept
    cdef Int clear(self) noexcept
    cdef bint _nudge(self, Int item) noexcept
    cdef bint _jump(self, Int item) noexcept
    cdef bint _move_run(self, Int item) noexcept
    cdef bint _move_branch(self, Int item) noexcept
    cdef bint _flip_branch(self, Int item) noexcept
    cdef Int _either_way(self) noexcept
    cdef Int _row(self, Int item) noexcept
    cdef Int _neighbour(self, Int item) noexcept
    cdef Int _other_end(self, Int wire, Int item) noexcept
    cdef Int _gather(self, Int item) noexcept
    cdef Int _gather_run(self, Int item, bint leftward, bint rightward) noexcept
    cdef Int _gather_branch(self, Int item, Int row, Int side, Int most) noexcept
    cdef Int _take_gathered(self, Int dx, Int dy) noexcept
    cdef Int _take(self, Int item, Int dx, Int dy) noexcept
    cdef Int _mirror(self, Int item, Int row, Int dy) noexcept
    cdef Int _note(self, Int item) noexcept
    cdef Int _fit_frames(self) noexcept
    cdef bint _settle(self, Int dx, Int dy) noexcept
    cdef bint _are_apart(self) noexcept
    cdef bint _make_way(self, Int item, Int dx, Int dy) noexcept
    cdef bint _overlap(self, Int one, Int other) noexcept
