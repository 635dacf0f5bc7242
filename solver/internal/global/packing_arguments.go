package global

import (
	"fmt"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/arith"
	"github.com/chocorepl/chocorepl/solver/internal/model"
	"github.com/chocorepl/chocorepl/solver/internal/wording"
)

func boxArguments(xs, ys, widths, heights []model.Term) []model.Argument {
	arguments := []model.Argument{boxInTheWay(xs, ys, widths, heights)}
	for _, argue := range poolArguments() {
		arguments = append(arguments,
			projected(argue, xs, ys, widths, heights, "x =", "height"), projected(argue, ys, xs, heights, widths, "y =", "width"))
	}
	return arguments
}

// boxInTheWay argues that two rectangles overlap along both axes.
func boxInTheWay(xs, ys, widths, heights []model.Term) model.Argument {
	return func(e model.Evidence) string {
		canPrecede := func(starts, lengths []model.Term, i, j int) bool {
			return arith.Add(e.Values(starts[i]).Min(), e.Values(lengths[i]).Min()) <= e.Values(starts[j]).Max()
		}
		corner := func(i int) string { return "(" + wording.Name(xs[i]) + ", " + wording.Name(ys[i]) + ")" }
		supposes := func(i int) bool { return e.Supposes(model.Terms{xs[i], ys[i], widths[i], heights[i]}) }
		for i := range xs {
			for j := 0; j < i && e.Spend(1); j++ {
				if canPrecede(xs, widths, i, j) || canPrecede(xs, widths, j, i) || canPrecede(ys, heights, i, j) || canPrecede(ys, heights, j, i) {
					continue
				}
				if supposes(j) {
					i, j = j, i
				}
				return fmt.Sprintf("the rectangle at %s is in the way: the one at %s could be neither left nor right of it, nor above or below", corner(j), corner(i))
			}
		}
		return ""
	}
}

// projected applies an argument to the rectangles as tasks along one axis, which share the extent of the other.
func projected(argue func(pool) string, xs, ys, widths, heights []model.Term, axis, extent string) model.Argument {
	return func(e model.Evidence) string {
		bottom, top := arith.Huge, -arith.Huge
		for i, y := range ys {
			bottom, top = min(bottom, e.Values(y).Min()), max(top, arith.Add(e.Values(y).Max(), e.Values(heights[i]).Max()))
		}
		room := max(arith.Add(top, -bottom), 0)
		if text := argue(poolOf(e, tasksOf(e, xs, widths, heights), room, axis)); text != "" {
			return fmt.Sprintf("the rectangles share a %s of %d; %s", extent, room, text)
		}
		return ""
	}
}

// bin is what the evidence says of one.
type bin struct {
	model.Evidence
	number        int
	name          string
	load          model.Term
	packed, maybe []int // the items that are in it, and those that may be or not
	items         []model.Term
	sizes         []int
}

func packingArguments(items []model.Term, sizes []int, loads []model.Term, first int) []model.Argument {
	last := first + len(loads) - 1
	eachBin := func(argue func(bin) string) model.Argument {
		return func(e model.Evidence) string {
			for k := 0; k < len(loads) && e.Spend(0); k++ {
				if text := argue(binOf(e, items, sizes, loads[k], first+k)); text != "" {
					return text
				}
			}
			return ""
		}
	}
	return []model.Argument{
		outside(items, first, last, fmt.Sprintf("the bins are %d to %d", first, last)),
		eachBin(bin.overfull), eachBin(bin.underfull),
		func(e model.Evidence) string { return wrongLoads(e, sizes, loads) },
		eachBin(bin.noSubset),
	}
}

func binOf(e model.Evidence, items []model.Term, sizes []int, load model.Term, number int) bin {
	b := bin{Evidence: e, number: number, name: fmt.Sprint("bin ", number), load: load, items: items, sizes: sizes}
	for i, item := range items {
		b.name = "bin " + wording.Value(item, number)
		switch values := e.Values(item); {
		case sizes[i] == 0 || !values.Contains(number):
		case values.Single():
			b.packed = append(b.packed, i)
		default:
			b.maybe = append(b.maybe, i)
		}
	}
	return b
}

// weigh returns the total size of some items, and how it adds up.
func (b bin) weigh(items []int) (total int, working string) {
	sizes := make([]int, len(items))
	for k, i := range items {
		sizes[k], total = b.sizes[i], total+b.sizes[i]
	}
	return total, wording.Addition(sizes)
}

// content is the total size of the items in the bin, as a term.
func (b bin) content() model.Term {
	total := &model.Scalar{Coeffs: b.sizes}
	for _, item := range b.items {
		total.Terms = append(total.Terms, &model.Truth{Of: comparedTo(item, model.Equal, b.number)})
	}
	return total
}

// butLoad says what the load is, unless that is the supposition.
func (b bin) butLoad(extent string, bound int) string {
	if _, isVar := b.load.(*model.Var); isVar && b.Supposes(b.load) {
		return ""
	}
	return fmt.Sprintf(", but its load is %s %d", extent, bound)
}

func (b bin) overfull() string {
	total, working := b.weigh(b.packed)
	room := b.Values(b.load).Max()
	if total <= room {
		return ""
	}
	if len(b.packed) == 0 {
		return "a load cannot be negative"
	}
	inside := pick(b.items, b.packed)
	b.State(b.content(), wording.AtLeast(total))
	return fmt.Sprintf("%s %s %s, of size %s%s", b.name, wording.Verb("hold", 1, b.Supposes(model.Terms(inside))), wording.Names(inside), working, b.butLoad("at most", room))
}

func (b bin) underfull() string {
	possible := slices.Sorted(slices.Values(slices.Concat(b.packed, b.maybe)))
	total, working := b.weigh(possible)
	need := b.Values(b.load).Min()
	if total >= need {
		return ""
	}
	b.State(b.content(), wording.AtMost(total))
	if len(possible) == 0 {
		return "nothing could go in " + b.name + b.butLoad("at least", need)
	}
	return fmt.Sprintf("only %s could go in %s, of size %s%s", wording.Names(pick(b.items, possible)), b.name, working, b.butLoad("at least", need))
}

// noSubset argues that no choice among the items that may go in a bin gives its load.
func (b bin) noSubset() string {
	packed, _ := b.weigh(b.packed)
	totals := model.SetOf(packed)
	for _, i := range b.maybe {
		more := slices.Clone(totals)
		for k := range more {
			more[k] = model.Range{Lo: more[k].Lo + b.sizes[i], Hi: more[k].Hi + b.sizes[i]}
		}
		totals = totals.Union(more)
		if !b.Spend(4 * len(totals)) {
			return ""
		}
	}
	wanted := b.Values(b.load)
	if len(totals.Intersect(wanted)) > 0 {
		return ""
	}
	b.State(b.content(), totals)
	if len(b.maybe) == 0 {
		return fmt.Sprintf("%s holds just %d, but %s", b.name, packed, wording.Describe(b, b.load))
	}
	return fmt.Sprintf("%s %s %d, and no choice among %s brings that to %s", b.name,
		wording.Verb("hold", 1, b.Supposes(model.Terms(b.items))), packed, wording.Names(pick(b.items, b.maybe)), wording.Values(nil, wanted, "or"))
}

// wrongLoads argues that the loads cannot add up to the size of all the items.
func wrongLoads(e model.Evidence, sizes []int, loads []model.Term) string {
	total := 0
	for _, size := range sizes {
		total += size
	}
	for _, upper := range []bool{false, true} {
		if bound, working := totalOf(e, loads, upper); upper && bound < total || !upper && bound > total {
			return fmt.Sprintf("the loads %s, but the items to %d", working, total)
		}
	}
	return ""
}
