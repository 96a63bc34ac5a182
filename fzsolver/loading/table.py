"""The one table from FlatZinc's names to posting functions.

A row is `name: (module.function, signature)`. In a signature, the arrays marked [n] have one length.
A relation also has the forms `_reif` and `_imp`; `not` before its function makes it that function's negation.
"""

INT_PAIR = "var int, var int"
INT_TRIPLE = "var int, var int, var int"
BOOL_PAIR = "var bool, var bool"
SET_PAIR = "var set, var set"
SET_TRIPLE = "var set, var set, var set"
FLOAT_PAIR = "var float, var float"
FLOAT_TRIPLE = "var float, var float, var float"
FLOAT_SUM = "float[n], var float[n], float"
INT_SUM = "int[n], var int[n], int"
BOOL_SUM = "int[n], var bool[n], var int"

RELATIONS = {
    "int_eq": ("linear.pair_equal", INT_PAIR),
    "int_ne": ("not linear.pair_equal", INT_PAIR),
    "int_le": ("linear.pair_at_most", INT_PAIR),
    "int_lt": ("linear.pair_less", INT_PAIR),
    "int_ge": ("not linear.pair_less", INT_PAIR),
    "int_gt": ("not linear.pair_at_most", INT_PAIR),
    "int_lin_eq": ("linear.equal", INT_SUM),
    "int_lin_ne": ("not linear.equal", INT_SUM),
    "int_lin_le": ("linear.at_most", INT_SUM),
    "int_lin_lt": ("linear.less", INT_SUM),
    "int_lin_ge": ("not linear.less", INT_SUM),
    "int_lin_gt": ("not linear.at_most", INT_SUM),
    "bool2int": ("linear.pair_equal", "var bool, var int"),
    "bool_lin_eq": ("linear.equal", BOOL_SUM),
    "bool_lin_ne": ("not linear.equal", BOOL_SUM),
    "bool_lin_le": ("linear.at_most", BOOL_SUM),
    "bool_lin_lt": ("linear.less", BOOL_SUM),
    "bool_eq": ("not boolean.pair_xor", BOOL_PAIR),
    "bool_ne": ("boolean.pair_xor", BOOL_PAIR),
    "bool_not": ("boolean.pair_xor", BOOL_PAIR),
    "bool_xor": ("boolean.pair_xor", BOOL_PAIR),
    "bool_le": ("boolean.pair_at_most", BOOL_PAIR),
    "bool_lt": ("boolean.pair_less", BOOL_PAIR),
    "bool_ge": ("not boolean.pair_less", BOOL_PAIR),
    "bool_gt": ("not boolean.pair_at_most", BOOL_PAIR),
    "bool_and": ("boolean.pair_and", BOOL_PAIR),
    "bool_or": ("boolean.pair_or", BOOL_PAIR),
    "bool_clause": ("boolean.clause", "var bool[], var bool[]"),
    "fzsolver_clause": ("boolean.clause", "var bool[], var bool[]"),
    "array_bool_and": ("boolean.all_of", "var bool[]"),
    "array_bool_or": ("boolean.any_of", "var bool[]"),
    "array_bool_xor": ("boolean.odd", "var bool[]"),
    "set_in": ("sets.contains", "var int, var set"),
    "set_eq": ("sets.equal", SET_PAIR),
    "set_ne": ("not sets.equal", SET_PAIR),
    "set_le": ("sets.at_most", SET_PAIR),
    "set_lt": ("sets.less", SET_PAIR),
    "set_subset": ("sets.subset", SET_PAIR),
    "set_superset": ("sets.superset", SET_PAIR),
    "float_eq": ("floats.pair_equal", FLOAT_PAIR),
    "float_ne": ("not floats.pair_equal", FLOAT_PAIR),
    "float_le": ("floats.pair_at_most", FLOAT_PAIR),
    "float_lt": ("floats.pair_less", FLOAT_PAIR),
    "float_ge": ("not floats.pair_less", FLOAT_PAIR),
    "float_gt": ("not floats.pair_at_most", FLOAT_PAIR),
    "float_lin_eq": ("floats.equal", FLOAT_SUM),
    "float_lin_ne": ("not floats.equal", FLOAT_SUM),
    "float_lin_le": ("floats.at_most", FLOAT_SUM),
    "float_lin_lt": ("floats.less", FLOAT_SUM),
    "float_lin_ge": ("not floats.less", FLOAT_SUM),
    "float_lin_gt": ("not floats.at_most", FLOAT_SUM),
    "float_in": ("floats.within_range", "var float, float, float"),
    "float_dom": ("floats.within_ranges", "var float, float[]"),
    "float_set_in": ("floats.within", "var float, floats"),
}

# FlatZinc reifies these by one more argument, without a suffix.
REIFIED_BY_ARITY = frozenset(["bool_and", "bool_or", "bool_xor", "array_bool_and", "array_bool_or", "array_bool_xor"])

CONSTRAINTS = {
    "int_plus": ("linear.plus", INT_TRIPLE),
    "int_minus": ("linear.minus", INT_TRIPLE),
    "int_negate": ("linear.negate", INT_PAIR),
    "int_times": ("arithmetic.times", INT_TRIPLE),
    "int_div": ("arithmetic.quotient", INT_TRIPLE),
    "int_mod": ("arithmetic.remainder", INT_TRIPLE),
    "int_pow": ("arithmetic.power", INT_TRIPLE),
    "int_pow_fixed": ("arithmetic.fixed_power", "var int, int, var int"),
    "int_abs": ("selection.absolute", INT_PAIR),
    "int_max": ("selection.pair_maximum", INT_TRIPLE),
    "int_min": ("selection.pair_minimum", INT_TRIPLE),
    "array_int_maximum": ("selection.maximum", "var int, var int[]"),
    "array_int_minimum": ("selection.minimum", "var int, var int[]"),
    "array_int_element": ("selection.element", "var int, int[], var int"),
    "array_bool_element": ("selection.element", "var int, bool[], var bool"),
    "array_set_element": ("sets.element", "var int, set[], var set"),
    "array_var_int_element": ("selection.element", "var int, var int[], var int"),
    "array_var_bool_element": ("selection.element", "var int, var bool[], var bool"),
    "array_var_set_element": ("sets.element", "var int, var set[], var set"),
    "array_var_int_element_nonshifted": ("selection.element", "var int, var int[], var int"),
    "array_var_bool_element_nonshifted": ("selection.element", "var int, var bool[], var bool"),
    "array_var_set_element_nonshifted": ("sets.element", "var int, var set[], var set"),
    "set_card": ("sets.cardinality", "var set, var int"),
    "set_union": ("sets.union", SET_TRIPLE),
    "set_intersect": ("sets.intersection", SET_TRIPLE),
    "set_diff": ("sets.difference", SET_TRIPLE),
    "set_symdiff": ("sets.symmetric_difference", SET_TRIPLE),
    "int2float": ("floats.from_integer", "var int, var float"),
    "float_ceil": ("floats.ceiling", "var float, var int"),
    "float_floor": ("floats.floor", "var float, var int"),
    "float_round": ("floats.rounding", "var float, var int"),
    "float_plus": ("floats.plus", FLOAT_TRIPLE),
    "float_minus": ("floats.minus", FLOAT_TRIPLE),
    "float_times": ("floats.times", FLOAT_TRIPLE),
    "float_div": ("floats.quotient", FLOAT_TRIPLE),
    "float_pow": ("floats.power", FLOAT_TRIPLE),
    "float_max": ("floats.pair_maximum", FLOAT_TRIPLE),
    "float_min": ("floats.pair_minimum", FLOAT_TRIPLE),
    "float_abs": ("floats.absolute", FLOAT_PAIR),
    "float_sqrt": ("floats.sqrt", FLOAT_PAIR),
    "float_exp": ("floats.exp", FLOAT_PAIR),
    "float_ln": ("floats.ln", FLOAT_PAIR),
    "float_log2": ("floats.log2", FLOAT_PAIR),
    "float_log10": ("floats.log10", FLOAT_PAIR),
    "float_sin": ("floats.sin", FLOAT_PAIR),
    "float_cos": ("floats.cos", FLOAT_PAIR),
    "float_tan": ("floats.tan", FLOAT_PAIR),
    "float_asin": ("floats.asin", FLOAT_PAIR),
    "float_acos": ("floats.acos", FLOAT_PAIR),
    "float_atan": ("floats.atan", FLOAT_PAIR),
    "float_sinh": ("floats.sinh", FLOAT_PAIR),
    "float_cosh": ("floats.cosh", FLOAT_PAIR),
    "float_tanh": ("floats.tanh", FLOAT_PAIR),
    "float_asinh": ("floats.asinh", FLOAT_PAIR),
    "float_acosh": ("floats.acosh", FLOAT_PAIR),
    "float_atanh": ("floats.atanh", FLOAT_PAIR),
    "array_float_maximum": ("floats.maximum", "var float, var float[]"),
    "array_float_minimum": ("floats.minimum", "var float, var float[]"),
    "array_float_element": ("floats.element", "var int, float[], var float"),
    "array_var_float_element": ("floats.element", "var int, var float[], var float"),
    "array_var_float_element_nonshifted": ("floats.element", "var int, var float[], var float"),
    "fzn_all_different_int": ("distinct.all_different", "var int[]"),
    "fzsolver_all_different_except": ("distinct.all_different", "var int[], set"),
    "fzsolver_cumulative": ("scheduling.cumulative", "var int[n], var int[n], var int[n], var bool[n], var int"),
    "fzsolver_disjunctive": ("scheduling.disjunctive", "var int[n], var int[n], var bool[n], bool"),
    "fzsolver_diffn": ("scheduling.diffn", "var int[n], var int[n], var int[n], var int[n], bool"),
    "fzsolver_circuit": ("permutations.circuit", "var int[], int"),
    "fzsolver_subcircuit": ("permutations.subcircuit", "var int[], int"),
    "fzsolver_inverse": ("permutations.inverse", "var int[], int, var int[], int"),
    "fzsolver_table": ("extension.table", "var int[], int[]"),
    "fzsolver_regular": ("sequences.regular", "var int[], set, int[], int, set"),
    "fzsolver_lex": ("sequences.lex", "var int[], var int[], bool"),
    "fzsolver_value_precede": ("sequences.value_precede", "int, int, var int[]"),
    "fzsolver_value_precede_chain": ("sequences.value_precede_chain", "int[], var int[]"),
    "fzsolver_mdd": ("diagrams.mdd", "var int[], int[n], set[n], int[n]"),
    "fzsolver_arg_max": ("selection.arg_max", "var int[], int, var int, bool"),
    "fzsolver_nvalue": ("counting.nvalue", "var int, var int[]"),
    "fzsolver_count_variable": ("counting.count_variable", "var int[], var int, var int"),
    "fzsolver_count": ("counting.count", "var int[], int, var int"),
    "fzsolver_cardinality": ("counting.cardinality", "var int[], int[n], var int[n]"),
    "fzsolver_cardinality_between": ("counting.cardinality_between", "var int[], int[n], int[n], int[n]"),
    "fzsolver_bin_packing_load": ("counting.bin_packing_load", "var int[], int, var int[n], int[n]"),
}

# These ask something of search.
HOOKS = {
    "fzn_assume": ("late.hooks.assume", "var bool[]"),
    "fzn_on_restart_status": ("late.hooks.on_restart", "var int"),
    "fzn_on_restart_complete": ("late.hooks.on_restart", "var bool"),
    **{
        f"fzn_on_restart_uniform_{kind}": ("late.hooks.on_restart", f"{kind}, {kind}, var {kind}")
        for kind in ("int", "float")
    },
    **{
        f"fzn_on_restart_{source}_{kind}": ("late.hooks.on_restart", f"var {kind}, var {kind}")
        for source in ("sol", "last_val")
        for kind in ("bool", "int", "float", "set")
    },
}

# Presolve writes these; a file cannot.
INTERNAL = {
    "product": "arithmetic.product",
    "interval_linear": "interval_linear.post",
    "polynomial": "polynomial.polynomial",
    "monomial": "polynomial.monomial",
}
