package toolkit

// Allowance rations a dear rule that, on many problems, finds little that cheaper ones
// would not. Each run adds to a debt, each failure found pays much of it off, and past a
// limit the rule runs only now and then. The zero value has no debt.
type Allowance struct{ debt int }

// By these round figures, a rule keeps running while one run in 32 finds a
// failure, and otherwise runs once in 64 times.
const (
	runPrice      = 64 // a run that is skipped pays 1 back
	failureReward = 32 * runPrice
	maxDebt       = 256 * runPrice
)

// Grant reports whether the rule may run now.
func (a *Allowance) Grant() bool {
	if a.debt > maxDebt {
		a.debt--
		return false
	}
	a.debt += runPrice
	return true
}

// Reward notes that the rule found a failure.
func (a *Allowance) Reward() { a.debt = max(a.debt-failureReward, 0) }
