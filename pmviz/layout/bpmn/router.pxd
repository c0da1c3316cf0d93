cimport cython

from pmviz.native cimport Floats, Int, Ints


@cython.final
cdef class LatticeRouter:
    cdef readonly Int width, height, items, wires, work
    cdef Ints x_at, y_at, row_rule, holder, outline, step
    cdef Ints box, centre, spread, parent, shape, clash, off_centre, may_enter
    cdef Ints end, bundles, side_price, bend, weight, share, pays, first_row, last_row, row_price
    cdef Ints corners, corner_count, own_cost, meeting_cost
    cdef Ints first_visit, next_visit, visitor, came_by, left_by
    cdef Ints number_of, numbered, reached, came_from, is_final
    cdef Ints heap_key, heap_state, goal_at, goal_low, goal_high
    cdef Int free_visit, heap_size, numbers, haste, crossing, overlap, touch
    cdef Int left_limit, top_limit, right_limit, bottom_limit

    # The methods without `noexcept` may grow an array, and so run out of memory.
    cpdef Int paint(self, Int item) noexcept
    cdef Int erase(self, Int item) noexcept
    cdef Int _fill(self, Int item, Int holder, bint outlined) noexcept
    cpdef Int lay(self, Int wire)
    cpdef Int lift(self, Int wire)
    cdef Int _walk(self, Int wire, Int sign)
    cdef Int _visit(self, Int wire, Int point, Int came_by, Int left_by, Int sign)
    cdef Int _grow_visits(self)
    cdef Ints _doubled(self, Ints values)
    cdef Int _meetings(self, Int wire, Int point, Int came_by, Int left_by, Int sign) noexcept
    cdef Int _meeting(self, Int wire, Int point, Int came_by, Int left_by, Int visit) noexcept
    cdef Int _heading(self, Int start, Int end) noexcept
    cdef Int _run_price(self, Int wire, Int x, Int y, Int heading) noexcept
    cdef Int _port_price(self, Int wire, Int end, Int side, Int x, Int y) noexcept
    cdef Int _port_low(self, Int item, Int side) noexcept
    cdef Int _port_high(self, Int item, Int side) noexcept
    cdef Int _aim(self, Int wire) noexcept
    cdef Int _estimate(self, Int wire, Int x, Int y, Int heading) noexcept
    cdef Int least_cost(self, Int wire) noexcept
    cdef bint is_clear(self, Int wire) noexcept
    cdef Int _admit(self, Int wire, Int allowed) noexcept
    cpdef Int find(self, Int wire, Int limit)
    cdef Int _search(self, Int wire, Int limit, bint heeds_wires)
    cdef Int _advance(self, Int wire, Int x, Int y, Int heading, Int cost, Int origin, Int limit)
    cdef Int _number(self, Int point)
    cdef bint _trace_back(self, Int wire, Int goal) noexcept
    cdef Int _push(self, Int key, Int state)
    cdef Int _pop(self) noexcept
