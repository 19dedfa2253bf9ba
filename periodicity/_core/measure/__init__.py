"""Numbers about a series: trends, returns, folds and neighbours. They decide nothing."""
