package propagator

// allowance rations a dear rule that, on many problems, finds little that cheaper ones
// would not. Each run adds to a debt, each failure found pays much of it off, and past a
// limit the rule runs only now and then. The zero value has no debt.
type allowance struct{ debt int }

const (
	runPrice      = 64 // a run that is skipped pays 1 back
	failureReward = 32 * runPrice
	maxDebt       = 256 * runPrice
)

// grant reports whether the rule may run now.
func (a *allowance) grant() bool {
	if a.debt > maxDebt {
		a.debt--
		return false
	}
	a.debt += runPrice
	return true
}

func (a *allowance) reward() { a.debt = max(a.debt-failureReward, 0) }
