"""Read a picture back."""

import numpy as np


def legend(parent):
    found = parent.legends[0] if hasattr(parent, "legends") else parent.get_legend()
    return [text.get_text() for text in found.get_texts()]


def colour_at(ax, x, y):
    if ax.figure.stale:
        ax.figure.canvas.draw()
    pixels = np.asarray(ax.figure.canvas.buffer_rgba())
    column, row = ax.transData.transform((x, y)).astype(int)
    return pixels[-row - 1, column, :3] / 255


def dots(ax):
    return np.concatenate([line.get_xydata() for line in ax.lines])
