"""The systems on which the rules were tuned, and those that are held out."""

from dataclasses import dataclass


@dataclass(frozen=True)
class System:
    """Equations with the range of their swept parameter. The first variable is observed."""

    name: str
    label: str
    kind: str  # "flow", "delay", "map" or "neuron"
    parameters: tuple[float, float]
    start: tuple[float, ...]
    samples: int
    dt: float = 1
    substeps: int = 1  # fixed steps for each sample
    forcing: float | None = None
    wrap: float | None = None
    hidden_drive: bool = False  # driven, though the user passes no `forcing`
    conservative: bool = False
    swept_start: int | None = None  # the variable whose start is the swept parameter


def flow(name, label, parameters, start, samples, dt, substeps, **more):
    return System(name, label, "flow", parameters, start, samples, dt, substeps, **more)


def of_kind(systems, *kinds):
    return [system for system in systems if system.kind in kinds]


TURN = 6.283185307179586

TUNING = (
    flow("roessler", "Rössler", (2.5, 6), (1, 1, 0), 10_000, 0.1, 3),
    flow("lorenz", "Lorenz", (10, 320), (1, 1, 1), 8_000, 0.01, 6),
    flow("duffing", "Forced Duffing", (0.2, 0.65), (1, 0), 10_000, 0.1, 2, forcing=TURN / 1.2),
    flow("fitzhugh_nagumo", "FitzHugh–Nagumo pair", (0, 0.25), (0.1, 0, 0.2, 0), 10_000, 2, 5),
    flow("brusselator", "Brusselator", (1.7, 2.4), (1.5, 1.5), 6_000, 0.1, 3),
    flow("van_der_pol", "Van der Pol", (-0.5, 6), (0.5, 0), 6_000, 0.1, 10),
    flow("chua", "Chua", (6.4, 9.5), (0.7, 0, 0), 10_000, 0.04, 12),
    flow("hindmarsh_rose", "Hindmarsh–Rose", (1.2, 3.8), (-1, -5, 2), 20_000, 0.25, 8),
    flow("rotor", "Driven pendulum", (0.9, 1.5), (0, 0), 12_000, 0.15, 2,
         forcing=1.5 * TURN, wrap=TURN),
    flow("morris_lecar", "Morris–Lecar", (80, 230), (0, 0), 6_000, 1, 3),
    flow("stuart_landau", "Stuart–Landau trio", (0, 0.6), (1, 0, 0, 1, -1, 0), 10_000, 0.15, 2),
    flow("forced_brusselator", "Forced Brusselator", (0, 0.1), (0.4, 3), 10_000, 0.2, 2,
         forcing=TURN / 0.81),
    flow("langford", "Langford", (0.6, 0.95), (0.1, 0, 0.5), 10_000, 0.05, 2),
    flow("van_der_pol_pair", "Van der Pol pair", (1, 3.2), (1, 0, 0, 1), 12_000, 0.08, 3),
    flow("rucklidge", "Rucklidge", (2, 12), (1, 0, 4.5), 12_000, 0.08, 3),
    flow("arneodo", "Arneodo", (1.4, 5.5), (0.2, 0.2, 0.2), 10_000, 0.08, 3),
    flow("repressilator", "Repressilator", (2, 8), (1, 2, 3), 6_000, 0.08, 2),
    flow("seasonal_predation", "Seasonal predation", (0, 0.7), (0.3, 0.3), 12_000, 0.03, 4,
         forcing=1),
    flow("kuznetsov", "Kuznetsov’s generator", (3, 10), (0.1, 0, 3), 15_000, 0.025, 4),
    flow("beta_cell", "Sherman’s β-cell", (-38, -32), (-50, 0, 0.18), 40_000, 0.01, 10),
    flow("weak_van_der_pol", "Weakly forced van der Pol", (1, 1.8), (1, 0), 10_000, 0.16, 4,
         hidden_drive=True),
    flow("henon_heiles", "Hénon–Heiles", (0.35, 0.565), (0, 0, -0.1, 0), 12_000, 0.15, 8,
         conservative=True, swept_start=1),
    flow("lorenz_96", "Lorenz-96", (0.6, 8.5), (1, 2, 0, 0.5, 1.1), 14_000, 0.035, 4),
    flow("thomas", "Thomas", (0.1, 0.36), (1, 0, 0.2), 12_000, 0.25, 3),
    flow("lorenz_84", "Lorenz-84", (3.5, 8.5), (1, 1, 1), 20_000, 0.035, 3),
    flow("koper", "Koper", (-8, -6), (-1, 0.5, 0.3), 20_000, 0.025, 8),
    flow("hodgkin_huxley", "Hodgkin–Huxley", (4, 170), (-65, 0.05, 0.6, 0.3), 12_000, 0.12, 6),
    flow("food_chain", "Hastings–Powell", (2, 3.2), (0.8, 0.2, 9), 12_000, 1, 5),
    flow("shimizu_morioka", "Shimizu–Morioka", (0.3, 1.4), (0.1, 0.1, 0.1), 12_000, 0.2, 4),
    flow("chen", "Chen", (18, 31), (1, 1, 20), 16_000, 0.012, 6),
    flow("anishchenko", "Anishchenko–Astakhov", (-0.2, 1.6), (0.5, 0, 0), 12_000, 0.13, 6),
    flow("ueda", "Forced Duffing–van der Pol", (1, 20), (1, 0), 12_000, 0.04, 4, forcing=TURN / 4),
    flow("jansen_rit", "Jansen–Rit", (100, 400), (0.1, 20, 15, 0, 0, 0), 12_000, 0.002, 3),
    flow("duffing_ring", "Ring of five Duffing oscillators", (0.05, 1.2),
         (0.5, 0, 0.1, 0, -0.3, 0, 0, 0.2, 0.2, 0), 14_000, 0.07, 3),
    flow("torus_circuit", "Matsumoto’s torus circuit", (3, 16), (1, 0.5, 0), 14_000, 0.14, 8),
    flow("moore_spiegel", "Moore–Spiegel", (20, 50), (0.1, 0, 0), 12_000, 0.025, 10),
    flow("double_pendulum", "Double pendulum", (0.3, 1.5), (0, 0, 0, 0), 12_000, 0.1, 10,
         conservative=True, swept_start=0),
    flow("injected_laser", "Injected laser", (0.02, 0.9), (1, 0, 0), 14_000, 0.09, 3),
    flow("toda", "Forced Toda oscillator", (0.5, 3), (0, 0), 16_000, 0.12, 5, forcing=TURN / 1.2),
    flow("convection", "Nine-mode convection", (12.5, 16), (0.01, 0, 0.01, 0, 0, 0, 0, 0, 0.01),
         12_000, 0.14, 3),
    flow("levinson", "Levinson’s driven oscillator", (0.1, 4), (1, 0), 14_000, 0.14, 8,
         hidden_drive=True),
    flow("colpitts", "Colpitts oscillator", (0.7, 4), (0.5, 0.1, 0), 12_000, 0.13, 4),
    flow("wilson_cowan", "Wilson–Cowan", (1, 2.2), (0.3, 0.1), 14_000, 0.055, 2),
    flow("nose_hoover", "Nosé–Hoover", (1, 6), (0, 0, 0), 18_000, 0.14, 10,
         conservative=True, swept_start=1),
    System("mackey_glass", "Mackey–Glass", "delay", (4, 12), (0.5,), 10_000, 0.1, 2),
    System("ikeda_delay", "Ikeda delay equation", "delay", (2, 4.2), (1,), 10_000, 0.1, 2),
    System("blowflies", "Nicholson’s blowflies", "delay", (5, 30), (1,), 12_000, 0.05, 2),
    System("ucar", "Uçar’s delay equation", "delay", (0.6, 1.72), (0.5,), 15_000, 0.16, 4),
    System("logistic", "Logistic map", "map", (2.8, 4), (0.4,), 1_000),
    System("henon", "Hénon map", "map", (0.2, 1.42), (0, 0), 1_000),
    System("circle", "Circle map", "map", (0, 1), (0.1,), 1_000, wrap=1),
    System("steep_circle", "Circle map, by its kick", "map", (0.5, 2.5), (0.1,), 1_000, wrap=1),
    System("delayed_logistic", "Delayed logistic map", "map", (1.9, 2.27), (0.3, 0.4), 1_000),
    System("logistic_pair", "Coupled logistic maps", "map", (0.9, 1.65), (0.1, 0.9), 1_000),
    System("ricker", "Ricker map", "map", (1.8, 3.6), (0.5,), 1_000),
    System("ikeda", "Ikeda map", "map", (0.3, 0.9), (0.1, 0.1), 1_000),
    System("predator_prey", "Predator–prey map", "map", (2.9, 4), (0.3, 0.2), 1_000),
    System("kicked_rotor", "Damped kicked rotor", "map", (0.2, 2.5), (0.1, 0), 1_000, wrap=1),
    System("standard", "Standard map", "map", (0, TURN / 2), (0, 2), 1_000, wrap=TURN,
           conservative=True, swept_start=0),
    System("gauss", "Gauss map", "map", (-0.9, 0.6), (0.1,), 1_000),
    System("burgers", "Burgers map", "map", (1.35, 1.78), (-0.1, 0.1), 4_000),
    System("host_parasitoid", "Host–parasitoid map", "map", (0.5, 3), (0.5, 0.5), 1_000),
    System("baier_klein", "Baier–Klein map", "map", (0.5, 1.76), (0.1, 0.2, 0.3), 1_000),
    System("kicked_top", "Kicked top", "map", (1, 4), (0.48, 0.6, 0.64), 1_000, conservative=True),
    System("lozi", "Lozi map", "map", (0.3, 1.7), (0.1, 0.1), 1_000),
    System("tinkerbell", "Tinkerbell map", "map", (-0.4, 0.9), (-0.1, 0.1), 1_000),
    System("chialvo", "Chialvo map", "map", (0.02, 0.14), (1, 1), 4_000),
    System("flour_beetles", "Flour beetles", "map", (0, 0.6), (250, 5, 100), 1_000),
    System("fermi_ulam", "Fermi–Ulam map", "map", (2, 16), (0, 2), 1_000,
           conservative=True, swept_start=0),
    System("rulkov", "Rulkov map", "map", (1.8, 4.4), (-1, -2.5), 4_000),
    System("tanh_neuron", "KTz map", "map", (-0.85, -0.1), (-0.5, -0.5, 0), 4_000),
    System("regular_spiking", "Izhikevich, spiking", "neuron", (4, 30), (-65, -13), 20_000, 0.1),
    System("chattering", "Izhikevich, bursting", "neuron", (4, 30), (-65, -13), 20_000, 0.1),
    System("adex_spiking", "AdEx, spiking", "neuron", (300, 900), (-65, 0), 20_000, 0.1),
    System("adex_bursting", "AdEx, bursting", "neuron", (180, 400), (-58, 0), 30_000, 0.1),
    System("adapting_leaky", "Leaky neuron, adapting", "neuron", (22, 60), (-70, 0), 20_000, 0.1),
    System("quartic", "Quartic neuron, bursting", "neuron", (0.5, 2.5), (-1, 0), 30_000, 0.01),
    System("resonant_neuron", "Resonant integrate-and-fire", "neuron", (39, 55), (0, 0), 20_000,
           0.1),
    System("cortical_burster", "Izhikevich’s chattering cell", "neuron", (200, 600), (-60, 0),
           20_000, 0.1),
    System("liu_wang", "Liu–Wang neuron", "neuron", (450, 1200), (-70, 0), 30_000, 0.1),
    System("piecewise_neuron", "Piecewise linear neuron", "neuron", (2, 10), (0, 0), 30_000, 0.02),
)  # fmt: skip

# These show what to expect of a new system only as long as no rule is fitted to them.
HELD_OUT = (
    flow("genesio", "Genesio–Tesi", (0.44, 1.05), (0.1, 0.1, 0), 12_000, 0.12, 3),
    flow("halvorsen", "Halvorsen", (1.27, 2.6), (-5, 0, 0), 12_000, 0.03, 4),
    flow("autocatalator", "Autocatalator", (0.09, 0.19), (10, 0.1, 10), 16_000, 0.0006, 60),
    flow("shaken_pendulum", "Shaken pendulum", (0.3, 2.4), (0, 1), 12_000, 0.12, 3,
         forcing=TURN / 2),
    flow("roessler_ring", "Three Rössler oscillators", (0.002, 0.05), (1, 1, 0, -2, 0, 0, 0, 3, 0),
         14_000, 0.12, 4),
    flow("epidemic", "Seasonal epidemic", (0.01, 0.3), (-8, 6.5), 12_000, 0.025, 4, forcing=1),
    flow("forced_bonhoeffer", "Forced Bonhoeffer–van der Pol", (0.4, 1.3), (0, 0), 14_000, 0.15, 4,
         hidden_drive=True),
    flow("glycolysis", "Sel’kov’s glycolysis", (0.2, 1), (1, 1), 8_000, 0.2, 4),
    flow("pullen_edmonds", "Pullen–Edmonds", (0.3, 3), (0, 0, 0.4, 0.5), 14_000, 0.1, 10,
         conservative=True, swept_start=0),
    System("humped_feedback", "Humped delayed feedback", "delay", (4, 16), (0.5,), 12_000, 0.1, 4),
    System("holmes", "Holmes’s cubic map", "map", (2.3, 2.77), (0.5, 0.1), 1_000),
    System("euler_roessler", "Rössler in Euler steps", "map", (2.5, 6), (1, 1, 0), 10_000),
    System("kawakami", "Kawakami map", "map", (0.5, 1.6), (0.1, 0.1), 1_000),
    System("harper", "Harper map", "map", (0.1, 3.1), (0, 0.2), 1_000, wrap=TURN,
           conservative=True, swept_start=0),
    System("quadratic_neuron", "Quadratic neuron, adapting", "neuron", (0.5, 5), (-1, 0), 30_000,
           0.01),
    System("exponential_neuron", "Exponential neuron, adapting", "neuron", (0.4, 3), (-65, 0),
           30_000, 0.1),
)  # fmt: skip
