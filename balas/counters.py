"""The names in `Result.counters`. docs/balas.md says what each one counts."""

SEARCH_COUNTERS = (
    "improvements",
    "cancelled",
    "ceiling_set",
    "idle_set",
    "relation_22",
    "relation_27",
    "equality_case",
    "enlarged_set",
    "enlarged_set_after_backtrack",
    "enlarged_pairs",
    "lookahead_improvements",
    "ratio_test",
    "relation_27a",
    "starting_ceiling",
    "require_any",
    "first_stage_nodes",
    "first_stage_cuts",
    "surrogate",
    "renewals",
    "pivots",
    "reduced_cost_fixing",
    "propagation",
)

COUNTERS = (
    *SEARCH_COUNTERS,
    "variables_saved",
    "nonbinding_rows",
    "extraneous_variables",
    "tightened_coefficients",
    "cover_cuts",
)
