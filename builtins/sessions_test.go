package builtins

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/files"
)

var sessionCount = flag.Int("sessions", 30, "number of random sessions to compare with enumeration")

// A point gives values from 0 to 2 to four integer variables, of which the last is made late, and says whether a set has 1 and 2.
type point struct {
	x   [4]int
	has [3]bool
}

// A condition is a constraint or a direct change: its text, where @ stands for the problem, and its meaning.
type condition struct {
	text  string
	holds func(point) bool
}

func drawConstraint(rng *rand.Rand, vars int) condition {
	i, j, n := rng.IntN(vars), rng.IntN(vars), rng.IntN(3)
	all := []condition{
		{"A < B", func(p point) bool { return p.x[i] < p.x[j] }},
		{"A !== N", func(p point) bool { return p.x[i] != n }},
		{"A == N", func(p point) bool { return p.x[i] == n }},
		{"A * B + A >= N", func(p point) bool { return p.x[i]*p.x[j]+p.x[i] >= n }},
		{"abs(A - B) + B <= N", func(p point) bool { return max(p.x[i]-p.x[j], p.x[j]-p.x[i])+p.x[j] <= n }},
		{"(A + B == 2) or (A > N)", func(p point) bool { return p.x[i]+p.x[j] == 2 || p.x[i] > n }},
		{"list(2, 0)[A] !== B", func(p point) bool { return p.x[i] > 0 && []int{2, 0}[p.x[i]-1] != p.x[j] }},
		{"A % {0, 2}", func(p point) bool { return p.x[i] != 1 }},
		{`allDifferent(list(@0, @1, @2), "domain")`, func(p point) bool { return p.x[0] != p.x[1] && p.x[0] != p.x[2] && p.x[1] != p.x[2] }},
		{"memberOf(@s, A)", func(p point) bool { return p.has[p.x[i]] }},
		{"notMemberOf(@s, A)", func(p point) bool { return !p.has[p.x[i]] }},
	}
	return all[rng.IntN(len(all))].on(i, j, n)
}

func drawChange(rng *rand.Rand, vars int) condition {
	i, n := rng.IntN(vars), rng.IntN(3)
	all := []condition{
		{"setMin(A, N)", func(p point) bool { return p.x[i] >= n }},
		{"remVal(A, N)", func(p point) bool { return p.x[i] != n }},
		{"setVal(A, N)", func(p point) bool { return p.x[i] == n }},
		{"setIn(@s, N)", func(p point) bool { return p.has[n] }},
		{"setOut(@s, N)", func(p point) bool { return !p.has[n] }},
	}
	return all[rng.IntN(len(all))].on(i, i, n)
}

func (c condition) on(i, j, n int) condition {
	c.text = strings.NewReplacer("A", fmt.Sprint("@", i), "B", fmt.Sprint("@", j), "N", strconv.Itoa(n)).Replace(c.text)
	return c
}

// A paperWorld is what was done in one world.
type paperWorld struct {
	changes  []condition
	switches map[string]bool // the constraints that were made passive, or active
	solution *condition      // if a search opened it
}

// A paperProblem is what a problem should be, worked out without the solver.
type paperProblem struct {
	vars   int
	posts  map[string]condition // by name
	worlds []paperWorld
}

func (p paperProblem) clone() paperProblem {
	p.posts, p.worlds = maps.Clone(p.posts), slices.Clone(p.worlds)
	for i, w := range p.worlds {
		p.worlds[i].changes, p.worlds[i].switches = slices.Clone(w.changes), maps.Clone(w.switches)
	}
	return p
}

func (p *paperProblem) top() *paperWorld { return &p.worlds[len(p.worlds)-1] }

func (p *paperProblem) push(solution *condition) {
	p.worlds = append(p.worlds, paperWorld{switches: map[string]bool{}, solution: solution})
}

func (p *paperProblem) commit() {
	w := *p.top()
	p.worlds = p.worlds[:len(p.worlds)-1]
	p.top().changes = append(p.top().changes, w.changes...)
	if w.solution != nil {
		p.top().changes = append(p.top().changes, *w.solution)
	}
	maps.Copy(p.top().switches, w.switches)
}

func (p *paperProblem) names() []string { return slices.Sorted(maps.Keys(p.posts)) }

func (p *paperProblem) active() []string {
	passive := map[string]bool{}
	for _, w := range p.worlds {
		maps.Copy(passive, w.switches)
	}
	return slices.DeleteFunc(p.names(), func(name string) bool { return passive[name] })
}

func (p *paperProblem) firstSolution() int {
	return slices.IndexFunc(p.worlds, func(w paperWorld) bool { return w.solution != nil })
}

// count enumerates the points that pass the direct changes, some posts and some other conditions.
func (p *paperProblem) count(names []string, others ...condition) (count int) {
	for _, name := range names {
		others = append(others, p.posts[name])
	}
	for _, w := range p.worlds {
		others = append(others, w.changes...)
	}
	for code := range 4 * 81 {
		at := point{[4]int{code % 3, code / 3 % 3, code / 9 % 3, code / 27 % 3}, [3]bool{false, code/81&1 != 0, code/81&2 != 0}}
		if (p.vars == 4 || at.x[3] == 0) && !slices.ContainsFunc(others, func(c condition) bool { return !c.holds(at) }) {
			count++
		}
	}
	return count
}

// solutions bounds their number from where the problem stands. What a passive constraint has removed stays removed.
func (p *paperProblem) solutions(others ...condition) (least, most int) {
	for _, w := range p.worlds {
		if w.solution != nil {
			others = append(others, *w.solution)
		}
	}
	return p.count(p.names(), others...), p.count(p.active(), others...)
}

// A paperSession types random forms on two problems, and follows them on paper.
type paperSession struct {
	*promptUser
	rng      *rand.Rand
	problems [2]paperProblem
	past     [][2]paperProblem
	turn     int // whose it is
	posted   int
}

func (s *paperSession) try(form string) (string, error) {
	s.t.Helper()
	return s.enter(strings.ReplaceAll(form, "@", "pq"[s.turn:][:1]))
}

func (s *paperSession) ask(form string) string {
	s.t.Helper()
	printed, err := s.try(form)
	s.check(err == nil, "%v", err)
	return printed
}

func (s *paperSession) check(ok bool, format string, args ...any) {
	s.t.Helper()
	if !ok {
		s.t.Fatalf("%s, after\n%s", fmt.Sprintf(format, args...), s.typed)
	}
}

// step notes that the last form can be undone, and returns the problem for the same change to be made on paper.
func (s *paperSession) step() *paperProblem {
	s.past = append(s.past, [2]paperProblem{s.problems[0].clone(), s.problems[1].clone()})
	return &s.problems[s.turn]
}

func (s *paperSession) do(form string) *paperProblem {
	s.t.Helper()
	s.ask(form)
	return s.step()
}

// narrow enters a form that may fail only if it leaves no solution.
func (s *paperSession) narrow(c condition) {
	if _, err := s.try(c.text); err != nil {
		least, _ := s.problems[s.turn].solutions(c)
		s.check(least == 0, "%v, with %d solutions", err, least)
		return
	}
	w := s.step().top()
	w.changes = append(w.changes, c)
}

var number = regexp.MustCompile(`\d+`)

func (s *paperSession) solve() {
	found := s.ask([]string{"solve(@)", "solve(@, makeFreeSearch())"}[s.rng.IntN(2)]) == "true"
	p := s.step()
	if !found {
		least, _ := p.solutions()
		s.check(least == 0, "none of %d solutions is found", least)
		return
	}
	var at point
	for i, digits := range number.FindAllString(s.ask("list{x.value | x in @.vars}"), -1) {
		at.x[i] = int(digits[0] - '0')
	}
	for _, digits := range number.FindAllString(s.ask("getValue(@s)"), -1) {
		at.has[digits[0]-'0'] = true
	}
	vars := p.vars
	p.push(&condition{holds: func(q point) bool { return slices.Equal(q.x[:vars], at.x[:vars]) && q.has == at.has }})
	_, most := p.solutions()
	s.check(most == 1, "%v is no solution", at)
}

func (s *paperSession) propagate() {
	s.narrow(condition{"propagate(@)", func(point) bool { return true }})
}

func (s *paperSession) post(c condition) {
	s.posted++
	name := fmt.Sprint("c", s.posted)
	s.do(fmt.Sprintf("post(@, %s, %q)", c.text, name)).posts[name] = c
}

// switchOff makes a constraint passive. Half of the time it has pruned first, and is then contradicted.
func (s *paperSession) switchOff(name string) {
	contradicted := s.rng.IntN(2) == 0
	if contradicted {
		s.propagate()
	}
	p := s.do(fmt.Sprintf("setPassive(getConstraint(@, %q))", name))
	p.top().switches[name] = true
	if c := p.posts[name]; contradicted {
		s.post(condition{"opposite(" + c.text + ")", func(at point) bool { return !c.holds(at) }})
	}
}

func (s *paperSession) commit() {
	p := s.do("commitWorld(@)")
	for len(p.worlds) > 1 && p.top().solution != nil { // with the world below
		p.commit()
	}
	if len(p.worlds) > 1 {
		p.commit()
	}
}

func (s *paperSession) retract(names []string) {
	p := s.do(fmt.Sprintf(`retract(@, list("%s"))`, strings.Join(names, `", "`)))
	if first := p.firstSolution(); first >= 0 {
		p.worlds = p.worlds[:first]
	}
	maps.DeleteFunc(p.posts, func(name string, _ condition) bool { return slices.Contains(names, name) })
}

func (s *paperSession) edit() {
	p := &s.problems[s.turn]
	names := p.names()
	s.rng.Shuffle(len(names), func(i, j int) { names[i], names[j] = names[j], names[i] })
	switch choice := s.rng.IntN(21); {
	case choice < 4:
		s.post(drawConstraint(s.rng, p.vars))
	case choice < 6:
		s.narrow(drawChange(s.rng, p.vars))
	case choice < 8:
		s.propagate()
	case choice == 8 && p.vars == 3:
		s.do("@3 := makeIntVar(@, 0, 2)").vars++
	case choice == 9:
		s.do("pushWorld(@)").push(nil)
	case choice == 10:
		depth := s.rng.IntN(len(p.worlds))
		s.do(fmt.Sprintf("setWorld(@, %d)", depth)).worlds = p.worlds[:depth+1]
	case choice == 11 && len(p.worlds) > 1:
		s.commit()
	case choice == 12 || choice == 13:
		s.solve()
	case choice == 14 && len(names) > 0:
		s.retract(names[:1+s.rng.IntN(min(len(names), 2))])
	case choice == 15 && len(names) > 0:
		s.switchOff(names[0])
	case choice == 17 && len(names) > 0:
		s.do(fmt.Sprintf("setActive(getConstraint(@, %q))", names[0])).top().switches[names[0]] = false
	case choice == 16:
		s.checkCount(s.ask(`(saveProblem(@, "saved.choco"), let again := loadProblem("saved.choco") in (solve(again, true), again.nbSol))`))
		s.step()
	case choice > 17 && len(s.past) > 0:
		s.ask("undo()")
		s.problems, s.past = s.past[len(s.past)-1], s.past[:len(s.past)-1]
	}
}

func (s *paperSession) checkCount(printed string) int {
	count, err := strconv.Atoi(printed)
	least, most := s.problems[s.turn].solutions()
	s.check(err == nil && least <= count && count <= most, "%s solutions, want %d to %d", printed, least, most)
	return count
}

var constraintName = regexp.MustCompile(`c\d+`)

func (s *paperSession) culprits(question string) []string {
	return constraintName.FindAllString(s.ask("list{getName(c) | c in "+question+"(@)}"), -1)
}

func without(names []string, others ...string) []string {
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return slices.Contains(others, name) })
}

// repairable reports whether dropping at most so many of some posts leaves a solution.
func (p *paperProblem) repairable(names []string, drops int) bool {
	return p.count(names) > 0 || drops > 0 && slices.ContainsFunc(names, func(name string) bool { return p.repairable(without(names, name), drops-1) })
}

// audit asks questions, which must change nothing. The search is in a form that fails, so it is taken back.
func (s *paperSession) audit() {
	p := &s.problems[s.turn]
	depth := s.ask("(setActiveProblem(@), world?())")
	s.check(depth == strconv.Itoa(len(p.worlds)-1), "%s worlds, want %d", depth, len(p.worlds)-1)
	_, _ = s.try("(solve(@, true), counted := @.nbSol, 1 / 0)")
	count := s.checkCount(s.ask("counted"))
	s.ask("for x in (@.vars /+ @.setVars) why(x)")
	conflict, repair := s.culprits("conflict"), s.culprits("repair")
	s.check((conflict == nil) == (repair == nil), "the conflict is %v and the repair %v", conflict, repair)
	s.check(conflict == nil && (count > 0 || p.firstSolution() >= 0) || conflict != nil && count == 0, "the conflict is %v, with %d solutions", conflict, count)
	if active := p.active(); len(active) == len(p.posts) {
		s.check(conflict != nil == (p.count(active) == 0), "the conflict is %v", conflict)
		for _, name := range conflict {
			s.check(p.count(conflict) == 0 && p.count(without(conflict, name)) > 0, "%v is no minimal conflict", conflict)
		}
		s.check(p.count(without(active, repair...)) > 0 && (repair == nil || !p.repairable(active, len(repair)-1)), "%v is no smallest repair", repair)
	}
}

func TestRandomSessionsAgreeWithEnumeration(t *testing.T) {
	for seed := range uint64(*sessionCount) {
		s := &paperSession{promptUser: &promptUser{t: t}, rng: rand.New(rand.NewPCG(seed, 3))}
		s.session = NewSession(session.Options{Files: files.NewMemory()})
		s.ask("counted := 0")
		for s.turn = range s.problems {
			s.problems[s.turn] = paperProblem{vars: 3, posts: map[string]condition{}}
			s.problems[s.turn].push(nil)
			s.ask(`(@ := makeProblem("@"), @0 := makeIntVar(@, 0, 2), @1 := makeIntVar(@, 0, 2), @2 := makeIntVar(@, 0, 2), @s := makeSetVar(@, 1, 2))`)
		}
		for range 80 {
			s.turn = s.rng.IntN(2)
			s.edit()
			if s.rng.IntN(3) == 0 {
				s.audit()
			}
		}
	}
}
