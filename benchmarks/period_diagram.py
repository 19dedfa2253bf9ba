"""Draw the README's picture: ``python -m benchmarks.period_diagram``."""

from benchmarks.paper.figures import FOLDER, panels, save
from periodicity import examples

if __name__ == "__main__":
    figure, ax = panels(height=3.8)
    examples.fitzhugh_nagumo().x.periodicity.plot(dim="time", sigma=1e-5, ax=ax)
    ax.set_title("Two coupled FitzHugh–Nagumo units", loc="left")
    save(figure, FOLDER / "period-diagram.png")
