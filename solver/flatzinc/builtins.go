package flatzinc

import (
	"strings"

	"github.com/chocorepl/chocorepl/solver"
)

// builtin is a constraint that a file may call. Each also has the forms name_reif and
// name_imp, with a Boolean as one more argument.
type builtin struct {
	name string
	// signature has a letter for each argument: see checkArgument.
	signature string
	// connective says that the reified form needs no suffix.
	connective bool
	// monotone says that making a Boolean argument true cannot break it.
	monotone bool

	// Its meaning is given by one of these.
	linear    *linearForm
	function  *function
	translate func(b *builder, args []value) solver.Constraint
}

func (b *builtin) isGlobal() bool {
	return strings.HasPrefix(b.name, "fzn_") || strings.HasPrefix(b.name, "chocorepl_")
}

// checkArgument reports whether a value is what a letter of a signature asks for.
// A capital letter is an array.
func checkArgument(letter byte, v value) (wanted string, fits bool) {
	switch letter {
	case 'n':
		return "an integer constant", v.is(anyConst)
	case 'x':
		return "an integer", v.is(anyInt)
	case 'b':
		return "a Boolean", v.is(anyBool)
	case 'c':
		return "a constant set", v.is(setConst)
	case 's':
		return "a set", v.is(anySet)
	case 'N':
		return "an array of constants", v.isArrayOf(anyConst)
	case 'X':
		return "an array of integers", v.isArrayOf(anyInt)
	case 'B':
		return "an array of Booleans", v.isArrayOf(anyBool)
	default:
		return "an array of sets", v.isArrayOf(anySet)
	}
}

func builtinsByName() map[string]uint8 {
	byName := make(map[string]uint8, len(builtins))
	for i, b := range builtins {
		byName[b.name] = uint8(i)
	}
	return byName
}

var builtins = []builtin{
	{name: "int_eq", signature: "xx", linear: &linearForm{op: equal}},
	{name: "int_ne", signature: "xx", linear: &linearForm{op: notEqual}},
	{name: "int_le", signature: "xx", linear: &linearForm{op: lessEq}},
	{name: "int_lt", signature: "xx", linear: &linearForm{op: lessEq, gap: 1}},
	{name: "int_ge", signature: "xx", linear: &linearForm{op: greaterEq}},
	{name: "int_gt", signature: "xx", linear: &linearForm{op: greaterEq, gap: -1}},
	{name: "int_plus", signature: "xxx", linear: &linearForm{op: equal}},
	{name: "int_lin_eq", signature: "NXx", linear: &linearForm{op: equal}},
	{name: "int_lin_ne", signature: "NXx", linear: &linearForm{op: notEqual}},
	{name: "int_lin_le", signature: "NXx", linear: &linearForm{op: lessEq}},

	{name: "int_abs", signature: "xx", function: &absolute},
	{name: "int_times", signature: "xxx", function: &product},
	{name: "int_div", signature: "xxx", function: &quotient},
	{name: "int_mod", signature: "xxx", function: &remainder},
	{name: "int_pow", signature: "xxx", function: &power},
	{name: "int_pow_fixed", signature: "xnx", function: &power},
	{name: "int_max", signature: "xxx", function: &larger},
	{name: "int_min", signature: "xxx", function: &smaller},
	{name: "array_int_maximum", signature: "xX", function: &largest},
	{name: "array_int_minimum", signature: "xX", function: &smallest},
	{name: "array_int_element", signature: "xNx", function: &element},
	{name: "array_var_int_element", signature: "xXx", function: &element},
	{name: "array_bool_element", signature: "xBb", function: &element},
	{name: "array_var_bool_element", signature: "xBb", function: &element},
	{name: "array_var_int_element_nonshifted", signature: "xXx", translate: unshiftedElement(1)},
	{name: "array_var_bool_element_nonshifted", signature: "xBb", translate: unshiftedElement(1)},
	{name: "array_var_set_element_nonshifted", signature: "xSs", translate: unshiftedElement(1)},
	{name: "array_var_int_element2d_nonshifted", signature: "xxXx", translate: unshiftedElement(2)},
	{name: "array_var_bool_element2d_nonshifted", signature: "xxBb", translate: unshiftedElement(2)},
	{name: "array_var_set_element2d_nonshifted", signature: "xxSs", translate: unshiftedElement(2)},

	{name: "bool2int", signature: "bx", linear: &linearForm{op: equal}},
	{name: "bool_eq", signature: "bb", linear: &linearForm{op: equal}},
	{name: "bool_ne", signature: "bb", linear: &linearForm{op: notEqual}},
	{name: "bool_not", signature: "bb", linear: &linearForm{op: notEqual}},
	{name: "bool_xor", signature: "bb", linear: &linearForm{op: notEqual}, connective: true},
	{name: "bool_le", signature: "bb", linear: &linearForm{op: lessEq}},
	{name: "bool_lt", signature: "bb", linear: &linearForm{op: lessEq, gap: 1}},
	{name: "bool_lin_eq", signature: "NBx", linear: &linearForm{op: equal}},
	{name: "bool_lin_ne", signature: "NBx", linear: &linearForm{op: notEqual}},
	{name: "bool_lin_le", signature: "NBx", linear: &linearForm{op: lessEq}},
	{name: "bool_and", signature: "bb", translate: (*builder).and, connective: true, monotone: true},
	{name: "bool_or", signature: "bb", translate: (*builder).or, connective: true, monotone: true},
	{name: "array_bool_and", signature: "B", translate: onArray((*builder).and), connective: true, monotone: true},
	{name: "array_bool_or", signature: "B", translate: onArray((*builder).or), connective: true, monotone: true},
	{name: "array_bool_xor", signature: "B", translate: onArray((*builder).odd), connective: true},
	{name: "bool_clause", signature: "BB", translate: (*builder).clause},

	{name: setIn, signature: "xs", translate: (*builder).member},
	{name: "set_card", signature: "sx", translate: (*builder).cardinality},
	{name: "set_eq", signature: "ss", translate: eachValue(sameMember)},
	{name: "set_ne", signature: "ss", translate: (*builder).setsDiffer},
	{name: "set_subset", signature: "ss", translate: eachValue(subsetMember)},
	{name: "set_superset", signature: "ss", translate: eachValue(supersetMember)},
	{name: "set_union", signature: "sss", translate: eachValue(unionMember)},
	{name: "set_intersect", signature: "sss", translate: eachValue(intersectionMember)},
	{name: "set_diff", signature: "sss", translate: eachValue(differenceMember)},
	{name: "set_symdiff", signature: "sss", translate: eachValue(symmetricMember)},
	{name: "set_le", signature: "ss", translate: setOrder(solver.LexLessEq)},
	{name: "set_lt", signature: "ss", translate: setOrder(solver.LexLess)},
	{name: "array_set_element", signature: "xSs", translate: (*builder).setElement},
	{name: "array_var_set_element", signature: "xSs", translate: (*builder).setElement},

	{name: "fzn_all_different_int", signature: "X", translate: (*builder).allDifferent},
	{name: "fzn_count_eq", signature: "Xxx", translate: (*builder).count},
	{name: "fzn_count_eq_bool", signature: "Bbx", translate: (*builder).count},
	{name: "fzn_nvalue", signature: "xX", translate: (*builder).nValues},
	{name: "fzn_global_cardinality", signature: "XNX", translate: (*builder).globalCardinality},
	{name: "fzn_lex_less_int", signature: "XX", translate: onTwoLists(solver.LexLess)},
	{name: "fzn_lex_less_bool", signature: "BB", translate: onTwoLists(solver.LexLess)},
	{name: "fzn_lex_lesseq_int", signature: "XX", translate: onTwoLists(solver.LexLessEq)},
	{name: "fzn_lex_lesseq_bool", signature: "BB", translate: onTwoLists(solver.LexLessEq)},
	{name: "fzn_cumulative", signature: "XXXx", translate: (*builder).cumulative},
	{name: "fzn_disjunctive", signature: "XX", translate: onTasks(solver.Disjunctive)},
	{name: "fzn_disjunctive_strict", signature: "XX", translate: onTasks(solver.StrictDisjunctive)},
	{name: "fzn_diffn", signature: "XXXX", translate: (*builder).diffN},
	{name: "chocorepl_table", signature: "XN", translate: (*builder).table},
	{name: "chocorepl_regular", signature: "XnNnc", translate: (*builder).regular},
	{name: "chocorepl_inverse", signature: "XnXn", translate: (*builder).inverse},
	{name: "chocorepl_circuit", signature: "Xn", translate: onSuccessors(solver.Circuit)},
	{name: "chocorepl_subcircuit", signature: "Xn", translate: onSuccessors(solver.Subcircuit)},
	{name: "chocorepl_bin_packing_load", signature: "XnXN", translate: (*builder).binPacking},
}

const setIn = "set_in"

// translation gives the meaning of a builtin on its arguments.
type translation = func(b *builder, args []value) solver.Constraint

// onArray applies a translation to the elements of the only argument.
func onArray(t translation) translation {
	return func(b *builder, args []value) solver.Constraint { return t(b, b.list(args[0])) }
}
