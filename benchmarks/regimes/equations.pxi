# The equations of the tuning systems, besides those that the accuracy benchmark has.

from libc.math cimport M_PI

include "flows.pxi"
include "maps.pxi"
include "neurons.pxi"


cdef Derivative equations_of(str name) except NULL:
    if name == "rotor":
        return rotor
    if name == "forced_brusselator":
        return forced_brusselator
    if name == "langford":
        return langford
    if name == "van_der_pol_pair":
        return van_der_pol_pair
    if name == "mackey_glass":
        return mackey_glass
    if name == "rucklidge":
        return rucklidge
    if name == "arneodo":
        return arneodo
    if name == "repressilator":
        return repressilator
    if name == "seasonal_predation":
        return seasonal_predation
    if name == "kuznetsov":
        return kuznetsov
    if name == "beta_cell":
        return beta_cell
    if name == "ikeda_delay":
        return ikeda_delay
    if name == "weak_van_der_pol":
        return weak_van_der_pol
    if name == "henon_heiles":
        return henon_heiles
    if name == "chen":
        return chen
    if name == "anishchenko":
        return anishchenko
    if name == "ueda":
        return ueda
    if name == "jansen_rit":
        return jansen_rit
    if name == "duffing_ring":
        return duffing_ring
    if name == "torus_circuit":
        return torus_circuit
    if name == "moore_spiegel":
        return moore_spiegel
    if name == "double_pendulum":
        return double_pendulum
    if name == "blowflies":
        return blowflies
    if name == "logistic":
        return logistic
    if name == "henon":
        return henon
    if name == "circle":
        return circle
    if name == "steep_circle":
        return steep_circle
    if name == "delayed_logistic":
        return delayed_logistic
    if name == "logistic_pair":
        return logistic_pair
    if name == "ricker":
        return ricker
    if name == "ikeda":
        return ikeda
    if name == "predator_prey":
        return predator_prey
    if name == "kicked_rotor":
        return kicked_rotor
    if name == "standard":
        return standard
    if name == "gauss":
        return gauss
    if name == "burgers":
        return burgers
    if name == "host_parasitoid":
        return host_parasitoid
    if name == "baier_klein":
        return baier_klein
    if name == "kicked_top":
        return kicked_top
    if name == "regular_spiking":
        return regular_spiking
    if name == "chattering":
        return chattering
    if name == "adex_spiking":
        return adex_spiking
    if name == "adex_bursting":
        return adex_bursting
    if name == "adapting_leaky":
        return adapting_leaky
    if name == "quartic":
        return quartic
    if name == "resonant_neuron":
        return resonant_neuron
    if name == "cortical_burster":
        return cortical_burster
    if name == "injected_laser":
        return injected_laser
    if name == "toda":
        return toda
    if name == "convection":
        return convection
    if name == "levinson":
        return levinson
    if name == "colpitts":
        return colpitts
    if name == "wilson_cowan":
        return wilson_cowan
    if name == "nose_hoover":
        return nose_hoover
    if name == "ucar":
        return ucar
    if name == "lozi":
        return lozi
    if name == "tinkerbell":
        return tinkerbell
    if name == "chialvo":
        return chialvo
    if name == "flour_beetles":
        return flour_beetles
    if name == "fermi_ulam":
        return fermi_ulam
    if name == "liu_wang":
        return liu_wang
    if name == "piecewise_neuron":
        return piecewise_neuron
    if name == "rulkov":
        return rulkov
    if name == "tanh_neuron":
        return tanh_neuron
    return Flow(name, 0).derivative
