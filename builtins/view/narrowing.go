package view

import "fmt"

// Narrowing says in a line what the last change did to the domain.
func (d Domain) Narrowing() string {
	return fmt.Sprintf("%s loses %s, leaving %s", d.Name, d.justRemoved().Labelled(d.Labels), d.Values.Labelled(d.Labels))
}

// Narrowing says in a line what the last change did to the kernel and the envelope.
func (d SetDomain) Narrowing() string {
	gained, lost := d.Kernel.minus(d.KernelBefore), d.EnvelopeBefore.minus(d.Envelope)
	switch {
	case len(lost) == 0:
		return fmt.Sprintf("%s must contain %s", d.Name, gained)
	case len(gained) == 0:
		return fmt.Sprintf("%s cannot contain %s", d.Name, lost)
	default:
		return fmt.Sprintf("%s must contain %s, and cannot contain %s", d.Name, gained, lost)
	}
}
