ctypedef long long Int
ctypedef long long[::1] Ints
ctypedef double[::1] Floats
