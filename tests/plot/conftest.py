import matplotlib.pyplot as plt
import pytest


@pytest.fixture(autouse=True)
def figures_without_a_display():
    plt.switch_backend("agg")
    plt.close("all")  # those of doctests
    yield
    plt.close("all")
