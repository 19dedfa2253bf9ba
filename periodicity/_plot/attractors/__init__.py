"""Pictures of what `attractors` found. An attractor has one colour in all of them.

found         that result, read into arrays
looks         the colour of each attractor, and what the legend says of it
basins        which start leads where
shapes        the attractors themselves, in a plane
branches      along one parameter: the orbit diagram and the fractions
coexistence   over two parameters: which attractors exist where
layout        the choice among these, and their axes
"""
