package mark

import (
	"context"
	"fmt"
	"time"

	"github.com/chocorepl/chocorepl/builtins/checks"
	"github.com/chocorepl/chocorepl/builtins/portable"
	"github.com/chocorepl/chocorepl/solver"
)

// A sitting keeps one submission's session ready for questions. When a form runs out of time or
// memory, it starts a new session and runs the scripts again without that form.
type sitting struct {
	Marker
	submission Submission
	student    Student        // nil while there is none
	faults     map[int]*Fault // by the number of a form of the scripts
	wasted     time.Duration  // on sessions that were given up before the end of the scripts
}

// The scripts may take a few timeouts in all. A form gets no more than half of what is left, so
// endless loops do not keep the definitions after them from running.
const (
	timeoutsPerScript = 3
	leastShare        = 20 // a form gets at least the timeout divided by this
	timeoutsAtMost    = 6  // then the remaining forms are left out
)

func (s *sitting) close() {
	if s.student != nil {
		s.student.Close()
		s.student = nil
	}
}

// do passes on a request, and turns the loss of the session into a fault. An error ends the marking.
func (s *sitting) do(ctx context.Context, r Request) (Reply, error) {
	reply, err := s.student.Do(ctx, r)
	if ctx.Err() != nil {
		s.close()
		return reply, ctx.Err()
	}
	if err != nil {
		reply.Fault = &Fault{Message: err.Error(), Stopped: true}
	}
	if reply.Fault != nil && reply.Fault.Stopped {
		s.close()
	}
	return reply, nil
}

// prepare makes sure of a session that has run the scripts. It returns the fault that prevents one.
func (s *sitting) prepare(ctx context.Context) (*Fault, error) {
	for s.student == nil {
		student, err := s.Start()
		if err != nil {
			return nil, err
		}
		s.student = student
		reply, err := s.do(ctx, Request{Scripts: s.submission.Scripts, Timeout: s.Timeout})
		if err != nil || s.student == nil {
			return reply.Fault, err
		}
		fault, err := s.runScripts(ctx, reply.Next)
		if fault != nil || err != nil {
			return fault, err
		}
	}
	return nil, nil
}

// runScripts runs forms until they end or the session does. It returns a fault that a new session would meet again.
func (s *sitting) runScripts(ctx context.Context, next *solver.Place) (*Fault, error) {
	began := time.Now()
	for n := 0; next != nil; n++ {
		spent := s.wasted + time.Since(began)
		if spent > timeoutsAtMost*s.Timeout+time.Second && s.faults[n] == nil {
			s.faults[n] = &Fault{Message: "the script has taken too long, and was not run from here on", Place: *next}
			break
		}
		timeout := min(s.Timeout, max(s.Timeout/leastShare, (timeoutsPerScript*s.Timeout-spent)/2))
		skip := s.faults[n] != nil && s.faults[n].Stopped
		reply, err := s.do(ctx, Request{Skip: skip, Timeout: timeout})
		if err != nil || skip && s.student == nil {
			return reply.Fault, err
		}
		if reply.Fault != nil {
			if reply.Fault.Place.Line == 0 || reply.Fault.Stopped {
				reply.Fault.Place = *next
			}
			s.faults[n] = reply.Fault
		}
		if s.student == nil {
			s.wasted += time.Since(began)
			break
		}
		next = reply.Next
	}
	return nil, nil
}

// ask returns the answer to a question, or what went wrong in the student's code.
func (s *sitting) ask(ctx context.Context, q checks.Question) (checks.Answer, *Fault, error) {
	fault, err := s.prepare(ctx)
	if fault != nil || err != nil {
		return checks.Answer{}, fault, err
	}
	reply, err := s.do(ctx, Request{Question: &q, Timeout: s.Timeout})
	if reply.Answer.Model != nil {
		reply.Answer.Model.Oracle = s.consult
	}
	return reply.Answer, reply.Fault, err
}

// consult is the oracle of the last answer's model.
func (s *sitting) consult(ctx context.Context, constraint int, domains []portable.Domain) ([]portable.Domain, error) {
	if s.student == nil {
		return nil, &Fault{Message: "its session was lost"}
	}
	reply, err := s.do(ctx, Request{Filter: &Filter{constraint, domains}, Timeout: s.Timeout})
	if err == nil && reply.Fault != nil {
		return nil, reply.Fault
	}
	return reply.Domains, err
}

func (f *Fault) Error() string { return fmt.Sprintf("%v: %s", f.Place, f.Message) }
