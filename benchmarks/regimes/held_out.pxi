# The equations of the held-out systems, in the forms of flows.pxi, maps.pxi and neurons.pxi.


cdef Derivative held_out_equations_of(str name) except NULL:
    return equations_of(name)
