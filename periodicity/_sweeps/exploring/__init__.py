"""`settle` and `explore`, which simulate only what is needed. docs/explore.md explains them.

One run: `pieces` reads what the simulation yields, `stopping` says when it has gone on for long
enough, and `runs` joins the two under the options in `request`. All that is kept is a record.

Many runs: `refinement` says which cells of the `grid` are needed, `workers` has them simulated,
and `store` keeps their records. `sweep` joins those three, and `results` labels the records.
`calls` holds the public functions.
"""
