package compile

import "github.com/chocorepl/chocorepl/solver/internal/model"

// An interruption unwinds the compiler, which is too deep in recursion to pass an error up.
type interruption struct{ cause error }

// PostUntil is Post that calls stop after each propagator. If that returns an error, the
// constraint is not added to Posts, and the program is as it was.
func (p *Program) PostUntil(stop func() error, c model.Constraint) (err error) {
	defer func() {
		p.stop = nil
		switch stopped := recover().(type) {
		case nil:
		case interruption:
			p.Truncate(len(p.Vars), len(p.Posts))
			p.summands, p.err, err = nil, nil, stopped.cause
		default:
			panic(stopped)
		}
	}()
	p.stop = stop
	return p.Post(c)
}

func (p *Program) mayStop() {
	if p.stop == nil {
		return
	}
	if err := p.stop(); err != nil {
		panic(interruption{err})
	}
}
