package inspect

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/builtins/view"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/solver"
)

// This file fits a proof to the screen, and numbers the steps that it leaves closed.

const (
	proofLines     = 12  // half of a small terminal
	fullProofLines = 300 // for why(true)
	factsInALine   = 12  // of those given for one reason; more would be a wall of text
)

// reading is the session's last proof, as far as it has been read.
type reading struct {
	top      *solver.Proof
	numbered []entry // what why(1), why(2) and so on open
}

// An entry is a step from one of its premises on. Past the first, it is the rest of a long list.
type entry struct {
	step *solver.Proof
	from int
}

func showProof(c *call, proof *solver.Proof) (any, error) {
	r := eval.State[reading](c.Interp)
	*r = reading{top: proof}
	return r.show(c, entry{step: proof}, proofLines)
}

func whyFurther(c *call) (any, error) {
	r := eval.State[reading](c.Interp)
	all, isBoolean := c.Args[0].(bool)
	switch {
	case r.top == nil:
		return nil, errors.New("there is no proof to open yet: ask why(x), why(x, value) or why()")
	case isBoolean && all:
		return r.show(c, entry{step: r.top}, fullProofLines)
	case isBoolean:
		return r.show(c, entry{step: r.top}, proofLines)
	case len(r.numbered) == 0:
		return nil, errors.New("the last proof was shown whole, and has no step to open")
	case c.Int(0) < 1 || c.Int(0) > len(r.numbered):
		return nil, fmt.Errorf("the last proof has no step %d: its steps go from 1 to %d", c.Int(0), len(r.numbered))
	default:
		return r.show(c, r.numbered[c.Int(0)-1], proofLines)
	}
}

// show opens the steps of a proof, nearest first, for as long as they fit.
func (r *reading) show(c *call, top entry, lines int) (any, error) {
	width, _ := c.Screen()
	p := &page{reading: r, top: top, shown: map[*solver.Proof]int{}, shortcuts: map[*solver.Proof]shortcut{}}
	fits := func() bool {
		text := p.draw().Text(width, false)
		return strings.Count(text, "\n") <= lines && (!p.crowded || lines == fullProofLines)
	}
	top.step.Unfold()
	p.openTop(fits)
	for queue := p.premisesOf(top.step); len(queue) > 0; queue = queue[1:] {
		if c.Context().Err() != nil {
			return nil, context.Cause(c.Context())
		}
		if top.step == r.top && lines == proofLines {
			p.findShortcut(c.Context(), queue[0])
		}
		if p.tryToOpen(queue[0], fits) {
			queue = append(queue, p.premisesOf(queue[0])...)
		}
	}
	drawn := p.draw()
	r.numbered = append(r.numbered, p.closed...)
	return eval.Void(c.Show(drawn))
}

// A page is one screenful of a proof.
type page struct {
	*reading
	top       entry
	shown     map[*solver.Proof]int // how many premises each open step shows
	shortcuts map[*solver.Proof]shortcut

	// These serve one drawing.
	seen    map[*solver.Proof]bool
	closed  []entry // the steps that get new numbers
	crowded bool    // some line has more than factsInALine
}

// A shortcut leads past a long chain of steps, each the only premise of the one before.
type shortcut struct {
	skipped int
	end     *solver.Proof
}

// findShortcut looks for a long chain below a step, since the reader wants to know where it starts.
func (p *page) findShortcut(ctx context.Context, step *solver.Proof) {
	const shortest, longest = 5, 2000
	var chain []*solver.Proof
	for link := step; len(link.Premises) == 1 && len(chain) < longest && ctx.Err() == nil; {
		link = link.Premises[0]
		link.Unfold()
		chain = append(chain, link)
	}
	if last := len(chain) - 1; last > 0 && len(chain[last].Premises) == 0 {
		chain = chain[:last] // so that the end shows what it rests on
	}
	if len(chain) > shortest {
		p.shortcuts[step] = shortcut{len(chain) - 1, chain[len(chain)-1]}
	}
}

// firstPremise returns where the premises of a step start on this page.
func (p *page) firstPremise(step *solver.Proof) int {
	if step == p.top.step {
		return p.top.from
	}
	return 0
}

func (p *page) premisesOf(step *solver.Proof) []*solver.Proof {
	if s, found := p.shortcuts[step]; found {
		return []*solver.Proof{s.end}
	}
	return slices.Clone(step.Premises[p.firstPremise(step):][:p.shown[step]])
}

// openTop shows as many premises of the top step as fit, and at least one.
func (p *page) openTop(fits func() bool) {
	step := p.top.step
	premises := step.Premises[p.top.from:]
	p.shown[step] = 0
	for n, premise := range premises {
		premise.Unfold()
		p.shown[step] = n + 1
		if n > 0 && !fits() {
			p.shown[step] = n
			return
		}
	}
}

// tryToOpen shows all the premises of a step, if they fit.
func (p *page) tryToOpen(step *solver.Proof, fits func() bool) bool {
	if _, open := p.shown[step]; open || len(step.Premises) == 0 {
		return false
	}
	p.shown[step] = len(step.Premises)
	if fits() { // before the work of unfolding, which only lengthens their lines
		for _, premise := range step.Premises {
			premise.Unfold()
		}
		if fits() {
			return true
		}
	}
	delete(p.shown, step)
	return false
}

func (p *page) draw() view.Proof {
	p.seen, p.closed, p.crowded = map[*solver.Proof]bool{}, nil, false
	if p.top.from > 0 {
		return view.Proof{Fact: p.top.step.Claim(), Reason: "(continued)", Premises: p.drawPremises(p.top.step)}
	}
	return p.drawStep(p.top.step)
}

func (p *page) drawStep(step *solver.Proof) view.Proof {
	line := view.Proof{Fact: step.Claim(), Reason: step.Reason()}
	_, open := p.shown[step]
	switch {
	case p.seen[step] && (len(step.Premises) > 0 || step.Argument != ""):
		return view.Proof{Fact: step.Claim(), Reason: "(shown above)"}
	case len(step.Premises) > 0 && p.allSeen(step.Premises) && !step.Cut && step != p.top.step:
		line = withPremisesNamed(line, step)
	case open:
		p.seen[step] = true
		line.Premises = p.drawPremises(step)
	case len(step.Premises) == 1 && !step.Cut && isGivenFact(step.Premises[0]):
		line.Reason += ", since " + step.Premises[0].Claim() + " " + step.Premises[0].Reason()
	case len(step.Premises) > 0 || step.Cut:
		line.Form = p.formOf(entry{step: step})
	}
	p.seen[step] = true
	return line
}

// isGivenFact reports whether a step is a decision, a direct change or the like, which needs no proof.
func isGivenFact(step *solver.Proof) bool {
	return len(step.Premises) == 0 && !step.Cut && strings.HasPrefix(step.Reason(), "(")
}

func (p *page) allSeen(steps []*solver.Proof) bool {
	return !slices.ContainsFunc(steps, func(step *solver.Proof) bool { return !p.seen[step] })
}

// withPremisesNamed adds to a line the premises that stand above it, unless its argument says them.
func withPremisesNamed(line view.Proof, step *solver.Proof) view.Proof {
	unsaid := func(premise *solver.Proof) bool {
		return !strings.Contains(step.Argument, strings.Replace(premise.Claim(), " == ", " is ", 1))
	}
	if slices.ContainsFunc(step.Premises, unsaid) {
		line.Reason = strings.TrimPrefix(line.Reason+", since "+claimsOf(step.Premises, step.Cut), ", ")
	}
	return line
}

// claimsOf lists the first few claims and counts the rest. A list that was cut has more than it holds.
func claimsOf(steps []*solver.Proof, cut bool) string {
	const most = 6
	claims := host.Map(steps[:min(len(steps), most)], (*solver.Proof).Claim)
	if len(steps) > most {
		claims[most-1] = fmt.Sprintf("%d more", len(steps)-most+1)
		if cut {
			claims[most-1] = "over " + claims[most-1]
		}
	}
	if last := len(claims) - 1; last > 0 {
		return strings.Join(claims[:last], ", ") + " and " + claims[last]
	}
	return claims[0]
}

// drawPremises gives one line to all the premises that are given for the same reason, such as decisions.
func (p *page) drawPremises(step *solver.Proof) (lines []view.Proof) {
	if s, found := p.shortcuts[step]; found {
		text := fmt.Sprintf("%s and %d more steps in a row, down to the next line", step.Premises[0].Claim(), s.skipped-1)
		return []view.Proof{{Fact: text, Form: p.formOf(entry{step: step.Premises[0]})}, p.drawStep(s.end)}
	}
	given := map[string]int{} // by reason: the place of its line
	merged := map[int]int{}   // by place: how many facts joined the first
	for _, premise := range p.premisesOf(step) {
		line := p.drawStep(premise)
		k, known := given[line.Reason]
		switch {
		case isGivenFact(premise) && known:
			lines[k].Fact, lines[k].Reason = lines[k].Fact+", "+line.Fact, plural(line.Reason)
			merged[k]++
			p.crowded = p.crowded || merged[k] >= factsInALine
		case isGivenFact(premise):
			given[line.Reason], lines = len(lines), append(lines, line)
		default:
			lines = append(lines, line)
		}
	}
	if next := p.firstPremise(step) + p.shown[step]; next < len(step.Premises) {
		lines = append(lines, view.Proof{Fact: claimsOf(step.Premises[next:], step.Cut), Form: p.formOf(entry{step, next})})
	} else if step.Cut {
		lines = append(lines, view.Proof{Fact: "..."})
	}
	return lines
}

// plural turns "(a decision)" into "(decisions)".
func plural(reason string) string {
	if noun, found := strings.CutPrefix(reason, "(a "); found {
		return "(" + strings.TrimSuffix(noun, ")") + "s)"
	}
	return reason
}

// formOf returns what to type to open an entry. One keeps its number from page to page.
func (p *page) formOf(e entry) string {
	place := slices.Index(p.numbered, e)
	if place < 0 {
		place, p.closed = len(p.numbered)+len(p.closed), append(p.closed, e)
	}
	return fmt.Sprintf("why(%d)", place+1)
}
